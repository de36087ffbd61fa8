import { counted, someOf } from '../../base/errors.js';
import { highest } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { varies } from '../../hydraulics/forcing.js';
import type { Topology } from '../../network/topology.js';
import { stormShape } from '../../rain/design-storm.js';
import { warnOfUnsettled } from '../hydraulic/details.js';
import type { FlowNetwork } from '../hydraulic/network.js';
import { type SharedResult, startStorms } from '../hydraulic/shared-storms.js';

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

/** Weaker storms than the ladder's, down to none, for the few nodes that give way early. */
const LOW_RUNGS = [0, 0.06, 0.2, 0.5];

/** A node that stayed dry under a storm gives way at least this far towards the next. */
const LEAST_SHARE_OF_RUNG = 0.2;

/** For a node that floods without rain, which `build` warns of: the first drops count. */
const ALWAYS_FLOODED = 0.001;

/** How many storms are tried, and how loosely each is solved. */
const THOROUGH = { rungCount: 20, tolerance: 1 };
const QUICK = { rungCount: 12, tolerance: 3 };

/** Up to here the thorough search takes about a second. */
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

/** A probe with a peak of 1, by the minute. It peaks just past the middle, and its last minutes are dry. */
export function probeSeries({ widthMin, durationMin }: ProbeStorm): number[] {
  const storm = { peakMin: 0.55 * durationMin, widthMin, exponent: 2, endMin: 0.85 * durationMin };
  return stormShape(storm, 60, durationMin);
}

/**
 * Floods the network with ever stronger storms of both probes, to find where each node gives way.
 * Another thread makes a start, and the function that is returned finishes the search.
 */
export function startCriticalRainSearch(
  network: FlowNetwork,
  ids: string[],
  warn: Warn,
): () => CriticalRain {
  const { rungCount, tolerance } = ids.length <= MOST_NODES_FOR_THOROUGH ? THOROUGH : QUICK;
  const ladder = [
    ...LOW_RUNGS,
    ...Array.from({ length: rungCount }, (_, rung) => LADDER_SPAN ** (rung / (rungCount - 1))),
  ];
  const probes = [PROBES.burst, PROBES.soak];
  const storms = probes.flatMap((probe) =>
    ladder.map((rung) => probeSeries(probe).map((share) => share * rung * probe.leastPeakMmPerH)),
  );
  const finishStorms = startStorms(network, storms, tolerance);

  return () => {
    const results = finishStorms();
    warnOfUnsettled(highest(results.map(({ unsettledShare }) => unsettledShare[0])), warn);
    const [bursts, soaks] = [results.slice(0, ladder.length), results.slice(ladder.length)];
    const flooded = ids.filter((_, node) => soaks[0].spilledM3[node] > FLOOD_M3);
    if (flooded.length > 0)
      warn(
        `Even without rain, the outside level or the inflows flood ${counted(flooded.length, 'node')}: ${someOf(flooded)}`,
        { code: 'floodsWhenDry', ids: flooded },
      );
    const [criticalBurstMmPerH, criticalSoakMmPerH] = [bursts, soaks].map((own, i) =>
      Float64Array.from(
        ids,
        (_, node) => probes[i].leastPeakMmPerH * criticalStrength(ladder, own, node),
      ),
    );
    return { criticalBurstMmPerH, criticalSoakMmPerH };
  };
}

/** Between the ladder's rungs, or above them. */
function criticalStrength(ladder: number[], results: SharedResult[], node: number): number {
  const last = ladder.length - 1;
  const lastDry = results.findLastIndex(({ spilledM3 }) => !(spilledM3[node] > FLOOD_M3));
  if (lastDry < 0) return ALWAYS_FLOODED;
  const halfRung = Math.sqrt(ladder[last] / ladder[last - 1]);
  if (lastDry === last)
    return ladder[last] * halfRung * Math.exp(Math.max(0, 1 - results[last].fullness[node]));
  if (lastDry === last - 1) return ladder[last] / halfRung;

  // Just past the onset, the volume grows with the square of the excess rain.
  const [dry, wet, wetter] = ladder.slice(lastDry);
  const [onset, here, next] = [
    FLOOD_M3,
    ...[1, 2].map((up) => results[lastDry + up].spilledM3[node]),
  ].map(Math.sqrt);
  const estimate = wet - ((wetter - wet) * (here - onset)) / Math.max(next - here, 1e-3);
  return Math.max(estimate, dry + LEAST_SHARE_OF_RUNG * (wet - dry));
}

/** The adaptive method knows only what the probe storms met. */
export function warnOfMeanLevels({ outfalls }: FlowNetwork, warn: Warn): void {
  const ids = outfalls.filter(({ levels }) => levels && varies(levels)).map(({ id }) => id);
  if (ids.length > 0)
    warn(
      `The adaptive method holds a varying level at its mean, where --method hydraulic follows it, at ${counted(ids.length, 'outfall')}: ${someOf(ids)}`,
      { code: 'outfallLevelVaries', ids },
    );
}
