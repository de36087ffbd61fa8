// The part of a radar's grid on which a forecast is made.
import { inputError, withThousands } from '../../base/errors.js';
import { MOST_FORECAST_CELLS } from '../../base/limits.js';
import { clamp, highest, lowest } from '../../base/numbers.js';
import { wholeOf } from '../../formats/radar/grid.js';
import type { GridWindow } from '../../formats/radar/types.js';
import type { Grid } from '../../formats/series/types.js';
import { METRES_PER_DEGREE } from '../../network/geometry.js';

/** Rain this fast is seen all the way to the network, for an hour at least. */
const FAST_RAIN_KM_PER_H = 100;
/** Finer cells are merged, since nothing smaller lives long enough to be forecast. */
const FINEST_CELL_KM = 1.1;

/** Its cells are blocks of `factor` by `factor` of the radar's own. */
export interface RadarWindow {
  read: GridWindow;
  factor: number;
  /** The centres of its cells. */
  grid: Grid;
  cellKm: number;
}

export function wholeWindow(path: string, grid: Grid): RadarWindow {
  if (grid.count > MOST_FORECAST_CELLS)
    throw inputError(path).overLimit(
      `has over ${withThousands(MOST_FORECAST_CELLS)} cells, too many to forecast them all; give --around`,
    );
  return { read: wholeOf(grid), factor: 1, grid, cellKm: cellKmOf(grid) };
}

/** A square around some of the radar's cells, moved inward where the grid ends. */
export function windowAround(grid: Grid, places: number[], leadMin: number): RadarWindow {
  const spanKm = 2 * FAST_RAIN_KM_PER_H * Math.max(1, leadMin / 60);

  const factor = Math.max(1, Math.floor(FINEST_CELL_KM / cellKmOf(grid)));
  const cellKm = factor * cellKmOf(grid);
  const along = (axis: Float64Array, indices: number[]): [first: number, centres: Float64Array] => {
    const [least, most] = [lowest(indices), highest(indices)];
    const wanted = 2 ** Math.ceil(Math.log2(spanKm / cellKm + (most - least) / factor));
    const count = Math.min(wanted, Math.ceil(axis.length / factor));
    const first = clamp(
      Math.round((least + most - count * factor) / 2),
      0,
      Math.max(0, axis.length - count * factor),
    );
    const toCentre = ((factor - 1) / 2) * (axis[1] - axis[0]);
    return [
      first,
      Float64Array.from({ length: count }, (_, i) => axis[first + i * factor] + toCentre),
    ];
  };
  const [firstColumn, x] = along(
    grid.x,
    places.map((place) => place % grid.x.length),
  );
  const [firstRow, y] = along(
    grid.y,
    places.map((place) => Math.floor(place / grid.x.length)),
  );
  const columnCount = Math.min(factor * x.length, grid.x.length);
  const rowCount = Math.min(factor * y.length, grid.y.length);
  return {
    read: { firstRow, firstColumn, rowCount, columnCount },
    factor,
    grid: { ...grid, x, y, count: x.length * y.length, degrees: () => undefined },
    cellKm,
  };
}

/** The window's cell that holds one of the radar's own; -1 if it lies outside. */
export function cellIn({ read, factor, grid }: RadarWindow, whole: Grid, place: number): number {
  const column = Math.floor(((place % whole.x.length) - read.firstColumn) / factor);
  const row = Math.floor((Math.floor(place / whole.x.length) - read.firstRow) / factor);
  const isInside = column >= 0 && column < grid.x.length && row >= 0 && row < grid.y.length;
  return isInside ? row * grid.x.length + column : -1;
}

export function isInDegrees({ unit = '', crs = '' }: Grid): boolean {
  return /^deg/i.test(unit) || /longlat|latlong|^EPSG:4326$|^GEOGC/.test(crs);
}

/** From one cell to the next, east and north; negative where an axis descends. */
export function stepsKm(grid: Grid): [x: number, y: number] {
  const { x, y, unit = '' } = grid;
  const [across, up] = [x[1] - x[0], y[1] - y[0]];
  if (!isInDegrees(grid))
    return /^(km|kilomet)/i.test(unit) ? [across, up] : [across / 1000, up / 1000];
  const kmPerDegree = METRES_PER_DEGREE / 1000;
  return [across * kmPerDegree * Math.cos((y[y.length >> 1] * Math.PI) / 180), up * kmPerDegree];
}

function cellKmOf(grid: Grid): number {
  const [across, up] = stepsKm(grid);
  return Math.sqrt(Math.abs(across * up));
}
