// Leaves out what a register holds but the ground does not: abandoned, removed and planned objects.
import { counted, quoted, someOf } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import { leastBy } from '../../base/numbers.js';
import { bare, type Column } from './columns.js';
import type { Reading } from './reading.js';
import type { Row, Table } from './table.js';

type Register = Table<'nodes'> | Table<'links'>;
type Entry = Row<'nodes'> | Row<'links'>;

/** Held against the start of a status, so that what is "to be abandoned" still counts. */
const GONE =
  /^(aban|aba$|abd$|removed|rem$|retired|decommis|disposed|demolished|inactive|outofservice|notin(use|service)|disconnected|obsolete|vervallen|verwijderd|buiten(gebruik|bedrijf))/;
const TO_COME =
  /^(propos|prop$|prp$|plan(?!.*(remov|aband|retire))|future|design|(under|for)construc|gepland|ontwerp|inaanleg|toekomst)/;

const ESRI_IN_SERVICE = '8';
const ESRI_CODES: Record<string, string> = {
  1: 'proposed',
  2: 'proposed',
  4: 'under construction',
  32: 'abandoned',
  64: 'inactive',
};
const GISWATER_CODES: Record<string, string> = { 0: 'obsolete', 2: 'planned' };

/** Drops the rows that are not in service, unless no link would be left. */
export function keepLinksInService(tables: Table<'links'>[], reading: Reading): void {
  const retired = new Map(tables.flatMap((table) => [...retiredIn(table)]));
  const isAnyLeft = tables.some(
    ({ role, rows }) => role === 'links' && rows.some((row) => !retired.has(row)),
  );
  if (retired.size > 0 && !isAnyLeft) {
    const statuses = someOf([...new Set(retired.values())]);
    reading.warn(`No link is in service (${statuses}), so all of them are kept`, {
      code: 'implausible',
    });
    return;
  }
  for (const table of tables) table.rows = table.rows.filter((row) => !retired.has(row));
  report(retired, 'link', reading);
  if (retired.size > tables.flatMap(({ rows }) => rows).length)
    reading.warn('Most links are left out as not in service (statuses in --config)', {
      code: 'implausible',
    });
}

/** A node that a link in service names stays, unless another has taken over its id. */
export function keepNodesInService(
  tables: Table<'nodes'>[],
  isNamed: (id: string) => boolean,
  reading: Reading,
): void {
  const retired = new Map(tables.flatMap((table) => [...retiredIn(table)]));
  const rows = tables.flatMap((table) => table.rows);
  const liveIds = new Set(rows.filter((row) => !retired.has(row)).map((row) => row.id('id')));
  for (const row of rows) {
    const id = row.id('id');
    if (id !== undefined && isNamed(id) && !liveIds.has(id) && retired.delete(row))
      reading.doubt('node', id, 'not in service, but kept for a link that is');
  }
  for (const table of tables) table.rows = table.rows.filter((row) => !retired.has(row));
  report(retired, 'node', reading);
}

function report(retired: Map<Entry, string>, noun: string, { warn }: Reading): void {
  if (retired.size === 0) return;
  const ids = [...retired.keys()].map((row) => row.peek('id') ?? row.madeUpId);
  const statuses = someOf([...new Set(retired.values())]);
  warn(
    `${counted(ids.length, noun)} left out, as not in service (${statuses}): ${someOf(ids, 3)}`,
    {
      code: 'notInService',
      ids,
    },
  );
}

/** The rows that are not in service, each with the status that says so. */
function retiredIn(table: Register): Map<Entry, string> {
  const { keep = [], leaveOut = [] } = table.reading.options.statuses ?? {};
  const [kept, leftOut] = [keep, leaveOut].map((texts) => new Set(texts.map(bare)));
  const retired = new Map<Entry, string>();
  const sift = (column: Column, reasonOf: (text: string) => string | undefined): void => {
    for (const row of table.rows) {
      const text = row.textIn(column);
      const reason = text === undefined || kept.has(bare(text)) ? undefined : reasonOf(text);
      if (reason !== undefined && !retired.has(row)) retired.set(row, reason);
    }
  };

  for (const column of table.columnsOf('status')) {
    const codes = codesOf(table, column);
    sift(column, (text) => {
      const status = bare(text);
      return leftOut.has(status) || GONE.test(status) || TO_COME.test(status) ? text : codes[text];
    });
  }
  for (const column of table.columnsOf('type'))
    sift(column, (text) => (/^(aban|proposed|vervallen)/i.test(text) ? text : undefined));
  for (const column of table.columnsOf('isActive')) {
    const isOff = (text: string): boolean => /^(0|n|no|false|nee)$/i.test(text);
    // A flag that is off everywhere was never filled in.
    if (!table.textsIn(column).every(isOff))
      sift(column, (text) => (isOff(text) ? `${column.name} ${text}` : undefined));
  }
  return retired;
}

/** The meaning of a column's numbers, where the layer shows whose they are. */
function codesOf(table: Register, column: Column): Record<string, string | undefined> {
  const groups = groupBy(table.textsIn(column), (text) => text);
  const usual = leastBy(groups.keys(), (text) => -groups.get(text)!.length);
  if (/^lifecycle/.test(bare(column.name)) && usual === ESRI_IN_SERVICE) return ESRI_CODES;
  if (bare(column.name) === 'state' && table.hasColumn(/^(arc_id|top_elev|sys_top_el|state_type)/i))
    return GISWATER_CODES;

  const { options, warn } = table.reading;
  if (
    groups.size > 1 &&
    !options.statuses &&
    [...groups.keys()].every((text) => /^\d+$/.test(text))
  )
    warn(
      `${table.path}: the codes ${someOf([...groups.keys()])} in ${quoted(column.name)} are unknown, ` +
        'so all are taken as in service (statuses in --config)',
      { code: 'implausible' },
    );
  return {};
}
