// Made-up storms over the example district, with floods that our own solver simulates.
import { compileFlowNetwork } from '../../src/engines/hydraulic/network.js';
import { simulate } from '../../src/engines/hydraulic/simulate.js';
import { formatIso } from '../../src/formats/text/dates.js';
import { drain } from '../../src/network/drainage.js';
import { withHydraulics } from '../../src/network/graph.js';
import { Topology } from '../../src/network/topology.js';
import type { NetworkData } from '../../src/network/types.js';
import { rounded } from '../../src/statistics/random.js';

const STORMS = [
  { folder: 'calibration', name: 'burst-1', peakMmPerH: 55, widthMin: 8 },
  { folder: 'calibration', name: 'burst-2', peakMmPerH: 110, widthMin: 6 },
  { folder: 'calibration', name: 'shower-1', peakMmPerH: 35, widthMin: 20 },
  { folder: 'calibration', name: 'shower-2', peakMmPerH: 70, widthMin: 20 },
  { folder: 'calibration', name: 'soak-1', peakMmPerH: 24, widthMin: 50 },
  { folder: 'calibration', name: 'soak-2', peakMmPerH: 42, widthMin: 45 },
  { folder: 'validation', name: 'burst-3', peakMmPerH: 80, widthMin: 8 },
  { folder: 'validation', name: 'shower-3', peakMmPerH: 48, widthMin: 25 },
];

const [STEP_MIN, STEP_COUNT, PEAK_MIN] = [5, 36, 80];

const FLOOD_M3 = 1;

export function eventFiles(network: NetworkData): [string, string][] {
  const topology = new Topology(withHydraulics(network));
  drain(topology);
  const rains = STORMS.map(({ peakMmPerH, widthMin }) =>
    Array.from({ length: STEP_COUNT }, (_, step) =>
      rounded(peakMmPerH / (1 + ((STEP_MIN * step - PEAK_MIN) / widthMin) ** 2), 1),
    ),
  );
  const results = simulate(
    compileFlowNetwork(topology, () => {}),
    rains.map((rain) => rain.flatMap((value) => Array<number>(STEP_MIN).fill(value))),
  );

  return STORMS.flatMap(({ folder, name }, storm): [string, string][] => {
    const startMs = Date.UTC(2023, 5, 1 + storm, 12);
    const rain = rains[storm].map(
      (value, step) => `${formatIso(startMs + 60_000 * STEP_MIN * step)},${value}\n`,
    );
    const floods = topology.nodes.flatMap(({ id, outlet }, node) =>
      outlet ? [] : `${id},${Number(results[storm].spilledM3[node] > FLOOD_M3)}\n`,
    );
    return [
      [`${folder}/rainfall/rainfall_${name}.csv`, `date,district\n${rain.join('')}`],
      [`${folder}/floodrecords/floodrecords_${name}.csv`, `node_id,flood_bool\n${floods.join('')}`],
    ];
  });
}
