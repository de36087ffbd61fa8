import type { Model } from '../../src/model/model.js';
import {
  NO_NODE,
  type NodeTable,
  PAVED_RUNOFF_COEFFICIENT,
  statusCode,
} from '../../src/network/node-table.js';
import { routingOrder } from '../../src/network/routing-order.js';
import type { RainEnsemble } from '../../src/rain/ensemble.js';
import type { Random } from '../../src/statistics/random.js';

interface SyntheticSize {
  nodes: number;
  nodesPerOutfall: number;
  columns: number;
  steps: number;
  members: number;
}

/** Random sewer-like trees: mostly runs of pipe, with a confluence at about every fourth node. */
function syntheticTable({ nodes, nodesPerOutfall }: SyntheticSize, random: Random): NodeTable {
  const column = (value: (row: number) => number): Float64Array =>
    new Float64Array(nodes).map((_, row) => value(row));
  const outfall = new Int32Array(nodes).map((_, row) => row - (row % nodesPerOutfall));
  const downstream = outfall.map((root, row) => {
    if (row === root) return NO_NODE;
    return random.next() < 0.75 ? row - 1 : Math.floor(random.between(root, row));
  });

  const runoffAreaM2 = column(() => (random.next() < 0.15 ? 0 : random.between(100, 2000)));
  const upstreamAreaM2 = runoffAreaM2.slice();
  const travelTimeMin = new Float64Array(nodes);
  for (let row = nodes - 1; row >= 0; row--) {
    const next = downstream[row];
    if (next === NO_NODE) continue;
    upstreamAreaM2[next] += upstreamAreaM2[row];
    travelTimeMin[next] = Math.max(travelTimeMin[next], travelTimeMin[row] + 0.7);
  }
  return {
    ids: Array.from({ length: nodes }, (_, row) => `n${row}`),
    x: column((row) => 40 * (row % 1000)),
    y: column((row) => 40 * Math.floor(row / 1000)),
    downstream,
    outfall,
    order: routingOrder(downstream),
    status: downstream.map((next, row) =>
      statusCode(
        next === NO_NODE ? 'outfall' : upstreamAreaM2[row] > 0 ? 'predicted' : 'no-runoff',
      ),
    ),
    runoffAreaM2,
    runoffCoefficient: column(() => PAVED_RUNOFF_COEFFICIENT),
    surfaceSlope: column(() => random.between(0, 0.03)),
    upstreamAreaM2,
    concentrationTimeMin: travelTimeMin.map((timeMin) => 5 * (Math.floor(timeMin / 5) + 1)),
    capacityM3PerS: upstreamAreaM2.map((areaM2) => 1e-5 * (areaM2 + 100) * random.between(0.5, 2)),
    depthM: column(() => random.between(1, 4.5)),
  };
}

/** A model in which every term counts, with its nodes spread evenly over the rain columns. */
export function syntheticModel(size: SyntheticSize, random: Random): Model {
  const zones = Array.from({ length: size.columns }, (_, column) => `cell${column}`);
  return {
    name: 'synthetic',
    conventions: 'draincast',
    isPartial: false,
    routingStepS: 300,
    returnPeriods: 'belgium',
    isCalibrated: true,
    method: 'bottom-up',
    coefficients: {
      intercept: -2.5,
      categoryOffsets: [0],
      terms: {
        NS: { coefficient: 0.6, lambda: 0.65 },
        PS: { coefficient: 1.1, lambda: 0.06 },
        OT: { coefficient: 0.4, lambda: 0.14 },
        d: { coefficient: -1, lambda: -0.1 },
      },
    },
    table: syntheticTable(size, random),
    rainZones: Array.from(
      { length: size.nodes },
      (_, row) => zones[Math.floor((row * size.columns) / size.nodes)],
    ),
  };
}

/** The same for the adaptive method, with thresholds that the showers sometimes reach. */
export function syntheticAdaptiveModel(size: SyntheticSize, random: Random): Model {
  const column = (least: number, most: number): Float64Array =>
    new Float64Array(size.nodes).map(() => random.between(least, most));
  return {
    ...syntheticModel(size, random),
    method: 'adaptive',
    coefficients: { spread: 2, burstShare: 0.4, areaShare: 0.3, lambda: -0.3 },
    responseTimeMin: column(5, 120),
    thresholdMmPerH: column(10, 60),
    slope: column(3, 20),
    thresholdError: column(0.02, 0.3),
    seenLoadMmPerH: column(20, 60),
  };
}

/** A shower of its own in every column and member. */
export function syntheticRain(
  { columns, steps, members }: SyntheticSize,
  random: Random,
): RainEnsemble {
  const shower = (): Float64Array => {
    const intensityMmPerH = new Float64Array(columns * steps);
    for (let column = 0; column < columns; column++) {
      const [peakMmPerH, peakStep] = [random.between(5, 90), random.between(0, steps)];
      for (let step = 0; step < steps; step++) {
        intensityMmPerH[column * steps + step] =
          peakMmPerH * Math.exp(-(((step - peakStep) / 4) ** 2)) * random.between(0.8, 1.2);
      }
    }
    return intensityMmPerH;
  };
  return {
    startMs: 0,
    stepS: 300,
    stepCount: steps,
    columns: Array.from({ length: columns }, (_, column) => `cell${column}`),
    members: Array.from({ length: members }, (_, i) => ({
      id: String(i + 1),
      intensityMmPerH: shower(),
    })),
  };
}
