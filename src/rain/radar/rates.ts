// From a depth, a rate or a reflectivity to mm/h.
import { inputError, quoted } from '../../base/errors.js';
import { wholeOf } from '../../formats/radar/grid.js';
import type { RadarFormatOptions, RadarFrame, StoredFrame } from '../../formats/radar/types.js';
import type { SeriesChoice } from '../read/series.js';
import { parseRainUnit } from '../read/units.js';

const MARSHALL_PALMER = [200, 1.6];
/** Packing leaves dry cells a little under zero. What lies further down marks no data, as -999 does. */
const [LEAST_MM_PER_H, LEAST_DBZ] = [-0.05, -900];

export function isReflectivity(units = ''): boolean {
  return /^dbz$/i.test(units.trim());
}

export function asRain(
  stored: StoredFrame,
  options: RadarFormatOptions & SeriesChoice,
): RadarFrame {
  const { read, ...header } = stored;
  const units = options.units ?? stored.units ?? '';
  const { convert, periodS } = isReflectivity(units)
    ? { convert: fromReflectivity(options.zr ?? MARSHALL_PALMER), periodS: undefined }
    : fromRainUnit(stored, units);
  const whole = wholeOf(stored.grid);
  return {
    ...{ ...header, units, periodS },
    readMmPerH(window = whole) {
      const { firstRow, firstColumn, rowCount, columnCount } = window;
      const isInside =
        Math.min(firstRow, firstColumn, rowCount, columnCount) >= 0 &&
        firstRow + rowCount <= whole.rowCount &&
        firstColumn + columnCount <= whole.columnCount;
      if (!isInside) throw new RangeError(`${stored.path}: the window lies outside the grid`);
      const values = read(window);
      convert(values);
      return values;
    },
  };
}

type Convert = (values: Float32Array) => void;

/** Z = a·R^b and dBZ = 10·log10(Z). */
function fromReflectivity([a, b]: number[]): Convert {
  const [slope, intercept] = [Math.LN10 / 10 / b, -Math.log(a) / b];
  return (values) => {
    for (let i = 0; i < values.length; i++) {
      const dBZ = values[i];
      if (dBZ > LEAST_DBZ && dBZ < Infinity) values[i] = Math.exp(slope * dBZ + intercept);
      else values[i] = dBZ === -Infinity ? 0 : NaN;
    }
  };
}

function fromRainUnit(stored: StoredFrame, units: string): { convert: Convert; periodS?: number } {
  const unit = parseRainUnit(units);
  const perS = unit?.perS ?? stored.periodS;
  if (!unit || !perS) {
    const finding = unit
      ? `is in ${quoted(units)}, and the file does not say over what period`
      : units === ''
        ? 'has no units'
        : `is in ${quoted(units)}, which is no rain or reflectivity`;
    throw inputError(stored.path).badUnit(
      `${quoted(stored.quantity)} ${finding}; give --units, such as mm/5min, mm/h or dBZ`,
    );
  }
  const toMmPerH = (unit.mm * 3600) / perS;
  const convert: Convert = (values) => {
    for (let i = 0; i < values.length; i++) {
      const mmPerH = values[i] * toMmPerH;
      if (mmPerH > 0 && mmPerH < Infinity) values[i] = mmPerH;
      else values[i] = mmPerH === -Infinity || (mmPerH >= LEAST_MM_PER_H && mmPerH <= 0) ? 0 : NaN;
    }
  };
  // A unit with a count in it, as mm/5min has, is a depth over that time.
  const isDepth = unit.perS === undefined || /(\/|per|sum) *\d/i.test(units);
  return { convert, periodS: isDepth ? perS : undefined };
}
