import { inputError } from '../../../base/errors.js';
import type { Warn } from '../../../base/warnings.js';
import type { FloodThreshold } from '../../../network/flood-record.js';
import { usableLimits } from '../../../network/flood-threshold.js';
import type { Quantities, Quantity } from './quantities.js';

/** An amount of water on the ground, NaN where unknown, and the limit that it must be over. */
type Criterion = [amount: Quantity, limit: number];

/** What a place must meet, at one step, to count as flooded. */
export function chooseCriteria(
  path: string,
  quantities: Quantities,
  streetLevelsM: Map<number, number>,
  threshold: FloodThreshold,
  warn: Warn,
): Criterion[] {
  const depthM = depthOnGround(quantities, streetLevelsM);
  const volumeM3 = fillAsDry(quantities.volumeOnGroundM3);
  const whyNoDepth = quantities.levelM
    ? 'the file has only water levels, and the model has no street levels for its nodes'
    : 'the file has no depth on ground, freeboard or water level';
  const obstacles = {
    minDepthM: depthM
      ? undefined
      : `${whyNoDepth} (write waterdepth_on_ground to a map or fou file)`,
    minVolumeM3: volumeM3 ? undefined : 'the file has no volume_on_ground (use --min-depth)',
  };
  const limits = usableLimits(path, threshold, obstacles, warn);
  if (limits.length > 0)
    return limits.map((limit) => [limit === 'minDepthM' ? depthM! : volumeM3!, threshold[limit]!]);

  // The kernel's own verdict comes first. Its timer also catches a flood between two outputs.
  const { depthOnGroundM, volumeOnGroundM3, timeOnGroundS } = quantities;
  const own = [depthOnGroundM ?? volumeOnGroundM3, timeOnGroundS].flatMap(
    (q) => fillAsDry(q) ?? [],
  );
  if (own.length > 0) return [[own.reduce(added), 0]];
  if (depthM) return [[depthM, 0]];
  throw inputError(path).missingData(`cannot tell what flooded, because ${obstacles.minDepthM}`);
}

function depthOnGround(
  { depthOnGroundM, freeboardM, levelM }: Quantities,
  streetLevelsM: Map<number, number>,
): Quantity | undefined {
  if (depthOnGroundM) return fillAsDry(depthOnGroundM);
  if (freeboardM) return (step) => freeboardM(step).map((value) => -value);
  if (!levelM || [...streetLevelsM.values()].every(Number.isNaN)) return undefined;
  return (step) => levelM(step).map((value, place) => value - (streetLevelsM.get(place) ?? NaN));
}

/** The kernel writes its fill value, not 0, where no water is on the ground. */
function fillAsDry(quantity?: Quantity): Quantity | undefined {
  return quantity && ((step) => quantity(step).map((value) => value || 0));
}

function added(a: Quantity, b: Quantity): Quantity {
  return (step) => {
    const others = b(step);
    return a(step).map((value, place) => value + others[place]);
  };
}
