import { sumOf } from '../../base/numbers.js';
import {
  DRYING_TIME_CONSTANTS,
  NWRW_COVERS,
  NWRW_RELIEFS,
  type NwrwParameters,
  STANDARD_NWRW,
} from '../../network/nwrw.js';
import type { Surface } from '../../network/types.js';

const LEAST_DELAY_MIN = 0.01;

/** NWRW has one set of parameters per model: three classes and one infiltration per cover. */
export function fitNwrwClasses(surfaces: Surface[]): {
  parameters: NwrwParameters;
  classOf: Map<Surface, number>;
} {
  const parameters = structuredClone(STANDARD_NWRW);
  const classOf = new Map<Surface, number>();
  NWRW_COVERS.forEach((cover, index) => {
    const own = surfaces.filter((surface) => surface.cover === cover);
    if (own.length === 0) return;
    parameters.ix[index] = meanByArea(own, (s) => s.infiltration?.maxMmPerH ?? 0);
    parameters.im[index] = meanByArea(own, (s) => s.infiltration?.minMmPerH ?? 0);
    const soaking = own.filter(({ infiltration }) => infiltration);
    if (soaking.length > 0)
      parameters.ic[index] = meanByArea(soaking, (s) => s.infiltration!.decayPerH);
    const drying = soaking.filter(({ infiltration }) => infiltration!.dryingH);
    if (drying.length > 0)
      parameters.dc[index] = meanByArea(
        drying,
        (s) => DRYING_TIME_CONSTANTS / s.infiltration!.dryingH!,
      );

    const first = NWRW_RELIEFS * index;
    groupsOf(own, first).forEach((group, relief) => {
      if (group.length === 0) return;
      parameters.rf[first + relief] = meanByArea(
        group,
        (s) => 1 / Math.max(s.delayMin, LEAST_DELAY_MIN),
      );
      parameters.ms[first + relief] = meanByArea(group, (s) => s.depressionStorageMm);
      for (const surface of group) classOf.set(surface, first + relief);
    });
  });
  return { parameters, classOf };
}

/** The standard classes if they fit; else a class per kind; else thirds of the area, by delay. */
function groupsOf(surfaces: Surface[], first: number): Surface[][] {
  const reliefs = [...new Array<number>(NWRW_RELIEFS).keys()];
  const kindOf = (surface: Surface): string => `${surface.delayMin} ${surface.depressionStorageMm}`;
  const sorted = surfaces.toSorted((a, b) => a.delayMin - b.delayMin);
  const kinds = [...new Set(sorted.map(kindOf))];
  if (kinds.length <= NWRW_RELIEFS) {
    const standard = reliefs.map(
      (i) => `${1 / STANDARD_NWRW.rf[first + i]} ${STANDARD_NWRW.ms[first + i]}`,
    );
    const slots = kinds.every((kind) => standard.includes(kind)) ? standard : kinds;
    return slots.map((kind) => sorted.filter((surface) => kindOf(surface) === kind));
  }
  const totalM2 = sumOf(sorted, ({ areaM2 }) => areaM2);
  const groups = reliefs.map((): Surface[] => []);
  let passedM2 = 0;
  for (const surface of sorted) {
    const share = (passedM2 + surface.areaM2 / 2) / totalM2;
    groups[Math.min(NWRW_RELIEFS - 1, Math.floor(NWRW_RELIEFS * share))].push(surface);
    passedM2 += surface.areaM2;
  }
  return groups;
}

/** Taken about the first value, so that equal values come out exact. */
function meanByArea(surfaces: Surface[], valueOf: (surface: Surface) => number): number {
  const base = valueOf(surfaces[0]);
  const excess = sumOf(surfaces, (surface) => surface.areaM2 * (valueOf(surface) - base));
  return Math.max(0, base + excess / sumOf(surfaces, ({ areaM2 }) => areaM2));
}
