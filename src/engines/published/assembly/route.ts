import { Doubles, Ints, unset, Vectors } from '../../../base/assembly/arrays';
import { nodeRain, stepCount } from '../../assembly/rain';
import { enter, leave, stack, upstreamOf } from '../../assembly/stack';

// The arrays of PublishedPlan.
export let runoffGain = unset<Doubles>();
export let surfaceDecay = unset<Doubles>();
export let pipeDecay = unset<Doubles>();

// Per node of a block: the first step at which its flow peaks (in lanes 0 and 2), and the values then.
export let peakSteps = unset<Vectors>();
export let peakFlows = unset<Vectors>();
export let peakRunoffs = unset<Vectors>();

// For a course, a block is one node. Its peaks so far follow its last, and each lead time names one.
export let leadCount = 0;
export let leadSteps = unset<Ints>();
export let peakOfLead = unset<Ints>();

/** Routes a block of nodes. Blocks must come in order. */
export function routeBlock(first: i32, count: i32): void {
  const steps = stepCount;
  for (let i = 0; i < count; i++) {
    const node = first + i;
    const runoffs = inline.always(enter(node));
    const upstream = inline.always(upstreamOf(node));
    const intensity = inline.always(nodeRain(node, stack));

    const a = f64x2.splat(surfaceDecay[node]);
    const surfaceGain = f64x2.splat((1 - surfaceDecay[node]) * runoffGain[node]);
    const b = f64x2.splat(pipeDecay[node]);
    const pipeGain = f64x2.splat(1 - pipeDecay[node]);

    let ownRunoff = f64x2.splat(0);
    let flow = f64x2.splat(0);
    let peakFlow = f64x2.splat(0);
    let peakStep = i32x4.splat(0);
    for (let step = 0; step < steps; step++) {
      const runoff = f64x2.add(upstream[step], ownRunoff);
      runoffs[step] = runoff;
      peakStep = i32x4.max_s(peakStep, v128.and(f64x2.gt(flow, peakFlow), i32x4.splat(step)));
      peakFlow = f64x2.pmax(peakFlow, flow);
      ownRunoff = f64x2.add(f64x2.mul(a, ownRunoff), f64x2.mul(surfaceGain, intensity[step]));
      flow = f64x2.add(f64x2.mul(b, flow), f64x2.mul(pipeGain, runoff));
    }
    inline.always(notePeak(i, peakStep, peakFlow, runoffs));
    if (leadCount > 0) notePeaksSoFar(node, runoffs);
    inline.always(leave(node));
  }
}

function notePeak(i: i32, step: v128, flow: v128, runoffs: Vectors): void {
  peakSteps[i] = step;
  peakFlows[i] = flow;
  peakRunoffs[i] = f64x2.shuffle(
    runoffs[i32x4.extract_lane(step, 0)],
    runoffs[i32x4.extract_lane(step, 2)],
    0,
    3,
  );
}

function notePeaksSoFar(node: i32, runoffs: Vectors): void {
  const b = f64x2.splat(pipeDecay[node]);
  const pipeGain = f64x2.splat(1 - pipeDecay[node]);
  let flow = f64x2.splat(0);
  let peakFlow = f64x2.splat(0);
  let peakStep = i32x4.splat(0);
  for (let lead = 0, step = 0, last = 0; lead < leadCount; lead++) {
    for (; step <= min(leadSteps[lead], stepCount - 1); step++) {
      peakStep = i32x4.max_s(peakStep, v128.and(f64x2.gt(flow, peakFlow), i32x4.splat(step)));
      peakFlow = f64x2.pmax(peakFlow, flow);
      flow = f64x2.add(f64x2.mul(b, flow), f64x2.mul(pipeGain, runoffs[step]));
    }
    if (last == 0 || v128.any_true(f64x2.ne(peakFlow, peakFlows[last])))
      inline.always(notePeak(++last, peakStep, peakFlow, runoffs));
    peakOfLead[lead] = last;
  }
}
