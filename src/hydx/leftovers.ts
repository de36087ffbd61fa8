// Reports whatever the reader did not ask for: files, rows and cells.
import { basename } from 'node:path';
import { counted, someOf } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { warnNotModelled } from '../network/source.js';
import type { FileKind } from './find.js';
import type { Reading } from './reading.js';
import type { HydxTable } from './table.js';

/** Files whose rows matter only once another file names them. */
const DEFINITIONS: FileKind[] = ['Profiel', 'Nwrw', 'Verloop', 'ItObject', 'GroeneDaken'];

/** Remarks, notes on where a value came from, and the material of an orifice. */
const NOT_NEEDED = /^(ALG_\w+|AAN_\w+|PRO_MAT)$/;

/** Warns of what may bear on a flood, and returns the rest. */
export function reportLeftovers(reading: Reading): string[] {
  const { tables, files, warn } = reading;
  warnOfInfiltration(reading);
  warnOfExtraStorage(reading);
  for (const path of files.others)
    warn(`${path} is left out, as no part of HydX`, { code: 'unusedFile', place: path });
  const fileCount = Number(tables.Meta.rows.at(0)?.text('ALG_ATL'));
  if (fileCount > files.paths.size)
    warn(`${tables.Meta.path} counts ${fileCount} files, but the export has ${files.paths.size}`, {
      code: 'implausible',
    });

  const notNeeded: string[] = [];
  const remarks = new Set<string>();
  for (const [kind, table] of Object.entries(tables) as [FileKind, HydxTable][]) {
    const name = basename(table.path);
    const isSpare = (id: string): boolean =>
      DEFINITIONS.includes(kind) && table.rowsOf(id).every(({ isUntouched }) => isUntouched);
    const spare = new Set(table.rows.filter(({ id }) => isSpare(id)));
    if (spare.size > 0) notNeeded.push(`${counted(spare.size, 'unused row')} of ${name}`);

    const cells = table.rows.flatMap((row) => {
      if (spare.has(row)) return [];
      const columns = row.isUntouched ? ['all values'] : row.unreadColumns;
      return columns.map((column) => ({ column, id: row.id }));
    });
    for (const [column, unread] of groupBy(cells, ({ column }) => column)) {
      const ids = unread.map(({ id }) => id);
      if (NOT_NEEDED.test(column)) remarks.add(column);
      else
        warn(
          `${table.path}: found no use for ${column} in ${counted(ids.length, 'row')}: ${someOf(ids, 3)}`,
          { code: 'unreadValues', ids },
        );
    }
  }
  if (remarks.size > 0) notNeeded.push(`descriptions (${[...remarks].sort().join(', ')})`);
  return notNeeded;
}

function warnOfInfiltration({ tables, warn }: Reading): void {
  const rows = [...tables.Knooppunt.rows, ...tables.Verbinding.rows].filter((row) => {
    const definition = row.reference('ITO_IDE');
    for (const own of tables.ItObject.rowsOf(definition ?? '')) own.dismiss();
    return definition ?? /^IT[PR]$/i.test(row.peek('KNP_TYP') ?? row.peek('VRB_TYP') ?? '');
  });
  const ids = rows.map(({ id }) => id);
  if (ids.length > 0)
    warnNotModelled(warn, {
      ids,
      part: 'infiltration from sewers',
      extent: `${counted(ids.length, 'pipe or manhole', 'pipes and manholes')}: ${someOf(ids, 3)}`,
      effect: 'They count as watertight, so flooding near them may be overstated',
    });
}

function warnOfExtraStorage({ tables: { BOP }, warn }: Reading): void {
  for (const row of BOP.rows) row.dismiss();
  const ids = [...new Set(BOP.rows.map(({ id }) => id))];
  if (ids.length > 0)
    warnNotModelled(warn, {
      place: BOP.path,
      ids,
      part: 'extra storage areas',
      extent: `at ${someOf(ids, 3)}`,
      effect: 'Flooding near them may be overstated',
    });
}
