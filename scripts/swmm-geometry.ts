// Holds what we read from each SWMM model in a folder against SWMM's own summary of it, and builds it.
// Usage: npm run swmm-geometry -- FOLDER [--no-build], with the path of runswmm in DRAINCAST_SWMM.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { InputError } from '../src/base/errors.js';
import { groupBy } from '../src/base/lists.js';
import { InpFile } from '../src/swmm/read/inp-file.js';
import { readSwmm } from '../src/swmm/read/read.js';
import { type Difference, differences } from './lib/swmm-differences.js';
import { summaryBySwmm } from './lib/swmm-summary.js';

const MOST_BUILD_S = 300;
const CLI = join(import.meta.dirname, '../dist/cli.cjs');

type Outcome =
  'the same' | 'different' | 'refused' | 'crashed or hung' | 'no links' | 'SWMM refuses';

const { values, positionals } = parseArgs({
  options: { 'no-build': { type: 'boolean' } },
  allowPositionals: true,
});
const runswmm = process.env.DRAINCAST_SWMM;
if (!runswmm || positionals.length !== 1)
  throw new Error("Give a folder, and set DRAINCAST_SWMM to the path of EPA SWMM's runswmm");
const scratch = mkdtempSync(join(tmpdir(), 'draincast-swmm-'));

function check(path: string): [Outcome, string?] {
  const summary = summaryBySwmm(runswmm!, path);
  if (typeof summary === 'string') return ['SWMM refuses'];
  if (summary.nodes.length === 0) return ['no links'];
  let found: Difference[];
  try {
    const network = readSwmm(path, () => {});
    if (network.links.length === 0) return ['no links'];
    found = differences(network, summary, new InpFile(path));
  } catch (error) {
    if (error instanceof InputError) return ['refused', error.faults[0]];
    return ['crashed or hung', String(error)];
  }
  if (!values['no-build']) {
    const args = [CLI, 'build', path, '--out', join(scratch, 'built')];
    const options = { encoding: 'utf8', timeout: 1000 * MOST_BUILD_S } as const;
    const { status, stderr } = spawnSync(process.execPath, args, options);
    if (status !== 0) return [status === 2 ? 'refused' : 'crashed or hung', stderr.slice(-300)];
  }
  return found.length === 0 ? ['the same'] : ['different', describe(found)];
}

function describe(found: Difference[]): string {
  const kinds = [...groupBy(found, ({ quantity }) => quantity).values()];
  return kinds
    .map(
      ({ length, 0: { quantity, id, ours, swmm } }) =>
        `${length} in ${quantity}, as ${id}: ${ours.toPrecision(4)} for ${swmm.toPrecision(4)}`,
    )
    .join('; ');
}

try {
  // SWMM gets a copy, since its run is written beside each model.
  const folder = join(scratch, 'models');
  cpSync(positionals[0], folder, { recursive: true });
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const counts = new Map<Outcome, number>();
  for (const name of names.filter((own) => /\.inp$/i.test(own)).sort()) {
    const [outcome, detail] = check(join(folder, name));
    counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
    if (detail) console.log(`${name}: ${outcome}: ${detail.replaceAll(folder, '')}`);
  }
  console.log(Object.fromEntries(counts));
} finally {
  rmSync(scratch, { recursive: true });
}
