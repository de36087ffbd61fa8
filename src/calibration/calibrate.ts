import { checkChoice } from '../base/errors.js';
import { type Warned, Warnings } from '../base/warnings.js';
import { engineOf, type Method, METHODS } from '../engines/methods.js';
import type { Model, ModelBase } from '../model/model.js';
import { loadModel } from '../model/store/load.js';
import { saveModel } from '../model/store/save.js';
import { logistic } from '../statistics/logistic.js';
import { calibrateAdaptive } from './adaptive.js';
import { checkRecords, checkThresholds } from './checks.js';
import { type EventOptions, readEvents } from './events/read.js';
import { calibratePublished } from './published.js';
import { type Evaluation, scoreStorms } from './scoring.js';

export interface CalibrateOptions extends EventOptions {
  /** `adaptive` by default. */
  method?: Method;
}

export interface CalibrationResult extends Warned {
  method: Method;
  storms: string[];
  /** The scores of each storm under a fit that left it out. There are none for a single storm. */
  crossValidation?: Evaluation;
}

const FITS: Record<Method, typeof calibrateAdaptive> = {
  adaptive: calibrateAdaptive,
  'bottom-up': (base, storms, progress) => calibratePublished(base, 'bottom-up', storms, progress),
  'top-down': (base, storms, progress) => calibratePublished(base, 'top-down', storms, progress),
};

/** Fits the model of a run folder to the storms and flood records of an events folder. */
export async function calibrate(
  root: string,
  events: string,
  options: CalibrateOptions = {},
): Promise<CalibrationResult> {
  const { method = 'adaptive', onProgress = () => {} } = options;
  checkChoice('method', method, METHODS);
  const warnings = new Warnings();
  const { warn } = warnings;
  const base = withoutRegression(loadModel(root));
  const storms = await readEvents(base, root, events, options, warnings);
  checkRecords(base, storms, events, warn);

  const { model, heldOut } = FITS[method](base, storms, onProgress, warn);
  checkThresholds(model, events, warn);
  if (base.stored && base.isCalibrated)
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
  const probabilities = heldOut.map((logits) => logits.map(logistic));
  const crossValidation = heldOut.length > 0 ? scoreStorms(storms, probabilities) : undefined;
  return { method, storms: calibratedOn, crossValidation, ...warnings.result };
}

/** What a calibration starts from. New coefficients have no need of HybridUrb's conventions. */
function withoutRegression(model: Model): ModelBase {
  const none = Object.keys(engineOf(model).columns).map((key) => [key, undefined] as const);
  return { ...model, ...Object.fromEntries(none), conventions: 'draincast' };
}
