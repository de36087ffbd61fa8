import { quoted } from '../../base/errors.js';
import { leastBy } from '../../base/numbers.js';
import type { Point } from '../../network/types.js';
import type { NodeDraft } from './drafts.js';
import { type NamedEnds, STRAY_M } from './named-ends.js';
import { distanceM, type NodeIndex } from './node-index.js';
import type { Reading } from './reading.js';
import type { Row } from './table.js';

/** Finds the nodes at the ends of links: by id, else by snapping, else by making one. */
export class Joiner {
  private readonly hasNodeLayers: boolean;

  constructor(
    private readonly nodes: NodeIndex,
    private readonly namedEnds: NamedEnds,
    private readonly reading: Reading,
  ) {
    this.hasNodeLayers = nodes.all.some(({ row }) => row?.table.role === 'nodes');
  }

  /** The line comes back running from the first node to the second. */
  join(
    row: Row<'links'>,
    id: string,
    drawn: Point[] | undefined,
  ): { ends: [NodeDraft, NodeDraft]; line?: Point[] } | undefined {
    if (!drawn) {
      const [from, to] = [this.byIdAlone(row, 'from'), this.byIdAlone(row, 'to')];
      return from && to && { ends: [from, to] };
    }
    const given = [row.id('from'), row.id('to')];
    // Registers write such things as 0 or END where a pipe has no manhole.
    const ids = given.map((end) => {
      if (end === undefined || this.nodes.named(end).some((node) => node.row)) return end;
      return given[0] === given[1] || this.namedEnds.isScattered(end) ? undefined : end;
    });
    const misfitM = (...points: Point[]): number =>
      this.offsetM(ids[0], points[0]) + this.offsetM(ids[1], points[1]);
    const [first, last] = [drawn[0], drawn.at(-1)!];
    const line = misfitM(last, first) < misfitM(first, last) ? drawn.toReversed() : drawn;
    return { ends: [this.endAt(line[0], ids[0], id), this.endAt(line.at(-1)!, ids[1], id)], line };
  }

  private byIdAlone(row: Row<'links'>, end: 'from' | 'to'): NodeDraft | undefined {
    const id = row.id(end);
    if (id === undefined) return row.fault(`has neither a line nor the id of its ${end} node`);
    const found = this.nodes.named(id);
    if (found.length === 1) return found[0];
    const cause = found.length > 1 ? 'is the id of several' : 'is not on the map';
    return row.fault(`has no line, and its ${end} node ${quoted(id)} ${cause}`);
  }

  private named(id: string | undefined, point: Point): NodeDraft | undefined {
    if (id === undefined) return undefined;
    return leastBy(this.nodes.named(id), ({ node }) => distanceM(node, point));
  }

  private offsetM(id: string | undefined, point: Point): number {
    const found = this.named(id, point);
    return found ? distanceM(found.node, point) : 0;
  }

  private endAt(point: Point, id: string | undefined, linkId: string): NodeDraft {
    const { nodes, reading } = this;
    const named = this.named(id, point);
    if (named) {
      if (distanceM(named.node, point) > Math.max(STRAY_M, reading.snapM))
        reading.doubt('link', linkId, `ending over ${STRAY_M} m from the named node, joined by id`);
      return named;
    }

    const [x, y] = point;
    const unplaced = id === undefined ? undefined : nodes.unplaced.get(id);
    if (unplaced) {
      nodes.unplaced.delete(id!);
      Object.assign(unplaced.node, { x, y });
      return nodes.add(unplaced);
    }

    // Without a layer of nodes, two ids at one spot are two nodes, as on either side of a weir.
    const near = nodes.near(point);
    if (near && (id === undefined || near.row || near.node.id.startsWith(MADE_UP))) {
      if (id !== undefined && !near.row) nodes.alias(id, near);
      if (id !== undefined && near.row)
        reading.note('link', linkId, 'naming a node that no layer has, joined by snapping');
      return near;
    }

    const node = { id: id ?? `${MADE_UP}${x.toFixed(1)}_${y.toFixed(1)}`, x, y };
    const made = nodes.add({ node, kind: this.hasNodeLayers ? 'junction' : 'manhole' });
    const finding = this.hasNodeLayers
      ? `added where a link ends over ${reading.snapM} m from any other (snapM in --config)`
      : 'made from the ends of the links, and taken as manholes';
    reading.note('node', node.id, finding);
    return made;
  }
}

/** Such a node is named after its place, which outlasts a new export of the layer. */
const MADE_UP = 'at_';
