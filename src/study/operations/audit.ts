import { sumOf } from '../../base/numbers.js';
import { NONE, type PathForest } from '../../network/path-forest.js';
import type { Topology } from '../../network/topology.js';
import type { LinkAttributes } from '../../network/types.js';

/** The ids of what a modeller should look at. */
export interface Audit {
  /** Nodes with no path to an outfall. */
  undrained: string[];
  /** Pipes that rise in the direction in which they drain. */
  adverseSlopes: string[];
  /** Pipes that, with any beside them, are narrower and carry less than one that drains into them. */
  bottlenecks: string[];
  /** Nodes and links whose sizes or levels are unknown, or were filled in. */
  incompleteNodes: string[];
  incompleteLinks: string[];
}

/** Less than this is within the error of a survey. */
const LEAST_RISE_M = 0.01;
const NARROWING = 0.9;

export function audit(topology: Topology, forest: PathForest): Audit {
  const { nodes, links, linksAt, from } = topology;
  const adverse = new Set<number>();
  const narrow = new Set<number>();
  const isPipe = (link: number): boolean => link !== NONE && links[link].kind === 'pipe';
  const boreM2 = (link: number): number =>
    (links[link].barrelCount ?? 1) * (links[link].areaM2 ?? 0);

  const leavingBoresM2 = linksAt.map((own, node) =>
    sumOf(own, (link) =>
      topology.otherEnd(link, node) === forest.downstream[node] ? boreM2(link) : 0,
    ),
  );
  for (const node of forest.order) {
    const [link, next] = [forest.link[node], forest.downstream[node]];
    if (!isPipe(link)) continue;
    const { invertFromM = 0, invertToM = 0, capacityM3PerS } = links[link];
    const riseM = (from[link] === node ? 1 : -1) * (invertToM - invertFromM);
    if (riseM > LEAST_RISE_M) adverse.add(link);

    const below = forest.link[next];
    if (
      isPipe(below) &&
      leavingBoresM2[next] < NARROWING * boreM2(link) &&
      links[below].capacityM3PerS! < capacityM3PerS!
    )
      narrow.add(below);
  }

  const idsOf = (items: { id: string }[]): string[] => items.map(({ id }) => id);
  return {
    undrained: idsOf(nodes.filter((node) => !node.isDrained)),
    adverseSlopes: idsOf(links.filter((_, link) => adverse.has(link))),
    bottlenecks: idsOf(links.filter((_, link) => narrow.has(link))),
    incompleteNodes: idsOf(
      nodes.filter(
        ({ outlet, bedLevelM, chambers }) =>
          !outlet && (bedLevelM === undefined || chambers?.some(({ isAssumed }) => isAssumed)),
      ),
    ),
    incompleteLinks: idsOf(links.filter(isIncomplete)),
  };
}

function isIncomplete({ kind, sections }: LinkAttributes): boolean {
  if (kind === 'structure') return false;
  return (
    !sections?.some(({ isBorrowed }) => !isBorrowed) || sections.some(({ isAssumed }) => isAssumed)
  );
}
