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
import { referenceData } from './reference-data.js';

export const SIMULATED = ['bellinge', 'niagara-falls', 'korte-woerden', 'eindhoven'];

interface SimulatedNetwork {
  name: string;
  model: Model;
  calibration: RecordedStorm[];
}

const ignore = (): void => {};

export function sourceOf(name: string): string {
  return referenceData(
    name === 'korte-woerden'
      ? 'dflowfm/models/korte-woerden/dimr_config.xml'
      : `simulated/${name}/network.inp`,
  );
}

export function stormsOf(
  name: string,
  model: Model,
  set: 'calibration' | 'validation',
): Promise<RecordedStorm[]> {
  const folder = referenceData(`simulated/${name}/${set}`);
  return readEvents(model, folder, folder, {}, new Warnings());
}

export async function loadSimulated(name: string): Promise<SimulatedNetwork> {
  const { model } = compileModel(await prepareNetwork(sourceOf(name), {}, ignore), {}, ignore);
  return { name, model, calibration: await stormsOf(name, model, 'calibration') };
}

/** Fits the default coefficients on the calibration storms of some networks. */
export function fitDefaults(networks: SimulatedNetwork[]): Defaults {
  const fit = (strip: (model: Model) => ModelBase): Defaults['withHydraulics'] => {
    const cases: PooledCases = { ratios: [], slopes: [], outcomes: [] };
    for (const { model, calibration } of networks) addCases(cases, strip(model), calibration);
    const { intercept, slope, lambda } = fitPooled(cases);
    return { intercept: Number(intercept.toFixed(4)), slope: Number(slope.toFixed(4)), lambda };
  };
  return {
    withHydraulics: fit((model) => model),
    withoutHydraulics: fit((model) => ({ ...model, criticalBurstMmPerH: undefined })),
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
