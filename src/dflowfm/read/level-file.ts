// The values in a boundary's own file: a `.tim`, a `.cmp`, or a `.bc` with one water level.
import { extname } from 'node:path';
import { Faults, inputError, quoted } from '../../base/errors.js';
import { mean, sum } from '../../base/numbers.js';
import { Fields } from '../../formats/deltares/fields.js';
import { readIni } from '../../formats/deltares/ini.js';
import { parseNumber } from '../../formats/text/plain-text.js';

export function isPointFile(path: string): boolean {
  return /\.(tim|cmp)$/i.test(path);
}

/** A `.tim` file's first value column, or a `.cmp` file's constant part: what has period 0, or is called A0. */
export function readPointFile(path: string): number[] {
  const rows = readIni(path).preamble.flatMap((entry) => {
    if (entry.kind === 'comment') return [];
    const fields = entry.kind === 'data' ? entry.fields : [entry.key];
    if (!Number.isNaN(parseNumber(fields[1] ?? ''))) return [fields];
    // Only a title may be passed over: a row that is left out would shift the mean.
    if (!/^[+-]?[.,]?\d|^A0$/i.test(fields[0])) return [];
    throw inputError(path, entry.line).badValue(
      `expected numbers with decimal points and spaces between them, not ${quoted(fields.join(' '))}`,
    );
  });
  const valuesOf = (some: (readonly string[])[]): number[] =>
    some.map((row) => parseNumber(row[1]));
  if (extname(path).toLowerCase() === '.tim')
    return valuesOf(rows.filter(([time]) => !/^[a-z]/i.test(time)));
  const constants = valuesOf(
    rows.filter(([period]) => parseNumber(period) === 0 || /^A0$/i.test(period)),
  );
  return constants.length > 0 ? [sum(constants)] : [];
}

/** The values of a quantity in a `.bc` block. Undefined if it has none, or only tidal components. */
export function readColumn(block: Fields, quantity: RegExp, faults: Faults): number[] | undefined {
  const { entries } = block.section;
  const quantities = entries.flatMap((entry) =>
    entry.kind === 'property' && entry.key.toLowerCase() === 'quantity' ? [entry.value ?? ''] : [],
  );
  const column = quantities.findIndex((name) => quantity.test(name));
  if (column < 0 || /astronomic|harmonic/i.test(block.optionalText('function') ?? ''))
    return undefined;

  const factor = block.optionalNumber('factor') ?? 1;
  const offset = block.optionalNumber('offset') ?? 0;
  return entries.flatMap((entry) => {
    if (entry.kind !== 'data') return [];
    const value = parseNumber(entry.fields[column] ?? '');
    if (!Number.isNaN(value)) return factor * value + offset;
    faults
      .at(block.path, entry.line)
      .missingData(`no number for ${quantities[column]} in ${quoted(entry.fields.join(' '))}`);
    return [];
  });
}

/** The mean level in a file. Of several in a `.bc`, that which has the node's name. */
export function readMeanLevelM(path: string, nodeId: string): number {
  const levelsM = isPointFile(path) ? readPointFile(path) : levelsInBc(path, nodeId);
  if (levelsM?.length) return mean(levelsM);
  throw inputError(path).missingData(
    `has no water level for ${quoted(nodeId)}; expected a .bc, .cmp or .tim file`,
  );
}

function levelsInBc(path: string, nodeId: string): number[] | undefined {
  const faults = new Faults();
  const blocks = Fields.sections(path, readIni(path), faults, 'Forcing');
  const block = blocks.length === 1 ? blocks[0] : blocks.find((own) => own.text('name') === nodeId);
  const levelsM = block && readColumn(block, /waterlevel/i, faults);
  faults.throwIfAny();
  return levelsM;
}
