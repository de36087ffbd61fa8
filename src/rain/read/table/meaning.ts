// What a gauge's numbers are: by the options, else by its heading, else by the titles.
import { inputError, quoted, someOf } from '../../../base/errors.js';
import type { Warn } from '../../../base/warnings.js';
import type { CsvReader } from '../../../formats/tables/csv.js';
import { MS_PER_HOUR, MS_PER_MINUTE } from '../../../formats/text/dates.js';
import { parseRainUnit, type RainUnit } from '../units.js';
import { isFromHobo, isFromLogger, type RainColumn } from './columns.js';
import type { TableOptions } from './options.js';
import * as words from './words.js';

export interface Meaning {
  unit: RainUnit;
  /** False where the released mm/h holds for want of any word. */
  isStated: boolean;
  /** `perhaps` leaves it to the numbers, as `total` is said of one step too. */
  isTotal: 'yes' | 'perhaps' | 'no';
  /** Its rows may be those of tips, at any times. */
  mayBeTips: boolean;
}

const MM_PER_H: RainUnit = { mm: 1, perS: 3600 };

/** `commonUnit` is that of a column of units. */
export function meaningOf(
  csv: CsvReader,
  { name, description, unit: ownUnit }: RainColumn,
  commonUnit: string | undefined,
  stepMs: number,
  { units, values, tipMm: givenTipMm }: TableOptions,
  warn: Warn,
): Meaning {
  if (
    `${description}${csv.titles.join('')}` === '' &&
    !(ownUnit ?? commonUnit ?? units ?? values ?? givenTipMm)
  )
    return { unit: MM_PER_H, isStated: false, isTotal: 'no', mayBeTips: false };
  const fail = inputError(csv.path, csv.headerLine);
  const about = { place: csv.path };
  // A logger's first row names its program.
  const titles = isFromLogger(csv) ? [] : csv.titles;
  const title = titles.join('\n');
  const isEvent = isFromHobo(csv) || (words.namesEvent(description) && ownUnit !== undefined);
  const named = ownUnit ?? commonUnit;
  const isCount =
    !parseRainUnit(named ?? '') && (words.namesCount(`${description} ${named}`) || isEvent);
  const tipMm = givenTipMm ?? (isCount ? words.tipMmIn(`${description}\n${title}`) : undefined);
  const stated = isCount ? [] : named === undefined ? words.unitsInTitles(titles) : [named];

  const isRate = words.namesRate(description) || (named === undefined && words.namesRate(title));
  const says = (test: (text: string) => boolean): boolean =>
    test(description) || (!isRate && test(title));
  const isOfStep = says(words.namesPeriod);
  // A clock change makes a day an hour shorter.
  const outlastsStep = (hours = 0): boolean =>
    (words.namesRain(name) || words.isOnlyQuantity(name)) &&
    !isRate &&
    hours * MS_PER_HOUR > 1.1 * stepMs;
  const isRunning =
    (named !== undefined && !isOfStep && outlastsStep(24 * (words.resetDaysIn(name) ?? 0))) ||
    (words.namesRunningTotal(description) || (isFromHobo(csv) && isCount)
      ? !words.namesPeriod(description)
      : says(words.namesRunningTotal) && !/accumul/i.test(isOfStep ? title : ''));
  const isDepth =
    isRunning ||
    (values ?? 'steps') !== 'steps' ||
    (!isRate && titles.some((line) => !/\d\s*mm/.test(line) && words.namesDepth(line))) ||
    (words.isOnlyQuantity(name) &&
      !isRate &&
      [words.namesDepth, words.namesSum].some((test) => test(name)));

  /** Weather stations write the unit of a depth over a rate and over a moving sum too. */
  const ofDepth = (depth: RainUnit): RainUnit => {
    const [own] = stated;
    const hours = words.windowHoursIn(description);
    if (outlastsStep(hours))
      throw fail.ambiguous(
        `by its heading, column ${quoted(description.trim())} holds the rain of the past ${hours} h, but its rows are ${stepMs / MS_PER_MINUTE} min apart; ` +
          `give --units ${own} if it is the rain of each step, or --units ${own}/${hours === 1 ? '' : hours}h to take it as a rate`,
      );
    if (!words.namesRate(name) || isOfStep || own.includes('/')) return depth;
    warn(
      `${csv.path}: column ${quoted(name)} is a rate in ${own}, which is taken as ${own}/h; --units sets another`,
      { code: 'assumedUnit', ...about },
    );
    return { ...depth, perS: 3600 };
  };
  const unitOf = (): RainUnit => {
    if (givenTipMm !== undefined && named !== undefined && parseRainUnit(named))
      throw fail.badOption(
        `column ${quoted(name)} is in ${named}, not in tips; leave out --tip-mm`,
      );
    if (units !== undefined) return givenUnit(csv.path, units, stated, warn);
    if (tipMm !== undefined) return { mm: tipMm };
    if (isCount)
      throw fail.badUnit(`column ${quoted(name)} counts tips; give the depth of one by --tip-mm`);
    const known = stated.map(parseRainUnit);
    if (new Set(known.map((own) => JSON.stringify(own))).size > 1)
      throw fail.ambiguous(`the titles name the units ${someOf(stated)}; give --units`);
    if (known.includes(undefined))
      throw fail.badUnit(
        `column ${quoted(name)} is in ${quoted(stated[0])}, which is no depth or rate of rain; give --units, such as mm or mm/h`,
      );
    if (known[0] && known[0].perS === undefined && values === undefined) return ofDepth(known[0]);
    if (known[0] || !isDepth) return known[0] ?? MM_PER_H;
    warn(
      `${csv.path}: names no unit for its depths, so they are taken as mm; --units sets another`,
      {
        code: 'assumedUnit',
        ...about,
      },
    );
    return { mm: 1 };
  };
  const unit = unitOf();
  if (unit.perS !== undefined && (values ?? 'steps') !== 'steps')
    throw fail.badUnit(
      `${values} are depths, but column ${quoted(name)} is a rate; give --units mm`,
    );

  const mayBeTips = tipMm !== undefined || isEvent || says(words.namesTips);
  // Campbell's `Tot` is the sum over one step.
  const maySum =
    !isOfStep &&
    !/(_| )Tot\b/.test(description) &&
    (says(words.namesSum) || says(words.namesRunningTotal));
  const byWords = isRunning ? 'yes' : maySum || mayBeTips ? 'perhaps' : 'no';
  return {
    unit,
    isStated: unit !== MM_PER_H,
    isTotal: values === 'totals' ? 'yes' : values || unit.perS !== undefined ? 'no' : byWords,
    mayBeTips: mayBeTips && unit.perS === undefined,
  };
}

/** `--units` replaces the file's own, which is told where the two differ. */
export function givenUnit(path: string, units: string, stated: string[], warn: Warn): RainUnit {
  const unit = parseRainUnit(units)!;
  const other = stated.find((text) => {
    const own = parseRainUnit(text);
    return own && (own.mm !== unit.mm || own.perS !== unit.perS);
  });
  if (other !== undefined)
    warn(`${path}: is in ${other} by its own account, but is read in ${units}, as --units asks`, {
      code: 'unitsOverruled',
      place: path,
    });
  return unit;
}
