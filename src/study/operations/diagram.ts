import { NONE } from '../../network/path-forest.js';
import { gather, type LoadOptions, loadsOf } from './loads.js';
import { findPaths, lowerEnd, type PathOptions } from './paths.js';
import type { Subject } from './subject.js';

export type DiagramOptions = PathOptions & LoadOptions;

/** The nodes that drain through one pump, weir or other control, or straight to one target. */
export interface DrainageArea {
  /** Of the control's edge, or of the target. */
  id: string;
  /** The control's type, `outfall`, or `sink` for any other end. */
  exit: string;
  /** The position in the list of the area that it drains to; null at a root. */
  parent: number | null;
  nodeCount: number;
  loads: Record<string, number>;
  /** With those of the areas that drain to it. */
  upstreamLoads: Record<string, number>;
  /** Other controls through which water can leave it, and the area that each leads to. */
  overflows: { id: string; type: string; to: number }[];
}

/** The tree of drainage areas, as a list in which each comes after the one that it drains to. */
export function diagram(subject: Subject, options: DiagramOptions): DrainageArea[] {
  const { nodes, links, from, to } = subject;
  const forest = findPaths(subject, options, true);
  for (const node of nodes.keys()) if (!forest.hasReached(node)) forest.growFrom([node]);

  const areas: DrainageArea[] = [];
  const areaOf = new Int32Array(nodes.length);
  const addArea = (id: string, exit: string, parent: number | null): number =>
    areas.push({ id, exit, parent, nodeCount: 0, loads: {}, upstreamLoads: {}, overflows: [] }) - 1;
  for (const node of forest.order) {
    const [link, next] = [links[forest.link[node]], forest.downstream[node]];
    const { id, kind } = nodes[node];
    if (next === NONE) areaOf[node] = addArea(id, kind === 'outfall' ? 'outfall' : 'sink', null);
    else if (link.kind === 'structure')
      areaOf[node] = addArea(link.id, link.structureType!, areaOf[next]);
    else areaOf[node] = areaOf[next];
    areas[areaOf[node]].nodeCount++;
  }

  links.forEach(({ id, kind, structureType, direction }, link) => {
    const [source, target] =
      direction === 'backward' ? [to[link], from[link]] : [from[link], to[link]];
    const isOnPath = forest.link[source] === link || forest.link[target] === link;
    if (
      kind === 'structure' &&
      direction !== 'none' &&
      !isOnPath &&
      areaOf[source] !== areaOf[target]
    )
      areas[areaOf[source]].overflows.push({ id, type: structureType!, to: areaOf[target] });
  });

  const ofEdge = from.map((_, link) => areaOf[lowerEnd(subject, forest, link)]);
  for (const load of loadsOf(subject, options)) {
    const own = gather(load, { count: areas.length, ofNode: areaOf, ofEdge });
    const upstream = own.slice();
    for (let area = areas.length - 1; area >= 0; area--) {
      const { parent, loads, upstreamLoads } = areas[area];
      loads[load.name] = own[area];
      upstreamLoads[load.name] = upstream[area];
      if (parent !== null) upstream[parent] += upstream[area];
    }
  }
  return areas;
}
