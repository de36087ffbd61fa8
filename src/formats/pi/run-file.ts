import { Faults, inputError } from '../../base/errors.js';
import { childrenNamed, childText, readXml } from '../markup/xml.js';
import { hasTimeUnits, readTimesMs } from '../netcdf/cf.js';
import { isNetcdf, withNetcdf } from '../netcdf/open.js';
import type { NetcdfFile } from '../netcdf/types.js';
import { formatIso, MS_PER_HOUR } from '../text/dates.js';
import { offsetMsAt } from '../text/time-zones.js';
import { checkRoot, parsePiTime } from './common.js';
import { type Locate, pathsOfRun } from './paths.js';
import { timeZoneOf } from './zones.js';

/** The lists of files in a run file: their XML element, and their netCDF variable. */
const FILE_LISTS = {
  inputNetcdf: ['inputNetcdfFile', 'input_netcdf_files'],
  inputTimeSeries: ['inputTimeSeriesFile', 'input_time_series_files'],
  inputStateDescription: ['inputStateDescriptionFile', 'input_state_description_files'],
  inputState: ['inputStateFile', 'input_state_files'],
  outputNetcdf: ['outputNetcdfFile', 'output_netcdf_files'],
  outputTimeSeries: ['outputTimeSeriesFile', 'output_time_series_files'],
  outputStateDescription: ['outputStateDescriptionFile', 'output_state_description_file'],
  outputState: ['outputStateFile', 'output_state_files'],
  outputDiagnostic: ['outputDiagnosticFile', 'output_diagnostic_file'],
} as const;

type FileLists = Record<keyof typeof FILE_LISTS, string[]>;

/** What a General Adapter tells a module about its run. Times are in milliseconds since 1970. */
export interface RunFile {
  path: string;
  /** In a zone that changes its clocks, the offset at T0. */
  timeZoneHours: number;
  startMs: number;
  endMs: number;
  /** A netCDF run file may lack it. */
  t0Ms?: number;
  /** These and `files` are paths on this machine. */
  workDir: string;
  files: FileLists;
  properties: Map<string, string>;
  locate: Locate;
}

type AsStated = Omit<RunFile, 'path' | 'locate'>;

/** Reads a run file in PI XML or netCDF. */
export async function readRunFile(path: string): Promise<RunFile> {
  const stated = isNetcdf(path) ? await withNetcdf(path, fromNetcdf) : fromXml(path);
  const { startMs, endMs, workDir, files } = stated;
  if (endMs < startMs)
    throw inputError(path).badTime(
      `the run ends at ${formatIso(endMs)}, before its start at ${formatIso(startMs)}`,
    );
  const locate = pathsOfRun(path, workDir, [...files.inputNetcdf, ...files.inputTimeSeries].at(0));
  return {
    ...stated,
    path,
    locate,
    workDir: locate('.'),
    files: fileLists((name) => files[name].map(locate)),
  };
}

function fileLists(listOf: (name: keyof FileLists) => string[]): FileLists {
  const names = Object.keys(FILE_LISTS) as (keyof FileLists)[];
  const lists = names.map((name) => [name, listOf(name).filter((path) => path !== '')]);
  return Object.fromEntries(lists) as FileLists;
}

function fromXml(path: string): AsStated {
  const root = checkRoot(path, readXml(path), 'Run', 'a FEWS run file');
  const zone = timeZoneOf(path, root) ?? 0;
  const faults = new Faults();
  const [startMs, endMs, t0Ms] = ['startDateTime', 'endDateTime', 'time0'].map((name) => {
    const [element] = childrenNamed(root, name);
    if (!element) faults.at(path).missingData(`${name} is missing`);
    return (
      element && faults.attempt(() => parsePiTime(`${path}: ${name}`, element.attributes, zone))!
    );
  });
  faults.throwIfAny();

  const properties = childrenNamed(root, 'properties')
    .flatMap(({ children }) => children)
    .flatMap(({ attributes: { key, value, date, time } }): [string, string][] =>
      key === undefined ? [] : [[key, value ?? [date, time].join(' ').trim()]],
    );
  return {
    timeZoneHours: offsetMsAt(zone, t0Ms) / MS_PER_HOUR,
    startMs,
    endMs,
    t0Ms,
    workDir: childText(root, 'workDir') || '.',
    files: fileLists((name) => childrenNamed(root, FILE_LISTS[name][0]).map(({ text }) => text)),
    properties: new Map(properties),
  };
}

function fromNetcdf(file: NetcdfFile): AsStated {
  const timeMs = (...names: string[]): number | undefined => {
    const [variable] = names.flatMap((name) => file.variables.get(name) ?? []).filter(hasTimeUnits);
    return variable && readTimesMs(file, variable).at(0);
  };
  const texts = (name: string): string[] => {
    const variable = file.variables.get(name);
    return variable ? file.readStrings(variable) : [];
  };
  const [startMs, endMs] = [timeMs('start_time'), timeMs('end_time')];
  if (startMs === undefined || endMs === undefined)
    throw inputError(file.path).wrongFormat(
      'not a FEWS run file: it needs start_time and end_time, with time units',
    );
  const properties = [...(file.variables.get('properties')?.attributes ?? [])];
  return {
    timeZoneHours: 0,
    startMs,
    endMs,
    t0Ms: timeMs('time0', 'time_0', 'time_zero', 't0', 'analysis_time'),
    workDir: texts('work_dir').at(0) || '.',
    files: fileLists((name) => texts(FILE_LISTS[name][1])),
    properties: new Map(properties.map(([key, value]) => [key, String(value).trim()])),
  };
}
