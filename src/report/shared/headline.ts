// A forecast in plain words.
import type { Flood, ForecastPage, HotSpot } from './data.js';
import { capitalised, ENGLISH, type Words } from './words.js';

/** A start that is possible this much sooner than the likely one gets a sentence of its own. */
const NOTABLY_SOONER_MIN = 20;

/** The moment from which a forecast is told, and how its times are put. All minutes count from T0. */
export interface Telling {
  nowMin: number;
  /** As in "in 25 min" or "at 15:25 UTC". */
  when(minutes: number): string;
  /** As in "in the next 3 h" or "up to 18:00 UTC". */
  period: string;
}

export interface Headline {
  headline: string;
  subline: string;
}

type Sentence = string | false | undefined;

export function floodingAt({ outlook }: ForecastPage, minutes: number): Flood[] {
  return outlook.likely.filter(({ startMin, endMin }) => startMin <= minutes && minutes <= endMin);
}

export function describeForecast(data: ForecastPage, telling: Telling, say: Words): Headline {
  const { likely, possibleCount, firstPossible } = data.outlook;
  if (likely.length + possibleCount === 0) return describeDry(data, telling, say);

  const { nowMin, period } = telling;
  const nowCount = floodingAt(data, nowMin).length;
  const ahead = likely.filter(({ startMin }) => startMin > nowMin);
  const overCount = likely.length - nowCount - ahead.length;
  const over = overCount > 0 && say.floodedEarlier(overCount);
  const rest = possibleCount > 0 && say.possibleAtMore(possibleCount);
  const water = describeWater(data, say);
  const start = (flood: Flood): Sentence[] => describeStart(data, flood, telling, say);
  if (nowCount > 0) {
    const next = ahead.at(0);
    return told(
      [
        say.flooding(nowCount, telling.when(nowMin)),
        next && say.expectedAtMore(ahead.length, period),
      ],
      [next && say.next(telling.when(next.startMin), whereIs(data, next, say)), rest, water, over],
    );
  }
  if (ahead.length > 0)
    return told([say.likely(ahead.length, period)], [...start(ahead[0]), rest, water, over]);
  if (firstPossible)
    return told([say.possible(possibleCount, period)], [...start(firstPossible), water, over]);
  return told([over, data.status === 'degraded' && say.notRuledOut(period)], []);
}

/** In the past tense only, and never as an all-clear. */
export function describeExpired({ outlook }: ForecastPage, say: Words): Headline {
  const { likely, possibleCount } = outlook;
  const past =
    likely.length > 0
      ? say.wasLikely(likely.length)
      : possibleCount > 0
        ? say.wasPossible(possibleCount)
        : say.noneReached;
  return told([say.noCurrentForecast], [past]);
}

/** For what cannot follow a clock: in English, with times in UTC that stay true whenever they are read. */
export function describeForRecord(data: ForecastPage): Headline & { t0: string } {
  const stamp = (minutes: number): string =>
    `${new Date(data.t0Ms + 60_000 * minutes).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  const at = (minutes: number): string => stamp(minutes).replace(stamp(0).slice(0, 11), '');
  const telling: Telling = {
    nowMin: 0,
    when: (minutes) => ENGLISH.atTime(at(minutes)),
    period: ENGLISH.upTo(at(data.leadsMin.at(-1)!)),
  };
  return { ...describeForecast(data, telling, ENGLISH), t0: stamp(0) };
}

/** As in "Mill Lane, Old Town", or without names "South, near 23120". */
export function spotName(data: ForecastPage, spot: HotSpot, say: Words): string {
  return (
    placeOfSpot(data, spot) ??
    `${capitalised(say.quarters[spot.where])}, ${say.near(data.network.ids[spot.nodes[0]])}`
  );
}

function placeOfSpot({ places }: ForecastPage, { nodes }: HotSpot): string | undefined {
  return places && nodes.map((node) => places[node]).find(Boolean);
}

function told(headline: Sentence[], subline: Sentence[]): Headline {
  const joined = (sentences: Sentence[]): string => sentences.filter(Boolean).join(' ');
  return { headline: joined(headline), subline: joined(subline) };
}

function describeDry(data: ForecastPage, { period }: Telling, say: Words): Headline {
  const { worstMemberCount } = data.outlook;
  const sound = worstMemberCount > 0 ? say.unlikely : say.dry;
  return told(
    [data.status === 'degraded' ? say.notRuledOut(period) : sound(period)],
    worstMemberCount > 0
      ? [say.underWorstRain(worstMemberCount), describeWater(data, say)]
      : [say.noneReaches],
  );
}

function describeStart(data: ForecastPage, first: Flood, telling: Telling, say: Words): Sentence[] {
  const { water, firstPossibleMin } = data.outlook;
  const soonestMin = Math.max(firstPossibleMin, telling.nowMin);
  const worst = data.hotSpots.at(0);
  const isElsewhere = (spot: HotSpot): boolean =>
    placeOfSpot(data, spot) ? !spot.nodes.includes(first.node) : spot.where !== first.where;
  return [
    say.first(telling.when(first.startMin), whereIs(data, first, say)),
    soonestMin <= first.startMin - NOTABLY_SOONER_MIN && say.mayStart(telling.when(soonestMin)),
    !water &&
      first.where &&
      worst &&
      isElsewhere(worst) &&
      say.worst(whereIsSpot(data, worst, say), telling.when(worst.firstMin)),
  ];
}

function describeWater(data: ForecastPage, say: Words): Sentence {
  const { water } = data.outlook;
  if (!water) return undefined;
  const [spot] = data.hotSpots;
  const where = water.isFirstSpot
    ? whereIsSpot(data, spot, say) +
      (placeOfSpot(data, spot) ? '' : `, ${say.around(data.network.ids[water.node])}`)
    : whereIs(data, water, say);
  return say.water(say.volume(+water.totalM3.toPrecision(2)), say.volume(water.mostM3), where);
}

function whereIs(
  data: ForecastPage,
  { node, where }: Pick<Flood, 'node' | 'where'>,
  say: Words,
): string {
  const [id, place] = [data.network.ids[node], data.places?.[node]];
  if (place) return say.atPlace(`${place} (${id})`);
  return where ? `${say.atPlace(id)} ${say.inQuarter(say.quarters[where])}` : say.atPlace(id);
}

function whereIsSpot(data: ForecastPage, spot: HotSpot, say: Words): string {
  const place = placeOfSpot(data, spot);
  return place ? say.atPlace(place) : say.inQuarter(say.quarters[spot.where]);
}
