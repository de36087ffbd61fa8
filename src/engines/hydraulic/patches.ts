// The surfaces of the catchments, in the order in which water crosses them.
import { sumOf } from '../../base/numbers.js';
import { type Infiltration, MATCHING_RAIN_MM_PER_H } from '../../hydraulics/surface-runoff.js';
import type { Catchment, Surface } from '../../network/types.js';
import { Soil } from './layout.js';

/** Per node a run of patches, and per patch a run of the ways that its runoff takes. */
export interface PatchArrays {
  patchStarts: Int32Array;
  patches: Float32Array;
  wayStarts: Int32Array;
  /** A later patch of the same node, or -1 for the node. */
  wayTargets: Int32Array;
  /** Per mm of runoff: mm on that patch, or m³ in the node. */
  wayGains: Float32Array;
}

/** For a soil whose source does not say: a week. */
const USUAL_DRYING_H = 168;

/** Quicker than this, a surface has no delay worth the name. */
const LEAST_DELAY_MIN = 0.01;

export function compilePatches(catchmentsByNode: Catchment[][]): PatchArrays {
  const [patchStarts, wayStarts] = [[0], [0]];
  const [patches, wayTargets, wayGains]: number[][] = [[], [], []];
  for (const catchments of catchmentsByNode) {
    const ordered = upstreamFirst(catchments).flatMap((catchment) =>
      catchment.surfaces
        .filter(({ areaM2 }) => areaM2 > 0)
        .sort((a, b) => (b.runOnShare ?? 0) - (a.runOnShare ?? 0))
        .map((surface) => ({ catchment, surface })),
    );
    const first = patchStarts.at(-1)!;
    ordered.forEach(({ catchment, surface }, i) => {
      /** Spreads an area's runoff evenly over the later patches of a catchment. Gives what is left. */
      const spread = (areaM2: number, id?: string): number => {
        if (areaM2 === 0 || id === undefined) return areaM2;
        const targets = [...ordered.keys()].filter((k) => k > i && ordered[k].catchment.id === id);
        const targetM2 = sumOf(targets, (k) => ordered[k].surface.areaM2);
        for (const k of targets) {
          wayTargets.push(first + k);
          wayGains.push(areaM2 / targetM2);
        }
        return targets.length > 0 ? 0 : areaM2;
      };
      const crossingM2 = (surface.runOnShare ?? 0) * surface.areaM2;
      const leavingM2 = surface.areaM2 - crossingM2 + spread(crossingM2, catchment.id);
      wayGains.push(spread(leavingM2, catchment.runsOnto) / 1000);
      wayStarts.push(wayTargets.push(-1));
      patches.push(...patchConstants(surface));
    });
    patchStarts.push(first + ordered.length);
  }
  return {
    patchStarts: new Int32Array(patchStarts),
    patches: new Float32Array(patches),
    wayStarts: new Int32Array(wayStarts),
    wayTargets: new Int32Array(wayTargets),
    wayGains: new Float32Array(wayGains),
  };
}

function upstreamFirst(catchments: Catchment[]): Catchment[] {
  if (!catchments.some(({ runsOnto }) => runsOnto !== undefined)) return catchments;
  const next = new Map(catchments.map(({ id, runsOnto }) => [id, runsOnto]));
  const hopsOf = (id?: string): number => {
    let hops = 0;
    for (; id !== undefined && hops <= next.size; hops++) id = next.get(id);
    return hops;
  };
  return catchments.toSorted((a, b) => hopsOf(b.id) - hopsOf(a.id));
}

/** In the order of `Patch`. */
function patchConstants({
  depressionStorageMm,
  delayMin,
  isSheetFlow,
  infiltration,
}: Surface): number[] {
  const ownDelayMin = Math.max(delayMin, LEAST_DELAY_MIN);
  // Sheet flow has its delay at the depth that the matching rain keeps up, and q ∝ d^(5/3).
  const matchingDepthMm = isSheetFlow ? (MATCHING_RAIN_MM_PER_H * ownDelayMin) / 60 : 1;
  const drainRate = matchingDepthMm ** (-2 / 3) / ownDelayMin;
  // 98% comes back in the drying time, and ln 50 is 3.9.
  const drying = Math.log(50) / (60 * (infiltration?.dryingH ?? USUAL_DRYING_H));
  return [
    depressionStorageMm,
    drainRate,
    Number(isSheetFlow ?? false),
    ...soilConstants(infiltration),
    Math.min(drying, 1),
  ];
}

function soilConstants(soil?: Infiltration): number[] {
  if (!soil) return [Soil.Sealed, 0, 0, 0, 0];
  const { greenAmpt, retentionMm, mostMm = Infinity } = soil;
  if (greenAmpt)
    return [Soil.GreenAmpt, greenAmpt.suctionMm, greenAmpt.conductivityMmPerH / 60, 0, mostMm];
  if (retentionMm) return [Soil.CurveNumber, 0, 0, 0, retentionMm];
  const leastMmPerH = Math.min(soil.minMmPerH, soil.maxMmPerH);
  return [Soil.Horton, soil.maxMmPerH / 60, leastMmPerH / 60, soil.decayPerH / 60, mostMm];
}
