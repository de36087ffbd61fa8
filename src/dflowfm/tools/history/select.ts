// From the names and times that a user gives to positions in the file.
import { checkChoice, counted, inputError, quoted, someOf } from '../../../base/errors.js';
import { groupBy } from '../../../base/lists.js';
import type { NetcdfFile, NetcdfVariable } from '../../../formats/netcdf/types.js';
import { formatIso, parseStamp } from '../../../formats/text/dates.js';
import { type HistoryObjectType, OBJECT_TYPES } from '../../read/output/object-types.js';
import type { Contents, ObjectGroup } from './contents.js';
import type { HistorySelection, HistoryVariable } from './types.js';

const MOST_NAMES_SHOWN = 40;

/** A selection that has been checked against the file. */
export interface Selected {
  file: NetcdfFile;
  variable: HistoryVariable;
  stored: NetcdfVariable;
  /** Which of the stored dimensions has the objects; -1 for the model as a whole. */
  objectAxis: number;
  ids: string[];
  /** Per id, its position along that dimension. */
  positions: number[];
  /** From 0. */
  layer: number;
  firstStep: number;
  timesMs: number[];
}

export function select(contents: Contents, selection: HistorySelection): Selected {
  const { file } = contents;
  const variable = findVariable(contents, selection.variable, selection.type);
  const group = contents.groups.find(({ variables }) => variables.includes(variable))!;
  const stored = file.variables.get(variable.name)!;
  const positions = selection.ids
    ? findObjects(file.path, group, selection.ids)
    : [...group.ids.keys()];
  return {
    file,
    variable,
    stored,
    objectAxis: stored.dimensions.findIndex((name) => name === group.dimension),
    ids: positions.map((position) => group.ids[position]),
    positions,
    layer: findLayer(file.path, variable, stored, selection.layer),
    ...findSteps(contents, selection),
  };
}

/** The groups of one type, or else all. */
export function groupsOf({ groups }: Contents, type?: HistoryObjectType): ObjectGroup[] {
  if (type === undefined) return groups;
  checkChoice('object type', type, OBJECT_TYPES);
  return groups.filter((group) => group.type === type);
}

/** A full name settles the matter, so every variable can be reached. */
export function findVariable(
  contents: Contents,
  wanted: string,
  type?: HistoryObjectType,
): HistoryVariable {
  const { path } = contents.file;
  const groups = groupsOf(contents, type);
  const types = [...new Set(contents.groups.map((group) => group.type))].join(', ');
  if (groups.length === 0)
    throw inputError(path).unknownName(`has no objects of the type ${type}, only ${types}`);

  const variables = groups.flatMap((group) => group.variables);
  const exact = variables.find(({ name }) => name === wanted);
  if (exact) return exact;
  const matches = variables.filter(({ name, baseName, standardName }) =>
    [name, baseName, standardName].some((known) => known?.toLowerCase() === wanted.toLowerCase()),
  );
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    const candidates = matches.map((match) => `${match.name} (${match.type})`).join(', ');
    const hasOneType = matches.every((match) => match.type === matches[0].type);
    throw inputError(path).ambiguous(
      `the variable ${quoted(wanted)} is ambiguous; give ${hasOneType ? '' : 'a type, or '}one of ${candidates}`,
    );
  }
  const names = variables.map(({ name }) => name);
  throw inputError(path).unknownName(
    type === undefined
      ? `has no time series ${quoted(wanted)}; inspect the file for those of ${types}`
      : `has no time series ${quoted(wanted)} for the type ${type}, only ${someOf(names, MOST_NAMES_SHOWN) || 'its ids'}`,
  );
}

/** An id that the file has twice gives both objects, since neither has the better claim. */
function findObjects(path: string, group: ObjectGroup, wanted: readonly string[]): number[] {
  const [byId, byAlias] = [group.ids, group.aliases].map((names) =>
    groupBy(names.keys(), (i) => names[i]),
  );
  const unknown = wanted.filter((id) => !byId.has(id) && !byAlias.has(id));
  if (unknown.length > 0 || wanted.length === 0) {
    const fault =
      unknown.length > 0 ? `has no ${group.type} ${someOf(unknown)}` : 'no id was given';
    throw inputError(path).unknownName(`${fault}; choose from ${someOf(group.ids)}`);
  }
  return [...new Set(wanted.flatMap((id) => byId.get(id) ?? byAlias.get(id)!))];
}

function findLayer(
  path: string,
  { name, layerCount }: HistoryVariable,
  { dimensions }: NetcdfVariable,
  layer?: number,
): number {
  const subject = `${path}: variable ${quoted(name)}`;
  if (dimensions.length > 3) {
    throw inputError().badValue(
      `${subject} has the dimensions ${dimensions.join(', ')}; choose one with at most time, object and layer`,
    );
  }
  if (layerCount === undefined) {
    if (layer === undefined) return 0;
    throw inputError().badOption(`${subject} has no layers; leave the layer out`);
  }
  if (layer !== undefined && Number.isInteger(layer) && layer >= 1 && layer <= layerCount)
    return layer - 1;
  throw inputError().badOption(
    `${subject} has ${counted(layerCount, 'layer')}; give a layer from 1 to ${layerCount}`,
  );
}

function findSteps(
  { file, timesMs }: Contents,
  { from, to }: HistorySelection,
): Pick<Selected, 'firstStep' | 'timesMs'> {
  const fromMs = from === undefined ? -Infinity : toTimeMs(from);
  const toMs = to === undefined ? Infinity : toTimeMs(to);
  if (timesMs.length === 0)
    throw inputError(file.path).missingData('has no time steps yet; did the run start?');
  const isInside = (timeMs: number): boolean => timeMs >= fromMs && timeMs <= toMs;
  const firstStep = timesMs.findIndex(isInside);
  if (firstStep >= 0) return { firstStep, timesMs: timesMs.filter(isInside) };
  throw inputError(file.path).missingData(
    'has no time step in the chosen period; ' +
      `it runs from ${formatIso(timesMs[0])} to ${formatIso(timesMs.at(-1)!)}`,
  );
}

function toTimeMs(time: Date | string): number {
  const timeMs = typeof time === 'string' ? parseStamp(time.trim()) : Number(time);
  if (!Number.isNaN(timeMs)) return timeMs;
  throw inputError().badTime(
    `${quoted(String(time))} is not a time; write it as in 2024-06-18T15:00:00Z`,
  );
}
