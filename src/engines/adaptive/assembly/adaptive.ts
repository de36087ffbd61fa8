// The adaptive method for two members at once, one in each lane. `../plain.ts` is its reference.
import { Doubles, Ints, Numbers, unset, Vectors } from '../../../base/assembly/arrays';
import {
  areaRainColumns,
  areaRainOffsets,
  areaRainWeights,
  nodeRain,
  rainAt,
  stepCount,
} from '../../assembly/rain';
import { addBoxCoxTerm, applyLogistic } from '../../assembly/score';
import { enter, leave, stack, upstreamOf } from '../../assembly/stack';

export * from '../../assembly/rain';
export { stack, stackMoves } from '../../assembly/stack';

// The numbers of AdaptivePlan and of `../adaptive/totals.ts`.
export let stepMin: f64 = 0;
export let pastSteps = 0;
export let burstShare: f64 = 0;
export let areaShare: f64 = 0;
export let lambda: f64 = 0;
export let scale: f64 = 0;
export let intervalErrors: f64 = 0;
export let nearPeak: f64 = 0;
export let leadCount = 0;
export let leadSteps = unset<Ints>();
export let keepsMemberCourses = false;

// Per node, in routing order.
export let nodeCount = 0;
export let order = unset<Ints>();
export let ownWeight = unset<Doubles>();
export let upstreamWeight = unset<Doubles>();
export let areaOf = unset<Ints>();
export let burstDecay = unset<Doubles>();
export let fillingDecay = unset<Doubles>();
export let thresholdMmPerH = unset<Doubles>();
export let slope = unset<Doubles>();
export let thresholdError = unset<Doubles>();
export let seenLoadMmPerH = unset<Doubles>();
/** The two parts of the load at the start. A cold start leaves their memory untouched. */
export let startBursts = unset<Vectors>();
export let startFillings = unset<Vectors>();
let isWarm = false;

/** The current area's part of each node's rain. */
export let areaRain = unset<Vectors>();
/** At each time from the start: the highest load since T0, and the burst's part of the load. */
export let peaks = unset<Vectors>();
export let bursts = unset<Vectors>();

// Per node of a block, and for logits and ratios per lead time too.
export let blockSize = 0;
export let ratios = unset<Vectors>();
export let logits = unset<Vectors>();
export let isWet = unset<Vectors>();

export let totals = unset<Doubles>();
const enum Total {
  Low,
  High,
  Load,
  Burst,
  Outside,
  FirstLead,
}

// The results by row of the node table, a lane after the other.
export let probabilities = unset<Numbers<f32>>();
export let floodMinutes = unset<Numbers<u16>>();
export let courses = unset<Numbers<f32>>();

/** 1 in the lanes that hold a member. */
let laneWeights = f64x2.splat(0);

export function forecast(memberCount: i32, hasStart: bool): void {
  isWarm = hasStart;
  laneWeights = f64x2(1, memberCount > 1 ? 1 : 0);
  for (let first = 0; first < nodeCount; first += blockSize)
    forecastBlock(first, min(blockSize, nodeCount - first));
}

function forecastBlock(first: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const node = first + i;
    if (node == 0 || areaOf[node] != areaOf[node - 1]) loadArea(areaOf[node]);
    route(node);
    const peak = peaks[stepCount];
    isWet[i] = f64x2.gt(peak, f64x2.splat(0));
    ratios[i] = f64x2.div(peak, f64x2.splat(thresholdMmPerH[node]));
    if (isNaN(thresholdMmPerH[node])) continue;
    describePeak(node, peak);
    if (leadCount > 0) scoreCourse(node);
  }
  scorePeaks(first, count);
}

function loadArea(area: i32): void {
  const series = rainAt(area, areaRainOffsets, areaRainColumns, areaRainWeights, stack);
  for (let step = 0; step < stepCount; step++)
    areaRain[step] = f64x2.mul(series[step], f64x2.splat(areaShare));
}

function route(node: i32): void {
  const sums = inline.always(enter(node));
  const upstream = inline.always(upstreamOf(node));
  const intensity = inline.always(nodeRain(node, stack));
  const own = f64x2.splat(ownWeight[node]);
  const toMean = f64x2.splat((1 - areaShare) / upstreamWeight[node]);
  const a = f64x2.splat(burstDecay[node]);
  const burstGain = f64x2.splat((1 - burstDecay[node]) * burstShare);
  const b = f64x2.splat(fillingDecay[node]);
  const fillingGain = f64x2.splat((1 - fillingDecay[node]) * (1 - burstShare));

  const area = areaRain;
  const peaksAfter = peaks.from(1);
  const burstsAfter = bursts.from(1);
  let burst = isWarm ? startBursts[node] : f64x2.splat(0);
  let filling = isWarm ? startFillings[node] : f64x2.splat(0);
  let peak = f64x2.add(burst, filling);
  peaks[0] = peak;
  bursts[0] = burst;
  for (let step = 0, steps = stepCount, past = pastSteps; step < steps; step++) {
    const sum = f64x2.add(upstream[step], f64x2.mul(own, intensity[step]));
    sums[step] = sum;
    const rain = f64x2.add(f64x2.mul(sum, toMean), area[step]);
    burst = f64x2.add(f64x2.mul(a, burst), f64x2.mul(burstGain, rain));
    filling = f64x2.add(f64x2.mul(b, filling), f64x2.mul(fillingGain, rain));
    if (step < past) peak = f64x2.splat(0);
    peak = f64x2.pmax(peak, f64x2.add(burst, filling));
    peaksAfter[step] = peak;
    burstsAfter[step] = burst;
  }
  inline.always(leave(node));
}

/** Finds the times of flooding, and adds up what drives the result. */
function describePeak(node: i32, peak: v128): void {
  let burst = f64x2.splat(0);
  for (let lane = 0; lane < 2; lane++) {
    const own = changetype<Doubles>(peaks).from(lane);
    const target = min(thresholdMmPerH[node], nearPeak * own[2 * stepCount]);
    const time = inline.always(timeReaching(own, target));
    const early =
      time > pastSteps ? (own[2 * time] - target) / (own[2 * time] - own[2 * time - 2]) : 0;
    floodMinutes[lane * nodeCount + order[node]] = u16(
      i32((f64(time - pastSteps) - early) * stepMin + 0.5),
    );
    const atPeak = bursts[inline.always(timeReaching(own, own[2 * stepCount]))];
    burst = lane == 0 ? atPeak : f64x2.shuffle(burst, atPeak, 0, 3);
  }
  addTotal(node, Total.Load, peak);
  addTotal(node, Total.Burst, burst);
  addTotal(
    node,
    Total.Outside,
    v128.and(f64x2.gt(peak, f64x2.splat(seenLoadMmPerH[node])), f64x2.splat(1)),
  );
}

/** By bisection, since the peaks never fall after T0. */
function timeReaching(lanePeaks: Doubles, load: f64): i32 {
  let time = pastSteps;
  for (let span = stepCount - pastSteps + 1; span > 1;) {
    const half = span >> 1;
    time += half & -i32(lanePeaks[2 * (time + half - 1)] < load);
    span -= half;
  }
  return time;
}

function scorePeaks(first: i32, count: i32): void {
  for (let i = 0; i < count; i++) logits[i] = f64x2.splat(0);
  addBoxCoxTerm(logits, ratios, count, 1, lambda);
  for (let i = 0; i < count; i++) {
    const steepness = f64x2.splat(slope[first + i]);
    const margin = f64x2.splat(intervalErrors * thresholdError[first + i]);
    logits[count + i] = f64x2.mul(steepness, f64x2.sub(logits[i], margin));
    logits[2 * count + i] = f64x2.mul(steepness, f64x2.add(logits[i], margin));
    logits[i] = f64x2.mul(steepness, logits[i]);
  }
  applyLogistic(logits, 3 * count);

  for (let i = 0; i < count; i++) {
    const node = first + i;
    const probability = isNaN(thresholdMmPerH[node])
      ? f64x2.splat(NaN)
      : v128.and(logits[i], isWet[i]);
    probabilities[order[node]] = f32(f64x2.extract_lane(probability, 0));
    probabilities[nodeCount + order[node]] = f32(f64x2.extract_lane(probability, 1));
    if (isNaN(thresholdMmPerH[node])) continue;
    addTotal(node, Total.Low, v128.and(logits[count + i], isWet[i]));
    addTotal(node, Total.High, v128.and(logits[2 * count + i], isWet[i]));
  }
}

/** The probability of having flooded by each lead time. Only where a peak has risen is it worked out anew. */
function scoreCourse(node: i32): void {
  const risen = ratios.from(blockSize);
  let count = 0;
  let last = f64x2.splat(-1);
  for (let lead = 0; lead < leadCount; lead++) {
    const peak = peaks[min(pastSteps + leadSteps[lead], stepCount)];
    logits[count] = f64x2.splat(0);
    risen[count] = f64x2.div(peak, f64x2.splat(thresholdMmPerH[node]));
    count += i32(v128.any_true(f64x2.ne(peak, last)));
    last = peak;
  }
  addBoxCoxTerm(logits, risen, count, slope[node], lambda);
  applyLogistic(logits, count);

  let scored = -1;
  last = f64x2.splat(-1);
  for (let lead = 0; lead < leadCount; lead++) {
    const peak = peaks[min(pastSteps + leadSteps[lead], stepCount)];
    scored += i32(v128.any_true(f64x2.ne(peak, last)));
    last = peak;
    const probability = v128.and(logits[scored], f64x2.gt(peak, f64x2.splat(0)));
    inline.always(addTotal(node, Total.FirstLead + lead, probability));
    if (!keepsMemberCourses) continue;
    courses[lead * nodeCount + order[node]] = f32(f64x2.extract_lane(probability, 0));
    courses[(leadCount + lead) * nodeCount + order[node]] = f32(f64x2.extract_lane(probability, 1));
  }
}

function addTotal(node: i32, which: i32, values: v128): void {
  const whole = f64x2.mul(f64x2.nearest(f64x2.mul(values, f64x2.splat(scale))), laneWeights);
  const at = node * (Total.FirstLead + leadCount) + which;
  totals[at] = totals[at] + f64x2.extract_lane(whole, 0) + f64x2.extract_lane(whole, 1);
}
