// What a hydraulic forecast adds to the files for FEWS, under the same names in netCDF and PI XML.
import type { OutletForecast } from '../engines/engine.js';
import { spreadOf } from '../engines/ensemble-statistics.js';
import type { Forecast } from '../nowcast/forecast.js';

export interface WaterSeries {
  /** The netCDF variable, and the PI parameter. */
  name: string;
  longName: string;
  units: string;
  decimals: number;
  /** Per time, a value per station. These are the last times: a figure for the whole run has only one. */
  values: Float32Array[];
}

const NODE_FIGURES = [
  ['floodVolumeM3', 'flood_volume', 'median flood volume', 'm3', 2],
  ['floodVolumeP10M3', 'flood_volume_p10', '10th percentile of the flood volume', 'm3', 2],
  ['floodVolumeP90M3', 'flood_volume_p90', '90th percentile of the flood volume', 'm3', 2],
  ['peakLevelM', 'peak_level', 'median peak water level', 'm', 3],
  ['freeboardM', 'freeboard', 'height of the street above the median peak level', 'm', 3],
  ['streetDepthM', 'street_depth', 'median peak depth of water on the street', 'm', 3],
  ['floodDurationMin', 'flood_duration', 'median duration of flooding', 'min', 1],
  ['seriousProbability', 'serious_probability', 'probability of a serious flood', '1', 4],
] as const;

const OUTLET_FIGURES = [
  ['volumeM3', 'volume', 'median net volume', 'm3', 2],
  ['peakFlowM3PerS', 'peak_flow', 'median peak flow', 'm3/s', 4],
] as const;

/** None for a method that does not follow the water. */
export function nodeSeries(forecast: Forecast): WaterSeries[] {
  if (!forecast.water) return [];
  const figures = NODE_FIGURES.map(([key, name, longName, units, decimals]) => ({
    ...{ name, longName, units, decimals },
    values: [Float32Array.from(forecast.detail(key)!)],
  }));
  const values = medianLevelsM(forecast);
  const level = { name: 'water_level', longName: 'median water level', units: 'm', decimals: 3 };
  return values ? [...figures, { ...level, values }] : figures;
}

/** A node and a weir may have the same id, so each kind has its own parameters. */
export function outletSeries({ water }: Forecast): { ids: string[]; series: WaterSeries[] }[] {
  const ofKind = (kind: OutletForecast['kind']): { ids: string[]; series: WaterSeries[] } => {
    const outlets = water?.outlets.filter((outlet) => outlet.kind === kind) ?? [];
    return {
      ids: outlets.map(({ id }) => id),
      series: OUTLET_FIGURES.map(([key, name, longName, units, decimals]) => ({
        name: `${kind}_${name}`,
        longName: `${longName} at the ${kind}`,
        ...{ units, decimals },
        values: [Float32Array.from(outlets, (outlet) => outlet[key])],
      })),
    };
  };
  return [ofKind('outfall'), ofKind('overflow')];
}

function medianLevelsM(forecast: Forecast): Float32Array[] | undefined {
  const byMember = forecast.results.flatMap(({ arrays }) => arrays?.levelsM ?? []);
  if (byMember.length === 0) return undefined;
  const peaksM = forecast.detail('peakLevelM')!;
  const count = peaksM.length;
  const { p50 } = spreadOf(byMember);
  // The solver leaves a zero at a node that it does not follow.
  return forecast.leadTimesMin.map((_, lead) =>
    p50
      .subarray(lead * count, (lead + 1) * count)
      .map((levelM, row) => (Number.isNaN(peaksM[row]) ? NaN : levelM)),
  );
}
