// How the cells of a netCDF grid are laid out in a meteo file.
import { basename } from 'node:path';
import { inputError, quoted } from '../../../base/errors.js';
import { highest } from '../../../base/numbers.js';
import type { Warn } from '../../../base/warnings.js';
import { type CurvilinearGrid, readCurvilinearGrid } from '../../../formats/deltares/meteo-grid.js';
import type { MeteoLayout } from '../../../formats/deltares/meteo.js';
import type { Grid, Positions, Series } from '../../../formats/series/types.js';

interface GridLayout {
  header: MeteoLayout;
  /** The source's places, in the order to write them. */
  rows: number[][];
}

/** How far a point may be off, as a share of a cell. Single precision needs some room. */
const CELL_TOLERANCE = 0.01;
const SINGLE_PRECISION = 2 ** -23;
const METRES = /^(m|met(er|re)s?)$/i;
const KILOMETRES = /^(km|kilomet(er|re)s?)$/i;

export function equidistantLayout(series: Series, gridName: string, warn: Warn): GridLayout {
  const { path, places } = series;
  const [x, y] = places.kind === 'grid' ? [places.x, places.y].map(spacingOf) : [];
  if (places.kind !== 'grid' || !x || !y) {
    throw inputError(path).wrongFormat(
      `the grid is not equidistant with at least 2 by 2 cells; put its points in ${gridName} beside it`,
    );
  }
  const unit = isInDegrees(path, places, warn) ? 'degree' : 'm';
  const scaled = (value: number): number => Number((value * scaleOf(places.unit)).toPrecision(12));
  const header = {
    filetype: 'meteo_on_equidistant_grid',
    n_cols: places.x.length,
    n_rows: places.y.length,
    grid_unit: unit,
    x_llcenter: scaled(x.least),
    y_llcenter: scaled(y.least),
    dx: scaled(x.step),
    dy: scaled(y.step),
  };
  return { header, rows: rowsOf(series) };
}

export function curvilinearLayout(series: Series, gridPath: string, warn: Warn): GridLayout {
  const grid = readCurvilinearGrid(gridPath);
  const rows = rowsOf(series);
  if (rows.length !== grid.rowCount || rows[0].length !== grid.columnCount) {
    throw inputError(gridPath).mismatch(
      `it has ${grid.columnCount} columns by ${grid.rowCount} rows, and ${basename(series.path)} has ${rows[0].length} by ${rows.length}; use the grid that FEWS exports`,
    );
  }
  if (isMirrored(series, rows, grid)) {
    warn(
      `${gridPath}: D-Flow FM puts the first row of values on the last ETA row, which mirrors ${basename(series.path)}; reverse the rows or columns of the .grd`,
      { code: 'mirroredGrid', place: gridPath },
    );
  }
  // D-Flow FM reads the values in this order whatever the header says.
  const header = {
    filetype: 'meteo_on_curvilinear_grid',
    grid_file: basename(gridPath),
    first_data_value: 'grid_ulcorner',
    data_row: 'grid_row',
  };
  return { header, rows };
}

/** Straight axes go top first and left to right. A curvilinear source keeps its order. */
function rowsOf({ places }: Series): number[][] {
  const indices = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
  const columnCount = places.kind === 'grid' ? places.x.length : places.columnCount!;
  const [columns, rows] = [indices(columnCount), indices(places.count / columnCount)];
  if (places.kind === 'grid') {
    columns.sort((a, b) => places.x[a] - places.x[b]);
    rows.sort((a, b) => places.y[b] - places.y[a]);
  }
  return rows.map((row) => columns.map((column) => row * columnCount + column));
}

function spacingOf(axis: Float64Array): { least: number; step: number } | undefined {
  const sorted = axis.toSorted();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const step = (most - least) / (sorted.length - 1);
  const tolerance = CELL_TOLERANCE * step + SINGLE_PRECISION * Math.max(-least, most);
  const isEven = sorted.every((value, i) => Math.abs(value - least - i * step) <= tolerance);
  return step > 0 && isEven ? { least, step } : undefined;
}

function scaleOf(unit = ''): number {
  return KILOMETRES.test(unit) ? 1000 : 1;
}

function isInDegrees(path: string, { unit = '', x, y }: Grid, warn: Warn): boolean {
  if (/^deg/i.test(unit)) return true;
  if (METRES.test(unit) || KILOMETRES.test(unit)) return false;
  const fitsGlobe = highest(x.map(Math.abs)) <= 360 && highest(y.map(Math.abs)) <= 90;
  warn(
    `${path}: the unit of x and y, ${quoted(unit)}, is unknown; from their size they are taken as ${fitsGlobe ? 'degrees' : 'metres'}`,
    { code: 'assumedMapUnit', place: path },
  );
  return fitsGlobe;
}

/** Whether the source's points would fit the `.grd` far better with its rows or columns reversed. */
function isMirrored({ places }: Series, rows: number[][], grid: CurvilinearGrid): boolean {
  const scale = scaleOf(places.unit);
  const own = places.kind === 'grid' ? pointsOf(places) : places.positions();
  const candidates = [
    own && { x: own.x.map((x) => x * scale), y: own.y.map((y) => y * scale) },
    places.degrees(),
  ];
  const mirrored = rows.map((row) => row.toReversed());
  // The first of these is how D-Flow FM pairs the values with the grid's points.
  const orders = [rows.toReversed(), rows, mirrored.toReversed(), mirrored];
  return candidates.some((points) => {
    if (!points) return false;
    const [misfit, ...others] = orders.map((order) =>
      order
        .flat()
        .map((place, i) => Math.hypot(points.x[place] - grid.x[i], points.y[place] - grid.y[i]))
        .reduce((total, distance) => total + (distance || 0), 0),
    );
    return others.some((other) => other < misfit / 2);
  });
}

function pointsOf({ x, y, count }: Grid): Positions {
  return {
    x: Float64Array.from({ length: count }, (_, place) => x[place % x.length]),
    y: Float64Array.from({ length: count }, (_, place) => y[Math.floor(place / x.length)]),
  };
}
