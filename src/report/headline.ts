// A forecast in plain words.
import { leastBy, sum } from '../base/numbers.js';
import type { Forecast } from '../nowcast/forecast.js';
import type { Run } from '../nowcast/run.js';
import { MISSING_RAIN_CODES } from '../rain/read/missing.js';
import { quarterOf } from './hot-spots.js';
import { safetyNotices } from './notices.js';
import type { HotSpot, MapNetwork, Notice } from './shared/data.js';
import { boundsOf } from './shared/geometry.js';
import { LIKELY, POSSIBLE, SEVERITY_LIMITS_M3, toHalfPercents } from './shared/scales.js';
import { duration, fromNow, many, volume, whole } from './shared/words.js';

/** A start that is possible this much sooner than the likely one gets a sentence of its own. */
const NOTABLY_SOONER_MIN = 20;

export const UNCALIBRATED: Notice = {
  title: 'Uncalibrated model',
  text: 'It has not been fitted to flood records, so its probabilities are rough.',
};

export function describeForecast(
  { statistics: { mean, max } }: Forecast,
  network: MapNetwork,
  hotSpots: HotSpot[],
  { horizonMin, firstPossibleMin }: { horizonMin: number; firstPossibleMin: number },
  minuteAt: (node: number) => number,
  volumesM3?: Float32Array,
): { headline: string; subline: string } {
  const reaching = (level: number, values: Float32Array): number[] =>
    [...values.keys()].filter((node) => toHalfPercents(values[node]) >= level);
  const [likely, possible] = [reaching(LIKELY, mean), reaching(POSSIBLE, mean)];
  const period = horizonMin > 0 ? `in the next ${duration(horizonMin)}` : 'now';
  const water = volumesM3 && describeWater(volumesM3, network, hotSpots);
  if (possible.length === 0) {
    const worst = reaching(LIKELY, max).length;
    const chance =
      worst > 0
        ? `Under the worst of the rain forecasts it is likely at ${many(worst, 'manhole')}.`
        : 'No manhole reaches a probability of 20%.';
    return {
      headline: `${worst > 0 ? 'Flooding is unlikely' : 'No flooding is expected'} ${period}.`,
      subline: water && worst > 0 ? `${chance} ${water}` : chance,
    };
  }

  const rest = possible.length - likely.length;
  const headline =
    likely.length > 0
      ? `Flooding is likely at ${many(likely.length, 'manhole')} ${period}.`
      : `Flooding is possible at ${many(rest, 'manhole')} ${period}.`;
  // Of those in the same minute, the likeliest.
  const first = leastBy(
    likely.length > 0 ? likely : possible,
    (node) => minuteAt(node) - mean[node] / 2,
  )!;
  const [x, y] = [network.x[first], network.y[first]];
  const quarter =
    hasPositions(network) && !Number.isNaN(x + y) && quarterOf(x, y, boundsOf(network));
  const [worst] = hotSpots;
  const sentences = [
    `First ${fromNow(minuteAt(first))}, at ${network.ids[first]}${quarter ? ` in the ${quarter}` : ''}.`,
    firstPossibleMin <= minuteAt(first) - NOTABLY_SOONER_MIN &&
      `It may start ${fromNow(firstPossibleMin)}.`,
    !water &&
      quarter &&
      worst &&
      worst.where !== quarter &&
      `Worst in the ${worst.where}, ${fromNow(worst.firstMin)}.`,
    likely.length > 0 && rest > 0 && `Possible at ${whole(rest)} more.`,
    water,
  ];
  return { headline, subline: sentences.filter(Boolean).join(' ') };
}

/** Nothing, if all of it together would not show on the map. */
function describeWater(
  volumesM3: Float32Array,
  network: MapNetwork,
  hotSpots: HotSpot[],
): string | undefined {
  const totalM3 = sum(volumesM3);
  if (totalM3 < SEVERITY_LIMITS_M3[0]) return undefined;
  const spot = hasPositions(network) ? hotSpots.at(0) : undefined;
  const wettest = leastBy(volumesM3.keys(), (node) => -volumesM3[node])!;
  // A rare flood can give more water than any spot, which holds only the possible ones.
  const place =
    spot && spot.volumeM3! >= volumesM3[wettest]
      ? `(${volume(spot.volumeM3!)}) in the ${spot.where}, around ${network.ids[spot.nodes[0]]}`
      : `(${volume(volumesM3[wettest])}) at ${network.ids[wettest]}`;
  return `About ${volume(+totalM3.toPrecision(2))} of flood water is expected, the most ${place}.`;
}

function hasPositions(network: MapNetwork): boolean {
  const [west, south, east, north] = boundsOf(network);
  return east > west || north > south;
}

export function noticesOf({ forecast, rain, t0Ms }: Run, network: MapNetwork): Notice[] {
  const { missingShare = 0 } = rain;
  const notices = forecast.isCalibrated ? [] : [UNCALIBRATED];
  const outside = forecast.nodesOutsideCalibration;
  if (outside > 0)
    notices.push({
      title: 'Outside calibration',
      text: `At ${many(outside, 'manhole')} this storm is heavier than any that the model was fitted to.`,
    });
  const startsLate = rain.startMs > t0Ms + 1000 * rain.stepS;
  if (startsLate || forecast.warningDetails.some(({ code }) => MISSING_RAIN_CODES.has(code))) {
    const share = missingShare >= 0.01 ? `${Math.round(100 * missingShare)}%` : 'Part';
    notices.push({
      title: 'Rain was missing',
      text: `${share} of the rain was not known, so flooding may be underestimated.`,
    });
  }
  notices.push(...safetyNotices(forecast.warningDetails));
  if (!hasPositions(network))
    notices.push({ title: 'No map', text: 'The model has no coordinates for its nodes.' });
  return notices;
}
