// Which columns of a table hold rain, and what is said of each.
import { inputError, quoted, someOf } from '../../../base/errors.js';
import { findName, groupBy } from '../../../base/lists.js';
import { lowest } from '../../../base/numbers.js';
import { numberIn } from '../../../formats/tables/cell-numbers.js';
import type { CsvReader } from '../../../formats/tables/csv.js';
import { parseRainUnit } from '../units.js';
import * as words from './words.js';

export interface RainColumn {
  cell: number;
  /** Its heading without the unit. */
  name: string;
  unit?: string;
  /** Its heading and notes, where those may say what its values are. */
  description: string;
}

export interface Columns {
  rain: RainColumn[];
  /** In a long table. */
  stationCell?: number;
  /** Columns that give the unit or the time zone in every row. */
  unitCell?: number;
  zoneCell?: number;
  /** Names what each row measures and in which unit, as the Environment Agency's `measure` does. */
  measureCell?: number;
  passedOver: number[];
}

/** A wider table has a column per cell or manhole, whose id may be any word. */
const MOST_DESCRIBED_COLUMNS = 60;

/** HOBO's serial numbers and label. */
const LOGGER_DETAILS = /\s*\((LGR|SEN) S\/N.*\)$/;
const BEHIND_NAME = /\s*[([]([^()[\]]*)[)\]]$|,\s*([^,]*)$|\s(\S*[/°%]\S*)$/;
/** The DWD's depths over 1, 5 or 10 minutes. */
const DWD_DEPTH = /^RW?S_\d\d$/;

/** Campbell's TOA5 and Onset's HOBO. Both stamp a value when it is complete. */
export function isFromLogger(csv: CsvReader): boolean {
  return /^TOA5\b/.test(csv.titles.at(0) ?? '') || isFromHobo(csv);
}

export function isFromHobo({ header }: CsvReader): boolean {
  return header.slice(0, MOST_DESCRIBED_COLUMNS).some((heading) => LOGGER_DETAILS.test(heading));
}

export function findColumns(csv: CsvReader, timeCells: number[], variable?: string): Columns {
  const { header } = csv;
  const cells = [...header.keys()].filter((cell) => !timeCells.includes(cell));
  const isWide = header.length > MOST_DESCRIBED_COLUMNS && !words.namesRunningTotal(header.at(-1)!);
  if (isWide && variable === undefined && !isFromLogger(csv)) {
    const mayNameUnits = csv.hasNotes || /mm|inch|(rain|precip|rate)in|[([]/i.test(header.join());
    const rain = cells.map((cell) =>
      mayNameUnits
        ? { ...describe(csv, cell), description: '' }
        : { cell, name: header[cell], description: '' },
    );
    return { rain, passedOver: [] };
  }

  const unitCell = cells.find((cell) => words.isUnitHeading(header[cell]));
  const zoneCell = cells.find((cell) => words.isZoneHeading(header[cell]));
  const measureCell =
    unitCell === undefined ? cells.find((cell) => holdsMeasures(csv, cell)) : undefined;
  const rest = cells
    .filter((cell) => ![unitCell, zoneCell, measureCell].includes(cell))
    .map((cell) => describe(csv, cell));
  const stationCell = findStation(csv, rest, timeCells[0]);
  const others = rest.filter(({ cell }) => cell !== stationCell);
  const rain =
    variable === undefined
      ? rainAmong(csv, others, timeCells[0], stationCell !== undefined)
      : [named(csv, others, variable)];
  const passedOver = others.filter((column) => !rain.includes(column)).map(({ cell }) => cell);
  return { rain, stationCell, unitCell, zoneCell, measureCell, passedOver };
}

/** The Agency's levels and flows count too, so that they are refused for their unit. */
function holdsMeasures({ header, firstCells }: CsvReader, cell: number): boolean {
  const first = firstCells[cell] ?? '';
  return (
    words.isMeasureHeading(header[cell]) &&
    (words.unitsIn(first).length > 0 || /-(level|flow)-/.test(first))
  );
}

function describe(csv: CsvReader, cell: number): RainColumn {
  const heading = csv.header[cell].replace(LOGGER_DETAILS, '').replace(/（(.*)）$/, '($1)');
  const own = words.unitsIn(heading).at(-1);
  const behind = BEHIND_NAME.exec(heading);
  const inBrackets = behind?.slice(1).find(Boolean) ?? '';
  // `Gent (M)` is a name.
  const isUnit =
    inBrackets !== 'M' &&
    (parseRainUnit(inBrackets) !== undefined || words.isOtherUnit(inBrackets));
  const noted = csv.unit(cell);
  const unit =
    (parseRainUnit(noted) ? noted : words.unitsIn(noted).at(0)?.unit) ??
    (isUnit ? inBrackets : own?.unit) ??
    (DWD_DEPTH.test(heading) ? 'mm' : noted || undefined);
  const bare =
    behind && (isUnit || words.isOnlyQuantity(inBrackets) || words.unitsIn(inBrackets).length > 0)
      ? heading.slice(0, behind.index)
      : own
        ? withoutLast(heading, own.written).replace(
            /(\s+(in|en))?[\s_,]*$|[\s_]+(?=[\s_])|[([]\s*[)\]]/g,
            '',
          )
        : heading;
  const description = `${heading} ${csv.notes(cell)}`;
  return { cell, name: bare.trim() || heading, unit, description };
}

/** The first `in` of `rainratein` is not its unit. */
function withoutLast(text: string, part: string): string {
  const at = text.lastIndexOf(part);
  return at < 0 ? text : text.slice(0, at) + text.slice(at + part.length);
}

/** `gauge` heads rain as often as it heads ids. */
function findStation(csv: CsvReader, columns: RainColumn[], timeCell: number): number | undefined {
  const hasQuantity = columns.some(({ name, unit }) => unit ?? words.isOnlyQuantity(name));
  const isStation = ({ cell, name, unit }: RainColumn): boolean => {
    const first = csv.firstCells[cell] ?? '';
    const isHeaded = words.isStationHeading(name) || (words.namesGauge(name) && !/\d| /.test(name));
    if (!isHeaded || unit !== undefined || first === '' || isMissing(first)) return false;
    if (Number.isNaN(numberIn(first))) return true;
    // A database numbers its rows under `id`.
    if (!/^\d+$/.test(first) || (/^id$/i.test(name) && cell === 0)) return false;
    return cell < timeCell || (hasQuantity && first !== '0');
  };
  return columns.length > 1 ? columns.find(isStation)?.cell : undefined;
}

export function isMissing(text: string): boolean {
  return /^(|-+|na|nan|#?n\/?[abv]|null|none|missing|-(99+|[67]999)([.,]\d*)?)$/i.test(text);
}

function named(csv: CsvReader, columns: RainColumn[], variable: string): RainColumn {
  const found = columns.find(({ cell, name }) => findName([name, csv.header[cell]], variable));
  if (found) return found;
  throw inputError(csv.place).unknownName(
    `no column is named ${quoted(variable)}, as --variable asks; there is ${someOf(
      columns.map(({ name }) => name),
      12,
    )}`,
  );
}

function rainAmong(
  csv: CsvReader,
  all: RainColumn[],
  timeCell: number,
  isLong: boolean,
): RainColumn[] {
  const isLogged = isFromLogger(csv);
  const isNamed = ({ name, unit }: RainColumn): boolean =>
    words.namesRain(name) ||
    words.namesCount(name) ||
    (words.isOnlyQuantity(name) && (isLogged || unit !== undefined || !words.namesEvent(name))) ||
    (isLogged && words.namesEvent(name));
  const isOther = (column: RainColumn): boolean => {
    const { cell, name, unit = '' } = column;
    return (
      words.namesOtherThanRain(name) ||
      (words.isOtherUnit(unit) && !words.namesRain(name)) ||
      (cell < timeCell && !isNamed(column) && /^(|id|no|nr|n)$/i.test(name)) ||
      (isLong && words.isStationHeading(name))
    );
  };
  const possible = all.filter((column) => !isOther(column));

  // Beside a column that is headed as rain, a weather station's other columns are not more gauges.
  const isOfStation =
    isLogged ||
    isLong ||
    possible.length < all.length ||
    possible.some((column) => isNamed(column) && column.unit && column.unit !== 'mm/h');
  const isGauge = ({ name, unit }: RainColumn): boolean =>
    !isLogged && !isLong && (words.namesGauge(name) || parseRainUnit(unit ?? '') !== undefined);
  const rain =
    isOfStation && possible.some(isNamed)
      ? possible.filter((column) => isNamed(column) || isGauge(column))
      : possible;

  // One gauge may give its rain in several ways.
  const ways = rain.filter(
    ({ name, unit }) => words.isOnlyQuantity(name) || (unit && words.namesRain(name)),
  );
  const byGauge = groupBy(ways, ({ name }) => words.placeIn(name));
  const lesser = [...byGauge.values()].flatMap((own) => {
    const best = lowest(own.map(indirectness));
    return own.filter((column) => indirectness(column) > best);
  });
  return rain.filter((column) => !lesser.includes(column));
}

/** A depth per step is what was measured. A logger's rate is often that of one moment. */
function indirectness({ name, description, unit = '' }: RainColumn): number {
  if (words.namesRate(description) || parseRainUnit(unit)?.perS === 3600) return 4;
  if (words.windowHoursIn(description)) return 5;
  if (words.namesCount(description)) return 3;
  // A weather station's `Event rain` is a total that starts again at times of its own.
  if (words.namesEvent(name) && words.namesRain(name)) return 2.5;
  // Of the totals of a day, a week and so on, the shortest has the most digits to spare.
  const resetDays = words.resetDaysIn(name);
  if (resetDays) return 1 - 0.5 / resetDays;
  return words.namesRunningTotal(description) ? 2 : Number(words.namesSum(name));
}
