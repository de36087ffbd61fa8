// Finds the header of a rain table, in a CSV file or a workbook.
import { inputError, quoted, someOf } from '../../../base/errors.js';
import { numberIn } from '../../../formats/tables/cell-numbers.js';
import { CsvReader, type HeaderRule } from '../../../formats/tables/csv.js';
import { isStamp } from '../../../formats/text/dates.js';
import { type Allocate, readUtf8 } from '../../../formats/text/files.js';
import { findTimeColumns } from './time-columns.js';
import { namesTime } from './words.js';

const WORKBOOK = /^(.*\.xls[xm]?)(?:#(.*))?$/i;

/** What a logger puts under the heading of the time, in the rows that describe its other columns. */
const UNDER_TIME = /^(|ts|-+|units?|eenheid|unités?|einheit|\W*(yy|dd|jj|tt|mm\W|hh).*)$/i;

const HEADER: HeaderRule = {
  matches: (cells, below) => findTimeColumns(cells, below) !== undefined,
  isNote: (cells, header) =>
    UNDER_TIME.test(cells[0]) &&
    cells.every((cell) => Number.isNaN(numberIn(cell)) && !isStamp(cell)) &&
    namesTime(header[0]),
  description:
    "a header such as 'date,gauge1,gauge2' above rows such as '2024-06-18 15:00,12.5,9.1', or --tip-mm for a list of tips",
};

/** Where no stamp stands below it, so that the fault is told of that row. */
const LONE_HEADER: HeaderRule = {
  ...HEADER,
  matches: ([first], [below = '']) => namesTime(first) && !namesTime(below),
};

export const isWorkbook = (path: string): boolean => WORKBOOK.test(path);

/** `rain.xlsx#June` names a sheet. With `mayListTips`, a column of stamps will do, also without a heading. */
export async function openRainTable(
  path: string,
  mayListTips: boolean,
  allocate?: Allocate,
): Promise<CsvReader> {
  const find = (place: string, source: Buffer, delimiter?: string): CsvReader | undefined => {
    if (mayListTips && isStamp(source.toString('utf8', 0, 80).split('\n')[0].trim())) {
      const headed = Buffer.concat([Buffer.from('time\n'), source]);
      return CsvReader.find(place, headed, { ...HEADER, mayHaveOneColumn: true }, { firstLine: 0 });
    }
    return CsvReader.find(
      place,
      source,
      { ...HEADER, mayHaveOneColumn: mayListTips },
      { delimiter },
    );
  };
  const [, file, sheetName] = WORKBOOK.exec(path) ?? [];
  if (!file) {
    const source = readUtf8(path, allocate);
    return find(path, source) ?? CsvReader.parse(path, source, LONE_HEADER);
  }

  const { Workbook, sheetAsText } = await import('../../../formats/tables/xlsx.js');
  const book = new Workbook(file);
  const tables = (sheetName ? [sheetName] : book.sheetNames).flatMap((name) => {
    const rows = book.rows(name);
    const csv = rows.length > 0 && find(`${file}#${name}`, Buffer.from(sheetAsText(rows)), '\t');
    return csv ? { name, csv } : [];
  });
  if (tables.length === 1) return tables[0].csv;
  if (tables.length === 0) throw inputError(path).wrongFormat(`expected ${HEADER.description}`);
  throw inputError(path).ambiguous(
    `the sheets ${someOf(tables.map(({ name }) => name))} each hold a series; name one, as in ${quoted(tables[0].csv.path)}`,
  );
}
