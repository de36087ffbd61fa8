import { highest, lowest, sum, sumOf } from '../../base/numbers.js';
import { compileFlowNetwork } from '../../engines/hydraulic/network.js';
import { simulate } from '../../engines/hydraulic/simulate.js';
import { chamberVolumeM3 } from '../../hydraulics/chamber.js';
import { wetSection } from '../../hydraulics/profile.js';
import { uncalibrated } from '../../model/defaults.js';
import type { Model } from '../../model/model.js';
import { surfacesOf } from '../../network/graph.js';
import { invertLevelM, reachLengthsM } from '../../network/link-hydraulics.js';
import { rowsById } from '../../network/node-table.js';
import { summarize } from '../../network/summary.js';
import type { Topology } from '../../network/topology.js';
import { predict } from '../../nowcast/nowcast.js';
import { stormShape } from '../../rain/design-storm.js';
import { WARNING_PROBABILITY } from '../../statistics/scores.js';

export interface Change {
  full: number;
  simplified: number;
}

/** What a simplification changed. */
export interface SimplificationCost {
  nodes: Change;
  links: Change;
  runoffAreaM2: Change;
  storageM3: Change;
  storageBelow: ({ levelM: number } & Change)[];
  /** From inlet to outfall at full-bore velocity, as a mean over the runoff area. Delay added to runoff counts too. */
  travelTimeMin: Change;
  /** Absent for a network without sizes and levels. */
  storm?: {
    depthMm: number;
    outfallVolumeM3: Change;
    floodVolumeM3: Change;
    outfalls: { id: string; volumeM3: Change; peakFlowM3PerS: Change }[];
    /** Nodes with a probability of flooding over 0.5, uncalibrated. */
    nodesAtRisk: Change;
    /** Over the nodes that are kept. */
    meanProbabilityChange: number;
    largestProbabilityChange: number;
  };
}

/** A drained network and its nowcast model. */
export interface Side {
  topology: Topology;
  model: Model;
}

export const DESIGN_STORM_MM = 35;
const STORM = { peakMin: 60, widthMin: 12, exponent: 1.6, endMin: 120 };
const RUN_OUT_MIN = 120;
const STEP_S = 60;

/** Takes any measure of both sides. */
function comparing<T>(full: T, simplified: T): (measure: (side: T) => number) => Change {
  return (measure) => ({ full: measure(full), simplified: measure(simplified) });
}

export async function simplificationCost(
  full: Side,
  simplified: Side,
  stormMm: number,
): Promise<SimplificationCost> {
  const change = comparing(full.topology, simplified.topology);
  const floorM = lowest(full.topology.nodes.map(({ bedLevelM = NaN }) => bedLevelM));
  const topM = highest(full.topology.nodes.map(({ streetLevelM = NaN }) => streetLevelM));
  const levelsM =
    topM > floorM ? [0.25, 0.5, 0.75].map((share) => floorM + share * (topM - floorM)) : [];
  const [before, after] = [summarize(full.topology), summarize(simplified.topology)];
  const total = comparing(before, after);
  const addedAreaMinutes =
    surfaceAreaMinutes(simplified.topology) - surfaceAreaMinutes(full.topology);
  return {
    nodes: total(({ nodes }) => nodes),
    links: total(({ links }) => links),
    runoffAreaM2: total(({ runoffAreaM2 }) => runoffAreaM2),
    storageM3: total(({ storageM3 }) => storageM3),
    storageBelow: levelsM.map((levelM) => ({
      levelM,
      ...change((topology) => storageBelowM3(topology, levelM)),
    })),
    travelTimeMin: {
      full: pipeAreaMinutes(full.topology) / (before.runoffAreaM2 || 1),
      simplified:
        (pipeAreaMinutes(simplified.topology) + addedAreaMinutes) / (after.runoffAreaM2 || 1),
    },
    storm: full.model.criticalBurstMmPerH
      ? await compareInStorm(full, simplified, stormMm)
      : undefined,
  };
}

/** Warnings of volumes that changed by much. Each counts as at least 1% of the storm's water. */
export function doubtsAbout({ storm }: SimplificationCost): string[] {
  if (!storm) return [];
  const leastM3 = 0.01 * (storm.outfallVolumeM3.full + storm.floodVolumeM3.full);
  const checks = [
    ['outfall', storm.outfallVolumeM3, 0.05],
    ['flood', storm.floodVolumeM3, 0.15],
  ] as const;
  return checks
    .filter(
      ([, { full, simplified }, share]) =>
        Math.abs(simplified - full) > share * Math.max(full, leastM3),
    )
    .map(
      ([name, , share]) =>
        `The ${name} volume differs by over ${100 * share}% from the full model's; keep more nodes`,
    );
}

export function storageBelowM3({ nodes, links }: Topology, levelM: number): number {
  const inChambers = nodes
    .flatMap(({ chambers = [] }) => chambers)
    .map((chamber) => chamberVolumeM3(chamber, levelM));
  const inLinks = links.flatMap(({ sections = [], lengthM, barrelCount = 1 }) =>
    reachLengthsM(sections, lengthM).map(
      (reachM, i) =>
        barrelCount *
        reachM *
        wetSection(sections[i].profile, levelM - invertLevelM(sections[i])).totalAreaM2,
    ),
  );
  return sum(inChambers) + sum(inLinks);
}

/** All that is upstream of a node passes its outgoing link, so the times add up link by link. */
function pipeAreaMinutes(topology: Topology): number {
  const { nodes, links, linksAt } = topology;
  const areaMinutes = nodes.map(({ downstreamNode, upstreamAreaM2 = 0 }, node) => {
    const way = linksAt[node].find(
      (link) => nodes[topology.otherEnd(link, node)].id === downstreamNode,
    );
    if (way === undefined) return 0;
    return (upstreamAreaM2 * links[way].lengthM) / (links[way].velocityMPerS ?? 1) / 60;
  });
  return sum(areaMinutes);
}

function surfaceAreaMinutes({ nodes }: Topology): number {
  return sumOf(nodes.flatMap(surfacesOf), ({ areaM2, delayMin }) => areaM2 * delayMin);
}

/** A Chicago storm with its peak in the middle, and then a dry spell. */
function designStormMmPerH(depthMm: number): number[] {
  const shape = stormShape(STORM, STEP_S, (60 * (STORM.endMin + RUN_OUT_MIN)) / STEP_S);
  const unitDepthMm = (sum(shape) * STEP_S) / 3600;
  return shape.map((share) => (share * depthMm) / unitDepthMm);
}

async function compareInStorm(
  full: Side,
  simplified: Side,
  depthMm: number,
): Promise<SimplificationCost['storm']> {
  const rainMmPerH = designStormMmPerH(depthMm);
  const [before, after] = [await respond(full, rainMmPerH), await respond(simplified, rainMmPerH)];
  const change = comparing(before, after);
  const rows = rowsById(full.model.table);
  const differences = simplified.model.table.ids
    .map((id, row) => Math.abs(after.probabilities[row] - before.probabilities[rows.get(id)!]))
    .filter(Number.isFinite);
  return {
    depthMm,
    outfallVolumeM3: change(({ outfalls }) => sum(outfalls.map(({ volumeM3 }) => volumeM3))),
    floodVolumeM3: change(({ floodVolumeM3 }) => floodVolumeM3),
    // Outfalls are all kept, in their order.
    outfalls: before.outfalls.map(({ id }, i) => ({
      id,
      volumeM3: change(({ outfalls }) => outfalls[i].volumeM3),
      peakFlowM3PerS: change(({ outfalls }) => outfalls[i].peakFlowM3PerS),
    })),
    nodesAtRisk: change(
      ({ probabilities }) => probabilities.filter((p) => p > WARNING_PROBABILITY).length,
    ),
    meanProbabilityChange: sum(differences) / (differences.length || 1),
    largestProbabilityChange: Math.max(highest(differences), 0),
  };
}

interface Response {
  outfalls: { id: string; volumeM3: number; peakFlowM3PerS: number }[];
  floodVolumeM3: number;
  probabilities: Float32Array;
}

async function respond({ topology, model }: Side, rainMmPerH: number[]): Promise<Response> {
  const flow = compileFlowNetwork(topology, () => {});
  const [{ spilledM3, ledger }] = simulate(flow, [rainMmPerH]);
  const outfalls = flow.outfalls
    .map(({ id }, i) => ({
      id,
      volumeM3: ledger.volumesM3[i],
      peakFlowM3PerS: ledger.peakFlowsM3PerS[i],
    }))
    .filter(({ id }) => topology.nodes[topology.indexOf.get(id)!].outlet);
  const forecast = await predict(uncalibrated(model), {
    startMs: 0,
    stepS: STEP_S,
    stepCount: rainMmPerH.length,
    columns: ['everywhere'],
    members: [{ id: 'design', intensityMmPerH: Float64Array.from(rainMmPerH) }],
  });
  return {
    outfalls,
    floodVolumeM3: sum(spilledM3),
    probabilities: forecast.probabilities('design'),
  };
}
