import { hasRain, type RainWeights, RainWeightsBuilder } from '../rainfall/rain-weights.js';
import {
  type RainClimate,
  type ReturnPeriodCurve,
  returnPeriodCurve,
} from '../statistics/return-period.js';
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

interface Area {
  index: number;
  rowsWithRain: number[];
}

export function planOutfallAreas(
  table: NodeTable,
  rainByRow: RainWeights,
  { stepS, columnCount }: RoutingGrid,
  climate: RainClimate,
): OutfallAreas {
  const { offsets, columns, weights } = rainByRow;
  const areas = new Map<number, Area>();
  const areaOf = new Int32Array(table.order.length);
  for (let place = 0; place < areaOf.length; place++) {
    const row = table.order[place];
    let area = areas.get(table.outfall[row]);
    if (!area) areas.set(table.outfall[row], (area = { index: areas.size, rowsWithRain: [] }));
    areaOf[place] = area.index;
    if (hasRain(rainByRow, row)) area.rowsWithRain.push(row);
  }

  const builder = new RainWeightsBuilder(areas.size);
  const totals = new Float64Array(columnCount);
  for (const { rowsWithRain } of areas.values()) {
    const used: number[] = [];
    for (let i = 0; i < rowsWithRain.length; i++) {
      for (let entry = offsets[rowsWithRain[i]]; entry < offsets[rowsWithRain[i] + 1]; entry++) {
        if (totals[columns[entry]] === 0 && weights[entry] > 0) used.push(columns[entry]);
        totals[columns[entry]] += weights[entry];
      }
    }
    for (const column of used) {
      builder.add(column, totals[column] / rowsWithRain.length);
      totals[column] = 0;
    }
    builder.endPlace();
  }
  const windowSteps = [...areas.keys()].map((outfall) => {
    const timeMin = outfall === NO_NODE ? 0 : table.concentrationTimeMin[outfall];
    return Math.round((60 * timeMin) / stepS) || 1;
  });
  return { areaOf, rainWeights: builder.build(), windowSteps, stepS, climate };
}

/** Per area: the predictor OT for a mean intensity over its window. */
export function outfallCurves({ windowSteps, stepS, climate }: OutfallAreas): ReturnPeriodCurve[] {
  return windowSteps.map((window) => {
    const curve = returnPeriodCurve(climate, (window * stepS) / 60);
    return (intensityMmPerH) => roundedReturnPeriod(curve(intensityMmPerH));
  });
}

/** As a predictor: to a tenth of a year, and 0.01 for rain that falls every month. */
export function roundedReturnPeriod(years: number): number {
  return years < 1 / 12 ? 0.01 : Math.round(10 * years) / 10;
}
