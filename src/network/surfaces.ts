import type { RunoffLosses } from '../hydraulics/surface-runoff.js';
import type { Cover, Surface } from './types.js';

/** The Dutch standard runoff model's (NWRW) values for flat surfaces. */
const TYPICAL: Record<Cover, RunoffLosses> = {
  closedPaved: { depressionStorageMm: 0.5, delayMin: 5 },
  openPaved: {
    depressionStorageMm: 0.5,
    delayMin: 5,
    infiltration: { maxMmPerH: 2, minMmPerH: 0.5, decayPerH: 3 },
  },
  roof: { depressionStorageMm: 2, delayMin: 5 },
  unpaved: {
    depressionStorageMm: 4,
    delayMin: 5,
    infiltration: { maxMmPerH: 5, minMmPerH: 1, decayPerH: 3 },
  },
};

/** A surface of which only the cover and the area are known. */
export function typicalSurface(cover: Cover, areaM2: number): Surface {
  return { cover, areaM2, ...TYPICAL[cover] };
}

/** For uses without run-on: a surface that drains over another shares that one's losses with it. */
export function withoutRunOn(surfaces: Surface[]): Surface[] {
  const source = surfaces.find(({ runOnShare }) => runOnShare);
  const target = source && surfaces.find((other) => other !== source && other.infiltration);
  if (!source || !target?.infiltration) return surfaces;
  const movedM2 = source.runOnShare! * source.areaM2;
  const thinning = target.areaM2 / (target.areaM2 + movedM2);
  const { maxMmPerH, minMmPerH, decayPerH, dryingH, mostMm } = target.infiltration;
  const joined: Surface = {
    ...target,
    areaM2: target.areaM2 + movedM2,
    depressionStorageMm:
      thinning * target.depressionStorageMm + (1 - thinning) * source.depressionStorageMm,
    infiltration: {
      maxMmPerH: thinning * maxMmPerH,
      minMmPerH: thinning * minMmPerH,
      decayPerH,
      dryingH,
      mostMm: mostMm && thinning * mostMm,
    },
  };
  const left = { ...source, areaM2: source.areaM2 - movedM2, runOnShare: undefined };
  return surfaces.map((own) => (own === source ? left : own === target ? joined : own));
}
