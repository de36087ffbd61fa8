// What an export takes for the sizes and levels that a network lacks.
import { ASSUMED_GRADIENT } from './link-hydraulics.js';
import type { Barrel, NodeData } from './types.js';

export const ASSUMED_BARREL: Barrel = {
  profile: { id: 'assumed', shape: 'circle', diameterM: 0.4 },
  friction: { law: 'Manning', value: 0.013 },
};

/**
 * Gives every node a level in `invertsM`. Levels rise away from those that it holds, or else from
 * the outfalls, or else from any node. An outfall lies below its neighbour.
 */
export function spreadInverts<Node>(
  invertsM: Map<Node, number>,
  nodes: Node[],
  links: { from: Node; to: Node; lengthM: number }[],
  outletOf: (node: Node) => NodeData['outlet'],
): void {
  const neighbours = new Map(nodes.map((node) => [node, [] as [Node, number][]]));
  for (const { from, to, lengthM } of links) {
    neighbours.get(from)!.push([to, ASSUMED_GRADIENT * lengthM]);
    neighbours.get(to)!.push([from, ASSUMED_GRADIENT * lengthM]);
  }
  const spreadFrom = (queue: Node[]): void => {
    for (const node of queue) {
      for (const [next, riseM] of neighbours.get(node)!) {
        if (invertsM.has(next)) continue;
        invertsM.set(next, invertsM.get(node)! + (outletOf(next) ? -riseM : riseM));
        queue.push(next);
      }
    }
  };
  const startFrom = (seeds: Node[]): void => {
    const unset = seeds.filter((node) => !invertsM.has(node));
    for (const node of unset) invertsM.set(node, outletOf(node)?.waterLevelM ?? 0);
    spreadFrom(unset);
  };
  spreadFrom(nodes.filter((node) => invertsM.has(node)));
  startFrom(nodes.filter(outletOf));
  for (const node of nodes) startFrom([node]);
}
