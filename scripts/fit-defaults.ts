// Fits models/default.json on the calibration storms of the four simulated networks.
import { join } from 'node:path';
import { writeAtomically } from '../src/base/atomic.js';
import { fitDefaults, loadSimulated, SIMULATED } from './lib/simulated.js';

const defaults = fitDefaults(await Promise.all(SIMULATED.map(loadSimulated)));
const fittedOn =
  'Bellinge, Niagara Falls, Korte Woerden and Eindhoven, with flooding simulated by EPA SWMM';
const path = join(import.meta.dirname, '..', 'models', 'default.json');
writeAtomically([[path, `${JSON.stringify({ fittedOn, ...defaults }, null, 2)}\n`]]);
console.log(defaults);
