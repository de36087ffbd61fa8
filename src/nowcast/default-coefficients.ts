import defaults from '../../models/default.json' with { type: 'json' };
import type { BottomUpCoefficients } from '../engine/bottom-up.js';

/** For a model that has not been calibrated; fitted by `npm run fit-defaults`. */
export const DEFAULT_COEFFICIENTS: BottomUpCoefficients = defaults.coefficients;
