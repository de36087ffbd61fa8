import { leastBy, sum } from '../../src/base/numbers.js';
import { floorLevelM, lidLevelM } from '../../src/hydraulics/chamber.js';
import type { Pump, Weir } from '../../src/hydraulics/structure.js';
import type { NetworkData, NodeData } from '../../src/network/types.js';
import { rounded } from '../../src/statistics/random.js';

interface AvenueFoot {
  node: NodeData;
  district: number;
  areaM2: number;
}

const CANAL_LEVEL_M = 0.2;
const CREST_BELOW_STREET_M = 1.2;
const CREST_M_PER_HECTARE = 0.3;

/** The customary 0.7 mm/h over the paved area. */
const PUMPED_M_PER_S = 0.7 / 3.6e6;

/** An overflow to the canal at the foot of each avenue, and pumps from district to district. */
export function addOutlets(network: NetworkData, feet: AvenueFoot[]): void {
  const connect = (
    from: NodeData,
    to: NodeData,
    structure: Omit<Weir, 'chainageM'> | Omit<Pump, 'chainageM'>,
  ): void => {
    const lengthM = 10;
    network.links.push({
      id: structure.id,
      from: from.id,
      to: to.id,
      lengthM,
      structures: [{ ...structure, chainageM: lengthM / 2 }],
    });
  };
  const addOutfall = (
    id: string,
    near: NodeData,
    eastM: number,
    waterLevelM?: number,
  ): NodeData => {
    const node = {
      id,
      x: rounded(near.x + eastM, 1),
      y: rounded(near.y - 45, 1),
      outlet: { waterLevelM },
    };
    network.nodes.push(node);
    return node;
  };

  feet.forEach(({ node, areaM2 }, i) => {
    connect(node, addOutfall(`canal_${i + 1}`, node, 0, CANAL_LEVEL_M), {
      id: `overflow_${i + 1}`,
      type: 'weir',
      direction: 'both',
      crestLevelM: rounded(lidLevelM(node.chambers![0]) - CREST_BELOW_STREET_M, 2),
      crestWidthM: rounded(Math.max(2, (CREST_M_PER_HECTARE * areaM2) / 1e4), 1),
      dischargeCoefficient: 0.9,
    });
  });

  const districts = [...new Set(feet.map(({ district }) => district))].sort((a, b) => a - b);
  const floorOf = ({ node }: AvenueFoot): number => floorLevelM(node.chambers![0]);
  const sumps = districts.map((district) =>
    leastBy(
      feet.filter((foot) => foot.district === district),
      floorOf,
    )!,
  );
  sumps.forEach((sump, i) => {
    const servedM2 = sum(
      feet.filter(({ district }) => district <= sump.district).map(({ areaM2 }) => areaM2),
    );
    connect(sump.node, sumps.at(i + 1)?.node ?? addOutfall('treatment_plant', sump.node, 80), {
      id: `pump_${i + 1}`,
      type: 'pump',
      direction: 'forward',
      capacityM3PerS: rounded(servedM2 * PUMPED_M_PER_S, 3),
      startLevelM: rounded(floorOf(sump) + 0.4, 2),
      stopLevelM: rounded(floorOf(sump) + 0.1, 2),
    });
  });
}
