// Measures the figures of docs/accuracy.md, and prints them as its tables.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { evaluateStorms } from '../src/calibration/evaluate.js';
import { METHODS } from '../src/engines/methods.js';
import { build, calibrate, evaluate } from '../src/index.js';
import { uncalibrated } from '../src/model/defaults.js';
import { runStorms } from '../src/nowcast/storms.js';
import { referenceData } from './lib/reference-data.js';
import { fitDefaults, loadSimulated, SIMULATED, sourceOf, stormsOf } from './lib/simulated.js';

type Result = ReturnType<typeof evaluateStorms>;

const CITY_SETS = {
  gent: [['validation', 'gauge']],
  antwerp: [
    ['validation', 'gauge'],
    ['validation-radar', 'radar'],
  ],
};

const printRow = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

function scoreCells({ meanF1, pooled }: Result): string[] {
  return [
    meanF1!.toFixed(3),
    pooled.f1!.toFixed(3),
    pooled.averagePrecision!.toFixed(3),
    pooled.brier!.toFixed(4),
  ];
}

function timingCells({ timing }: Result): string[] {
  return timing
    ? [timing.medianAbsoluteErrorMin, timing.meanAbsoluteErrorMin, timing.meanErrorMin].map(
        (value) => value.toFixed(1),
      )
    : [];
}

async function scoreCities(scratch: string): Promise<void> {
  printRow('Set', 'Method', 'Mean F1', 'Pooled F1', 'Average precision', 'Brier');
  for (const [city, sets] of Object.entries(CITY_SETS)) {
    const [folder, root] = [referenceData(`cities/${city}`), join(scratch, city)];
    const zonesOf = (kind: string): string => join(folder, `${kind}-zones.geojson`);
    await build(folder, root);
    for (const method of METHODS) {
      await calibrate(root, join(folder, 'calibration'), { method, zones: zonesOf('gauge') });
      for (const [set, kind] of sets)
        printRow(
          `${city} ${set}`,
          method,
          ...scoreCells(await evaluate(root, join(folder, set), { zones: zonesOf(kind) })),
        );
    }
  }
}

async function scoreSimulated(scratch: string): Promise<void> {
  printRow(
    'Network',
    'Model',
    'Mean F1',
    'Pooled F1',
    'Average precision',
    'Brier',
    'Timing: median',
    'mean',
    'bias',
  );
  const networks = await Promise.all(SIMULATED.map(loadSimulated));
  for (const { name, model } of networks) {
    const [folder, root] = [referenceData(`simulated/${name}`), join(scratch, name)];
    const defaults = fitDefaults(networks.filter((other) => other.name !== name));
    const [plain, storms] = [
      uncalibrated(model, defaults),
      await stormsOf(name, model, 'validation'),
    ];
    const before = evaluateStorms(plain, storms, await runStorms(plain, storms));
    printRow(name, 'uncalibrated', ...scoreCells(before), ...timingCells(before));

    await build(sourceOf(name), root);
    for (const method of ['adaptive', 'bottom-up'] as const) {
      await calibrate(root, join(folder, 'calibration'), { method });
      const after = await evaluate(root, join(folder, 'validation'));
      printRow(name, method, ...scoreCells(after), ...timingCells(after));
    }
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'draincast-accuracy-'));
try {
  await scoreCities(scratch);
  console.log();
  await scoreSimulated(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
