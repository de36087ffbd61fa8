// One storm over Bellinge in EPA SWMM, whose path is in DRAINCAST_SWMM, and in draincast.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { formatIso, formatT0 } from '../../src/formats/text/dates.js';
import { readRain } from '../../src/index.js';
import { hasReferenceData, referenceData } from '../lib/reference-data.js';
import { measureCommand, report } from './measure.js';

/** The members are one storm at twenty strengths. */
const FACTORS = Array.from({ length: 20 }, (_, i) => 0.6 + (0.8 * i) / 19);

export async function benchAgainstSwmm(scratch: string): Promise<void> {
  console.log('Bellinge, storm C14, whole process');
  const swmm = process.env.DRAINCAST_SWMM;
  if (!swmm || !hasReferenceData())
    return console.log('  Skipped: it needs the reference data, and DRAINCAST_SWMM.');
  const network = referenceData('simulated/bellinge/network.inp');
  const storm = referenceData('simulated/bellinge/calibration/rainfall/rainfall_C14.csv');

  const { startMs, stepS, members } = await readRain([storm]);
  const ensemble = FACTORS.map((factor) =>
    Array.from(members[0].intensityMmPerH, (value) => factor * value),
  );

  // Two members side by side, one on each core, stand for the ten such pairs.
  const swmmStartMs = performance.now();
  await Promise.all(
    [5, 14].map(async (member) => {
      const [input, output] = ['inp', 'rpt'].map((ending) => join(scratch, `${member}.${ending}`));
      const series = ensemble[member].map(
        (intensity, step) => `rain ${(step * stepS) / 3600} ${intensity}`,
      );
      writeFileSync(
        input,
        `${readFileSync(network, 'latin1')}\n[TIMESERIES]\n${series.join('\n')}\n`,
        'latin1',
      );
      await promisify(execFile)(swmm, [input, output], {
        env: { ...process.env, OMP_NUM_THREADS: '1' },
        maxBuffer: 1e9,
      });
      if (!/Flooding Loss/.test(readFileSync(output, 'latin1')))
        throw new Error('SWMM did not finish');
    }),
  );
  const swmmS = ((FACTORS.length / 2) * (performance.now() - swmmStartMs)) / 1000;
  report('EPA SWMM, 20 members over both cores, from one pair', `${swmmS.toFixed(0)} s`);

  const root = join(scratch, 'bellinge');
  measureCommand('build, once', ['build', network, '--out', root], 5);
  const files = ensemble.map((series, member) => {
    const rows = series.map(
      (intensity, step) => `${formatIso(startMs + 1000 * stepS * step)},${intensity}`,
    );
    const path = join(scratch, `a_ens${member}.csv`);
    writeFileSync(path, `date,rain\n${rows.join('\n')}\n`);
    return path;
  });
  for (const method of ['hydraulic', 'adaptive']) {
    const args = [
      'nowcast',
      root,
      '--t0',
      formatT0(startMs),
      '--method',
      method,
      '--rain',
      ...files,
    ];
    const { seconds } = measureCommand(`nowcast of 20 members, ${method}`, args, 11);
    report('Against SWMM', `${(swmmS / seconds).toFixed(0)} times as fast`);
  }
}
