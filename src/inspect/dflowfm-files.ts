// Summaries of history files, observation files, polyline files and ESRI grids.
import { groupBy } from '../base/lists.js';
import { readObservationFile } from '../dflowfm/read/observations/read.js';
import { objectsOf, type ObservationFile } from '../dflowfm/read/observations/types.js';
import { readContents } from '../dflowfm/tools/history/contents.js';
import { sourceSinkLevels } from '../dflowfm/tools/observations/levels.js';
import type { Polyline } from '../formats/deltares/polyfile.js';
import { type NetcdfFile, textAttribute } from '../formats/netcdf/types.js';
import { openAsciiGrid } from '../formats/spatial/ascii-grid.js';
import { describeTimes, type FileSummary } from './summary.js';

const KINDS = {
  points: 'observation-points',
  crossSections: 'observation-cross-sections',
  polylines: 'polylines',
};

/** A grid with more distinct values than this holds measurements, not classes. */
const MOST_CLASSES = 256;

/** The index of a D-Flow FM history file. No series is read. */
export function inspectHistory(file: NetcdfFile): FileSummary {
  const { timesMs, groups, warnings } = readContents(file);
  const own = [...groupBy(groups, ({ type }) => type)].map(([type, ofType]) => {
    const variables = ofType
      .flatMap((group) => group.variables)
      .map(({ name, units, standardName, layerCount }) => ({
        name,
        units,
        standardName,
        layerCount,
      }));
    return { type, ids: ofType.flatMap(({ ids }) => ids), variables };
  });
  return {
    kind: 'dflowfm-history',
    source: textAttribute(file, 'source'),
    ...describeTimes(timesMs),
    warnings,
    objects: own.map(({ type, ids }) => ({ type, count: ids.length })),
    // A key per type keeps long ids out of a table's columns, and each type's variables in view.
    ...Object.fromEntries(own.map(({ type, ids }) => [`${type}Ids`, ids])),
    ...Object.fromEntries(own.map(({ type, variables }) => [`${type}Variables`, variables])),
  };
}

/** For an observation `.ini`, an `.xyn`, a `.pli`, a `.pliz` or a `.pol`. */
export function inspectObservationFile(path: string): FileSummary & { warnings: string[] } {
  const file = readObservationFile(path);
  return {
    kind: KINDS[file.kind],
    count: objectsOf(file).length,
    [file.kind]: rowsOf(file),
    warnings: file.warnings,
  };
}

function rowsOf(file: ObservationFile): object[] {
  if (file.kind === 'polylines') return file.polylines.map(describePolyline);
  if (file.kind === 'points')
    return file.points.map((point) => ({ ...point, description: undefined }));
  return file.crossSections.map((one) =>
    'line' in one
      ? { name: one.name, points: one.line.length }
      : { ...one, description: undefined },
  );
}

function describePolyline(polyline: Polyline): object {
  const { name, points } = polyline;
  const columns = points[0].values.length;
  const labels = points.filter(({ label }) => label).length;
  // A longer line with z is more likely a dike than a source.
  const mayBeSource = points.length <= 2 && (columns === 3 || columns === 5);
  return {
    name,
    points: points.length,
    columns,
    labels,
    ...(mayBeSource && sourceSinkLevels(polyline)),
  };
}

export function inspectAsciiGrid(path: string): FileSummary {
  const grid = openAsciiGrid(path);
  const { columnCount, rowCount, west, south, cellWidth, cellHeight } = grid;
  const cellsByValue = new Map<number, number>();
  let [min, max, noDataCells] = [Infinity, -Infinity, 0];
  for (const row of grid.rows()) {
    for (const value of row) {
      if (Number.isNaN(value)) noDataCells++;
      else if (cellsByValue.size <= MOST_CLASSES)
        cellsByValue.set(value, (cellsByValue.get(value) ?? 0) + 1);
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  const classes = [...cellsByValue]
    .sort(([a], [b]) => a - b)
    .map(([value, cells]) => ({ value, cells }));
  return {
    kind: 'ascii-grid',
    columns: columnCount,
    rows: rowCount,
    west,
    south,
    east: west + columnCount * cellWidth,
    north: south + rowCount * cellHeight,
    cellWidth,
    cellHeight,
    noDataCells,
    ...(min <= max && { min, max }),
    ...(classes.length <= MOST_CLASSES && { classes }),
  };
}
