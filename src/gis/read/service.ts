// Leaves out what a register holds but the ground does not: abandoned, removed and planned objects.
import { counted, quoted, someOf } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import { leastBy } from '../../base/numbers.js';
import { bare, type Column } from './columns.js';
import type { Reading } from './reading.js';
import type { Row, Table } from './table.js';

type Register = Table<'nodes'> | Table<'links'>;
/** Why an object is not in service; false if it is, and undefined if that is unknown. */
type Verdict = string | false | undefined;
type Codes = Record<string, Verdict>;
type Entry = Row<'nodes'> | Row<'links'>;

const startingWith = (words: string): RegExp =>
  new RegExp(`^(${words.trim().split(/\s+/).join('|')})`);

// These are held against a status without its case, accents and punctuation.
const GONE =
  startingWith(`(pipe|main|line|sewer|manhole|asset)?(aban|removed|retired|plugged|capped|filled)
  (aba|abd|abn|rem|ret|oos)$ decommis disposed demolished deleted inactive unused disused outof(service|use)
  not(active|used|inuse|inservice) disconnected obsolete vervallen verwijderd gesloopt dichtgeschuimd nietingebruik
  buiten(gebruik|bedrijf|werking) stillgelegt ausserbetrieb außerbetrieb verfullt verdammt horsservice fueradeservicio`);
const TO_COME = startingWith(`propos (prop|prp|plan)$ plann future (in)?design(ed|phase|stage)?$
  (under|for)construc not(built|constructed) gepland ontwerp inaanleg toekomst geplant imbau (en)?projete?$`);
const STILL_THERE = /^(tobe|plan|propos|pending).*(aband|remov|retire|dispos|replac|decommis)/;
const IN_SERVICE =
  startingWith(`(act|active?|actief|actif|activo|in(service|use|operation|gebruik|bedrijf|betrieb)|existing|exist|ex)$
  (operat(ing|ional|ive)|asbuilt|built|constructed|installed|live|current|commissioned|yes|y|true)$
  (bestaand|gerealiseerd|bestand|vorhanden|enservice|existant|enservicio)$`);
const [YES, NO] = [/^(1|-1|y|yes|t|true|ja)$/i, /^(0|n|no|f|false|nee)$/i];

const ESRI_IN_SERVICE = '8';
const ESRI_CODES: Codes = {
  [ESRI_IN_SERVICE]: false,
  16: false,
  1: 'proposed',
  2: 'proposed',
  4: 'under construction',
  32: 'abandoned',
  64: 'inactive',
};
const GISWATER_CODES: Codes = { 0: 'obsolete', 1: false, 2: 'planned' };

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
  const sift = (column: Column, verdictOf: (text: string) => Verdict): void => {
    const unknown = new Set<string>();
    for (const row of table.rows) {
      const text = row.textIn(column);
      const verdict = text === undefined || kept.has(bare(text)) ? false : verdictOf(text);
      if (verdict === undefined) unknown.add(text!);
      else if (verdict && !retired.has(row)) retired.set(row, verdict);
    }
    // What every row says sets none apart.
    const [first] = unknown;
    if (unknown.size > 0 && table.rows.some((row) => row.textIn(column) !== first))
      warnOfUnknown([...unknown], table, column);
  };

  for (const column of table.columnsOf('status')) {
    const codes = codesOf(table, column);
    sift(column, (text) =>
      leftOut.has(bare(text)) ? text : /^\d+$/.test(text) ? codes[text] : verdictOnWord(text),
    );
  }
  for (const column of table.columnsOf('type'))
    sift(column, (text) => /^(aban|proposed|vervallen)/i.test(text) && text);
  for (const column of table.columnsOf('isActive')) {
    // A flag that is off everywhere was never filled in.
    if (!table.textsIn(column).every((text) => NO.test(text)))
      sift(column, (text) => NO.test(text) && `${column.name} ${text}`);
  }
  for (const column of table.columnsOf('isAbandoned')) {
    sift(column, (text) => {
      if (YES.test(text) || leftOut.has(bare(text))) return `${column.name} ${text}`;
      return NO.test(text) ? false : verdictOnWord(text);
    });
  }
  return retired;
}

function verdictOnWord(text: string): Verdict {
  const status = bare(text).normalize('NFD').replace(/\p{M}/gu, '');
  if (IN_SERVICE.test(status) || STILL_THERE.test(status)) return false;
  return GONE.test(status) || TO_COME.test(status) ? text : undefined;
}

function warnOfUnknown(texts: string[], { path, reading }: Register, column: Column): void {
  const [noun, verb] = texts.length > 1 ? ['codes', 'are'] : ['code', 'is'];
  reading.warn(
    `${path}: the ${noun} ${someOf(texts, 10)} in ${quoted(column.name)} ${verb} unknown, and taken as in service ` +
      `(statuses: { leaveOut: [CODE], keep: [CODE] } in --config)`,
    { code: 'implausible' },
  );
}

/** The meaning of a column's numbers, where the layer shows whose they are. */
function codesOf(table: Register, column: Column): Codes {
  const groups = groupBy(table.textsIn(column), (text) => text);
  const usual = leastBy(groups.keys(), (text) => -groups.get(text)!.length);
  if (/^lifecycle/.test(bare(column.name)) && usual === ESRI_IN_SERVICE) return ESRI_CODES;
  const isOfGiswater = table.hasColumn(/^(arc_id|top_elev|sys_top_el|state_type)/i);
  return bare(column.name) === 'state' && isOfGiswater ? GISWATER_CODES : {};
}
