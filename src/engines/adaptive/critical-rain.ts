import type { Topology } from '../../network/topology.js';
import { stormShape } from '../../rain/design-storm.js';
import { compileFlowModel } from '../hydraulic/flow-model.js';
import { startStorms } from '../hydraulic/shared-storms.js';
import type { FlowResult } from '../hydraulic/simulate.js';

interface ProbeStorm {
  widthMin: number;
  durationMin: number;
  /** The peak of the weakest storm tried. */
  leastPeakMmPerH: number;
}

/** A burst tries the pipes' capacity, and a long storm the storage, pumps and overflows. */
export const PROBES = {
  burst: { widthMin: 4, durationMin: 25, leastPeakMmPerH: 45 },
  soak: { widthMin: 40, durationMin: 160, leastPeakMmPerH: 11 },
} satisfies Record<string, ProbeStorm>;

/** Per node, the peak of each probe storm at which it starts to flood. */
export interface CriticalRain {
  criticalBurstMmPerH: Float64Array;
  criticalSoakMmPerH: Float64Array;
}

/** The strongest storm tried over the weakest. */
const LADDER_SPAN = 18;

/** How many storms are tried, in how many steps of how many Newton iterations. */
const THOROUGH = { rungCount: 20, stepCount: 128, iterations: 3 };
const QUICK = { rungCount: 12, stepCount: 96, iterations: 2 };

/** Up to here the thorough search takes under a second. The quick one costs about 0.02 of uncalibrated F1. */
const MOST_NODES_FOR_THOROUGH = 3000;

/** Less than this on the street is a puddle, or the solver's noise. */
const FLOOD_M3 = 0.75;

/** The share of the links that must have real sizes and levels for the flow to mean anything. */
const LEAST_KNOWN_SHARE = 0.5;

export function hasHydraulics({ links }: Topology): boolean {
  const known = links.filter(
    ({ sections, structures }) =>
      structures?.length || sections?.some((section) => !section.isAssumed),
  );
  return known.length >= LEAST_KNOWN_SHARE * links.length;
}

/** A probe with a peak of 1. It peaks just past the middle, and its last steps are dry. */
export function probeSeries(
  { widthMin, durationMin }: ProbeStorm,
  stepCount = QUICK.stepCount,
): { shape: number[]; stepS: number } {
  const storm = { peakMin: 0.55 * durationMin, widthMin, exponent: 2, endMin: 0.85 * durationMin };
  const stepS = (60 * durationMin) / stepCount;
  return { shape: stormShape(storm, stepS, stepCount), stepS };
}

/**
 * Floods the network with ever stronger storms of both probes, to find where each node gives way.
 * Another thread makes a start, and the function that is returned finishes the search.
 */
export function startCriticalRainSearch(topology: Topology): () => CriticalRain {
  const { rungCount, stepCount, iterations } =
    topology.nodes.length <= MOST_NODES_FOR_THOROUGH ? THOROUGH : QUICK;
  const rungRatio = LADDER_SPAN ** (1 / (rungCount - 1));
  const peakAt = (probe: ProbeStorm, rung: number): number =>
    probe.leastPeakMmPerH * rungRatio ** rung;
  const probes = [PROBES.burst, PROBES.soak];
  const ladders = probes.map((probe) => {
    const { shape, stepS } = probeSeries(probe, stepCount);
    const stormsMmPerH = Array.from({ length: rungCount }, (_, rung) =>
      shape.map((share) => share * peakAt(probe, rung)),
    );
    return { stormsMmPerH, stepS, iterations };
  });
  const finishStorms = startStorms(compileFlowModel(topology), ladders);

  return () => {
    const [criticalBurstMmPerH, criticalSoakMmPerH] = finishStorms().map((results, i) =>
      Float64Array.from(topology.nodes, (_, node) =>
        peakAt(probes[i], criticalRung(results, node, rungRatio)),
      ),
    );
    return { criticalBurstMmPerH, criticalSoakMmPerH };
  };
}

/** Between the rungs, or beyond them. */
function criticalRung(results: FlowResult[], node: number, rungRatio: number): number {
  const last = results.length - 1;
  const first = results.findLastIndex(({ spilledM3 }) => !(spilledM3[node] > FLOOD_M3)) + 1;
  if (first > last)
    return last + 0.5 + Math.max(0, 1 - results[last].fullness[node]) / Math.log(rungRatio);
  if (first === last) return last - 0.5;

  // Just past the onset, the volume grows with the square of the excess rain.
  const [onset, here, next] = [
    FLOOD_M3,
    results[first].spilledM3[node],
    results[first + 1].spilledM3[node],
  ].map(Math.sqrt);
  return first - Math.min((here - onset) / Math.max(next - here, 1e-3), first > 0 ? 0.8 : 3);
}
