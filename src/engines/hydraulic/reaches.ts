// Cuts each link into pipes and structures, with a joint between two, so that losses in series add up by themselves.
import { clamp, interpolate, leastBy } from '../../base/numbers.js';
import {
  type Culvert,
  type FlowDirection,
  IDEAL_PUMP_M3_PER_S,
  isCulvert,
  type Pump,
  type Structure,
  valveOf,
  type Weir,
} from '../../hydraulics/structure.js';
import { governingSection, invertLevelM, sideBySide } from '../../network/link-hydraulics.js';
import type { Topology } from '../../network/topology.js';
import type { Barrel, LinkAttributes } from '../../network/types.js';
import type { Pipe } from './conduits.js';

/** A stretch between two of the solver's nodes: the topology's, and after those the joints. */
export type Reach = { link: number; from: number; to: number } & Part;
type Part = { pipe: Pipe } | { structure: Exclude<Structure, Culvert> };

/** A shorter stretch of a link beside a structure, or between two sections, is not worth a node. */
const LEAST_REACH_M = 1;
const LEAST_SECTION_SPACING_M = 50;

/** Stands in for a link without any size, which is taken to pass whatever reaches it. */
const WIDE_BARREL: Barrel = {
  profile: { id: 'wide', shape: 'rectangle', widthM: 4, heightM: 1, isClosed: false },
  friction: { law: 'Manning', value: 0.01 },
};

export function reachesOf(
  topology: Topology,
  floorsM: number[],
): { reaches: Reach[]; nodeCount: number } {
  const reaches: Reach[] = [];
  let nodeCount = topology.nodes.length;
  topology.links.forEach((data, link) => {
    const [first, last] = [topology.from[link], topology.to[link]];
    if (first === last) return;
    const isGated = (node: number): boolean => topology.nodes[node].outlet?.hasFlapGate ?? false;
    const way = bothOf(
      isGated(first) ? 'backward' : 'both',
      isGated(last) || data.hasFlapGate ? 'forward' : 'both',
    );
    let start = first;
    stagesOf(data, [floorsM[first], floorsM[last]]).forEach((stage, i, { length }) => {
      const end = i + 1 < length ? nodeCount++ : last;
      // Side by side, each way through may itself have parts in series.
      for (const parts of stage) {
        let from = start;
        parts.forEach((part, k) => {
          const to = k + 1 < parts.length ? nodeCount++ : end;
          reaches.push({ link, from, to, ...restricted(part, way) });
          from = to;
        });
      }
      start = end;
    });
  });
  return { reaches, nodeCount };
}

function bothOf(a: FlowDirection, b: FlowDirection): FlowDirection {
  return a === 'both' ? b : b === 'both' || a === b ? a : 'none';
}

function restricted(part: Part, way: FlowDirection): Part {
  if (way === 'both') return part;
  return 'pipe' in part
    ? { pipe: { ...part.pipe, direction: bothOf(part.pipe.direction, way) } }
    : { structure: { ...part.structure, direction: bothOf(part.structure.direction, way) } };
}

/** From the link's start to its end: the ways through each stage, and the parts of each way. */
function stagesOf(link: LinkAttributes, floorsM: [number, number]): Part[][][] {
  const { sections = [], structures = [], lengthM } = link;
  if (link.isDummy) return [[[{ structure: idealPumpOf(link) }]]];
  const groups = sideBySide(structures.toSorted((a, b) => a.chainageM - b.chainageM));
  const hasPipe =
    sections.some(({ isBorrowed }) => !isBorrowed) || link.barrel || groups.length === 0;
  const stages: Part[][][] = [];
  let reachedM = 0;
  const addPipes = (endM: number): void => {
    if (hasPipe && (endM - reachedM >= LEAST_REACH_M || groups.length === 0))
      for (const pipe of pipesBetween(link, reachedM, endM, floorsM)) stages.push([[{ pipe }]]);
    reachedM = endM;
  };
  for (const group of groups) {
    addPipes(clamp(group[0].chainageM, 0, lengthM));
    stages.push(group.map(partsOf));
  }
  addPipes(lengthM);
  if (link.controls && groups.length === 0)
    stages.unshift([[{ structure: shutterOf(link, floorsM[0]) }]]);
  return stages;
}

function pipesBetween(
  link: LinkAttributes,
  startM: number,
  endM: number,
  floorsM: [number, number],
): Pipe[] {
  const { sections = [], lengthM, barrelCount = 1, minorLoss = 0 } = link;
  const cutsM = [startM];
  for (const { chainageM } of sections)
    if (Math.min(chainageM - cutsM.at(-1)!, endM - chainageM) >= LEAST_SECTION_SPACING_M)
      cutsM.push(chainageM);
  cutsM.push(endM);

  const chainagesM = sections.length > 0 ? sections.map((own) => own.chainageM) : [0, lengthM];
  const levelsM = sections.length > 0 ? sections.map(invertLevelM) : floorsM;
  const invertAt = (atM: number): number => interpolate(chainagesM, levelsM, atM);
  return cutsM.slice(1).map((toM, i) => {
    const fromM = cutsM[i];
    const near = sections.filter(({ chainageM }) => chainageM >= fromM && chainageM <= toM);
    const nearest = leastBy(sections, ({ chainageM }) => Math.abs(chainageM - (fromM + toM) / 2));
    const { profile, friction } =
      governingSection({ ...link, sections: near }) ?? nearest ?? link.barrel ?? WIDE_BARREL;
    return {
      profile,
      friction,
      lengthM: profile === WIDE_BARREL.profile ? 0 : toM - fromM,
      invertsM: [fromM === 0 ? levelsM[0] : invertAt(fromM), invertAt(toM)],
      barrelCount,
      minorLoss: minorLoss * ((toM - fromM) / lengthM || 1),
      direction: 'both',
      flowLimitM3PerS: link.flowLimitM3PerS ?? Infinity,
    };
  });
}

function partsOf(structure: Structure): Part[] {
  if (!isCulvert(structure)) return [{ structure }];
  const { profile, friction, lengthM, direction, inletLoss, outletLoss } = structure;
  const pipe: Pipe = {
    ...{ profile, friction, lengthM, direction },
    invertsM: [structure.invertFromM, structure.invertToM],
    barrelCount: 1,
    minorLoss: inletLoss + outletLoss,
    flowLimitM3PerS: Infinity,
  };
  const valve = valveOf(structure);
  return valve ? [{ structure: valve }, { pipe }] : [{ pipe }];
}

/** For a pipe that a rule may close: an opening so wide that it loses no head. */
function shutterOf(link: LinkAttributes, floorM: number): Weir {
  const crestLevelM = link.invertFromM ?? floorM;
  return {
    ...{ id: link.id, chainageM: 0, direction: 'both', type: 'orifice', crestLevelM },
    gateLevelM: crestLevelM + 10,
    crestWidthM: 20 * Math.sqrt(link.areaM2 ?? 1),
    dischargeCoefficient: 1,
  };
}

function idealPumpOf({ id, flowLimitM3PerS }: LinkAttributes): Pump {
  const capacityM3PerS = flowLimitM3PerS ?? IDEAL_PUMP_M3_PER_S;
  return { id, chainageM: 0, direction: 'forward', type: 'pump', capacityM3PerS };
}
