// Several sources of rain as one ensemble: side by side as members, or one after the other.
import { Faults, inputError, quoted, someOf } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import type { Warn } from '../../base/warnings.js';
import type { Series } from '../../formats/series/types.js';
import { joinMembers, type RainEnsemble } from '../ensemble.js';
import { endOf } from '../period.js';
import { compareMemberIds, isMemberFile } from './files.js';
import { knownPeriod } from './missing.js';
import { USUAL_VARIABLE } from './series.js';

export interface RainSource {
  /** A table has no name. */
  series: { path: string; name?: string };
  rain: RainEnsemble;
}

export interface SeriesSource extends RainSource {
  series: Series;
}

interface Stretch extends RainSource {
  /** The period in which it has values. */
  fromMs: number;
  toMs: number;
}

/** The sources to join, the earliest first. */
export function inSequence(sources: RainSource[], t0Ms: number, warn: Warn): RainSource[] {
  const stretches = sources.map((source): Stretch => {
    const [fromMs, toMs] = knownPeriod(source.rain);
    return { ...source, fromMs, toMs };
  });
  // FEWS exports a variable for each parameter of a set, with or without values.
  const filled = stretches
    .filter(({ fromMs, toMs }) => toMs > fromMs)
    .sort((a, b) => a.toMs - b.toMs);
  const empty = stretches.filter((stretch) => !filled.includes(stretch));
  const isForecastLost =
    !filled.some(({ toMs }) => toMs > t0Ms) && empty.some(({ rain }) => endOf(rain) > t0Ms);
  const faults = new Faults();
  for (const { series } of empty) faults.at(series.path).missingRain(describeEmpty(series));
  if (filled.length === 0 || isForecastLost) faults.throwIfAny();
  for (const { message, place } of faults.all) warn(message, { code: 'rainVariableEmpty', place });

  const leadsInto = (earlier: Stretch, later: Stretch): boolean =>
    earlier.toMs < later.toMs && (earlier.fromMs < later.fromMs || earlier.toMs <= t0Ms);
  if (filled.slice(1).every((later, i) => leadsInto(filled[i], later))) return filled;

  const paths = [...new Set(filled.map(({ series }) => series.path))].join(', ');
  const variables = filled.flatMap(({ series }) => series.name ?? []);
  if (variables.length === 0)
    throw inputError(paths).mismatch(
      'these do not follow one another, and all members need the same times',
    );
  const names = someOf(variables);
  const usual = filled.filter(({ series }) => series.name === USUAL_VARIABLE);
  if (usual.length !== 1)
    throw inputError(paths).ambiguous(
      `each of ${names} could be the rain; give one file, or name one by --variable`,
    );
  warn(`${paths}: of ${names}, only ${USUAL_VARIABLE} is used`, {
    code: 'unusedVariables',
    place: paths,
  });
  return usual;
}

function describeEmpty({ path, name }: RainSource['series']): string {
  const hint = /\.xml$/i.test(path) ? ', with no values in its events or in a .bin beside it' : '';
  return `${name === undefined ? '' : `in ${quoted(name)} `}the rain is all missing${hint}`;
}

/** Files of one variable are members if their names say so, or if they have the same times. */
export function gatherMembers(sources: SeriesSource[]): RainSource[] {
  const groups = groupBy(sources, ({ series, rain }) => {
    const period =
      isMemberFile(series.path) && !series.memberIds
        ? []
        : [rain.startMs, rain.stepS, ...knownPeriod(rain)];
    return [series.name, ...period].join('\n');
  });
  return [...groups.values()].map((group) => {
    const [{ series, rain }] = group;
    const members = group
      .flatMap(({ rain: own, series: { path } }) =>
        own.members.map((member) => ({ ...own, ...member, path })),
      )
      .sort((a, b) => compareMemberIds(a.id, b.id));
    const twin = members.findIndex(({ id }, i) => id === members[i + 1]?.id);
    if (twin >= 0)
      throw inputError(members[twin + 1].path).duplicate(
        `member ${quoted(members[twin].id)} is also in ${members[twin].path}; keep one of the two`,
      );
    const moved = group.find(
      (source) => source.rain.mapping?.zones.join() !== rain.mapping?.zones.join(),
    );
    if (moved && series.places.kind !== 'stations')
      throw inputError(moved.series.path).mismatch(
        `has another grid than ${series.path}; all members need the same`,
      );
    return { series, rain: { ...joinMembers(members), mapping: rain.mapping } };
  });
}
