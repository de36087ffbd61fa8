import { MultiDirectedGraph } from 'graphology';
import { inputError, quoted } from '../base/errors.js';
import { highest, lowest, sumOf } from '../base/numbers.js';
import { chamberVolumeM3, floorLevelM, lidLevelM } from '../hydraulics/chamber.js';
import { heightM } from '../hydraulics/profile.js';
import { invertLevelM, linkHydraulics } from './link-hydraulics.js';
import { withoutRunOn } from './surfaces.js';
import type { Elements } from './topology.js';
import type {
  CrossSection,
  Inflow,
  LinkHydraulics,
  NetworkData,
  NetworkGraph,
  NodeData,
  NodeDrainage,
  NodeHydraulics,
  Surface,
} from './types.js';

/** The network as a graphology multigraph, with the hydraulic attributes of every node and link. */
export function createGraph(data: NetworkData): NetworkGraph {
  // Operations copy these objects, which V8 does several times slower for those made by Object.assign.
  return graphOf(withHydraulics(data, merged), data.crs);
}

export function graphOf({ nodes, links }: Elements, crs: string | undefined): NetworkGraph {
  const graph: NetworkGraph = new MultiDirectedGraph();
  graph.setAttribute('crs', crs);
  for (const node of nodes) {
    // graphology keeps a node's neighbours as the keys of a plain object.
    if (node.id in Object.prototype)
      throw inputError().badValue(
        `A graph cannot hold a node called ${quoted(node.id)}; rename it`,
      );
    graph.addNode(node.id, node);
  }
  for (const link of links) graph.addEdgeWithKey(link.id, link.from, link.to, link);
  return graph;
}

/** Copies of the nodes and links, with their hydraulic attributes. */
export function withHydraulics(
  data: NetworkData,
  combine: typeof merged = Object.assign,
): Elements {
  const sectionsAt = new Map(data.nodes.map(({ id }) => [id, [] as CrossSection[]]));
  for (const { from, to, sections } of data.links) {
    if (!sections?.length) continue;
    sectionsAt.get(from)!.push(sections[0]);
    sectionsAt.get(to)!.push(sections[sections.length - 1]);
  }
  return {
    nodes: data.nodes.map((node) => combine(nodeHydraulics(node, sectionsAt.get(node.id)!), node)),
    links: data.links.map((link) => combine(linkHydraulics(link), link)),
  };
}

/** `{ ...a, ...b }`, in the one form that V8 makes fast for objects with many keys. */
export function merged<A extends object, B extends object>(a: A, b: B): A & B {
  return { __proto__: Object.prototype, ...a, ...b };
}

export function surfacesOf({ catchments = [] }: NodeData): Surface[] {
  // flatMap is slow, and most nodes have one catchment.
  return catchments.length === 1
    ? withoutRunOn(catchments[0].surfaces)
    : catchments.flatMap(({ surfaces }) => withoutRunOn(surfaces));
}

/** Without the laterals that only bring the node's runoff. */
export function ownInflows({ inflows = [], catchments }: NodeData): Inflow[] {
  return inflows.filter(({ dischargeM3PerS }) => dischargeM3PerS !== undefined || !catchments);
}

export function runoffAreaM2({ catchments = [] }: NodeData): number {
  return sumOf(catchments, ({ surfaces }) => sumOf(surfaces, ({ areaM2 }) => areaM2));
}

function nodeHydraulics(node: NodeData, sections: CrossSection[]): NodeHydraulics {
  const { chambers = [] } = node;
  const bedLevelM = lowest([...chambers.map(floorLevelM), ...sections.map(invertLevelM)]);
  // Without a manhole, the ground is the highest top of the profiles that meet here.
  const streetLevelM =
    chambers.length > 0
      ? highest(chambers.map(lidLevelM))
      : highest(sections.map((section) => invertLevelM(section) + heightM(section.profile)));
  return {
    kind: node.outlet ? 'outfall' : chambers.length > 0 || node.isManhole ? 'manhole' : 'junction',
    bedLevelM: Number.isFinite(bedLevelM) ? bedLevelM : undefined,
    streetLevelM: Number.isFinite(streetLevelM) ? streetLevelM : undefined,
    storageM3: sumOf(chambers, (chamber) => chamberVolumeM3(chamber)),
    runoffAreaM2: runoffAreaM2(node),
  };
}

const keysOf = <T>(keys: Record<keyof T, 1>): string[] => Object.keys(keys);

/** The attributes that are worked out from a network's data, and so are not stored. */
export const DERIVED_NODE_KEYS = keysOf<NodeHydraulics & NodeDrainage>({
  kind: 1,
  bedLevelM: 1,
  streetLevelM: 1,
  storageM3: 1,
  runoffAreaM2: 1,
  outfall: 1,
  isDrained: 1,
  downstreamNode: 1,
  upstreamAreaM2: 1,
  concentrationTimeMin: 1,
  capacityM3PerS: 1,
});
export const DERIVED_LINK_KEYS = keysOf<LinkHydraulics>({
  kind: 1,
  structureType: 1,
  direction: 1,
  invertFromM: 1,
  invertToM: 1,
  sillLevelM: 1,
  gradient: 1,
  headLossM: 1,
  storageM3: 1,
  areaM2: 1,
  perimeterM: 1,
  hydraulicDiameterM: 1,
  velocityMPerS: 1,
  capacityM3PerS: 1,
  reynoldsNumber: 1,
  frictionFactor: 1,
});

/** The inverse of `createGraph`, with any edits made to the graph. */
export function networkOf(graph: NetworkGraph): NetworkData {
  const without = <T extends object>(derived: Set<string>, attributes: T): T => {
    const data = {} as T;
    for (const key in attributes) if (!derived.has(key)) data[key] = attributes[key];
    return data;
  };
  const [nodeKeys, linkKeys] = [new Set(DERIVED_NODE_KEYS), new Set(DERIVED_LINK_KEYS)];
  return {
    crs: graph.getAttribute('crs'),
    nodes: graph.mapNodes((id, node) => Object.assign(without(nodeKeys, node), { id })),
    links: graph.mapEdges((id, link, from, to) =>
      Object.assign(without(linkKeys, link), { id, from, to }),
    ),
  };
}
