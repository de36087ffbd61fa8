import {
  hasRain,
  mixRain,
  type RainWeights,
  RainWeightsBuilder,
} from '../rainfall/rain-weights.js';
import { trailingMean } from '../rainfall/resample.js';
import { type RainClimate, returnPeriodCurve } from '../statistics/return-period.js';
import { NO_NODE, type NodeTable } from './node-table.js';
import type { RoutingGrid } from './routing-plan.js';

/** The drainage areas of a network, one per outfall, and how their mean rain is found. */
export interface OutfallAreas {
  /** Per node, in routing order. Nodes without an outfall share an area. */
  areaOf: Int32Array;
  /** Per area: the plain mean over its nodes that have rain. */
  rainWeights: RainWeights;
  /** Per area: the outfall's concentration time. */
  windowSteps: number[];
  stepS: number;
  climate: RainClimate;
}

export function planOutfallAreas(
  table: NodeTable,
  rainByRow: RainWeights,
  { stepS }: RoutingGrid,
  climate: RainClimate,
): OutfallAreas {
  const { offsets, columns, weights } = rainByRow;
  const areas = new Map<number, { index: number; nodes: number; totals: Map<number, number> }>();
  const areaOf = table.order.map((row) => {
    const outfall = table.outfall[row];
    if (!areas.has(outfall)) areas.set(outfall, { index: areas.size, nodes: 0, totals: new Map() });
    const area = areas.get(outfall)!;
    if (hasRain(rainByRow, row)) area.nodes++;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      area.totals.set(columns[entry], (area.totals.get(columns[entry]) ?? 0) + weights[entry]);
    }
    return area.index;
  });

  const builder = new RainWeightsBuilder();
  for (const { nodes, totals } of areas.values()) {
    for (const [column, total] of totals) builder.add(column, total / nodes);
    builder.endPlace();
  }
  const windowSteps = [...areas.keys()].map((outfall) => {
    const timeMin = outfall === NO_NODE ? 0 : table.concentrationTimeMin[outfall];
    return Math.round((60 * timeMin) / stepS) || 1;
  });
  return { areaOf, rainWeights: builder.build(), windowSteps, stepS, climate };
}

/** The return period of each area's mean rain over its window: `[area * stepCount + step]`. */
export function outfallReturnPeriods(
  { rainWeights, windowSteps, stepS, climate }: OutfallAreas,
  rainMmPerH: Float64Array,
  stepCount: number,
): Float64Array {
  const years = new Float64Array(windowSteps.length * stepCount);
  const meanRain = new Float64Array(stepCount);
  windowSteps.forEach((window, area) => {
    mixRain(rainWeights, area, rainMmPerH, meanRain);
    const curve = returnPeriodCurve(climate, (window * stepS) / 60);
    const means = trailingMean(meanRain, window);
    for (let step = 0; step < stepCount; step++) {
      years[area * stepCount + step] = roundedReturnPeriod(curve(means[step]));
    }
  });
  return years;
}

/** As a predictor: to a tenth of a year, and 0.01 for rain that falls every month. */
export function roundedReturnPeriod(years: number): number {
  return years < 1 / 12 ? 0.01 : Math.round(10 * years) / 10;
}
