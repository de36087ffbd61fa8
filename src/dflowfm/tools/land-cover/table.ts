import { Faults, inputError } from '../../../base/errors.js';
import { numberIn } from '../../../formats/tables/cell-numbers.js';
import { CsvReader } from '../../../formats/tables/csv.js';

/** In order of preference, since beside a code, a `class` is usually its name. */
const CLASS_HEADINGS = [
  /^((class|grid|veg|landcover|landuse)?code|classid)$/,
  /^value$/,
  /^(veg|landcover|landuse)?class$/,
  /^land(cover|use)$/,
  /^id$/,
];
const MANNING_HEADINGS = [/manning/, /^n(val|value)?$/, /^(roughness|friction)/];

/** Above this, a value is a Strickler or Chézy coefficient. Buildings are often given up to 10. */
const HIGHEST_MANNING = 10;

const isBareRow = (cells: string[]): boolean =>
  cells.length === 2 && !cells.map(numberIn).some(Number.isNaN);

/** Of columns with one heading, the last up to `limit`: a sheet may hold tables side by side. */
function columnOf(cells: string[], headings: RegExp[], limit = cells.length): number {
  const names = cells.map((cell) => cell.toLowerCase().replace(/[([].*|[^a-z]/g, ''));
  for (const heading of headings) {
    const columns = [...names.keys()].filter((column) => heading.test(names[column]));
    if (columns.length > 0) return columns.findLast((column) => column < limit) ?? columns[0];
  }
  return -1;
}

function columnsOf(cells: string[]): [classColumn: number, manningColumn: number] {
  if (isBareRow(cells)) return [0, 1];
  const manningColumn = columnOf(cells, MANNING_HEADINGS, 0);
  const classColumn = columnOf(cells, CLASS_HEADINGS, manningColumn);
  return [classColumn < 0 && cells.length === 2 ? 1 - manningColumn : classColumn, manningColumn];
}

/** Manning's n, in s/m^(1/3), by land cover class. */
export function readManningTable(path: string): Map<number, number> {
  const reader = CsvReader.open(path, {
    matches: (cells) => !columnsOf(cells).includes(-1),
    description: 'a header row with the columns class and manning',
  });
  const [classColumn, manningColumn] = columnsOf(reader.header);
  const table = new Map<number, number>();
  const faults = new Faults();
  const add = (cover: number, manning: number): void => {
    const earlier = table.get(cover) ?? manning;
    if (!(manning > 0 && manning <= HIGHEST_MANNING))
      faults
        .at(reader.place)
        .badValue(
          `Manning's n must be above 0 and up to ${HIGHEST_MANNING}, as in 0.035, and is ${manning}`,
        );
    else if (earlier !== manning)
      faults
        .at(reader.place)
        .duplicate(`class ${cover} already has the value ${earlier}; keep one row`);
    table.set(cover, earlier);
  };

  if (isBareRow(reader.header)) add(numberIn(reader.header[0]), numberIn(reader.header[1]));
  while (reader.next()) {
    const columns = [classColumn, manningColumn];
    if (reader.text(0).startsWith('#') || columns.every((column) => reader.text(column) === ''))
      continue;
    const bad = columns.find((column) => Number.isNaN(reader.number(column)));
    if (bad === undefined) add(reader.number(classColumn), reader.number(manningColumn));
    else faults.at(reader.place).badValue(`${reader.describe(bad)}; give a number`);
  }
  faults.throwIfAny();
  if (table.size === 0)
    throw inputError(path).missingData('the table has no rows; give one for each class');
  return table;
}
