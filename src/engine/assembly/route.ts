import { Doubles, unset, Vectors } from '../../formats/assembly/arrays';
import { nodeRain, stepCount } from './rain';
import { enter, leave, stack, upstreamOf } from './stack';

// The arrays of PublishedPlan.
export let runoffGain = unset<Doubles>();
export let surfaceDecay = unset<Doubles>();
export let pipeDecay = unset<Doubles>();

// Per node of a block: the first step at which its flow peaks (in lanes 0 and 2), and the values then.
export let peakSteps = unset<Vectors>();
export let peakFlows = unset<Vectors>();
export let peakRunoffs = unset<Vectors>();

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
    peakSteps[i] = peakStep;
    peakFlows[i] = peakFlow;
    peakRunoffs[i] = f64x2.shuffle(
      runoffs[i32x4.extract_lane(peakStep, 0)],
      runoffs[i32x4.extract_lane(peakStep, 2)],
      0,
      3,
    );

    inline.always(leave(node));
  }
}
