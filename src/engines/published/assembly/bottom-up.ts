// The bottom-up method for two members at once, one in each lane. `../plain.ts` is its reference.
import { Doubles, Ints, Numbers, unset, Vectors } from '../../../base/assembly/arrays';
import {
  areaRainColumns,
  areaRainOffsets,
  areaRainWeights,
  rainAt,
  stepCount,
} from '../../assembly/rain';
import { leadCount, peakFlows, peakOfLead, peakRunoffs, peakSteps, routeBlock } from './route';
import { stack } from '../../assembly/stack';
import { addBoxCoxTerm, applyLogistic } from '../../assembly/score';

export * from '../../assembly/rain';
export * from './route';
export { stack, stackMoves } from '../../assembly/stack';

/** From the host: the logit's OT term for a mean intensity over an area's window. */
declare function outfallTerm(area: i32, intensityMmPerH: f64): f64;

export let stepMin: f64 = 0;

// Per node, in routing order.
export let nodeCount = 0;
export let order = unset<Ints>();
export let fixedLogits = unset<Doubles>();
export let saturationPerRunoff = unset<Doubles>();
export let capacityM3PerS = unset<Doubles>();
export let areaOf = unset<Ints>();

// Per outfall area.
export let areaCount = 0;
export let windowSteps = unset<Ints>();
/** A series per area. The OT term is asked for only at steps where a node peaks; NaN until then. */
export let areaRain = unset<Vectors>();
export let outfallTerms = unset<Vectors>();

/** The coefficient and lambda of NS and of PS. */
export let terms = unset<Doubles>();

// Per node of a block.
export let blockSize = 0;
export let logits = unset<Vectors>();
export let predictor = unset<Vectors>();

// The results by row of the node table, a lane after the other.
export let probabilities = unset<Numbers<f32>>();
export let floodMinutes = unset<Numbers<u16>>();
export let courses = unset<Numbers<f32>>();

export function forecast(): void {
  for (let area = 0; area < areaCount; area++) {
    const series = rainAt(area, areaRainOffsets, areaRainColumns, areaRainWeights, stack);
    for (let step = 0; step < stepCount; step++) {
      areaRain[area * stepCount + step] = series[step];
      outfallTerms[area * stepCount + step] = f64x2.splat(NaN);
    }
  }
  const size = leadCount > 0 ? 1 : blockSize;
  for (let first = 0; first < nodeCount; first += size) {
    const count = min(size, nodeCount - first);
    routeBlock(first, count);
    if (leadCount > 0) scoreCourse(first);
    else scorePeaks(first, 1, count);
    storeResults(first, count);
  }
}

/** Leaves the probabilities in `logits`. The peaks are of successive nodes, or with stride 0, of one. */
function scorePeaks(first: i32, stride: i32, count: i32): void {
  for (let i = 0, node = first; i < count; i++, node += stride) {
    logits[i] = f64x2.splat(fixedLogits[node]);
    predictor[i] = f64x2.mul(peakRunoffs[i], f64x2.splat(saturationPerRunoff[node]));
  }
  addBoxCoxTerm(logits, predictor, count, terms[0], terms[1]);

  for (let i = 0, node = first; i < count; i++, node += stride)
    predictor[i] = f64x2.div(peakFlows[i], f64x2.splat(capacityM3PerS[node]));
  addBoxCoxTerm(logits, predictor, count, terms[2], terms[3]);

  for (let i = 0, node = first; i < count; i++, node += stride) {
    const lane0 = inline.always(
      outfallTermAt(areaOf[node], i32x4.extract_lane(peakSteps[i], 0), 0),
    );
    const lane1 = inline.always(
      outfallTermAt(areaOf[node], i32x4.extract_lane(peakSteps[i], 2), 1),
    );
    logits[i] = f64x2.add(logits[i], f64x2(lane0, lane1));
  }
  applyLogistic(logits, count);

  for (let i = 0, node = first; i < count; i++, node += stride) {
    // A node that gets no water cannot flood, whatever the regression makes of a zero.
    const isWet = f64x2.gt(peakFlows[i], f64x2.splat(0));
    logits[i] = isNaN(fixedLogits[node]) ? f64x2.splat(NaN) : v128.and(logits[i], isWet);
  }
}

function scoreCourse(node: i32): void {
  scorePeaks(node, 0, peakOfLead[leadCount - 1] + 1);
  let reached = f64x2.splat(0);
  for (let lead = 0; lead < leadCount; lead++) {
    reached = f64x2.pmax(reached, logits[peakOfLead[lead]]);
    const probability = f64x2.pmin(logits[0], reached);
    courses[lead * nodeCount + order[node]] = f32(f64x2.extract_lane(probability, 0));
    courses[(leadCount + lead) * nodeCount + order[node]] = f32(f64x2.extract_lane(probability, 1));
  }
}

function storeResults(first: i32, count: i32): void {
  for (let i = 0; i < 2 * count; i++) {
    const at = (i & 1) * nodeCount + order[first + (i >> 1)];
    probabilities[at] = f32(changetype<Doubles>(logits)[i]);
    floodMinutes[at] = u16(i32(f64(changetype<Ints>(peakSteps)[2 * i]) * stepMin + 0.5));
  }
}

function outfallTermAt(area: i32, step: i32, lane: i32): f64 {
  const known = changetype<Doubles>(outfallTerms.from(area * stepCount)).from(lane);
  if (isNaN(known[2 * step])) {
    const series = changetype<Doubles>(areaRain.from(area * stepCount)).from(lane);
    let total: f64 = 0;
    for (let earlier = max(0, step + 1 - windowSteps[area]); earlier <= step; earlier++)
      total += series[2 * earlier];
    known[2 * step] = outfallTerm(area, total / f64(windowSteps[area]));
  }
  return known[2 * step];
}
