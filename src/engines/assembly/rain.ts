import { Doubles, Ints, unset, Vectors } from '../../base/assembly/arrays';

// A series is `stepCount` vectors, with one member in each lane.
export let stepCount = 0;
export let columnCount = 0;

/** A series per rain column. */
export let rain = unset<Vectors>();
/** One member as the host has it, with any number of steps up to `stepCount`. */
export let member = unset<Doubles>();
export let zeros = unset<Vectors>();

// The RainWeights of the nodes, and of the outfalls' areas.
export let nodeRainOffsets = unset<Ints>();
export let nodeRainColumns = unset<Ints>();
export let nodeRainWeights = unset<Doubles>();
export let areaRainOffsets = unset<Ints>();
export let areaRainColumns = unset<Ints>();
export let areaRainWeights = unset<Doubles>();

export function nodeRain(node: i32, mixture: Vectors): Vectors {
  return inline.always(rainAt(node, nodeRainOffsets, nodeRainColumns, nodeRainWeights, mixture));
}

export function loadMember(lane: i32, memberSteps: i32): void {
  for (let column = 0; column < columnCount; column++) {
    const source = member.from(column * memberSteps);
    const target = changetype<Doubles>(rain.from(column * stepCount)).from(lane);
    for (let step = 0; step < memberSteps; step++) target[2 * step] = source[step];
  }
}

/** The rain at a place, given as RainWeights. A mixture of columns is made in `mixture`. */
export function rainAt(
  place: i32,
  offsets: Ints,
  columns: Ints,
  weights: Doubles,
  mixture: Vectors,
): Vectors {
  const first = offsets[place];
  const end = offsets[place + 1];
  if (first == end) return zeros;
  if (first + 1 == end && weights[first] == 1) return rain.from(columns[first] * stepCount);
  for (let step = 0; step < stepCount; step++) mixture[step] = f64x2.splat(0);
  for (let entry = first; entry < end; entry++) {
    const column = rain.from(columns[entry] * stepCount);
    const weight = f64x2.splat(weights[entry]);
    for (let step = 0; step < stepCount; step++) {
      mixture[step] = f64x2.add(mixture[step], f64x2.mul(weight, column[step]));
    }
  }
  return mixture;
}
