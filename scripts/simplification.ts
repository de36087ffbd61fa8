// Runs full and simplified models in EPA SWMM, whose path is in DRAINCAST_SWMM, and prints the table of docs/simplify.md.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { leastBy, sum } from '../src/base/numbers.js';
import { build, loadModel, NetworkModel } from '../src/index.js';
import { networkOf } from '../src/network/graph.js';
import { swmmInput } from '../src/swmm/write/inp.js';
import { sourceOf, stormsOf } from './lib/simulated.js';

const NETWORKS = ['bellinge', 'niagara-falls'];
const SHARES = [1, 0.75, 0.5, 0.25, 0.1];

const swmm = process.env.DRAINCAST_SWMM;
if (!swmm) throw new Error("Set DRAINCAST_SWMM to the path of EPA SWMM's runswmm");
const scratch = mkdtempSync(join(tmpdir(), 'draincast-simplification-'));

function runSwmm(input: string): { outfallM3: number; floodM3: number; seconds: number } {
  const [inp, rpt] = [join(scratch, 'run.inp'), join(scratch, 'run.rpt')];
  writeFileSync(inp, input);
  const startMs = performance.now();
  execFileSync(swmm!, [inp, rpt], { stdio: 'ignore' });
  const seconds = (performance.now() - startMs) / 1000;
  const report = readFileSync(rpt, 'utf8');
  if (report.includes('ERROR')) throw new Error(report);
  const volumeM3 = (label: string): number =>
    1000 * Number(new RegExp(`${label} \\.+ +\\S+ +(\\S+)`).exec(report)![1]);
  return { outfallM3: volumeM3('External Outflow'), floodM3: volumeM3('Flooding Loss'), seconds };
}

const against = (value: number, full: number): string =>
  `${value.toFixed(0)} (${(100 * (value / full - 1)).toFixed(1)}%)`;

try {
  console.log(
    '| Network, storm | Nodes | Outfall volume (m³) | Flood volume (m³) | SWMM time (s) |',
  );
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : NETWORKS) {
    const root = join(scratch, name);
    await build(sourceOf(name), root);
    const storms = await stormsOf({ set: 'simulated', name, model: loadModel(root) }, 'validation');
    const { event, rain } = leastBy(
      storms,
      (storm) => -sum(storm.rain.members[0].intensityMmPerH),
    )!;
    const options = {
      rain: { stepS: rain.stepS, intensityMmPerH: rain.members[0].intensityMmPerH },
    };
    const study = NetworkModel.read(root);
    let full: ReturnType<typeof runSwmm> | undefined;
    for (const keep of SHARES) {
      const { graph } = study.simplify({ keep }).model;
      const run = runSwmm(swmmInput(networkOf(graph), () => {}, options));
      full ??= run;
      const cells = [
        `${name}, ${event}`,
        graph.order,
        against(run.outfallM3, full.outfallM3),
        against(run.floodM3, full.floodM3),
        run.seconds.toFixed(1),
      ];
      console.log(`| ${cells.join(' | ')} |`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
