// What a page is given of the water itself: volumes, depths and levels.
import { clamp } from '../base/numbers.js';
import type { MemberResult } from '../engines/engine.js';
import { spreadOf } from '../engines/ensemble-statistics.js';
import type { HydraulicDetails } from '../engines/hydraulic/details.js';
import type { HydraulicArrays } from '../engines/hydraulic/score.js';
import type { Model } from '../model/model.js';
import { isPredicted, NO_NODE } from '../network/node-table.js';
import type { Forecast } from '../nowcast/forecast.js';
import { LEVEL_CURVES, type Levels, type Water } from './shared/data.js';
import { toHalfPercents } from './shared/scales.js';

/** A manhole that is not at risk still gets a chart if its median peak comes this near the street. */
const NEAR_STREET_M = 0.5;
/** With no depth beyond this, every change of depth fits in 16 bits too. */
const MOST_DEPTH_CM = 32_767;

/** The members' mean at each node, and 0 where there is no prediction. Only some methods give it. */
export function expectedVolumesM3(forecast: Forecast): Float32Array | undefined {
  const volumesM3 = forecast.detail('meanFloodVolumeM3');
  return (
    volumesM3 &&
    Float32Array.from(volumesM3, (volumeM3, node) =>
      isPredicted(forecast.model.table, node) ? volumeM3 || 0 : 0,
    )
  );
}

/** The manholes at risk or near the street, ascending. Of too many, those with the most water and the least room. */
export function nodesWithLevels(forecast: Forecast, mostNodes: number): Int32Array {
  const [volumesM3, freeboardsM] = [expectedVolumesM3(forecast), forecast.detail('freeboardM')];
  if (!volumesM3 || !freeboardsM) return new Int32Array();
  const { max } = forecast.statistics;
  return Int32Array.from(max.keys())
    .filter((node) => toHalfPercents(max[node]) > 0 || freeboardsM[node] < NEAR_STREET_M)
    .sort((a, b) => volumesM3[b] - volumesM3[a] || freeboardsM[a] - freeboardsM[b] || a - b)
    .slice(0, mostNodes)
    .sort();
}

export function waterOf(
  forecast: Forecast,
  levelNodes: Int32Array,
  leads: number[],
): Water | undefined {
  const volumesM3 = expectedVolumesM3(forecast);
  const { model, results } = forecast;
  if (model.method !== 'hydraulic' || !forecast.water || !volumesM3) return undefined;
  // Rounded values pack smaller.
  const rounded = (values: ArrayLike<number>, scale: number): Float32Array =>
    Float32Array.from(values, (value) => Math.round(scale * value) / scale);
  const detail = (key: keyof HydraulicDetails): ArrayLike<number> => forecast.detail(key)!;
  return {
    seriousM3: forecast.water.seriousM3,
    volumeM3: rounded(volumesM3, 100),
    volumeP10M3: rounded(detail('floodVolumeP10M3'), 100),
    volumeP90M3: rounded(detail('floodVolumeP90M3'), 100),
    seriousProbability: Uint8Array.from(detail('seriousProbability'), toHalfPercents),
    freeboardM: rounded(detail('freeboardM'), 100),
    streetDepthM: rounded(detail('streetDepthM'), 100),
    durationMin: rounded(detail('floodDurationMin'), 1),
    levels: levelsOf(model, results, levelNodes, leads),
  };
}

function levelsOf(
  model: Extract<Model, { method: 'hydraulic' }>,
  results: MemberResult[],
  nodes: Int32Array,
  leads: number[],
): Levels {
  const rowCount = model.table.ids.length;
  const { rows, floorsM } = model.flow.arrays;
  const floorByRowM = new Float32Array(rowCount);
  rows.forEach((row, node) => {
    if (row !== NO_NODE) floorByRowM[row] = floorsM[node];
  });
  const floorM = Float32Array.from(nodes, (node) => floorByRowM[node]);

  const risesCm = new Int16Array(nodes.length * LEVEL_CURVES.length * leads.length);
  const reachedCm = new Int16Array(nodes.length * LEVEL_CURVES.length);
  leads.forEach((lead, step) => {
    const spread = spreadOf(
      results.map(({ arrays }) => {
        const { levelsM } = arrays as HydraulicArrays;
        return floorM.map((_, i) => levelsM![lead * rowCount + nodes[i]]);
      }),
    );
    LEVEL_CURVES.forEach((name, k) => {
      for (let i = 0; i < nodes.length; i++) {
        const curve = i * LEVEL_CURVES.length + k;
        const depthCm = clamp(Math.round(100 * (spread[name][i] - floorM[i])), 0, MOST_DEPTH_CM);
        risesCm[curve * leads.length + step] = depthCm - reachedCm[curve];
        reachedCm[curve] = depthCm;
      }
    });
  });
  const streetM = Float32Array.from(nodes, (node) => model.streetLevelM?.[node] ?? NaN);
  return { nodes, floorM, streetM, risesCm };
}
