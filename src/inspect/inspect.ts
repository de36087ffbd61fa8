import { extname } from 'node:path';
import { inputError, quoted } from '../base/errors.js';
import { isFolder } from '../base/paths.js';
import { isFromKernel, isHistoryFile } from '../dflowfm/tools/history/contents.js';
import { readXml } from '../formats/markup/xml.js';
import { isNetcdf, withNetcdf } from '../formats/netcdf/open.js';
import type { NetcdfFile } from '../formats/netcdf/types.js';
import { readStateDescription } from '../formats/pi/state-description.js';
import type { RadarFormatOptions } from '../formats/radar/types.js';
import { findNetcdfSeries } from '../formats/series/netcdf.js';
import { readText } from '../formats/text/files.js';
import { findHydx } from '../hydx/find.js';
import { isStateFile } from '../nowcast/state/read.js';
import { needsRadarReader } from '../rain/radar/recognize.js';
import { refuseTableOptions, type TableOptions } from '../rain/read/table/options.js';
import { inspectAsciiGrid, inspectHistory, inspectObservationFile } from './dflowfm-files.js';
import { inspectDiagnostics, inspectRunFile, inspectState } from './fews.js';
import * as models from './models.js';
import { inspectRainTable, inspectTable } from './rain-table.js';
import { inspectNetcdfSeries, inspectPiSeries } from './series.js';
import type { FileSummary } from './summary.js';
import * as tables from './tables.js';

type Inspector = (path: string) => FileSummary | Promise<FileSummary>;

const BY_EXTENSION: [extensions: string, Inspector][] = [
  ['csv tsv txt dat', (path) => inspectTable(path, tables.inspectCsv)],
  ['bui', tables.inspectBui],
  ['xyz', tables.inspectPoints],
  ['geojson shp gpkg zip', tables.inspectLayers],
  ['xlsx xlsm xls', (path) => inspectTable(path, tables.inspectLayers)],
  ['json', tables.inspectJson],
  ['pickle gpickle', tables.inspectPickle],
  ['xml', inspectXml],
  ['bin', (path) => inspectPiSeries(path.replace(/bin$/i, 'xml'))],
  ['mdu ini ext bc gui', models.inspectIni],
  ['tim cmp', models.inspectPointFile],
  ['xyn pli pliz pol', inspectObservationFile],
  ['asc', inspectAsciiGrid],
  ['amu amv amp', models.inspectMeteo],
  ['grd', models.inspectCurvilinearGrid],
  ['fnm 3b tp alg dwa', models.inspectRunoffFile],
  ['inp', models.inspectSwmmInput],
  ['rpt', models.inspectSwmmReport],
];

export interface InspectOptions extends RadarFormatOptions, TableOptions {
  /** Adds `mmPerH`: the rain at this place in the first frame of a radar file or a netCDF grid. */
  at?: [longitude: number, latitude: number];
}

/** Says what a file or a run folder holds, as draincast reads it. */
export async function inspect(path: string, options: InspectOptions = {}): Promise<FileSummary> {
  const { at, variable, units, zr } = options;
  if (at && !(Math.abs(at[0]) <= 180 && Math.abs(at[1]) <= 90))
    throw inputError().badOption(
      `--at takes a longitude and a latitude in degrees, not ${at.join()}`,
    );
  const { timeZone, stamp, values, tipMm } = options;
  const isDescribed = (variable ?? units ?? timeZone ?? stamp ?? values ?? tipMm) !== undefined;
  const isTable = isDescribed && /\.(csv|tsv|txt|dat|bui|xls[xm])$/i.test(path);
  if ((isTable || /\.xls[xm]#/i.test(path)) && !at && !zr) return inspectRainTable(path, options);
  refuseTableOptions(path, options);
  if (timeZone !== undefined) {
    if (/\.xml$/i.test(path) && !(variable ?? units ?? zr ?? at))
      return inspectPiSeries(path, timeZone);
    throw inputError(path).badOption('is no table or PI time series; leave out --time-zone');
  }
  const hasChoice = (variable ?? units ?? zr) !== undefined;
  if (await needsRadarReader(path, hasChoice)) {
    const { inspectRadar, isZipOfFrames } = await import('./radar.js');
    if (!/\.(zip|hydx|xls)$/i.test(path) || (await isZipOfFrames(path)))
      return inspectRadar(path, options, at);
  }
  const summary = await inspectOther(path);
  if (hasChoice || (at && !summary.kind.startsWith('netcdf-')))
    throw inputError(path).badOption(
      `is no radar composite or grid of rain; leave out ${hasChoice ? '--variable, --units and --zr' : '--at'}`,
    );
  if (!at) return summary;
  const { netcdfRainAt } = await import('./radar.js');
  return { ...summary, mmPerH: await netcdfRainAt(path, at) };
}

async function inspectOther(path: string): Promise<FileSummary> {
  const extension = extname(path).slice(1).toLowerCase();
  const hydx = extension === 'csv' ? undefined : findHydx(path);
  if (hydx) return tables.inspectHydx(hydx);
  if (isFolder(path)) return tables.inspectModel(path);
  if (isNetcdf(path) || extension === 'nc') return withNetcdf(path, inspectNetcdf);
  const inspector = BY_EXTENSION.find(([extensions]) =>
    extensions.split(' ').includes(extension),
  )?.[1];
  if (inspector) return inspector(path);
  const known = BY_EXTENSION.map(([extensions]) => extensions).join(' ');
  throw inputError(path).wrongFormat(
    `not a kind of file that inspect knows; those are radar composites, or end in nc ${known}`,
  );
}

function inspectNetcdf(file: NetcdfFile): FileSummary | Promise<FileSummary> {
  if (isStateFile(file)) return inspectState(file.path);
  if (file.variables.has('start_time') && file.variables.has('end_time'))
    return inspectRunFile(file.path);
  if (isHistoryFile(file)) return inspectHistory(file);
  const series = findNetcdfSeries(file);
  if (isFromKernel(file) || (series.length === 0 && models.isMeshFile(file)))
    return models.inspectMeshFile(file);
  if (series.length > 0) return inspectNetcdfSeries(file, series);
  const variables = [...file.variables.values()].map(({ name, type, dimensions, shape }) => ({
    name,
    type,
    dimensions,
    shape,
  }));
  return { kind: 'netcdf', variables };
}

function inspectXml(path: string): FileSummary | Promise<FileSummary> {
  // A file of time series is too large to parse only for the name of its root.
  if (/<([\w.-]+:)?TimeSeries[\s>]/.test(readText(path))) return inspectPiSeries(path);
  const root = readXml(path);
  if (root.name === 'Run') return inspectRunFile(path);
  if (root.name === 'Diag') return inspectDiagnostics(root);
  if (root.name === 'State') return { kind: 'pi-state', ...readStateDescription(path) };
  if (root.name === 'dimrConfig') return models.inspectDimr(path);
  throw inputError(path).wrongFormat(
    `draincast reads no XML with the root element ${quoted(root.name)}`,
  );
}
