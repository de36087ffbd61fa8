import { checkChoice, type Progress, Warnings } from '../base/errors.js';
import { type Method, METHODS, type Model, type ModelBase } from '../model/model.js';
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
  onProgress?: Progress;
}

export interface CalibrationResult {
  method: Method;
  storms: string[];
  /** The scores of each storm under a fit that left it out. There are none for a single storm. */
  crossValidation?: Evaluation;
  warnings: string[];
}

/** Fits the model of a run folder to the storms and flood records of an events folder. */
export async function calibrate(
  root: string,
  events: string,
  options: CalibrateOptions = {},
): Promise<CalibrationResult> {
  const { method = 'adaptive', onProgress = () => {} } = options;
  checkChoice('method', method, METHODS);
  const { warn, messages } = new Warnings();
  const base = withoutRegression(loadModel(root));
  const storms = await readEvents(base, root, events, options, warn);
  checkRecords(base, storms, events, warn);

  const { model, heldOut } =
    method === 'adaptive'
      ? calibrateAdaptive(base, storms, onProgress, warn)
      : calibratePublished(base, method, storms, onProgress);
  checkThresholds(model, events, warn);
  if (base.stored && base.isCalibrated)
    warn(
      `${root}: the calibration that this replaces stays as model/model.previous.json; rename it to model.json to go back`,
    );
  if (!base.stored)
    warn(
      `${root}: the new model goes before HybridUrb's pickles, which stay; delete model/model.json to go back`,
    );
  const calibratedOn = storms.map(({ event }) => event);
  saveModel(root, { ...model, isCalibrated: true, calibratedOn }, { replaces: 'own' });
  const crossValidation =
    heldOut.length > 0
      ? scoreStorms(
          storms,
          heldOut.map((logits) => logits.map(logistic)),
        )
      : undefined;
  return { method, storms: calibratedOn, crossValidation, warnings: messages };
}

/** What a calibration starts from. New coefficients have no need of HybridUrb's conventions. */
function withoutRegression(model: Model): ModelBase {
  const none = {
    responseTimeMin: undefined,
    thresholdMmPerH: undefined,
    slope: undefined,
    thresholdError: undefined,
    seenLoadMmPerH: undefined,
  };
  return { ...model, ...none, categories: undefined, conventions: 'draincast' };
}
