import { checkChoice } from '../base/errors.js';
import { type Warn, type Warned, Warnings } from '../base/warnings.js';
import { engineOf, type Method, METHODS } from '../engines/methods.js';
import type { Model, ModelBase } from '../model/model.js';
import { loadModel } from '../model/store/load.js';
import { saveModel } from '../model/store/save.js';
import { withMethod } from '../model/with-method.js';
import type { StormOptions } from '../nowcast/storms.js';
import { calibrateAdaptiveIfBetter } from './adaptive.js';
import { checkRecords, checkThresholds } from './checks.js';
import { type Fitted, type HeldOutLogits, scoreLogits } from './cross-validation.js';
import { type EventOptions, readEvents, type RecordedStorm } from './events/read.js';
import { calibrateHydraulic } from './hydraulic.js';
import { calibratePublished } from './published.js';
import type { Evaluation } from './scoring.js';

/** The method is by default `hydraulic` for a model that has it, and else `adaptive`. */
export type CalibrateOptions = EventOptions;

export interface CalibrationResult extends Warned {
  method: Method;
  storms: string[];
  /** The scores of each storm under a fit that left it out. There are none for a single storm. */
  crossValidation?: Evaluation;
  /** Those of the model as it was built, to compare them with. */
  uncalibrated?: Evaluation;
}

type Fit = (
  base: ModelBase,
  storms: RecordedStorm[],
  options: StormOptions,
  warn: Warn,
) => Fitted | Promise<Fitted>;

const FITS: Record<Method, Fit> = {
  hydraulic: calibrateHydraulic,
  adaptive: calibrateAdaptiveIfBetter,
  'bottom-up': (base, storms, { onProgress = () => {} }) =>
    calibratePublished(base, 'bottom-up', storms, onProgress),
  'top-down': (base, storms, { onProgress = () => {} }) =>
    calibratePublished(base, 'top-down', storms, onProgress),
};

/** Fits the model of a run folder to the storms and flood records of an events folder. */
export async function calibrate(
  root: string,
  events: string,
  options: CalibrateOptions = {},
): Promise<CalibrationResult> {
  if (options.method !== undefined) checkChoice('method', options.method, METHODS);
  const warnings = new Warnings();
  const { warn } = warnings;
  const stored = loadModel(root);
  const { method = stored.method === 'hydraulic' ? 'hydraulic' : 'adaptive' } = options;
  const base = withoutRegression(
    method === 'hydraulic' ? await withMethod(root, stored, method, warn) : stored,
  );
  const storms = await readEvents(base, root, events, options, warnings);
  checkRecords(base, storms, events, warn);

  const { model, heldOut, uncalibrated } = await FITS[method](base, storms, options, warn);
  checkThresholds(model, events, warn);
  if (base.stored && stored.isCalibrated)
    warn(
      `${root}: the calibration that this replaces stays as model/model.previous.json; rename it to model.json to go back`,
      { code: 'modelReplaced' },
    );
  if (!base.stored)
    warn(
      `${root}: the new model goes before HybridUrb's pickles, which stay; delete model/model.json to go back`,
      { code: 'modelReplaced' },
    );
  const calibratedOn = storms.map(({ event }) => event);
  saveModel(root, { ...model, isCalibrated: true, calibratedOn }, { replaces: 'own' });
  const scored = (logits?: HeldOutLogits): Evaluation | undefined =>
    logits?.length ? scoreLogits(logits, storms) : undefined;
  return {
    method,
    storms: calibratedOn,
    crossValidation: scored(heldOut),
    uncalibrated: scored(uncalibrated),
    ...warnings.result,
  };
}

/** What a calibration starts from. New coefficients have no need of HybridUrb's conventions. */
function withoutRegression(model: Model): ModelBase {
  const none = Object.keys(engineOf(model).columns).map((key) => [key, undefined] as const);
  return { ...model, ...Object.fromEntries(none), conventions: 'draincast' };
}
