// Running totals: how to know one, and the rain between its readings.

/** A weighing gauge wavers by up to this much. */
const WAVER_MM = 0.5;

/** Rain between two readings, by their positions. */
export interface Rise {
  from: number;
  to: number;
  depthMm: number;
}

/** How often a series goes up, goes down, and stays above zero. */
function movesOf(values: Iterable<number>): { rises: number; falls: number; holds: number } {
  const moves = { rises: 0, falls: 0, holds: 0 };
  let last = NaN;
  for (const value of values) {
    if (value > last) moves.rises++;
    else if (value < last) moves.falls++;
    else if (value === last && value > 0) moves.holds++;
    if (value >= 0) last = value;
  }
  return moves;
}

/** Rain per step falls about as often as it rises. A total only falls at a reset, and holds while it is dry. */
export function isLikeTotal(values: Float64Array): boolean {
  const { rises, falls, holds } = movesOf(values);
  if (falls === 0) return rises >= 5 || (rises >= 3 && holds > 0);
  return rises >= 4 * falls && holds >= 2 * falls;
}

/** A list of tips repeats one depth, where a count of them climbs. */
export function isLikeCount(values: Float64Array): boolean {
  const { rises, falls, holds } = movesOf(values);
  return rises > Math.max(1, holds) + 4 * falls || isLikeTotal(values);
}

export function neverFalls(values: Float64Array): boolean {
  return movesOf(values).falls === 0;
}

/** A small dip is no rain, and nor is the way back up. After a greater one, the count starts from zero. */
export function risesOf(totalsMm: Float64Array): { rises: Rise[]; resets: number[] } {
  const [rises, resets]: [Rise[], number[]] = [[], []];
  let [from, levelMm] = [-1, NaN];
  totalsMm.forEach((totalMm, to) => {
    if (Number.isNaN(totalMm)) return;
    // A lone zero in a total that goes on is a lost reading.
    if (totalMm === 0 && levelMm > 10 * WAVER_MM && totalsMm[to + 1] >= levelMm) return;
    const isReset = totalMm < levelMm - Math.min(WAVER_MM, levelMm / 4);
    if (isReset) resets.push(to);
    if (from >= 0)
      rises.push({ from, to, depthMm: isReset ? totalMm : Math.max(0, totalMm - levelMm) });
    [from, levelMm] = [to, isReset || from < 0 ? totalMm : Math.max(levelMm, totalMm)];
  });
  return { rises, resets };
}
