import { checkChoice, inputError } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import { warnOfMeanLevels } from '../engines/adaptive/critical-rain.js';
import { type Method, METHODS } from '../engines/methods.js';
import { asHydraulic, uncalibrated } from './defaults.js';
import type { Model } from './model.js';

/** A stored model under another method than its own, for one run or as the start of a calibration. */
export async function withMethod(
  root: string,
  model: Model,
  method: Method | undefined,
  warn: Warn,
): Promise<Model> {
  if (method === undefined || checkChoice('method', method, METHODS) === model.method) return model;
  if (method === 'hydraulic') {
    const { compileStoredFlow } = await import('./stored-flow.js');
    return asHydraulic(model, compileStoredFlow(root, model, warn));
  }
  if (method !== 'adaptive')
    throw inputError(root).badOption(
      `has no coefficients for the ${method} method; calibrate it with --method ${method}`,
    );
  if (model.method !== 'hydraulic') return uncalibrated(model);
  // A hydraulic model holds an adaptive one, and its calibration fits both.
  warnOfMeanLevels(model.flow, warn);
  return { ...model, method };
}
