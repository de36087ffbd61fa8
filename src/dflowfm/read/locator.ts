import { quoted } from '../../base/errors.js';
import { clamp } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { drawnLine, segmentsMeet } from '../../network/geometry.js';
import { nearestFinder } from '../../network/nearest.js';
import type { LinkData, NetworkData, NodeData, Point } from '../../network/types.js';
import { BranchIndex } from './branch-index.js';
import { IdMap } from './id-map.js';

/** How far past a dead end a boundary's polyline may lie, in lengths of the last drawn segment. */
const BOUNDARY_REACH = 1.5;

/**
 * Finds the node or branch that a section refers to. Without a network, because the net file is
 * at fault, it finds nothing and blames nobody.
 */
export class Locator {
  readonly nodes = new IdMap<NodeData>();
  readonly links = new IdMap<LinkData>();
  private nearest?: (x: number, y: number) => number;
  private branchIndex?: BranchIndex;

  constructor(private readonly network?: NetworkData & { isInDegrees?: boolean }) {
    for (const node of network?.nodes ?? []) this.nodes.set(node.id, node);
    for (const link of network?.links ?? []) this.links.set(link.id, link);
  }

  get branches(): BranchIndex {
    return (this.branchIndex ??= new BranchIndex(
      this.nodes,
      this.network?.links ?? [],
      this.network?.isInDegrees,
    ));
  }

  branch(fields: Fields): LinkData | undefined {
    return this.lookUp(fields, 'branchId', this.links);
  }

  /** By `branchId` and `chainage`. A chainage beyond the branch counts as its end, as in D-Flow FM. */
  onBranch(fields: Fields): { link: LinkData; chainageM: number } | undefined {
    const link = this.branch(fields);
    const chainageM = fields.number('chainage');
    return link && { link, chainageM: clamp(chainageM, 0, link.lengthM) };
  }

  lacksLink(id: string): boolean {
    return this.network !== undefined && !this.links.find(id);
  }

  /** By `nodeId`, or else the node nearest to a place on a branch or on the map. */
  node(fields: Fields): NodeData | undefined {
    if (fields.has('nodeId')) return this.lookUp(fields, 'nodeId', this.nodes);
    if (fields.has('branchId')) {
      const place = this.onBranch(fields);
      if (!place) return undefined;
      const { link, chainageM } = place;
      return this.nodes.get(chainageM <= link.lengthM / 2 ? link.from : link.to);
    }
    if (fields.has('x')) return this.nearestTo([[fields.number('x'), fields.number('y')]]);
    if (fields.has('xCoordinates')) {
      const xs = fields.numbers('xCoordinates');
      const ys = fields.numbers('yCoordinates', xs.length);
      return this.nearestTo(xs.map((x, i) => [x, ys[i]]));
    }
    fields.fault('', 'has no place; give nodeId, or branchId and chainage, or coordinates');
    return undefined;
  }

  /** The node nearest to the middle of some points. */
  nearestTo(points: Point[]): NodeData | undefined {
    if (!this.network) return undefined;
    this.nearest ??= nearestFinder(this.network.nodes);
    const mean = (axis: number): number =>
      points.reduce((total, p) => total + p[axis], 0) / points.length;
    return this.network.nodes[this.nearest(mean(0), mean(1))];
  }

  /** The dead ends whose branch, carried on, would cross a polyline. */
  deadEndsAt(polyline: Point[]): NodeData[] {
    const degrees = new Map<string, number>();
    for (const { from, to } of this.links.values()) {
      for (const id of [from, to]) degrees.set(id, (degrees.get(id) ?? 0) + 1);
    }
    const crosses = ([end, inner]: Point[]): boolean => {
      const along = (share: number): Point => [
        end[0] + share * (end[0] - inner[0]),
        end[1] + share * (end[1] - inner[1]),
      ];
      return polyline
        .slice(1)
        .some((p, i) => segmentsMeet(along(-0.01), along(BOUNDARY_REACH), polyline[i], p));
    };
    return [...this.links.values()].flatMap((link) => {
      const [from, to] = [this.nodes.get(link.from)!, this.nodes.get(link.to)!];
      const line = drawnLine(link, from, to);
      return [
        ...(degrees.get(from.id) === 1 && crosses(line) ? [from] : []),
        ...(degrees.get(to.id) === 1 && crosses(line.toReversed()) ? [to] : []),
      ];
    });
  }

  private lookUp<T>(fields: Fields, key: string, items: IdMap<T>): T | undefined {
    const id = fields.text(key);
    const item = items.find(id);
    if (!item && this.network && id !== '')
      fields.fault(key, `${key} ${quoted(id)} is not in the net file`);
    return item;
  }
}
