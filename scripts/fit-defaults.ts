// Fits models/default.json on the calibration storms of the simulated networks.
import { join } from 'node:path';
import { writeAtomically } from '../src/base/atomic.js';
import { fitDefaults, loadAllSimulated } from './lib/simulated.js';

const defaults = fitDefaults(await loadAllSimulated());
const fittedOn =
  'Bellinge, Niagara Falls, Korte Woerden and Eindhoven, and for the hydraulic method also Mill Creek, Norfolk and North Vancouver, with flooding simulated by EPA SWMM';
const path = join(import.meta.dirname, '..', 'models', 'default.json');
writeAtomically([[path, `${JSON.stringify({ fittedOn, ...defaults }, null, 2)}\n`]]);
console.dir(defaults, { depth: null });
