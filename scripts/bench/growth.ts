// build, calibrate and nowcast on a generated town, at a city's size and at ten times that.
import { join } from 'node:path';
import { type Content, writeAtomically } from '../../src/base/atomic.js';
import { flowFmFiles } from '../../src/dflowfm/write/model.js';
import { formatIso, parseT0 } from '../../src/formats/text/dates.js';
import { loadModel, predict, readRain } from '../../src/index.js';
import { Random } from '../../src/statistics/random.js';
import { generateTown } from '../lib/town.js';
import { CLI, measureCommand, report, runNode } from './measure.js';
import { measureReport } from './report.js';

const SIZES = [20_000, 200_000];
const T0 = '202406181500';
const [STORM_COUNT, MEMBER_COUNT, STEP_COUNT] = [10, 20, 36];
const NODES_PER_CELL = 40;

function write(path: string, content: Content): string {
  writeAtomically([[path, content]], { isDurable: false });
  return path;
}

/** A shower of a random strength and length, which reaches each column at another time. */
function showerCsv(columnCount: number, random: Random): string {
  const [peakMmPerH, widthSteps] = [random.between(15, 90), random.between(1, 5)];
  const columns = [...Array(columnCount).keys()];
  const rows = Array.from({ length: STEP_COUNT }, (_, step) => [
    formatIso(parseT0(T0) + 300_000 * step),
    ...columns.map((column) =>
      (peakMmPerH / (1 + ((step - 10 - (column % 7)) / widthSteps) ** 2)).toFixed(2),
    ),
  ]);
  return [['date', ...columns.map((column) => `c${column}`)], ...rows].join('\n');
}

/** Floods are drawn from the uncalibrated model's own probabilities. They only give the fit work to do. */
async function writeEvents(root: string, folder: string, random: Random): Promise<void> {
  const model = loadModel(root);
  for (let storm = 0; storm < STORM_COUNT; storm++) {
    const path = write(join(folder, 'rainfall', `rainfall_${storm}.csv`), showerCsv(1, random));
    const forecast = await predict(model, await readRain([path]));
    const rows = Array.from(
      forecast.probabilities(forecast.memberIds[0]),
      (probability, row) => `${forecast.nodeIds[row]},${Number(random.next() < probability)}`,
    );
    write(
      join(folder, 'floodrecords', `floodrecords_${storm}.csv`),
      `node_id,flood_bool\n${rows.join('\n')}\n`,
    );
  }
}

function writeForecast(root: string, nodeCount: number, random: Random): void {
  const rows = Array.from(
    { length: nodeCount },
    (_, i) => `n${i},c${Math.floor(i / NODES_PER_CELL)}`,
  );
  write(join(root, 'input', 'grid_to_node_mapping.csv'), `node_id,rg_id\n${rows.join('\n')}\n`);
  for (let member = 1; member <= MEMBER_COUNT; member++)
    write(
      join(root, 'input', `${T0}_ens${member}.csv`),
      showerCsv(nodeCount / NODES_PER_CELL, random),
    );
}

function writeTown(source: string, size: number): string {
  for (const [name, content] of flowFmFiles(generateTown(size), () => {}, { name: 'town' }))
    write(join(source, name), content);
  return join(source, 'dimr_config.xml');
}

export function benchHydraulic(scratch: string): void {
  console.log('A generated town by the hydraulic method, 20 members of 3 h, whole process');
  const [small, large] = SIZES.map((size) => {
    const [root, runs] = [join(scratch, `root-${size}`), size === SIZES[0] ? 5 : 1];
    measureCommand(
      `build, ${size} nodes`,
      ['build', writeTown(join(scratch, `source-${size}`), size), '--out', root],
      1,
    );
    writeForecast(root, size, new Random(1));
    return measureCommand(`nowcast, ${size} nodes`, ['nowcast', root, '--t0', T0], runs);
  });
  report('Growth of nowcast', `time × ${(large.seconds / small.seconds).toFixed(1)}`);
}

export async function benchGrowth(scratch: string): Promise<void> {
  console.log(
    'A generated town by the adaptive method, whole process: median of 5 runs, or of 3 at the larger size',
  );
  const results = [];
  for (const size of SIZES) {
    const [source, root, events] = ['source', 'root', 'events'].map((name) =>
      join(scratch, `${name}-${size}`),
    );
    const [random, runs] = [new Random(1), size === SIZES[0] ? 5 : 3];
    const measure = (...args: string[]): ReturnType<typeof measureCommand> =>
      measureCommand(`${args[0]}, ${size} nodes`, args, runs);

    const build = measure('build', writeTown(source, size), '--out', root, '--method', 'adaptive');
    await writeEvents(root, events, random);
    const calibrate = measure('calibrate', root, '--events', events);
    writeForecast(root, size, random);
    results.push({ build, calibrate, nowcast: measure('nowcast', root, '--t0', T0) });
    runNode([CLI, 'report', root, '--t0', T0]);
    report('Its page', await measureReport(root, T0));
  }
  for (const command of ['build', 'calibrate', 'nowcast'] as const) {
    const [small, large] = results.map((result) => result[command]);
    const [time, memory] = [large.seconds / small.seconds, large.peakMb / small.peakMb];
    report(`Growth of ${command}`, `time × ${time.toFixed(1)}, memory × ${memory.toFixed(1)}`);
  }
}
