// Excel's workbooks: a zip of XML parts, as ECMA-376 defines them.
import { posix } from 'node:path';
import { inputError, quoted, someOf } from '../../base/errors.js';
import { findName } from '../../base/lists.js';
import { clamp } from '../../base/numbers.js';
import { isZip, ZipArchive } from '../archives/zip.js';
import { childrenNamed, parseXml, type XmlElement } from '../markup/xml.js';
import { readBytes } from '../text/files.js';
import { csvCell } from './csv-cells.js';
import { formatterOf, type NumberFormatter } from './xlsx-formats.js';
import { type Cell, sharedStringsIn, type SheetRow, sheetRowsIn } from './xlsx-sheet.js';

export type { Cell, SheetRow } from './xlsx-sheet.js';

/** Starts an `.xls`, and any workbook that has a password. */
const COMPOUND_FILE_MAGIC = 'd0cf11e0a1b11ae1';

/** A damaged row number must not fill the memory with empty lines. */
const MOST_SKIPPED_ROWS = 100;

interface Relation {
  id: string;
  /** The last word of its type, as in `worksheet`. */
  type: string;
  part: string;
}

export class Workbook {
  /** The sheets of cells, in their order. */
  readonly sheetNames: string[];
  private readonly zip: ZipArchive;
  private readonly partOfSheet = new Map<string, string>();
  private readonly strings: string[];
  private readonly formatters: NumberFormatter[];

  constructor(
    readonly path: string,
    bytes: Buffer = readBytes(path),
  ) {
    refuseOtherFormats(path, bytes);
    this.zip = new ZipArchive(path, bytes);
    const main = this.zip.find('_rels/.rels') && this.relationsOf('').find(isOf('officeDocument'));
    const book = main && main.part.endsWith('.xml') ? this.xmlOf(main.part) : undefined;
    if (!main || book?.name !== 'workbook')
      throw inputError(path).wrongFormat('not an Excel workbook; save it as .xlsx');

    const relations = this.relationsOf(main.part);
    for (const { attributes } of itemsOf(book, 'sheets')) {
      const relation = relations.find(({ id }) => id === attributes.id);
      if (!relation) throw inputError(path).damaged('a sheet is missing; get the file again');
      if (relation.type === 'worksheet') this.partOfSheet.set(attributes.name ?? '', relation.part);
    }
    this.sheetNames = [...this.partOfSheet.keys()];

    const [strings, styles] = ['sharedStrings', 'styles'].map((type) => relations.find(isOf(type)));
    this.strings = strings ? sharedStringsIn(this.textOf(strings.part)) : [];
    const date1904 = childrenNamed(book, 'workbookPr').at(0)?.attributes.date1904;
    const isFrom1904 = date1904 === '1' || date1904 === 'true';
    this.formatters = styles ? formattersIn(this.xmlOf(styles.part), isFrom1904) : [];
  }

  /** The rows that hold anything, of a sheet that is named in any letter case. */
  rows(sheetName: string): SheetRow[] {
    const name = findName(this.sheetNames, sheetName);
    if (name === undefined)
      throw inputError(this.path).unknownName(
        `has no sheet ${quoted(sheetName)}, only ${someOf(this.sheetNames, 20)}`,
      );
    const xml = this.textOf(this.partOfSheet.get(name)!);
    return sheetRowsIn(xml, `${this.path}#${name}`, this.strings, this.formatters);
  }

  private relationsOf(part: string): Relation[] {
    const folder = posix.dirname(part);
    const list = this.xmlOf(posix.join(folder, '_rels', `${posix.basename(part)}.rels`));
    return list.children.map(({ attributes: { Id = '', Type = '', Target = '' } }) => ({
      id: Id,
      type: posix.basename(Type),
      part: Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target),
    }));
  }

  private textOf(part: string): string {
    const path = this.zip.find(part);
    if (path === undefined)
      throw inputError(this.path).damaged(`its part ${quoted(part)} is missing; get it again`);
    return this.zip.text(path);
  }

  private xmlOf(part: string): XmlElement {
    return parseXml(this.textOf(part), `${this.path}/${part}`);
  }
}

/** A sheet as text with tabs, in which each row keeps its number as its line. */
export function sheetAsText(rows: SheetRow[]): string {
  const textOf = (cell: Cell): string =>
    csvCell(
      String(typeof cell === 'object' ? cell.error : (cell ?? ''))
        .replace(/\s+/g, ' ')
        .trim(),
    );
  return rows
    .map(({ number, cells }, i) => {
      const skipped = clamp(number - (rows[i - 1]?.number ?? 0) - 1, 0, MOST_SKIPPED_ROWS);
      return `${'\n'.repeat(skipped)}${cells.map(textOf).join('\t')}\n`;
    })
    .join('');
}

function refuseOtherFormats(path: string, bytes: Buffer): void {
  if (isZip(bytes) || bytes.length === 0) return;
  const fail = inputError(path).wrongFormat;
  if (bytes.toString('hex', 0, 8) !== COMPOUND_FILE_MAGIC)
    throw fail('not an Excel workbook; save it as .xlsx');
  throw bytes.includes('EncryptedPackage', 0, 'utf16le')
    ? fail('the workbook is encrypted; save it without a password')
    : fail('this is an Excel 97-2003 workbook, which is not read; save it as .xlsx');
}

function isOf(type: string): (relation: Relation) => boolean {
  return (relation) => relation.type === type;
}

function itemsOf(parent: XmlElement, list: string): XmlElement[] {
  return childrenNamed(parent, list).at(0)?.children ?? [];
}

/** By the number of a cell's style. */
function formattersIn(styles: XmlElement, isFrom1904: boolean): NumberFormatter[] {
  const codes = new Map(
    itemsOf(styles, 'numFmts').map(({ attributes }) => [
      attributes.numFmtId,
      attributes.formatCode,
    ]),
  );
  return itemsOf(styles, 'cellXfs').map(({ attributes: { numFmtId } }) =>
    formatterOf(Number(numFmtId), codes.get(numFmtId), isFrom1904),
  );
}
