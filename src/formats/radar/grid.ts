import { inputError } from '../../base/errors.js';
import { checkLimit, MOST_RADAR_CELLS, MOST_RADAR_SIDE_CELLS } from '../../base/limits.js';
import type { Grid } from '../series/types.js';
import type { GridWindow } from './types.js';

/** Cells of one size, from the outer edge of the first. The step is negative where they descend. */
export interface Axis {
  edge: number;
  step: number;
  count: number;
}

export function regularGrid(path: string, crs: string, x: Axis, y: Axis, unit = 'm'): Grid {
  for (const { edge, step, count } of [x, y]) {
    if (!Number.isFinite(edge + count * step) || step === 0 || !(count >= 1))
      throw inputError(path).damaged('the size or the position of its grid is missing or damaged');
  }
  checkLimit(path, x.count * y.count, MOST_RADAR_CELLS, 'cells');
  checkLimit(path, Math.max(x.count, y.count), MOST_RADAR_SIDE_CELLS, 'cells along one side');
  const centres = ({ edge, step, count }: Axis): Float64Array =>
    new Float64Array(count).map((_, i) => edge + (i + 0.5) * step);
  const count = x.count * y.count;
  return { kind: 'grid', crs, unit, count, x: centres(x), y: centres(y), degrees: () => undefined };
}

export function wholeOf({ x, y }: Grid): GridWindow {
  return { firstRow: 0, firstColumn: 0, rowCount: y.length, columnCount: x.length };
}

/** A PROJ string that gives metres. KNMI states the size of the earth in kilometres, and drops a plus. */
export function inMetres(projection: string): string {
  const plain = projection
    .trim()
    .replace(/\s(?=\w+=)/g, ' +')
    .replace('+units=km', '+units=m');
  if (!/\+[aR]=6\d{3}(?!\d)/.test(plain)) return plain;
  return plain.replace(
    /(\+(?:[abR]|[xy]_0)=)(\S+)/g,
    (_, key: string, km: string) => key + Number((1000 * Number(km)).toFixed(4)),
  );
}
