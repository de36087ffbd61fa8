// One measurement in a process of its own, so that its peak memory is its own.
// Arguments: nodes, steps, members, threads, kernel, method.
import type { KernelName } from '../../src/engines/engine.js';
import { predict } from '../../src/nowcast/nowcast.js';
import { Random } from '../../src/statistics/random.js';
import { syntheticAdaptiveModel, syntheticModel, syntheticRain } from '../lib/synthetic.js';

const [nodes, steps, members, threads] = process.argv.slice(2).map(Number);
const size = { nodes, steps, members, nodesPerOutfall: 2000, columns: 1000 };
const random = new Random(1);
const [kernel, method] = process.argv.slice(6) as [KernelName, string];
const model = (method === 'adaptive' ? syntheticAdaptiveModel : syntheticModel)(size, random);
const rain = syntheticRain(size, random);

const startMs = performance.now();
const forecast = await predict(model, rain, { threads, kernel });
const seconds = (performance.now() - startMs) / 1000;
const peakMb = process.resourceUsage().maxRSS / 1000;

const checksum = forecast.probabilities(String(members)).reduce((total, p) => total + (p || 0), 0);
console.log(JSON.stringify({ seconds, peakMb, checksum }));
