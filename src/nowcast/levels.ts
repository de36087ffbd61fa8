// Reads forecasts of the level at the outfalls: CSV, netCDF or PI XML.
import { inputError, quoted, someOf } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { highest, lowest } from '../base/numbers.js';
import type { Warn } from '../base/warnings.js';
import type { LevelTable } from '../engines/engine.js';
import { withSeries } from '../formats/series/open.js';
import { isInMetresOrFeet, isLevelSeries, isNamedAsRain } from '../formats/series/quantities.js';
import type { Series } from '../formats/series/types.js';
import { numberIn } from '../formats/tables/cell-numbers.js';
import { CsvReader, type HeaderRule } from '../formats/tables/csv.js';
import { zoneOfTable } from '../formats/tables/stated-zone.js';
import { readRisingTimes, type Stamp } from '../formats/tables/time-axis.js';
import { isStamp, MS_PER_HOUR, MS_PER_MINUTE } from '../formats/text/dates.js';
import type { TimeZone } from '../formats/text/time-zones.js';
import { isTableFile } from '../rain/read/files.js';
import { findTimeColumns } from '../rain/read/table/time-columns.js';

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

const DATUM = /(nap|taw|msl|aod|ahd|ad)$/;

/** `sea (m NAP)`, `sea [cm]` or `sea_cm`. A number in brackets is part of an id. */
const UNIT_IN_HEADING = /^(.*?)(?:\s*[([](?!\d+[)\]])([^()[\]]+)[)\]]|[\s_](cm|mm|ft))$/i;

/** Two series of one place that differ by less than this agree. */
const SAME_LEVEL_M = 0.01;

/** No water that a sewer meets lies beyond these, so such a value is a code for no data. */
const [LOWEST_M, HIGHEST_M] = [-500, 6000];

const MISSING = /^(|na|nan|#?n\/a|null|none|-999+([.,]0*)?)$/i;

const REMARKS = /^(remarks?|comments?|notes?|opmerking(en)?)$/i;

const HEADER: HeaderRule = {
  // A mistyped stamp is no header.
  matches: ([first], [firstBelow = '']) =>
    !/\d{1,4}[-/.]\d/.test(first) && !isStamp(first) && isStamp(firstBelow),
  description:
    "a header such as 'date,outfall1' above rows such as '2024-06-18 15:00,0.35', with the time first",
};

/**
 * `nearMs` settles the order of day and month. A file without a time zone is in `zone`, or else a PI file in `piZone`.
 * A column without any value stays, so that its neighbour is not taken for a lone one.
 */
export async function levelsIn(
  files: string | string[] | undefined,
  nearMs: number,
  warn: Warn,
  zone?: TimeZone,
  piZone?: TimeZone,
): Promise<LevelTable | undefined> {
  const paths = [files ?? []].flat();
  if (paths.length === 0) return undefined;
  const [tables, others] = [paths.filter(isTableFile), paths.filter((path) => !isTableFile(path))];
  const read = [
    ...tables.flatMap((path) => readLevelCsv(path, nearMs, zone)),
    ...(await withSeries(
      others,
      (files) => files.flatMap((all, i) => levelsAmong(all, others[i], warn)),
      zone ?? piZone,
    )),
  ];
  const source = paths.join(', ');
  const columns = [...groupBy(read, ({ id }) => id)].map(([id, parts]) => {
    const points = joined(parts, nearMs, source, warn);
    const known = points.filter(isKnown);
    const odd = known.find(([, levelM]) => levelM < LOWEST_M || levelM > HIGHEST_M);
    if (odd)
      throw inputError(source).badValue(
        `${odd[1]} m at ${quoted(id)} is no water level; leave a missing value empty`,
      );
    const gapMs = longestGapMs(points);
    if (gapMs > MS_PER_HOUR)
      warn(
        `${source}: the level of ${quoted(id)} is missing for up to ${Math.round(gapMs / MS_PER_MINUTE)} min, over which it is drawn straight`,
        { code: 'levelsFilledIn', place: source, id },
      );
    const [timesMs, values] = [0, 1].map((side) => known.map((point) => point[side]));
    return { id, series: { timesMs, values } };
  });
  return { source, columns };
}

type Point = [timeMs: number, levelM: number];

interface Column {
  id: string;
  points: Point[];
}

const isKnown = ([, levelM]: Point): boolean => !Number.isNaN(levelM);

/** FEWS gives the observed and the forecast level of one place apart. A later series only adds what the earlier ones lack. */
function joined(parts: Column[], t0Ms: number, source: string, warn: Warn): Point[] {
  const byTime = new Map<number, number>();
  let disagrees = false;
  for (const { points } of parts) {
    const knownMs = [...byTime].filter(isKnown).map(([timeMs]) => timeMs);
    const [fromMs, toMs] = [lowest(knownMs), highest(knownMs)];
    for (const [timeMs, levelM] of points) {
      const earlierM = byTime.get(timeMs);
      if (timeMs < fromMs || timeMs > toMs || Number.isNaN(earlierM)) byTime.set(timeMs, levelM);
      else if (timeMs > t0Ms && !Number.isNaN(levelM))
        disagrees ||= earlierM === undefined || Math.abs(levelM - earlierM) > SAME_LEVEL_M;
    }
  }
  const [{ id }] = parts;
  if (disagrees)
    warn(`${source}: has several forecasts of the level of ${quoted(id)}, and the first is used`, {
      code: 'levelsOverlap',
      place: source,
      id,
    });
  return [...byTime].sort(([a], [b]) => a - b);
}

/** Between two values that have a missing one between them. */
function longestGapMs(points: Point[]): number {
  const known = [...points.keys()].filter((i) => isKnown(points[i]));
  return highest(
    known.slice(1).map((to, k) => (to > known[k] + 1 ? points[to][0] - points[known[k]][0] : 0)),
  );
}

function readLevelCsv(path: string, nearMs: number, givenZone?: TimeZone): Column[] {
  const csv = CsvReader.open(path, HEADER);
  const time = findTimeColumns(csv.header, csv.firstCells)!;
  const zone = zoneOfTable(csv, time.cells, givenZone);
  const heads = csv.header.flatMap((heading, cell) => {
    if (time.cells.includes(cell) || REMARKS.test(heading)) return [];
    const [, id, inBrackets, behind] = UNIT_IN_HEADING.exec(heading) ?? [];
    const unit = inBrackets ?? behind ?? csv.unit(cell);
    return { cell, id: id || heading, scale: scaleOf(unit, csv.place) };
  });
  const repeated = heads.find(({ id }, i) => heads.findIndex((other) => other.id === id) < i);
  if (repeated)
    throw inputError(csv.place).duplicate(`two columns are named ${quoted(repeated.id)}`);
  if (heads.length === 0) throw inputError(csv.place).missingData('has no column of levels');

  const stamps: Stamp[] = [];
  const rows: number[][] = [];
  while (csv.next()) {
    const text = time.join(time.cells.map((cell) => csv.text(cell)));
    stamps.push({ text, place: csv.place });
    rows.push(
      heads.map(({ cell }) => {
        if (MISSING.test(csv.text(cell))) return NaN;
        // No level needs a thousands separator, so 1,234 is in no doubt.
        const value = numberIn(csv.text(cell));
        if (Number.isNaN(value))
          throw inputError(csv.place).badValue(
            `${csv.describe(cell)}; expected a level, or nothing`,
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
  // Under another name, the only series will do, or the only one in metres; but never rain.
  const unnamed = atStations.filter(
    (series) =>
      !isNamedAsRain(series) &&
      (isInMetresOrFeet(series) || (atStations.length === 1 && series.units !== 'mm')),
  );
  const found = named.length === 0 && unnamed.length === 1 ? unnamed : named;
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
  const text = unit.trim().toLowerCase();
  const name = /^[a-z]*/.exec(text)![0].replace(DATUM, '');
  const isDatumAlone = text.replace(/^\+\s*/, '').replace(DATUM, '') === '';
  const isCompound = /\/|^[a-z]+\^?[23²³]|-1$/.test(text);
  const scale = isDatumAlone ? 1 : isCompound ? undefined : METRES_PER_UNIT.get(name);
  if (scale !== undefined) return scale;
  throw inputError(place).badUnit(`a level is in ${quoted(unit)}; give it in m, cm or ft`);
}
