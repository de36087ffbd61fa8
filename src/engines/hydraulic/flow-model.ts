import { lowest } from '../../base/numbers.js';
import { surfacesOf } from '../../network/graph.js';
import type { Topology } from '../../network/topology.js';
import type { Surface } from '../../network/types.js';
import { planElimination } from './elimination.js';
import { type FlowLink, flowLinksOf } from './flow-links.js';
import { LAYER_COUNT, spills, storageLayers } from './storage.js';

/** As in `assembly/flow.ts`. */
const [PONDS, SPILLS, OUTFALL] = [0, 1, 2];

/** The numbers that `packLaw` gives. */
const LAW_SIZE = 10;

/** Surfaces whose delays differ by less than this factor share a class. */
const DELAY_RESOLUTION = 1.1;

/** The network as `assembly/flow.ts` solves it, with its nodes numbered in the order of their elimination. */
export interface FlowModel {
  /** The topology's index of each node. */
  order: Int32Array;
  /** The kinds of surface, each with an area of 1. */
  surfaceClasses: Surface[];
  entryCount: number;
  arrays: {
    layers: Float32Array;
    kinds: Uint8Array;
    initialDepths: Float32Array;
    surfaceStarts: Int32Array;
    surfaceClasses: Int32Array;
    surfaceAreas: Float32Array;
    linkLaws: Float32Array;
    linkEnds: Int32Array;
    starts: Int32Array;
    neighbours: Int32Array;
    entries: Int32Array;
    pairEntries: Int32Array;
  };
}

/** The topology must have been drained. */
export function compileFlowModel(topology: Topology): FlowModel {
  const { nodes } = topology;
  const floorsM = new Float64Array(nodes.length).map((_, node) => floorOf(topology, node));
  const links = flowLinksOf(topology, floorsM);
  const { order, entryCount, linkEntries, ...steps } = planElimination(nodes.length, links);
  const placeOf = new Int32Array(nodes.length);
  order.forEach((node, place) => (placeOf[node] = place));

  // An island fills up, unless the model has no outfalls at all and so cannot mean that.
  const hasOutfalls = nodes.some(({ outlet }) => outlet);
  const kinds = Uint8Array.from(order, (index) => {
    const node = nodes[index];
    return node.outlet || (!hasOutfalls && node.downstreamNode === undefined)
      ? OUTFALL
      : spills(node)
        ? SPILLS
        : PONDS;
  });
  const layers = new Float32Array(3 * LAYER_COUNT * nodes.length);
  order.forEach((node, place) =>
    layers.set(storageLayers(topology, node, floorsM[node]), 3 * LAYER_COUNT * place),
  );
  const stillLevelsM = stillWaterLevelsM(topology);

  // In the nodes' order, so that the solver walks through memory rather than jumps.
  const firstPlaces = links.map(({ from, to }) => Math.min(placeOf[from], placeOf[to]));
  const linkOrder = links.map((_, link) => link).sort((a, b) => firstPlaces[a] - firstPlaces[b]);
  const linkLaws = new Float32Array(LAW_SIZE * links.length);
  const linkEnds = new Int32Array(3 * links.length);
  linkOrder.forEach((link, place) => {
    const { from, to } = links[link];
    linkLaws.set(packLaw(links[link], floorsM), LAW_SIZE * place);
    linkEnds.set([placeOf[from], placeOf[to], linkEntries[link]], 3 * place);
  });
  const { classes, ...surfaces } = classifySurfaces(
    Array.from(order, (node) => surfacesOf(nodes[node])),
  );
  return {
    order,
    surfaceClasses: classes,
    entryCount,
    arrays: {
      layers,
      kinds,
      initialDepths: Float32Array.from(order, (node) =>
        Math.max(0, stillLevelsM[node] - floorsM[node]),
      ),
      ...surfaces,
      linkLaws,
      linkEnds,
      ...steps,
      neighbours: steps.neighbours.map((node) => placeOf[node]),
    },
  };
}

function floorOf({ nodes, links, linksAt }: Topology, node: number): number {
  const sillM = lowest(linksAt[node].map((link) => links[link].sillLevelM ?? Infinity));
  return nodes[node].bedLevelM ?? (Number.isFinite(sillM) ? sillM : 0);
}

/** Before the rain, outside water stands in the network as far as it can run back in. */
function stillWaterLevelsM(topology: Topology): Float64Array {
  const { nodes, links, linksAt } = topology;
  const levelsM = Float64Array.from(nodes, ({ outlet }) => outlet?.waterLevelM ?? -Infinity);
  const reached = [...nodes.keys()]
    .filter((node) => levelsM[node] > -Infinity)
    .sort((a, b) => levelsM[a] - levelsM[b]);
  for (const node of reached) {
    for (const link of linksAt[node]) {
      const other = topology.otherEnd(link, node);
      const { sillLevelM = -Infinity, structureType } = links[link];
      if (nodes[other].outlet || levelsM[other] > -Infinity || structureType === 'pump') continue;
      if (!topology.canLeave(link, node) || sillLevelM >= levelsM[node]) continue;
      levelsM[other] = levelsM[node];
      reached.push(other);
    }
  }
  return levelsM;
}

/** As `Law` in `assembly/flow-links.ts`. */
function packLaw({ law, from, to }: FlowLink, floorsM: Float64Array): number[] {
  const { direction, conveyance, isPump } = law;
  const floorM = floorsM[from];
  const invertFromM = isPump ? law.invertFromM : Math.max(law.invertFromM, floorM);
  const invertToM = isPump ? law.invertToM : Math.max(law.invertToM, floorsM[to]);
  return [
    floorsM[to] - floorM,
    invertFromM - floorM,
    invertToM - floorM,
    Math.max(invertFromM, invertToM) - floorM,
    law.heightM,
    law.roundness,
    law.limitM3PerS,
    direction === 'backward' ? 0 : conveyance,
    direction === 'forward' ? 0 : conveyance,
    isPump ? (direction === 'backward' ? -1 : 1) : 0,
  ];
}

function classifySurfaces(surfacesByNode: Surface[][]): Pick<
  FlowModel['arrays'],
  'surfaceStarts' | 'surfaceClasses' | 'surfaceAreas'
> & {
  classes: Surface[];
} {
  const classes: Surface[] = [];
  const classByKey = new Map<string, number>();
  const classOf = (surface: Surface): number => {
    const { depressionStorageMm, infiltration, isSheetFlow } = surface;
    const rung = Math.round(
      Math.log(Math.max(surface.delayMin, 0.05)) / Math.log(DELAY_RESOLUTION),
    );
    const soil = infiltration
      ? [infiltration.maxMmPerH, infiltration.minMmPerH, infiltration.decayPerH]
          .map((value) => value.toPrecision(2))
          .join()
      : '';
    const key = `${rung} ${Math.round(10 * depressionStorageMm)} ${isSheetFlow} ${soil}`;
    if (!classByKey.has(key))
      classByKey.set(
        key,
        classes.push({ ...surface, areaM2: 1, delayMin: DELAY_RESOLUTION ** rung }) - 1,
      );
    return classByKey.get(key)!;
  };
  const surfaceStarts = new Int32Array(surfacesByNode.length + 1);
  surfacesByNode.forEach(
    ({ length }, node) => (surfaceStarts[node + 1] = surfaceStarts[node] + length),
  );
  const all = surfacesByNode.flat();
  return {
    classes,
    surfaceStarts,
    surfaceClasses: new Int32Array(all.map(classOf)),
    surfaceAreas: new Float32Array(all.map(({ areaM2 }) => areaM2)),
  };
}
