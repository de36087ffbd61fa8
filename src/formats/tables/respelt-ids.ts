import { inputError, quoted } from '../../base/errors.js';
import { withoutDecimals } from '../text/plain-text.js';
import { numberIn } from './cell-numbers.js';

const WITH_EXPONENT = /^\d(?:[.,](\d{1,15}))?e\+\d\d$/i;

/**
 * Refuses a table in which a spreadsheet has made `7` of the id `007`, or `1.23E+05` of `123456`.
 * Such a row would pass for that of an unknown object, and to match it would be a guess.
 */
export function refuseRespeltIds(
  path: string,
  unknownIds: Iterable<string>,
  idsWithoutRow: readonly string[],
): void {
  const numeric = idsWithoutRow.filter((id) => /^\d+(e\d+)?$/i.test(id));
  const spellings = new Map<number | undefined, Map<string, string>>();
  for (const id of unknownIds) {
    const exponent = WITH_EXPONENT.exec(id);
    if (!exponent && !/^(0|[1-9]\d*)$/.test(withoutDecimals(id))) continue;
    const decimals = exponent ? (exponent.at(1) ?? '').length : undefined;
    const spell = (text: string): string =>
      exponent ? numberIn(text).toExponential(decimals) : withoutDecimals(text).replace(/^0+/, '');
    if (!spellings.has(decimals))
      spellings.set(decimals, new Map(numeric.map((known) => [spell(known), known])));
    const original = spellings.get(decimals)!.get(spell(id));
    if (original === undefined) continue;
    throw inputError(path).unknownName(
      `the id ${quoted(id)} is unknown, and looks like ${quoted(original)} after a ` +
        'spreadsheet took it for a number; import that column as text',
    );
  }
}
