// What a history file holds, from its header, its ids and its times alone.
import { counted, inputError } from '../../../base/errors.js';
import { type Warn, type Warned, Warnings } from '../../../base/warnings.js';
import { readTimesMs, readUnpacked } from '../../../formats/netcdf/cf.js';
import {
  isText,
  type NetcdfFile,
  type NetcdfVariable,
  textAttribute,
} from '../../../formats/netcdf/types.js';
import { product } from '../../../formats/netcdf/values.js';
import { formatIso } from '../../../formats/text/dates.js';
import {
  findIdVariables,
  type HistoryObjectType,
  OBJECT_TYPES,
  PREFIXES,
} from '../../read/output/object-types.js';
import type { HistoryVariable } from './types.js';

/** The objects along one dimension. */
export interface ObjectGroup {
  type: HistoryObjectType;
  /** The model as a whole has none. */
  dimension?: string;
  ids: string[];
  /** Stations have a name beside their id. */
  aliases: string[];
  variables: HistoryVariable[];
}

export interface Contents extends Warned {
  file: NetcdfFile;
  timesMs: number[];
  groups: ObjectGroup[];
}

export function isFromKernel(file: NetcdfFile): boolean {
  return /D-?Flow ?FM/i.test(textAttribute(file, 'source') ?? '');
}

/** Delft-FEWS also writes `station_id`, so stations count only in a file that the kernel signed. */
export function isHistoryFile(file: NetcdfFile): boolean {
  return findTypes(file).some((type) => isFromKernel(file) || type !== 'observationPoint');
}

export function readContents(file: NetcdfFile): Contents {
  if (findTypes(file).length === 0) {
    throw inputError(file.path).wrongFormat(
      'has no time series of observation points, structures or the water balance; ' +
        'expected the _his.nc of a D-Flow FM run',
    );
  }
  const time = file.variables.get('time')!;
  const series = [...file.variables.values()].filter(
    (variable) =>
      variable !== time && variable.dimensions[0] === time.dimensions[0] && !isText(variable),
  );
  const groups = OBJECT_TYPES.flatMap((type) =>
    PREFIXES[type].flatMap((prefix) => readGroup(file, series, type, prefix) ?? []),
  );
  const warnings = new Warnings();
  const timesMs = readWrittenTimesMs(file, time, warnings.warn);
  return { file, timesMs, groups, ...warnings.result };
}

function findTypes(file: NetcdfFile): HistoryObjectType[] {
  const names = [...file.variables.keys()];
  // Map and restart files may name structures too, but have a water level in every cell.
  const hasCells = names.some((name) => /^(mesh\dd_)?s1$/i.test(name));
  if (hasCells || file.variables.get('time')?.shape.length !== 1) return [];
  return OBJECT_TYPES.filter((type) =>
    PREFIXES[type].some((prefix) =>
      type === 'global'
        ? names.some((name) => name.startsWith(prefix))
        : findIdVariables(file, prefix).length > 0,
    ),
  );
}

function readGroup(
  file: NetcdfFile,
  series: NetcdfVariable[],
  type: HistoryObjectType,
  prefix: string,
): ObjectGroup | undefined {
  const describe = (variable: NetcdfVariable, dimension?: string): HistoryVariable => {
    const { name, shape, dimensions } = variable;
    const layers = shape.filter((_, axis) => axis > 0 && dimensions[axis] !== dimension);
    return {
      type,
      name,
      baseName: name.startsWith(`${prefix}_`) ? name.slice(prefix.length + 1) : name,
      standardName: textAttribute(variable, 'standard_name') || undefined,
      longName: textAttribute(variable, 'long_name') || undefined,
      units: textAttribute(variable, 'units') || undefined,
      layerCount: layers.length > 0 ? product(layers) : undefined,
    };
  };
  if (type === 'global') {
    const variables = series.filter(({ shape }) => shape.length === 1).map((own) => describe(own));
    return variables.length > 0 ? { type, ids: ['global'], aliases: [], variables } : undefined;
  }

  const idVariables = findIdVariables(file, prefix);
  if (idVariables.length === 0) return undefined;
  const [dimension] = idVariables[0].dimensions;
  const [ids, aliases = []] = idVariables.map((variable) => file.readStrings(variable));
  const variables = series
    .filter(({ dimensions }) => dimensions.includes(dimension))
    .map((own) => describe(own, dimension));
  return { type, dimension, ids: ids.map((id, i) => id || (aliases[i] ?? '')), aliases, variables };
}

/** The times of the steps that are there: a run may still be writing, or have been stopped. */
function readWrittenTimesMs(file: NetcdfFile, time: NetcdfVariable, warn: Warn): number[] {
  const [statedCount] = time.shape;
  const stored = (step: number): number =>
    readUnpacked(file, time, { start: [step], count: [1] })[0];
  // Room that was made for a step, but never filled, holds fill values or zeros.
  const isBlank = (step: number): boolean =>
    Number.isNaN(stored(step)) || (step > 0 && stored(step) === 0 && !(stored(step - 1) < 0));

  let count = file.countWholeRecords?.(time) ?? statedCount;
  while (count > 0 && isBlank(count - 1)) count--;
  if (count < statedCount) {
    warn(
      `${file.path}: holds ${count} of its ${counted(statedCount, 'time step')}; ` +
        'the run is still writing, or the file was cut short',
      { code: 'historyUnfinished', place: file.path },
    );
  }

  const timesMs = readTimesMs(file, time, time, { start: [0], count: [count] });
  const back = timesMs.findIndex((timeMs, step) => timeMs < timesMs[step - 1]);
  if (back < 0) return timesMs;
  throw inputError(file.path).badTime(
    `time runs back to ${formatIso(timesMs[back])} at step ${back + 1}; ` +
      'if the files of several runs were joined, read them one by one',
  );
}
