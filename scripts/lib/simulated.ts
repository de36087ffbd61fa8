import { Warnings } from '../../src/base/warnings.js';
import { readEvents, type RecordedStorm } from '../../src/calibration/events/read.js';
import { fitPooled, type PooledCases } from '../../src/calibration/pooled-fit.js';
import { StormLoads } from '../../src/calibration/storm-loads.js';
import { compileModel } from '../../src/model/compile-model.js';
import { DEFAULT_SHAPE, type Defaults, expectedResponse } from '../../src/model/defaults.js';
import type { Model, ModelBase } from '../../src/model/model.js';
import { prepareNetwork } from '../../src/model/prepare-network.js';
import { UNKNOWN } from '../../src/network/flood-record.js';
import { isPredicted } from '../../src/network/node-table.js';
import { runStorms, type StormResult } from '../../src/nowcast/storms.js';
import { fitRegression } from './fit-regression.js';
import { referenceData } from './reference-data.js';

export const SIMULATED = ['bellinge', 'niagara-falls', 'korte-woerden', 'eindhoven'];
export const RADAR = [
  'bellinge',
  'eindhoven',
  'mill-creek',
  'niagara-falls',
  'norfolk',
  'north-vancouver',
];

/** Under uniform rain, or under radar storms and tides. */
export type DataSet = 'simulated' | 'radar-floods';

export interface SimulatedNetwork {
  set: DataSet;
  name: string;
  model: Model & { method: 'hydraulic' };
  calibration: RecordedStorm[];
  /** The solver's, on the calibration storms. */
  results: StormResult[];
}

export const ignore = (): void => {};

export function sourceOf(name: string, set: DataSet = 'simulated'): string {
  return referenceData(
    name === 'korte-woerden'
      ? 'dflowfm/models/korte-woerden/dimr_config.xml'
      : `${set}/${name}/network.inp`,
  );
}

export function zonesOf(name: string, set: DataSet): string | undefined {
  return set === 'radar-floods' ? referenceData(`${set}/${name}/zones.geojson`) : undefined;
}

export function stormsOf(
  { set, name, model }: { set: DataSet; name: string; model: Model },
  part: 'calibration' | 'validation',
): Promise<RecordedStorm[]> {
  const folder = referenceData(`${set}/${name}/${part}`);
  return readEvents(model, folder, folder, { zones: zonesOf(name, set) }, new Warnings());
}

export async function loadAllSimulated(): Promise<SimulatedNetwork[]> {
  const networks: SimulatedNetwork[] = [];
  for (const [set, names] of [
    ['simulated', SIMULATED],
    ['radar-floods', RADAR],
  ] as const)
    for (const name of names) {
      const model = compileModel(await prepareNetwork(sourceOf(name, set), {}, ignore), {}, ignore)
        .model as SimulatedNetwork['model'];
      const calibration = await stormsOf({ set, name, model }, 'calibration');
      const results = await runStorms(model, calibration, { keepsPredictors: true }, ignore);
      networks.push({ set, name, model, calibration, results });
    }
  return networks;
}

/** Fits the default coefficients on the calibration storms of some networks. */
export function fitDefaults(networks: SimulatedNetwork[]): Defaults {
  const fit = (strip: (model: Model) => ModelBase): Defaults['withHydraulics'] => {
    const cases: PooledCases = { ratios: [], slopes: [], outcomes: [] };
    for (const { model, calibration } of networks.filter(({ set }) => set === 'simulated'))
      addCases(cases, strip(model), calibration);
    const { intercept, slope, lambda } = fitPooled(cases);
    return { intercept: Number(intercept.toFixed(4)), slope: Number(slope.toFixed(4)), lambda };
  };
  return {
    withHydraulics: fit((model) => model),
    withoutHydraulics: fit((model) => ({ ...model, criticalBurstMmPerH: undefined })),
    hydraulic: fitRegression(networks),
  };
}

function addCases(cases: PooledCases, model: ModelBase, storms: RecordedStorm[]): void {
  const loads = new StormLoads(model, storms, DEFAULT_SHAPE);
  const { rung, level } = expectedResponse(model, DEFAULT_SHAPE);
  storms.forEach(({ record }, storm) =>
    model.table.order.forEach((row, place) => {
      if (record.flooded[row] === UNKNOWN || !isPredicted(model.table, row)) return;
      cases.ratios.push(Math.exp(loads.level(storm, place, rung[row]) - level[row]));
      cases.slopes.push(1);
      cases.outcomes.push(record.flooded[row]);
    }),
  );
}
