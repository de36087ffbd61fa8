import Flatbush from 'flatbush';
import { leastBy } from '../../base/numbers.js';
import {
  drawnLine,
  METRES_PER_DEGREE,
  nearestOnSegment,
  segmentsMeet,
} from '../../network/geometry.js';
import type { LinkData, NodeData, Point } from '../../network/types.js';

interface Segment {
  link: LinkData;
  a: Point;
  b: Point;
}

/** Finds branches by their drawn lines, since the nodes of a river may be kilometres apart. */
export class BranchIndex {
  private readonly segments: Segment[];
  private readonly index?: Flatbush;

  constructor(
    nodes: Map<string, NodeData>,
    links: LinkData[],
    private readonly isInDegrees = false,
  ) {
    this.segments = links.flatMap((link) => {
      const line = drawnLine(link, nodes.get(link.from)!, nodes.get(link.to)!);
      return line.slice(1).map((b, i) => ({ link, a: line[i], b }));
    });
    if (this.segments.length === 0) return;
    this.index = new Flatbush(this.segments.length);
    for (const { a, b } of this.segments) this.index.add(...boxOf(a, b));
    this.index.finish();
  }

  nearestWithin(reachM: number, [x, y]: Point): LinkData | undefined {
    const reach = this.isInDegrees ? reachM / METRES_PER_DEGREE : reachM;
    const near = this.inBox([x - reach, y - reach], [x + reach, y + reach]);
    const nearest = leastBy(
      near,
      (segment) => nearestOnSegment(segment.a, segment.b, [x, y]).distance,
    );
    return nearest && nearestOnSegment(nearest.a, nearest.b, [x, y]).distance <= reach
      ? nearest.link
      : undefined;
  }

  crossedBy(line: Point[]): LinkData[] {
    const crossed = line
      .slice(1)
      .flatMap((end, i) =>
        this.inBox(line[i], end).filter(({ a, b }) => segmentsMeet(a, b, line[i], end)),
      );
    return [...new Set(crossed.map(({ link }) => link))];
  }

  private inBox(corner: Point, opposite: Point): Segment[] {
    return this.index?.search(...boxOf(corner, opposite)).map((i) => this.segments[i]) ?? [];
  }
}

function boxOf([ax, ay]: Point, [bx, by]: Point): [number, number, number, number] {
  return [Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)];
}
