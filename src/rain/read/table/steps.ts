// The readings of gauges, as intensities on even steps.
import { counted, inputError, quoted, withThousands } from '../../../base/errors.js';
import { checkLimit, MOST_TABLE_STEPS, MOST_VALUES } from '../../../base/limits.js';
import { highest, lowest } from '../../../base/numbers.js';
import type { Warn } from '../../../base/warnings.js';
import { MS_PER_HOUR, MS_PER_MINUTE } from '../../../formats/text/dates.js';
import { MOST_MM_PER_H } from '../../ensemble.js';
import type { TimeSteps } from '../../period.js';
import { type RainUnit, toMmPerH } from '../units.js';
import type { Timeline } from './times.js';
import { type Rise, risesOf } from './totals.js';

export interface Gauge {
  name: string;
  line: Timeline;
  /** One for each row of the timeline, as written. */
  values: Float64Array;
  unit: RainUnit;
  isTotal: boolean;
}

export interface Stepping {
  /** Undefined for rows at any times, which are gathered by the minute. */
  stepMs?: number;
  /** Rain fell at its stamp, rather than since the stamp before. */
  areTips: boolean;
  side: 'start' | 'end';
}

export function onEvenSteps(
  path: string,
  gauges: Gauge[],
  stepping: Stepping,
  warn: Warn,
): TimeSteps & { intensityMmPerH: Float64Array } {
  const { stepMs = MS_PER_MINUTE, side } = stepping;
  const isEven = stepping.stepMs !== undefined;
  const firstMs = lowest(gauges.map(({ line }) => line.timesMs[0]));
  const lastMs = highest(gauges.map(({ line }) => line.timesMs.at(-1)!));
  // A value is put in the step that ends at its stamp, and all are moved on afterwards if it starts there.
  const opensWithReading =
    side === 'end' && !stepping.areTips && gauges.every(({ isTotal }) => isTotal);
  const endOfFirstMs = isEven ? firstMs : stepMs * Math.ceil(firstMs / stepMs);
  const startMs = endOfFirstMs - (opensWithReading && endOfFirstMs === firstMs ? 0 : stepMs);
  const stepCount = Math.ceil((lastMs - startMs) / stepMs);
  checkLimit(path, stepCount, MOST_TABLE_STEPS, 'time steps');
  checkLimit(path, stepCount * gauges.length, MOST_VALUES, 'values');

  const intensityMmPerH = new Float64Array(gauges.length * stepCount).fill(NaN);
  gauges.forEach((gauge, column) => {
    const series = intensityMmPerH.subarray(column * stepCount, (column + 1) * stepCount);
    const { values, line, unit } = gauge;
    const positions = line.timesMs.map((timeMs) => (timeMs - startMs) / stepMs);
    const add = (row: number, step: number, mmPerH: number): void => {
      series[step] = (series[step] || 0) + mmPerH;
      if (series[step] <= MOST_MM_PER_H) return;
      throw inputError(line.stamps[row].place).badValue(
        `column ${quoted(gauge.name)} holds '${values[row]}', which makes ${withThousands(series[step])} mm/h; ` +
          `rain is from 0 to ${MOST_MM_PER_H} mm/h. Check the units and the missing value`,
      );
    };
    const addAt = (row: number, mmPerH: number): void =>
      add(row, Math.ceil(positions[row]) - 1, mmPerH);
    const perMm = MS_PER_HOUR / stepMs;
    // A bucket that does not tip is dry, also while others do.
    if (stepping.areTips) series.fill(0);

    if (!gauge.isTotal) {
      const factor = toMmPerH(unit, stepMs / 1000);
      return values.forEach((value, row) => {
        if (value >= 0) addAt(row, value * factor);
        else if (stepping.areTips) series[Math.ceil(positions[row]) - 1] = NaN;
      });
    }
    if (side === 'start' && opensFromZero(gauge)) addAt(0, values[0] * unit.mm * perMm);
    for (const { from, to, depthMm } of checkedRises(path, gauge, stepping, warn)) {
      const [begin, end] = [positions[from], positions[to]];
      if (stepping.areTips || begin === end) addAt(to, depthMm * perMm);
      else
        for (let step = Math.floor(begin); step < end; step++) {
          const share = (Math.min(end, step + 1) - Math.max(begin, step)) / (end - begin);
          add(to, step, share * depthMm * perMm);
        }
    }
  });
  const shiftMs = side === 'start' ? stepMs : 0;
  return { startMs: startMs + shiftMs, stepS: stepMs / 1000, stepCount, intensityMmPerH };
}

/** Whether a total's first value could be the rain of one step, as in a spreadsheet's sum down a column. */
export function opensFromZero({ values, unit }: Gauge): boolean {
  const totalsMm = values.map((value) => value * unit.mm);
  return totalsMm[0] <= Math.max(0, highest(risesOf(totalsMm).rises.map((own) => own.depthMm)));
}

function checkedRises(path: string, gauge: Gauge, { stepMs }: Stepping, warn: Warn): Rise[] {
  const { name, line, values, unit } = gauge;
  const { rises, resets } = risesOf(values.map((value) => value * unit.mm));
  const again = resets.find((row, i) => row === resets[i - 1] + 1);
  if (again !== undefined)
    throw inputError(line.stamps[again].place).badValue(
      `column ${quoted(name)} falls twice in a row, which no running total does; for rain per step, give --values steps`,
    );
  const about = { place: path, id: name };
  if (resets.length > 0)
    warn(
      `${path}: the total of ${quoted(name)} falls ${counted(resets.length, 'time')}, first at ${line.stamps[resets[0]].text}, and is taken to start again from zero`,
      { code: 'totalReset', ...about },
    );
  const isOverGap = ({ from, to, depthMm }: Rise): boolean =>
    depthMm > 0 && line.timesMs[to] - line.timesMs[from] > (stepMs ?? Infinity);
  if (rises.some(isOverGap))
    warn(`${path}: readings of ${quoted(name)} are missing; its rise is spread evenly over them`, {
      code: 'rainFilledIn',
      ...about,
    });
  return rises;
}
