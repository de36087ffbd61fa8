import { leastBy } from '../../base/numbers.js';
import type { NodeData, Point } from '../../network/types.js';
import { freeId, type NodeDraft } from './drafts.js';

export function distanceM({ x, y }: NodeData, point: Point): number {
  return Math.hypot(x - point[0], y - point[1]);
}

/** Finds nodes by id or by place. It is a grid, because nodes are added between searches. */
export class NodeIndex {
  readonly all: NodeDraft[] = [];
  /** Rows without geometry, which wait for a link to show where they are. */
  readonly unplaced = new Map<string, NodeDraft>();
  private readonly byId = new Map<string, NodeDraft[]>();
  private readonly cells = new Map<string, NodeDraft[]>();
  private readonly cellM: number;

  constructor(private readonly snapM: number) {
    this.cellM = Math.max(snapM, 1);
  }

  /** A node whose id is taken gets another, and answers to both. */
  add(draft: NodeDraft): NodeDraft {
    const { node } = draft;
    const given = node.id;
    node.id = freeId(given, this.byId);
    for (const id of new Set([given, node.id])) this.alias(id, draft);
    const cell = this.cellOf(node.x, node.y);
    if (!this.cells.get(cell)?.push(draft)) this.cells.set(cell, [draft]);
    this.all.push(draft);
    return draft;
  }

  alias(id: string, draft: NodeDraft): void {
    if (!this.named(id).includes(draft)) this.byId.set(id, [...this.named(id), draft]);
  }

  /** Layers that each count from 1 give several nodes the same id. */
  named(id: string): NodeDraft[] {
    return this.byId.get(id) ?? [];
  }

  near(point: Point, reachM = this.snapM): NodeDraft | undefined {
    const steps = [-this.cellM, 0, this.cellM];
    const around = steps.flatMap((dx) =>
      steps.flatMap((dy) => this.cells.get(this.cellOf(point[0] + dx, point[1] + dy)) ?? []),
    );
    const nearest = leastBy(around, ({ node }) => distanceM(node, point));
    return nearest && distanceM(nearest.node, point) <= reachM ? nearest : undefined;
  }

  private cellOf(x: number, y: number): string {
    return `${Math.floor(x / this.cellM)} ${Math.floor(y / this.cellM)}`;
  }
}
