import { intAt, splatAt, storeLanes } from './arrays';

/**
 * Routes two members at once, one in each lane, and finds every node's peak. The arrays are those
 * of RoutingPlan and Peaks; a series is `stepCount` vectors.
 *
 * Nodes come in depth-first order, so the hydrographs still to be joined form a stack. It is at
 * most log2(nodes) deep and stays in the processor's cache, whatever the network's size.
 */
export function routePair(
  nodeCount: i32,
  stepCount: i32,
  isLeaf: usize,
  isTributary: usize,
  isRoot: usize,
  runoffGain: usize,
  surfaceDecay: usize,
  pipeDecay: usize,
  rainOffsets: usize,
  rainColumns: usize,
  rainWeights: usize,
  rain: usize,
  scratch: usize,
  peakFlows: usize,
  peakRunoffs: usize,
  peakSteps: usize,
): void {
  const seriesBytes = usize(stepCount) << 4;
  const zeros = scratch;
  const mixture = scratch + seriesBytes;
  let top = mixture;
  memory.fill(zeros, 0, seriesBytes);

  for (let node = 0; node < nodeCount; node++) {
    let inflow = top;
    if (load<u8>(isLeaf + node)) {
      inflow = zeros;
      top += seriesBytes;
    }

    const first = intAt(rainOffsets, node);
    const end = intAt(rainOffsets, node + 1);
    let intensity = zeros;
    if (end - first == 1) {
      intensity = rain + usize(intAt(rainColumns, first)) * seriesBytes;
    } else if (end > first) {
      intensity = mixture;
      memory.fill(mixture, 0, seriesBytes);
      for (let entry = first; entry < end; entry++) {
        const column = rain + usize(intAt(rainColumns, entry)) * seriesBytes;
        addScaled(mixture, column, splatAt(rainWeights, entry), seriesBytes);
      }
    }

    const a = splatAt(surfaceDecay, node);
    const surfaceGain = f64x2.mul(f64x2.sub(f64x2.splat(1), a), splatAt(runoffGain, node));
    const b = splatAt(pipeDecay, node);
    const pipeGain = f64x2.sub(f64x2.splat(1), b);

    let ownRunoff = f64x2.splat(0);
    let flow = f64x2.splat(0);
    let peakFlow = f64x2.splat(0);
    let peakAt = i32x4.splat(0);
    for (let at: usize = 0; at < seriesBytes; at += 16) {
      const runoff = f64x2.add(v128.load(inflow + at), ownRunoff);
      v128.store(top + at, runoff);

      peakAt = i32x4.max_s(peakAt, v128.and(f64x2.gt(flow, peakFlow), i32x4.splat(i32(at))));
      peakFlow = f64x2.pmax(peakFlow, flow);

      ownRunoff = f64x2.add(
        f64x2.mul(a, ownRunoff),
        f64x2.mul(surfaceGain, v128.load(intensity + at)),
      );
      flow = f64x2.add(f64x2.mul(b, flow), f64x2.mul(pipeGain, runoff));
    }

    const at0 = i32x4.extract_lane(peakAt, 0);
    const at1 = i32x4.extract_lane(peakAt, 2);
    storeLanes(peakFlows, nodeCount, node, peakFlow);
    storeLanes(peakRunoffs, nodeCount, node, f64x2(load<f64>(top + at0), load<f64>(top + at1, 8)));
    store<u16>(peakSteps + (usize(node) << 1), at0 >> 4);
    store<u16>(peakSteps + (usize(nodeCount + node) << 1), at1 >> 4);

    // The first child leaves its hydrograph on the stack for its parent. Later ones join it.
    if (load<u8>(isTributary + node)) {
      addScaled(top - seriesBytes, top, f64x2.splat(1), seriesBytes);
      top -= seriesBytes;
    } else if (load<u8>(isRoot + node)) {
      top -= seriesBytes;
    }
  }
}

function addScaled(target: usize, source: usize, weight: v128, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const addition = f64x2.mul(weight, v128.load(source + at));
    v128.store(target + at, f64x2.add(v128.load(target + at), addition));
  }
}
