import { crc32 } from 'node:zlib';
import { quoted } from '../../base/errors.js';
import { lowest } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { asBuffer } from '../../base/wasm.js';
import type { Forcing } from '../../hydraulics/forcing.js';
import {
  type Culvert,
  type Regulator,
  sillLevelM,
  type Structure,
} from '../../hydraulics/structure.js';
import type { Control, Gauge } from '../../network/controls.js';
import { NO_NODE } from '../../network/node-table.js';
import type { Topology } from '../../network/topology.js';
import type { NodeData, Outlet } from '../../network/types.js';
import { conduitConstants, Shapes } from './conduits.js';
import { inverseOf, planElimination } from './elimination.js';
import { Layer, NodeKind } from './layout.js';
import { compilePatches, type PatchArrays } from './patches.js';
import { type Reach, reachesOf } from './reaches.js';
import { type HalfPipe, spills, storageLayers } from './storage.js';

/** The network as the solver takes it. Its nodes are numbered in the order of their elimination. */
export interface FlowNetwork {
  arrays: FlowArrays;
  /** Its links are the conduits, and after those these. */
  devices: Device[];
  outfalls: Outfall[];
  /** Inflows that differ only in size share their course over time. */
  inflows: { forcing: Forcing; ids: string[]; nodes: number[]; scales: number[] }[];
  /** The nodes and links that controls read, by `gaugeKey`. */
  gauges: Record<string, number>;
  entryCount: number;
  /** Tells whether a warm state was made for this very network. */
  fingerprint: string;
}

export interface FlowArrays extends PatchArrays {
  /** The row of each node in the node table; NO_NODE for a joint within a link. */
  rows: Int32Array;
  floorsM: Float64Array;
  initialDepthsM: Float32Array;
  kinds: Int32Array;
  /** The depth at which each node floods: that of its last layer. */
  streetDepthsM: Float32Array;
  layerStarts: Int32Array;
  layers: Float32Array;
  /** As in `layout.ts`, like the layers, conduits and shapes. */
  linkEnds: Int32Array;
  conduits: Float32Array;
  shapes: Float32Array;
  /** Per node, a run of the links that touch it. */
  linkStarts: Int32Array;
  linksAt: Int32Array;
  starts: Int32Array;
  neighbours: Int32Array;

  pairStarts: Int32Array;
  pairEntries: Int32Array;
}

/** A pump, weir, orifice or regulator. */
export interface Device {
  structure: Exclude<Structure, Culvert>;
  controls: Control[];
}

export interface Outfall extends Outlet {
  id: string;
  node: number;
}

/** A free outfall lies this far below its lowest pipe, so that the water falls out of it. */
const FREE_FALL_M = 0.01;

export function gaugeKey({ of, id }: Gauge): string {
  return `${['levelM', 'inflowM3PerS'].includes(of) ? 'node' : 'link'} ${id}`;
}

/** The topology must have been drained. */
export function compileFlowNetwork(topology: Topology, warn: Warn): FlowNetwork {
  const { nodes } = topology;
  const cut = reachesOf(
    topology,
    nodes.map((_, node) => floorOf(topology, node)),
  );
  const outlets = outletsOf(topology, cut);
  const { reaches, nodeCount } = cut;
  const { order, entryCount, linkEntries, ...steps } = planElimination(nodeCount, reaches);
  const placeOf = inverseOf(order);

  const { floorsM, halves } = surroundingsOf(topology, reaches, nodeCount);
  for (const node of outlets.keys()) floorsM[node] -= FREE_FALL_M;
  const layers = Array.from(order, (node) =>
    storageLayers(nodes.at(node), floorsM[node], halves[node]),
  );

  // Conduits first, in the nodes' order, so that the solver walks through memory rather than jumps.
  const rankOf = ({ from, to, ...part }: Reach): number =>
    Math.min(placeOf[from], placeOf[to]) + ('pipe' in part ? 0 : nodeCount);
  const ranks = reaches.map(rankOf);
  const linkOrder = [...reaches.keys()].sort((a, b) => ranks[a] - ranks[b]);
  const shapes = new Shapes();
  const [linkEnds, conduits]: number[][] = [[], []];
  const linksAt = Array.from(order, (): number[] => []);
  const devices: Device[] = [];
  const gauges = new Map(nodes.map(({ id }, node) => [`node ${id}`, placeOf[node]]));
  linkOrder.forEach((index, place) => {
    const reach = reaches[index];
    const [from, to] = [placeOf[reach.from], placeOf[reach.to]];
    linkEnds.push(
      from,
      to,
      linkEntries[index],
      'pipe' in reach ? shapes.firstRowOf(reach.pipe) : 0,
    );
    linksAt[from].push(place);
    linksAt[to].push(place);
    const { id, controls = [] } = topology.links[reach.link] ?? {};
    gauges.set(`link ${id}`, place);
    if ('pipe' in reach)
      return void conduits.push(
        ...conduitConstants(reach.pipe, [floorsM[reach.from], floorsM[reach.to]]),
      );
    const { structure } = reach;
    devices.push({
      structure,
      controls: controls.filter(({ structureId = structure.id }) => structureId === structure.id),
    });
  });

  const kindOf = (node: number): NodeKind =>
    outlets.has(node)
      ? NodeKind.Outfall
      : node < nodes.length && spills(nodes[node])
        ? NodeKind.Spills
        : NodeKind.Ponds;
  const startsOf = (lists: number[][], size = 1): Int32Array => {
    let total = 0;
    return Int32Array.from([[], ...lists], ({ length }) => (total += length / size));
  };
  const arrays: FlowArrays = {
    rows: order.map((node) => (node < nodes.length ? node : NO_NODE)),
    floorsM: Float64Array.from(order, (node) => floorsM[node]),
    initialDepthsM: Float32Array.from(order, (node) =>
      Math.max(0, (nodes.at(node)?.initialLevelM ?? -Infinity) - floorsM[node]),
    ),
    kinds: order.map(kindOf),
    streetDepthsM: Float32Array.from(layers, (own) => own.at(Layer.DepthM - Layer.Size)!),
    layerStarts: startsOf(layers, Layer.Size),
    layers: new Float32Array(layers.flat()),
    linkEnds: new Int32Array(linkEnds),
    conduits: new Float32Array(conduits),
    shapes: new Float32Array(shapes.rows),
    linkStarts: startsOf(linksAt),
    linksAt: new Int32Array(linksAt.flat()),
    ...steps,
    neighbours: steps.neighbours.map((node) => placeOf[node]),
    ...compilePatches(Array.from(order, (node) => nodes.at(node)?.catchments ?? [])),
  };
  const checksum = Object.values({ ...arrays }).reduce(
    (sofar, own) => crc32(asBuffer(own), sofar),
    0,
  );
  return {
    arrays,
    fingerprint: checksum.toString(16),
    devices,
    outfalls: [...outlets].map(([node, outlet]) => ({ ...outlet, node: placeOf[node] })),
    inflows: inflowsOf(nodes, placeOf),
    gauges: gaugesInUse(devices, gauges, warn),
    entryCount,
  };
}

function floorOf({ nodes, links, linksAt }: Topology, node: number): number {
  const sillM = lowest(linksAt[node].map((link) => links[link].sillLevelM ?? Infinity));
  return nodes[node].bedLevelM ?? (Number.isFinite(sillM) ? sillM : 0);
}

/** An island fills up, unless the model has no outfalls at all and so cannot mean that. */
function outletsOf(
  { nodes }: Topology,
  cut: { reaches: Reach[]; nodeCount: number },
): Map<number, Outlet & { id: string }> {
  const hasOutfalls = nodes.some(({ outlet }) => outlet);
  const outlets = new Map<number, Outlet & { id: string }>();
  nodes.forEach(({ id, outlet, downstreamNode }, node) => {
    if (!outlet && (hasOutfalls || downstreamNode !== undefined)) return;
    if (!outlet?.rating) return void outlets.set(node, { ...outlet, id });
    // A level that follows the discharge is a rating curve on the way to a free outfall.
    const { levelsM, flowsM3PerS } = outlet.rating;
    const [sillLevelM] = levelsM;
    const structure: Regulator = {
      ...{ id, chainageM: 0, direction: 'forward', type: 'regulator', sillLevelM, flowsM3PerS },
      headsM: levelsM.map((levelM) => levelM - sillLevelM),
      isByDepth: true,
    };
    cut.reaches.push({ link: NO_NODE, from: node, to: cut.nodeCount, structure });
    outlets.set(cut.nodeCount++, { id });
  });
  return outlets;
}

/** Each node's floor, which lies under all of its pipes, and the halves of those. */
function surroundingsOf(
  topology: Topology,
  reaches: Reach[],
  nodeCount: number,
): { floorsM: number[]; halves: HalfPipe[][] } {
  const floorsM = Array.from({ length: nodeCount }, (_, node) =>
    node < topology.nodes.length ? floorOf(topology, node) : Infinity,
  );
  const halves = floorsM.map((): HalfPipe[] => []);

  for (const reach of reaches) {
    if (!('pipe' in reach)) continue;
    const { profile, lengthM, barrelCount, invertsM } = reach.pipe;
    [reach.from, reach.to].forEach((node, end) => {
      floorsM[node] = Math.min(floorsM[node], invertsM[end]);

      halves[node].push({ profile, lengthM: (barrelCount * lengthM) / 2, invertM: invertsM[end] });
    });
  }
  // Between two structures the floor is that of the water before them, or the next sill if that is lower.
  for (const reach of reaches) {
    if ('pipe' in reach) continue;
    const sillM = reach.structure.type === 'pump' ? Infinity : sillLevelM(reach.structure);
    if (floorsM[reach.to] === Infinity) floorsM[reach.to] = Math.min(floorsM[reach.from], sillM);
    // A crest may be lowered, and still has a free fall into an outfall without a level of its own.
    const end = topology.nodes.at(reach.to);
    if (end?.outlet && end.bedLevelM === undefined && sillM < Infinity)
      floorsM[reach.to] = Math.min(floorsM[reach.to], floorsM[reach.from]);
  }
  return { floorsM, halves };
}

function inflowsOf(nodes: NodeData[], placeOf: Int32Array): FlowNetwork['inflows'] {
  const groups = new Map<string, FlowNetwork['inflows'][number]>();
  nodes.forEach(({ inflows = [] }, node) => {
    for (const { id, dischargeM3PerS, discharges = { base: dischargeM3PerS } } of inflows) {
      const { base = 0, patterns, ...others } = discharges;
      const isScaled = Object.values(others).every((part) => part === undefined);
      if (isScaled && base === 0) continue;
      const forcing = isScaled ? { base: 1, patterns } : discharges;
      const key = JSON.stringify(forcing);
      if (!groups.has(key)) groups.set(key, { forcing, ids: [], nodes: [], scales: [] });
      const group = groups.get(key)!;
      group.ids.push(id);
      group.nodes.push(placeOf[node]);
      group.scales.push(isScaled ? base : 1);
    }
  });
  return [...groups.values()];
}

/** Takes out the controls that read what the network no longer has, as after clipping or simplifying. */
function gaugesInUse(
  devices: Device[],
  all: Map<string, number>,
  warn: Warn,
): Record<string, number> {
  const used: Record<string, number> = {};
  for (const device of devices) {
    device.controls = device.controls.filter(({ rule, when, to, otherwise }) => {
      const read = [
        ...when.flat().flatMap(({ gauge, than }) => [gauge, than]),
        ...[to, otherwise].map((own) =>
          typeof own === 'object' && 'gauge' in own ? own.gauge : 0,
        ),
      ];
      const gauges = read.filter(
        (own): own is Gauge => typeof own === 'object' && own.id !== undefined,
      );
      const lost = gauges.find((gauge) => !all.has(gaugeKey(gauge)));
      if (!lost) for (const key of gauges.map(gaugeKey)) used[key] = all.get(key)!;
      else
        warn(
          `The rule ${quoted(rule)} reads ${quoted(lost.id!)}, which the network lacks, so it does not operate ${quoted(device.structure.id)}`,
          { code: 'ruleLeftOut', ids: [device.structure.id] },
        );
      return !lost;
    });
  }
  return used;
}
