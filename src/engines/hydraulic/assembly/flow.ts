// Implicit diffusive-wave flow over the whole looped network, for four storms at once.
import { Bytes, Ints, Numbers, unset, Vectors } from '../../../base/assembly/arrays';
import { depths, linearizeLinks } from './flow-links';
import { imbalances, nodeCount, solve, storageRates } from './flow-system';

export * from './flow-links';
export * from './flow-system';

/** As in `../flow/flow-model.ts`. */
const enum Kind {
  Ponds,
  Spills,
  Outfall,
}

/** Per node and layer of its storage: where the layer starts, the volume below it, and its area. */
export let layers = unset<Numbers<f32>>();
const LAYER_COUNT = 5;
const DEPTH = 0;
const VOLUME = 1;
const AREA = 2;
const STREET = 3 * (LAYER_COUNT - 1);

export let kinds = unset<Bytes>();
export let initialDepths = unset<Numbers<f32>>();

/** Per node, a run of surfaces: the class and the area of each. */
export let surfaceStarts = unset<Ints>();
export let surfaceClasses = unset<Ints>();
export let surfaceAreas = unset<Numbers<f32>>();
/** Per class, in this step: m/s. */
export let runoffRates = unset<Vectors>();

/** By the water balance. A level that has not converged yet catches up in the next step. */
export let volumes = unset<Vectors>();
/** At the current depth. */
export let heldVolumes = unset<Vectors>();
export let areas = unset<Vectors>();

export let highestDepths = unset<Vectors>();
/** The most that stood on the street, or all that was lost there, or all that left by an outfall. */
export let spilledVolumes = unset<Vectors>();

/** Makes an outfall's level stand still. */
const OUTFALL_RATE: f32 = 1e7;

export function start(): void {
  for (let node = 0; node < nodeCount; node++) {
    setDepth(node, f32x4.splat(initialDepths[node]));
    volumes[node] = heldVolumes[node];
    highestDepths[node] = depths[node];
    spilledVolumes[node] = f32x4.splat(0);
  }
}

export function step(stepS: f32, iterations: i32): void {
  const perStep = f32x4.splat(1 / stepS);
  for (let node = 0; node < nodeCount; node++) {
    for (let i = surfaceStarts[node]; i < surfaceStarts[node + 1]; i++) {
      const runoff = f32x4.mul(
        runoffRates[surfaceClasses[i]],
        f32x4.splat(surfaceAreas[i] * stepS),
      );
      volumes[node] = f32x4.add(volumes[node], runoff);
    }
  }
  for (let iteration = 1; iteration <= iterations; iteration++) {
    for (let node = 0; node < nodeCount; node++) {
      imbalances[node] = f32x4.mul(f32x4.sub(volumes[node], heldVolumes[node]), perStep);
      storageRates[node] =
        kinds[node] == Kind.Outfall ? f32x4.splat(OUTFALL_RATE) : f32x4.mul(areas[node], perStep);
    }
    linearizeLinks();
    solve();
    for (let node = 0; node < nodeCount; node++) {
      if (kinds[node] != Kind.Outfall) inline.always(raise(node, iteration == iterations));
      else if (iteration == iterations) discharge(node, stepS);
    }
  }
}

function raise(node: i32, isLast: bool): void {
  // Where the area changes on the way, the smaller of the two estimates does not overshoot.
  const byLevel = imbalances[node];
  const volume = f32x4.add(heldVolumes[node], f32x4.mul(areas[node], byLevel));
  const byVolume = f32x4.sub(inline.always(depthHolding(node, volume)), depths[node]);
  const rise = v128.bitselect(byVolume, byLevel, f32x4.lt(f32x4.abs(byVolume), f32x4.abs(byLevel)));
  inline.always(setDepth(node, f32x4.pmax(f32x4.add(depths[node], rise), f32x4.splat(0))));
  if (!isLast) return;

  const street = layers.from(3 * LAYER_COUNT * node + STREET);
  const surplus = f32x4.pmax(
    f32x4.sub(f32x4.pmin(volume, heldVolumes[node]), f32x4.splat(street[VOLUME])),
    f32x4.splat(0),
  );
  highestDepths[node] = f32x4.pmax(highestDepths[node], depths[node]);
  if (kinds[node] == Kind.Ponds) {
    volumes[node] = volume;
    spilledVolumes[node] = f32x4.pmax(spilledVolumes[node], surplus);
  } else {
    volumes[node] = f32x4.sub(volume, surplus);
    spilledVolumes[node] = f32x4.add(spilledVolumes[node], surplus);
    if (v128.any_true(surplus))
      setDepth(node, f32x4.pmin(depths[node], f32x4.splat(street[DEPTH])));
  }
}

function discharge(node: i32, stepS: f32): void {
  spilledVolumes[node] = f32x4.add(
    spilledVolumes[node],
    f32x4.mul(imbalances[node], f32x4.splat(OUTFALL_RATE * stepS)),
  );
  volumes[node] = heldVolumes[node];
}

function setDepth(node: i32, depth: v128): void {
  let layer = layers.from(3 * LAYER_COUNT * node);
  let area = f32x4.splat(layer[AREA]);
  let volume = f32x4.mul(area, depth);
  for (let i = 1; i < LAYER_COUNT; i++) {
    layer = layer.from(3);
    const above = f32x4.sub(depth, f32x4.splat(layer[DEPTH]));
    const isReached = f32x4.ge(above, f32x4.splat(0));
    if (!v128.any_true(isReached)) break;
    area = v128.bitselect(f32x4.splat(layer[AREA]), area, isReached);
    volume = v128.bitselect(
      f32x4.add(f32x4.splat(layer[VOLUME]), f32x4.mul(area, above)),
      volume,
      isReached,
    );
  }
  depths[node] = depth;
  areas[node] = area;
  heldVolumes[node] = volume;
}

function depthHolding(node: i32, volume: v128): v128 {
  let layer = layers.from(3 * LAYER_COUNT * node);
  let depth = f32x4.mul(volume, f32x4.splat(1 / layer[AREA]));
  for (let i = 1; i < LAYER_COUNT; i++) {
    layer = layer.from(3);
    const above = f32x4.sub(volume, f32x4.splat(layer[VOLUME]));
    const isReached = f32x4.ge(above, f32x4.splat(0));
    if (!v128.any_true(isReached)) break;
    depth = v128.bitselect(
      f32x4.add(f32x4.splat(layer[DEPTH]), f32x4.mul(above, f32x4.splat(1 / layer[AREA]))),
      depth,
      isReached,
    );
  }
  return depth;
}
