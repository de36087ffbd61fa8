import { counted, Faults, inputError, someOf } from '../base/errors.js';
import { Tally, type Warn } from '../base/warnings.js';
import type { Properties } from '../network/types.js';
import { type FileKind, type HydxFiles, ID_COLUMNS } from './find.js';
import { HydxTable, type Row } from './table.js';

/** What every step of reading an export shares: its tables, the faults and the findings. */
export class Reading {
  readonly faults = new Faults();
  readonly tables = {} as Record<FileKind, HydxTable>;
  private readonly assumed = new Tally();
  private readonly doubted = new Tally();
  private readonly leftOut = new Tally();

  constructor(
    readonly files: HydxFiles,
    readonly warn: Warn,
  ) {
    for (const [kind, idColumn] of Object.entries(ID_COLUMNS) as [FileKind, string][]) {
      const path = files.paths.get(kind);
      const isNeeded = kind === 'Knooppunt' || kind === 'Verbinding';
      this.faults.attempt(() => {
        if (path === undefined && isNeeded)
          throw inputError(files.source).noFile(`this HydX export lacks ${kind}.csv`);
        const text = path && files.store.text(path);
        const content = isNeeded || text?.trim() ? text : undefined;
        this.tables[kind] = new HydxTable(path ?? `${kind}.csv`, idColumn, this.faults, content);
      });
    }
    this.faults.throwIfAny();
  }

  /** Counts an object towards one warning, as in "3 pipes without a length: 'a', 'b', 'c'". */
  assume(noun: string, id: string, finding: string): void {
    this.assumed.add(finding, id, noun);
  }

  /** The same for a value that looks wrong. */
  doubt(noun: string, id: string, finding: string): void {
    this.doubted.add(finding, id, noun);
  }

  /** The same for a row that the model does without. */
  leaveOut(noun: string, row: Row, finding: string): void {
    row.dismiss();
    this.leftOut.add(`left out, ${finding}`, row.id, noun);
  }

  warnOfFindings(): void {
    const tell = (tally: Tally, about: { code: string }): void => {
      for (const { noun, finding, ids } of tally.all)
        this.warn(`${counted(ids.length, noun)} ${finding}: ${someOf(ids, 3)}`, { ...about, ids });
    };
    tell(this.assumed, { code: 'assumedValue' });
    tell(this.doubted, { code: 'implausible' });
    tell(this.leftOut, { code: 'rowsLeftOut' });
  }

  /** The rows of nodes or of links, which each need an id of their own. */
  objectRows(kind: FileKind): Row[] {
    const table = this.tables[kind];
    return table.rows.filter((row) => {
      const [first] = table.rowsOf(row.id);
      if (row.id === '') row.fault('UNI_IDE', 'is empty');
      else if (first !== row && first.cells.join(';') === row.cells.join(';')) {
        row.dismiss();
        this.assume('row', row.id, `of ${kind}.csv given twice, and read once`);
      } else if (first !== row) row.fault('UNI_IDE', `is also that of ${first.place}`);
      return first === row;
    });
  }

  /** Keeps descriptive columns for queries and exports. */
  propertiesOf(noun: string, row: Row, columns: string[]): Properties {
    const status = row.peek('STA_OBJ')?.toUpperCase() ?? 'ACT';
    if (status !== 'ACT')
      this.doubt(noun, row.id, `with the status ${status} instead of ACT, modelled as in use`);
    return Object.fromEntries(
      [...columns, 'STA_OBJ'].flatMap((column) => {
        const text = row.text(column);
        return text === undefined ? [] : [[column, text]];
      }),
    );
  }
}
