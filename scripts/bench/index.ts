// The figures of docs/performance.md. Arguments: the parts to run; by default all.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchCity } from './city.js';
import { benchGrowth, benchHydraulic } from './growth.js';
import { benchHistory } from './history.js';
import { benchKernel, benchLarge } from './kernel.js';
import { runNode } from './measure.js';
import { benchRadar } from './radar.js';
import { benchAgainstSwmm } from './swmm.js';
import { benchSoak, benchWatch } from './watch.js';

function benchStudies(): void {
  console.log('Network studies, with the graph loaded');
  for (const shape of ['town', 'chain'])
    process.stdout.write(
      runNode(['--import', 'tsx', join(import.meta.dirname, 'studies.ts'), shape]).stdout,
    );
}

const PARTS: Record<string, (scratch: string) => void | Promise<void>> = {
  city: benchCity,
  hydraulic: benchHydraulic,
  growth: benchGrowth,
  swmm: benchAgainstSwmm,
  radar: benchRadar,
  watch: benchWatch,
  soak: benchSoak,
  kernel: benchKernel,
  large: benchLarge,
  studies: benchStudies,
  history: benchHistory,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!names.every((name) => name in PARTS))
  throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of names) {
  const scratch = mkdtempSync(join(tmpdir(), 'draincast-bench-'));
  try {
    await PARTS[name](scratch);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
