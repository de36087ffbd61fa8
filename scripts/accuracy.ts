// Measures the figures of docs/accuracy.md, and prints them as its tables.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sum, sumOf } from '../src/base/numbers.js';
import { evaluateStorms } from '../src/calibration/evaluate.js';
import { METHODS } from '../src/engines/methods.js';
import { build, calibrate, evaluate } from '../src/index.js';
import { asHydraulic, type Defaults, uncalibrated } from '../src/model/defaults.js';
import { loadModel } from '../src/model/store/load.js';
import { runStorms, type StormResult, worstChecks } from '../src/nowcast/storms.js';
import { CHAIN_FORECASTS, CHAIN_LEADS_MIN, scoreChain } from './lib/chain-scores.js';
import { RADAR_EVENTS } from './lib/radar-events.js';
import { scoreHours, scoreLeads } from './lib/rain-scores.js';
import { referenceData } from './lib/reference-data.js';
import {
  fitDefaults,
  ignore,
  loadAllSimulated,
  sourceOf,
  stormsOf,
  zonesOf,
} from './lib/simulated.js';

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
    const zonesFile = (kind: string): string => join(folder, `${kind}-zones.geojson`);
    await build(folder, root);
    for (const method of METHODS.filter((name) => name !== 'hydraulic')) {
      await calibrate(root, join(folder, 'calibration'), { method, zones: zonesFile('gauge') });
      for (const [set, kind] of sets)
        printRow(
          `${city} ${set}`,
          method,
          ...scoreCells(await evaluate(root, join(folder, set), { zones: zonesFile(kind) })),
        );
    }
  }
}

function waterCells({ water }: Result): string[] {
  return [water!.seriousF1, water!.volumeError, water!.levelErrorM].map((value) =>
    value!.toFixed(3),
  );
}

async function scoreSimulated(scratch: string): Promise<void> {
  const networks = await loadAllSimulated();
  const defaultsWithout = new Map<string, Defaults>();
  console.log(
    'Uniform rain: mean F1, pooled F1, average precision, Brier; time error: median, mean, bias',
  );
  console.log(
    'Radar: F1 of any flood, serious F1, volume error, level error; then the worst water balance, the worst unconverged share, and the change of volume at half the tolerance',
  );
  for (const network of networks) {
    const { set, name, model } = network;
    if (!defaultsWithout.has(name))
      defaultsWithout.set(name, fitDefaults(networks.filter((other) => other.name !== name)));
    const defaults = defaultsWithout.get(name)!;
    const print = (label: string, result: Result, ...others: string[]): void =>
      set === 'simulated'
        ? printRow(name, label, ...scoreCells(result), ...timingCells(result), ...others)
        : printRow(name, label, result.pooled.f1!.toFixed(3), ...waterCells(result), ...others);

    const storms = await stormsOf(network, 'validation');
    const adaptive = uncalibrated(model, defaults);
    const hydraulic = asHydraulic(adaptive, model.flow, defaults);
    const results = await runStorms(hydraulic, storms, {}, ignore);
    const finer = await runStorms(hydraulic, storms, { tolerance: 0.5 }, ignore);
    const totalM3 = (own: StormResult[]): number =>
      sumOf(own, ({ water }) => sum(water!.volumeM3.filter(Number.isFinite)));
    const checks = worstChecks([...results, ...network.results]);
    const shares = [
      checks.waterBalanceError!,
      checks.unconvergedShare!,
      totalM3(finer) / totalM3(results) - 1,
    ];
    print(
      'hydraulic, uncalibrated',
      evaluateStorms(hydraulic, storms, results),
      ...shares.map((share) => `${(100 * share).toPrecision(2)}%`),
    );
    if (set === 'simulated')
      print(
        'adaptive, uncalibrated',
        evaluateStorms(adaptive, storms, await runStorms(adaptive, storms, {}, ignore)),
      );

    const [folder, root] = [referenceData(`${set}/${name}`), join(scratch, `${set}-${name}`)];
    await build(sourceOf(name, set), root, { zones: zonesOf(name, set) });
    for (const method of set === 'simulated'
      ? (['hydraulic', 'adaptive', 'bottom-up'] as const)
      : (['hydraulic'] as const)) {
      await calibrate(root, join(folder, 'calibration'), { method });
      print(method, await evaluate(root, join(folder, 'validation')));
    }
  }
}

const UNSEEN_EVENTS = RADAR_EVENTS.filter(({ isSeen }) => !isSeen);

async function scoreRain(): Promise<void> {
  printRow('Event', 'Seen', 'CRPS (mm)', "Over STEPS'", 'Volume', 'Above', "STEPS' above");
  for (const event of RADAR_EVENTS) {
    const { crpsMm, volume, above } = await scoreHours(event);
    const cells = [crpsMm, crpsMm / event.steps.crpsMm, volume, above, event.steps.above];
    printRow(event.name, String(event.isSeen), ...cells.map((value) => value?.toFixed(3) ?? '–'));
  }
  const [leadsMin, intensities] = [
    [15, 30, 45, 60, 90, 120],
    [1, 10, 30],
  ];
  printRow('Brier skill, unseen events', ...leadsMin.map((leadMin) => `${leadMin} min`));
  (await scoreLeads(UNSEEN_EVENTS, leadsMin, intensities)).forEach((row, i) =>
    printRow(`${intensities[i]} mm/h or more`, ...row.map(({ skill }) => skill.toFixed(2))),
  );
}

async function scoreRadarToFlood(scratch: string): Promise<void> {
  const root = join(scratch, 'chain');
  await build(sourceOf('eindhoven', 'radar-floods'), root);
  const scores = await scoreChain(loadModel(root), UNSEEN_EVENTS);
  printRow('Brier skill', ...CHAIN_LEADS_MIN.map((leadMin) => `${leadMin} min`));
  scores.forEach((row, i) =>
    printRow(CHAIN_FORECASTS[i], ...row.map(({ skill }) => skill.toFixed(2))),
  );
  printRow('Flooded, of all', ...scores[0].map(({ events, count }) => `${events} of ${count}`));
}

const PARTS = {
  cities: scoreCities,
  simulated: scoreSimulated,
  rain: scoreRain,
  chain: scoreRadarToFlood,
};

const scratch = mkdtempSync(join(tmpdir(), 'draincast-accuracy-'));
try {
  for (const [name, score] of Object.entries(PARTS))
    if (process.argv.length === 2 || process.argv.includes(name)) await score(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
