// The facts behind the headline. `shared/headline.ts` puts them into words.
import { leastBy, sum } from '../base/numbers.js';
import type { Forecast } from '../nowcast/forecast.js';
import { quarterOf } from './hot-spots.js';
import type { Flood, HotSpot, MapNetwork, Outlook, Water } from './shared/data.js';
import { boundsOf, hasPositions } from './shared/geometry.js';
import { levelCourse } from './shared/levels.js';
import { LIKELY, POSSIBLE, SEVERITY_LIMITS_M3, toHalfPercents } from './shared/scales.js';

/** Levels are rounded to centimetres. */
const AT_STREET_M = 0.01;

interface Findings {
  network: MapNetwork;
  hotSpots: HotSpot[];
  leadsMin: number[];
  firstPossibleMin: number;
  minuteAt: (node: number) => number;
  volumesM3?: Float32Array;
  water?: Water;
}

export function outlookOf({ statistics: { mean, max } }: Forecast, findings: Findings): Outlook {
  const { network, firstPossibleMin, minuteAt } = findings;
  const reaching = (level: number, values: Float32Array): number[] =>
    [...values.keys()].filter((node) => toHalfPercents(values[node]) >= level);
  const bounds = hasPositions(network) ? boundsOf(network) : undefined;
  const floodAt = (node: number): Flood => {
    const [x, y] = [network.x[node], network.y[node]];
    const where = bounds && !Number.isNaN(x + y) ? quarterOf(x, y, bounds) : undefined;
    return { node, where, startMin: minuteAt(node), endMin: endMinuteAt(node, findings) };
  };
  // Of those in the same minute, the likeliest comes first.
  const byStart = (a: number, b: number): number => minuteAt(a) - minuteAt(b) || mean[b] - mean[a];
  const likely = reaching(LIKELY, mean).sort(byStart);
  const possible = reaching(POSSIBLE, mean)
    .filter((node) => toHalfPercents(mean[node]) < LIKELY)
    .sort(byStart);
  return {
    likely: likely.map(floodAt),
    possibleCount: possible.length,
    firstPossible: possible.length > 0 ? floodAt(possible[0]) : undefined,
    firstPossibleMin,
    worstMemberCount: reaching(LIKELY, max).length,
    water: waterOutlook(findings),
  };
}

/** A flood is over only once nine members in ten have it off the street. Without levels it never is. */
function endMinuteAt(node: number, { water, leadsMin, minuteAt }: Findings): number {
  const course = water && levelCourse(water.levels, node);
  if (!course || Number.isNaN(course.streetM)) return leadsMin.at(-1)!;
  const lastWet = course.p90.findLastIndex((levelM) => levelM >= course.streetM - AT_STREET_M);
  return Math.max(
    leadsMin[Math.min(lastWet + 1, leadsMin.length - 1)],
    minuteAt(node) + (water.durationMin[node] || 0),
  );
}

/** Nothing, if all of it together would not show on the map. */
function waterOutlook({ volumesM3, network, hotSpots }: Findings): Outlook['water'] {
  if (!volumesM3) return undefined;
  const totalM3 = sum(volumesM3);
  if (totalM3 < SEVERITY_LIMITS_M3[0]) return undefined;
  const spot = hasPositions(network) ? hotSpots.at(0) : undefined;
  const wettest = leastBy(volumesM3.keys(), (node) => -volumesM3[node])!;
  // A rare flood can give more water than any spot, which holds only the possible ones.
  return spot && spot.volumeM3! >= volumesM3[wettest]
    ? { totalM3, mostM3: spot.volumeM3!, node: spot.nodes[0], isFirstSpot: true }
    : { totalM3, mostM3: volumesM3[wettest], node: wettest, isFirstSpot: false };
}
