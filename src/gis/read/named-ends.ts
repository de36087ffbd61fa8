// What the links say about their nodes, before any node is read.
import { groupBy } from '../../base/lists.js';
import { withoutDecimals } from '../../formats/text/plain-text.js';
import { pointDistance } from '../../network/geometry.js';
import type { Point } from '../../network/types.js';
import { pointsOf } from '../layer.js';
import { bare, type Column } from './columns.js';
import { inSi } from './options.js';
import type { Row, Table } from './table.js';

/** A line that ends this far from the node that it names is likely to name the wrong one. */
export const STRAY_M = 25;

const isNear = (ends: Point[], point: Point): boolean =>
  ends.some((end) => pointDistance(end, point) <= STRAY_M);

/** Names that may as well hold a street, a level or a size. */
const VAGUE_END = /^(from|to|van|naar|us|ds|up|dn|down|upstream|downstream)$/;

/** Keeps the columns of a link's ends that do hold node ids. */
export function settleEndColumns(table: Table<'links'>, nodes: Table<'nodes'>[]): void {
  const manholes = nodes.some(({ role }) => role === 'nodes') ? nodes : [];
  const holdsIds = (column: Column): boolean => {
    const texts = new Set(table.textsIn(column).map(withoutDecimals));
    // So few may all be ends without a manhole.
    if (table.textsIn(column).length < 3) return true;
    return manholes.some(({ rows, columnNames }) =>
      columnNames.some((name) =>
        rows.some((row) => texts.has(withoutDecimals(row.textIn({ name }) ?? ''))),
      ),
    );
  };
  const canSnap = manholes.length > 0 && table.rows.every((row) => row.shape);
  const isEnd = (column: Column): boolean => {
    const name = bare(column.name);
    // DN is the nominal diameter, unless it has a partner.
    const isSize = name === 'dn' && !table.hasColumn(/^(up|us)$/i);
    return (
      !isSize &&
      !inSi('size', column.unit) &&
      (!canSnap || !VAGUE_END.test(name) || holdsIds(column))
    );
  };
  for (const end of ['from', 'to'] as const)
    if (!table.isChosen(end)) table.setColumns(end, table.columnsOf(end).filter(isEnd));
  table.setColumns(
    'diameter',
    table.columnsOf('diameter').filter((column) => !table.columnsOf('to').includes(column)),
  );
}

/** The node ids that links name. */
export class NamedEnds {
  /** For each link that names the id, both ends of its line, as it may be drawn backwards. */
  private readonly byId = new Map<string, Point[][]>();
  private readonly scattered = new Set<string>();

  constructor(rows: Row<'links'>[]) {
    const mentions = rows.flatMap((row) => {
      const points = pointsOf(row.shape);
      const ends = points.length > 0 ? [points[0], points.at(-1)!] : [];
      return [row.id('from'), row.id('to')].flatMap((id) => (id === undefined ? [] : { id, ends }));
    });
    for (const [id, own] of groupBy(mentions, ({ id }) => id)) {
      const lines = own.map(({ ends }) => ends);
      this.byId.set(id, lines);
      const [first, ...others] = lines.filter((ends) => ends.length > 0);
      const apart = others.filter((ends) => !ends.some((end) => isNear(first, end)));
      if (apart.length > 0 && (apart.length > 1 || /^(0|-1|NA)$/.test(id))) this.scattered.add(id);
    }
  }

  has(id: string): boolean {
    return this.byId.has(id);
  }

  /** Whether the lines that name an id end in many places, so that it is not one node. */
  isScattered(id: string): boolean {
    return this.scattered.has(id);
  }

  /** Makes a table's id the column that the links use, whatever its name, or else one that is unique. */
  chooseIdColumn(table: Table<'nodes'>): void {
    if (table.isChosen('id')) return;
    const known = table.columnsOf('id');
    const others = table.columnNames.filter((name) => !known.some((c) => c.name === name));
    const leastHits = Math.max(2, Math.min(table.rows.length, this.byId.size) / 2);
    const ranked = [...known, ...others.map((name) => ({ name }))]
      .map((column) => ({ column, hits: this.hitsIn(table, column, known.includes(column)) }))
      .filter(({ column, hits }) => known.includes(column) || hits >= leastHits)
      .map((one) => ({ ...one, isUnique: Number(isMostlyUnique(table.textsIn(one.column))) }))
      .sort((a, b) => b.hits - a.hits || b.isUnique - a.isUnique);
    table.setColumns(
      'id',
      ranked.map(({ column }) => column),
    );
  }

  /** Any column of whole numbers matches some ids, so one of unknown name must also match in place. */
  private hitsIn(table: Table<'nodes'>, column: Column, isKnown: boolean): number {
    const hits = new Set<string>();
    for (const row of table.rows) {
      const id = withoutDecimals(row.textIn(column) ?? '');
      const [lines, point] = [this.byId.get(id), pointsOf(row.shape).at(0)];
      if (lines?.some((ends) => isKnown || !point || ends.length === 0 || isNear(ends, point)))
        hits.add(id);
    }
    return hits.size;
  }
}

const isMostlyUnique = (texts: string[]): boolean => new Set(texts).size > 0.9 * texts.length;
