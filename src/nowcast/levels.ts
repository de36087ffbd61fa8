// Reads forecasts of the level at the outfalls: CSV, netCDF or PI XML.
import { inputError, quoted, someOf } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { highest } from '../base/numbers.js';
import { findFile } from '../base/paths.js';
import type { Warn } from '../base/warnings.js';
import type { LevelTable } from '../engines/engine.js';
import { withSeries } from '../formats/series/open.js';
import type { Series } from '../formats/series/types.js';
import { numberIn } from '../formats/tables/cell-numbers.js';
import { CsvReader, type HeaderRule } from '../formats/tables/csv.js';
import { readRisingTimes, type Stamp } from '../formats/tables/time-axis.js';
import { isStamp, MS_PER_HOUR, MS_PER_MINUTE } from '../formats/text/dates.js';
import { readZone } from '../rain/read/csv.js';
import { isTableFile } from '../rain/read/files.js';

const METRES_PER_UNIT = new Map(
  Object.entries({
    m: 1,
    meter: 1,
    metre: 1,
    meters: 1,
    metres: 1,
    cm: 0.01,
    mm: 0.001,
    ft: 0.3048,
    feet: 0.3048,
  }),
);

const LEVEL_NAME =
  /level|stand|niveau|pegel|stage|tide|surge|sea_surface_height|surface_height|^(h|wl|wh|wathte)(?![a-z])/i;

/** No water that a sewer meets lies beyond these, so such a value is a code for no data. */
const [LOWEST_M, HIGHEST_M] = [-500, 6000];

const MISSING = /^(|na|nan|#?n\/a|null|none|-999+(\.0*)?)$/i;

const HEADER: HeaderRule = {
  matches: ([first], [firstBelow = '']) => !isStamp(first) && isStamp(firstBelow),
  description:
    "a header such as 'date,outfall1' above rows such as '2024-06-18 15:00,0.35', with the time first",
};

/** `<T0>_levels.csv`, `.nc` or `.xml` in a run's input folder, or `levels_<E>.csv` in a folder of storms. */
export function findLevelFile(folder: string, stem: string): string | undefined {
  return ['csv', 'nc', 'xml']
    .map((ending) => findFile(folder, `${stem}.${ending}`))
    .find((path) => path !== undefined);
}

export function isLevelSeries({ name, standardName = '', units = '' }: Series): boolean {
  return (LEVEL_NAME.test(name) || LEVEL_NAME.test(standardName)) && !/^mm\b|\//.test(units);
}

/** `nearMs` settles the order of day and month. A PI file without a time zone is in `zoneHours`. */
export async function levelsIn(
  files: string | string[] | undefined,
  nearMs: number,
  warn: Warn,
  zoneHours = 0,
): Promise<LevelTable | undefined> {
  const paths = [files ?? []].flat();
  if (paths.length === 0) return undefined;
  const [tables, others] = [paths.filter(isTableFile), paths.filter((path) => !isTableFile(path))];
  const read = [
    ...tables.flatMap((path) => readLevelCsv(path, nearMs)),
    ...(await withSeries(
      others,
      (files) => files.flatMap((all, i) => levelsAmong(all, others[i], warn)),
      zoneHours,
    )),
  ];
  const source = paths.join(', ');
  // FEWS gives the observed and the forecast level of one place apart. Where both have a time, the first counts.
  const columns = [...groupBy(read, ({ id }) => id)].map(([id, parts]) => {
    const byTime = new Map(
      parts
        .toReversed()
        .flatMap(({ points }) => points.filter(([, levelM]) => !Number.isNaN(levelM))),
    );
    const timesMs = [...byTime.keys()].sort((a, b) => a - b);
    const values = timesMs.map((timeMs) => byTime.get(timeMs)!);
    const odd = values.find((levelM) => levelM < LOWEST_M || levelM > HIGHEST_M);
    if (odd !== undefined)
      throw inputError(source).badValue(
        `${odd} m at ${quoted(id)} is no water level; leave a missing value empty`,
      );
    if (values.length === 0)
      throw inputError(source).missingData(`all the levels of ${quoted(id)} are missing`);
    const gapMs = highest(timesMs.slice(1).map((timeMs, i) => timeMs - timesMs[i]));
    if (values.length < parts[0].points.length && gapMs > MS_PER_HOUR)
      warn(
        `${source}: the level of ${quoted(id)} is missing for up to ${Math.round(gapMs / MS_PER_MINUTE)} min, over which it is drawn straight`,
        { code: 'levelsFilledIn', place: source, id },
      );
    return { id, series: { timesMs, values } };
  });
  return { source, columns };
}

interface Column {
  id: string;
  points: [timeMs: number, levelM: number][];
}

function readLevelCsv(path: string, nearMs: number): Column[] {
  const csv = CsvReader.open(path, HEADER);
  const zone = readZone(csv, 1);
  const heads = csv.header.slice(1).map((heading, i) => {
    const [, id = heading, unit = csv.unit(i + 1)] =
      /^(.*?)\s*[([]([^()[\]]+)[)\]]$/.exec(heading) ?? [];
    return { id, scale: scaleOf(unit, csv.place) };
  });
  const repeated = heads.find(({ id }, i) => heads.findIndex((other) => other.id === id) < i);
  if (repeated)
    throw inputError(csv.place).duplicate(`two columns are named ${quoted(repeated.id)}`);
  if (heads.length === 0) throw inputError(csv.place).missingData('has no column of levels');

  const stamps: Stamp[] = [];
  const rows: number[][] = [];
  while (csv.next()) {
    stamps.push({ text: csv.text(0), place: csv.place });
    rows.push(
      heads.map((_, i) => {
        if (MISSING.test(csv.text(i + 1))) return NaN;
        // No level needs a thousands separator, so 1,234 is in no doubt.
        const value = numberIn(csv.text(i + 1));
        if (Number.isNaN(value))
          throw inputError(csv.place).badValue(
            `${csv.describe(i + 1)}; expected a level, or nothing`,
          );
        return value;
      }),
    );
  }
  const timesMs = readRisingTimes(stamps, nearMs, zone);
  return heads.map(({ id, scale }, i) => ({
    id,
    points: rows.map((row, k) => [timesMs[k], scale * row[i]]),
  }));
}

function levelsAmong(all: Series[], path: string, warn: Warn): Column[] {
  const atStations = all.filter(({ places }) => places.kind === 'stations');
  const named = atStations.filter(isLevelSeries);
  const found = named.length > 0 || atStations.length > 1 ? named : atStations;
  if (found.length === 0)
    throw inputError(path).missingData(
      `has no series of water levels at stations, only ${someOf(all.map(({ name }) => name)) || 'nothing'}`,
    );
  return found.flatMap((series) => {
    const { timesMs, places, units = '' } = series;
    const members = series.read();
    if (members.length > 1)
      warn(
        `${path}: of the ${members.length} members of ${quoted(series.name)}, the highest level at each time is used`,
        { code: 'levelEnsemble', place: path },
      );
    const scale = scaleOf(units, path);
    const ids =
      (places.kind !== 'grid' && places.ids) ||
      Array.from({ length: places.count }, (_, i) => String(i));
    return ids.map((id, place): Column => ({
      id,
      points: timesMs.map((timeMs, step) => {
        const levelM =
          scale * highest(members.map((values) => values[place * timesMs.length + step]));
        return [timeMs, Number.isFinite(levelM) ? levelM : NaN];
      }),
    }));
  });
}

/** A datum may follow the unit, as in `m NAP` or `m+MSL`. */
function scaleOf(unit: string, place: string): number {
  const name = /^[a-z]*/.exec(unit.toLowerCase().replace(/(nap|taw|msl|aod|ad)$/, ''))![0];
  const scale = name === '' ? 1 : /[/3³]/.test(unit) ? undefined : METRES_PER_UNIT.get(name);
  if (scale !== undefined) return scale;
  throw inputError(place).badUnit(`a level is in ${quoted(unit)}; give it in m, cm or ft`);
}
