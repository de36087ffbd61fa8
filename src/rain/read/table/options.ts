import { checkChoice, inputError, quoted } from '../../../base/errors.js';
import type { SeriesChoice } from '../series.js';
import { parseRainUnit } from '../units.js';
import { STAMP_SIDES, VALUE_KINDS } from './choices.js';

export interface TableOptions extends SeriesChoice {
  /** The zone of times that name none: an IANA name such as `Europe/Amsterdam`, or an offset such as `UTC+1`. */
  timeZone?: string;
  /** Whether a table's stamp starts or ends the step of its value. */
  stamp?: (typeof STAMP_SIDES)[number];
  /** What a table's rows hold: the rain of a step, a running total, or a bucket's tips at any times. */
  values?: (typeof VALUE_KINDS)[number];
  /** The depth of one tip, for a table that counts or stamps them. */
  tipMm?: number;
}

export function checkTableOptions({ units, stamp, values, tipMm }: TableOptions): void {
  if (stamp !== undefined) checkChoice('stamp', stamp, STAMP_SIDES);
  if (values !== undefined) checkChoice('kind of values', values, VALUE_KINDS);
  if (units !== undefined && !parseRainUnit(units))
    throw inputError().badUnit(
      `--units ${quoted(units)} is no depth or rate of rain, such as mm or mm/h`,
    );
  if (tipMm !== undefined && !(tipMm > 0 && tipMm <= 10))
    throw inputError().badOption(`A tip is above 0 and at most 10 mm, not ${tipMm}`);
  if (tipMm !== undefined && units !== undefined)
    throw inputError().badOption('Give --tip-mm for counts or --units for depths, not both');
}

/** For a file that is no table, and says itself what its values are. */
export function refuseTableOptions(path: string, { stamp, values, tipMm }: TableOptions): void {
  const flags = { '--stamp': stamp, '--values': values, '--tip-mm': tipMm };
  const given = Object.entries(flags).find(([, value]) => value !== undefined);
  if (given) throw inputError(path).badOption(`is no CSV file or workbook; leave out ${given[0]}`);
}
