import { farEnd, levelRangeM, nearEnd, type Reach } from './reach.js';
import type { Move, Reduction } from './reduction.js';

/** Errors are judged at the flow of 100 l/s per hectare. */
const DESIGN_RUNOFF_M_PER_S = 1e-5;

/** A larger loss than this is not reached: the street floods first. */
const MOST_HEAD_LOSS_M = 3;

/** Keeps the removals spread out, so that no stretch loses all of its nodes. */
const ERROR_PER_M_MOVED = 0.002;

/** For joining two junctions into one, which changes how the flow divides. It is large, so that this comes last. */
const JUNCTION_ERROR_M = 100;

/** So much storage at a wrong level counts as an error of 1 m. */
const MISPLACED_M3_PER_M = 20;

/** A node with more reaches than this stays, which keeps the work per node bounded. */
const MOST_REACHES = 12;

type JudgedMove = Move & { errorM: number };

/** The way to remove a node that disturbs water levels the least, with a rough measure of how much. */
export function bestMove(reduction: Reduction, node: number): JudgedMove | undefined {
  const reaches = reduction.reachesAt[node];
  if (reaches.length > MOST_REACHES) return undefined;
  // At a junction the main line is kept whole, with its losses, and the side branches move to one of its ends.
  const byImportance = reaches.length > 2 ? reaches.toSorted(mainLineFirst) : reaches;
  let best: JudgedMove | undefined;
  for (const via of byImportance.slice(0, 2)) {
    const receiver = farEnd(via, node).node;
    if (receiver === node || reduction.topology.nodes[receiver].outlet) continue;
    const others = byImportance.filter(
      (reach) => ![receiver, node].includes(farEnd(reach, node).node),
    );
    const mergeWith =
      others.length > 0 && others[0].heightM > 0 === via.heightM > 0 ? others[0] : undefined;
    const movesBranches = others.length > (mergeWith ? 1 : 0);
    const errorM =
      ERROR_PER_M_MOVED * via.lengthM +
      misplacedM3(reduction, node, via, mergeWith === undefined) / MISPLACED_M3_PER_M +
      (mergeWith ? mergingErrorM(reduction, node, via, mergeWith) : 0) +
      (mergeWith && !movesBranches
        ? 0
        : headLossM(via, reduction.topology.nodes[node].upstreamAreaM2!)) +
      (movesBranches ? JUNCTION_ERROR_M + liftM(reduction, node, receiver) : 0);
    if (!best || errorM < best.errorM) best = { via, mergeWith, errorM };
  }
  return best;
}

function mainLineFirst(a: Reach, b: Reach): number {
  return b.drainedM2 - a.drainedM2 || b.heightM - a.heightM;
}

/** How much higher the floor lies to which a node's branches move. They would have to back up by that much. */
function liftM({ topology: { nodes } }: Reduction, node: number, receiver: number): number {
  return Math.max(nodes[receiver].bedLevelM! - nodes[node].bedLevelM!, 0) || 0;
}

/** The kink in the invert that is straightened, the step in the bore, and the loss that moves with the runoff. */
function mergingErrorM(reduction: Reduction, node: number, via: Reach, other: Reach): number {
  const share = via.lengthM / (via.lengthM + other.lengthM);
  const straightM = (1 - share) * farEnd(via, node).invertM + share * farEnd(other, node).invertM;
  const kinkM = Math.max(
    Math.abs(nearEnd(via, node).invertM - straightM),
    Math.abs(nearEnd(other, node).invertM - straightM),
  );
  const stepM = Math.abs(
    Math.sqrt(via.volumeM3 / via.lengthM) - Math.sqrt(other.volumeM3 / other.lengthM),
  );

  const passingM2 = reduction.topology.nodes[node].upstreamAreaM2!;
  const movedShare = Math.min(reduction.runoffAreaM2[node] / passingM2, 1);
  return (
    (kinkM || 0) +
    (2 * stepM || 0) +
    (headLossM(via, passingM2) * movedShare * (2 - movedShare) || 0)
  );
}

/** The storage that would not fit between the receiver's floor and street. */
function misplacedM3(reduction: Reduction, node: number, via: Reach, doesVanish: boolean): number {
  const { nodes } = reduction.topology;
  const { bedLevelM: floorM = NaN, streetLevelM: streetM = NaN } = nodes[farEnd(via, node).node];
  const outsideM3 = (bottomM: number, topM: number, volumeM3: number): number => {
    const insideM = Math.max(Math.min(topM, streetM) - Math.max(bottomM, floorM), 0);
    return volumeM3 * (1 - insideM / (topM - bottomM)) || 0;
  };
  const { bedLevelM = NaN, streetLevelM = NaN } = nodes[node];
  const inReachM3 = doesVanish ? outsideM3(...levelRangeM(via), via.volumeM3) : 0;
  return inReachM3 + outsideM3(bedLevelM, streetLevelM, reduction.storageM3[node]);
}

function headLossM({ resistance, localResistance }: Reach, areaM2: number): number {
  return Math.min(
    (resistance + localResistance) * (DESIGN_RUNOFF_M_PER_S * areaM2) ** 2,
    MOST_HEAD_LOSS_M,
  );
}
