// Summaries of tables, layers and stored models.
import { basename, dirname } from 'node:path';
import { sum } from '../base/numbers.js';
import { readBui } from '../formats/deltares/bui.js';
import { numberIn } from '../formats/tables/cell-numbers.js';
import { CsvReader } from '../formats/tables/csv.js';
import { readLooseTable } from '../formats/tables/loose-table.js';
import { readJson } from '../formats/text/files.js';
import { layersIn } from '../gis/layer-files.js';
import { columnNames } from '../gis/layer.js';
import { readHybridUrbModel } from '../hybridurb/read.js';
import type { HydxFiles } from '../hydx/find.js';
import { readHydx } from '../hydx/read.js';
import { loadModel } from '../model/store/load.js';
import { describeTimes, type FileSummary, statisticsOf } from './summary.js';

const USUAL_HEADING = /^((\w+[ _])?id|date|time|datum|tijd|class)$/i;

/** Nothing says which columns to expect, so a title is known by the better header below it. */
function isHeader(cells: string[], below: string[]): boolean {
  const isUsual = (row: string[]): boolean => row.some((cell) => USUAL_HEADING.test(cell));
  const hasFigures = (row: string[]): boolean => row.some((cell) => /^-?\d/.test(cell));
  if (isUsual(cells)) return true;
  if (isUsual(below) || cells.some((cell) => /[;\t]/.test(cell))) return false;
  if (/[;\t]/.test(below.at(0) ?? '')) return false;
  return hasFigures(below) || (cells.length >= below.length && !hasFigures(cells));
}

/** A table that is no rain gets its columns listed. */
export function inspectCsv(path: string): FileSummary {
  const csv = CsvReader.open(path, {
    matches: isHeader,
    description: 'a table with a header row',
  });
  const distinct = csv.header.map(() => new Set<string>());
  let rows = 0;
  for (; csv.next(); rows++) {
    distinct.forEach((values, column) => values.add(csv.text(column)));
  }
  const columns = csv.header.map((name, column) => {
    const { min, max } = statisticsOf([Array.from(distinct[column], (cell) => numberIn(cell))]);
    return { name, distinct: distinct[column].size, min, max };
  });
  return { kind: 'table', rows, columns };
}

/** A survey, a list of locations or a set of samples. */
export function inspectPoints(path: string): FileSummary {
  const { header, rows } = readLooseTable(path);
  const columns = rows[0].cells.map((_, column) => {
    const { min, max } = statisticsOf([rows.map((row) => row.number(column))]);
    return { name: header?.[column] ?? String(column + 1), min, max };
  });
  return { kind: 'points', rows: rows.length, columns };
}

export function inspectBui(path: string): FileSummary {
  const { stations, stepS, events } = readBui(path);
  const timesMs = events.flatMap(({ startMs, depthsMm }) =>
    depthsMm.map((_, step) => startMs + 1000 * stepS * step),
  );
  return {
    kind: 'rain-bui',
    ...describeTimes(timesMs),
    events: events.length,
    stations: stations.length,
    stationIds: stations,
    meanDepthMm: sum(events.flatMap(({ depthsMm }) => depthsMm.map(sum))) / stations.length,
  };
}

export async function inspectLayers(path: string): Promise<FileSummary> {
  const layers = [];
  for (const entry of await layersIn(path)) {
    const layer = await entry.read();
    const { crs, features } = layer;
    const shapes = [...new Set(features.map(({ shape }) => shape?.type ?? 'no shape'))];
    const columns = columnNames(layer);
    layers.push({ name: entry.name, features: features.length, shapes, crs, columns });
  }
  return { kind: 'layers', layers };
}

export function inspectHydx(files: HydxFiles): FileSummary {
  const { nodes, links, read } = readHydx(files, () => {});
  return { kind: 'hydx', nodes: nodes.length, links: links.length, read };
}

export function inspectJson(path: string): FileSummary | Promise<FileSummary> {
  if (basename(path) === 'model.json') return inspectModel(dirname(dirname(path)));
  const content = readJson(path);
  const entries = Object.entries(content ?? {});
  if (entries.some(([key]) => key === 'features')) return inspectLayers(path);
  return {
    kind: 'json',
    keys: entries.map(([key, value]) => ({
      key,
      items: Array.isArray(value) ? value.length : undefined,
    })),
  };
}

export function inspectModel(root: string): FileSummary {
  const { name, crs, method, isCalibrated, calibratedOn, table } = loadModel(root);
  return {
    kind: 'draincast-model',
    name,
    crs,
    method,
    calibrated: isCalibrated,
    calibratedOn,
    nodes: table.ids.length,
  };
}

/** Any of the three pickles stands for the model that they make up. */
export function inspectPickle(path: string): FileSummary {
  const { table, method, coefficients } = readHybridUrbModel(dirname(path));
  const terms = Object.entries(coefficients.terms).map(([name, term]) => ({ name, ...term }));
  return {
    kind: 'hybridurb-model',
    method,
    nodes: table.ids.length,
    intercept: coefficients.intercept,
    terms,
  };
}
