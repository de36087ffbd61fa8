// One storm over Bellinge in EPA SWMM, whose path is in DRAINCAST_SWMM, and in draincast.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatT0 } from '../../src/formats/text/dates.js';
import { readRain } from '../../src/index.js';
import { hasReferenceData, referenceData } from '../lib/reference-data.js';
import { measureCommand, report } from './measure.js';

const MEMBER_COUNT = 20;

export async function benchAgainstSwmm(scratch: string): Promise<void> {
  console.log('Bellinge, storm C14, whole process');
  const swmm = process.env.DRAINCAST_SWMM;
  if (!swmm || !hasReferenceData())
    return console.log('  Skipped: it needs the reference data, and DRAINCAST_SWMM.');
  const network = referenceData('simulated/bellinge/network.inp');
  const storm = referenceData('simulated/bellinge/calibration/rainfall/rainfall_C14.csv');

  const { startMs, stepS, members } = await readRain([storm]);
  const series = Array.from(
    members[0].intensityMmPerH,
    (intensity, step) => `rain ${(step * stepS) / 3600} ${intensity}`,
  );
  const [input, output] = [join(scratch, 'run.inp'), join(scratch, 'run.rpt')];
  writeFileSync(
    input,
    `${readFileSync(network, 'latin1')}\n[TIMESERIES]\n${series.join('\n')}\n`,
    'latin1',
  );
  const swmmStartMs = performance.now();
  execFileSync(swmm, [input, output], { stdio: 'ignore' });
  const swmmS = (performance.now() - swmmStartMs) / 1000;
  if (!/Flooding Loss/.test(readFileSync(output, 'latin1'))) throw new Error('SWMM did not finish');
  report('EPA SWMM, one member', `${swmmS.toFixed(1)} s`);

  const root = join(scratch, 'bellinge');
  measureCommand('build, once', ['build', network, '--out', root], 5);
  const t0 = formatT0(startMs);
  const files = Array.from({ length: MEMBER_COUNT }, (_, i) => join(scratch, `a_ens${i}.csv`));
  for (const file of files) writeFileSync(file, readFileSync(storm));
  for (const count of [1, MEMBER_COUNT]) {
    const args = ['nowcast', root, '--t0', t0, '--rain', ...files.slice(0, count)];
    const { seconds } = measureCommand(`nowcast of ${count}`, args, 11);
    report(
      `Against ${count} × SWMM's time`,
      `${((count * swmmS) / seconds).toFixed(0)} times as fast`,
    );
  }
}
