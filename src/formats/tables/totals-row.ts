import { inputError } from '../../base/errors.js';

const TOTAL = /^(totals?|totaal|sum|som|summe|average|gemiddelde?):?$/i;

/** A spreadsheet's row of totals would pass for one more object. */
export function refuseTotals(place: string, firstCell: string): void {
  if (TOTAL.test(firstCell)) throw inputError(place).badValue('remove this row of totals');
}
