import {
  counted,
  InputError,
  type Progress,
  quoted,
  type Warn,
  Warnings,
} from '../formats/errors.js';
import { DRY, FLOODED, UNKNOWN } from '../network/flood-record.js';
import { isPredicted } from '../engine/node-table.js';
import { logistic } from '../statistics/logistic.js';
import { calibrateAdaptive } from './calibration/adaptive.js';
import { LEAST_STORMS_TO_TUNE } from './calibration/cross-validation.js';
import { type Evaluation, scoreStorms } from './calibration/evaluation.js';
import { calibratePublished } from './calibration/published.js';
import { type EventOptions, readEvents, type RecordedStorm } from './calibration/storms.js';
import { type Method, METHODS, type Model, type ModelBase } from './model.js';
import { loadModel } from './store/load.js';
import { saveModel } from './store/save.js';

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
  if (!METHODS.includes(method))
    throw new InputError(`The method ${quoted(method)} is unknown; use ${METHODS.join(', ')}`);
  const { warn, messages } = new Warnings();
  const base = withoutRegression(loadModel(root));
  const storms = await readEvents(base, root, events, options, warn);
  checkRecords(base, storms, events, warn);

  const { model, heldOut } =
    method === 'adaptive'
      ? calibrateAdaptive(base, storms, onProgress, warn)
      : calibratePublished(base, method, storms, onProgress);
  const calibratedOn = storms.map(({ event }) => event);
  saveModel(root, { ...model, isCalibrated: true, calibratedOn }, 'keep');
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

function checkRecords(
  { table }: ModelBase,
  storms: RecordedStorm[],
  folder: string,
  warn: Warn,
): void {
  const hasAny = (state: number): boolean =>
    storms.some(({ record }) => record.flooded.includes(state));
  if (!hasAny(FLOODED))
    warn(
      `${folder}: no node floods in any storm, so the model learns only what they all withstand`,
    );
  if (!hasAny(DRY))
    warn(
      `${folder}: no node is recorded as dry. A node that a record leaves out is unknown, so list the dry ones too`,
    );
  const unseen = table.ids.filter(
    (_, row) =>
      isPredicted(table, row) && storms.every(({ record }) => record.flooded[row] === UNKNOWN),
  );
  if (unseen.length > 0)
    warn(`No record covers ${counted(unseen.length, 'node')}, which will follow their neighbours`);
  if (storms.length < LEAST_STORMS_TO_TUNE) {
    warn(
      `With ${counted(storms.length, 'storm')}, the default settings are kept: tuning them takes ${LEAST_STORMS_TO_TUNE}`,
    );
  }
}
