// A run that lacks something never passes for an all-clear.
import { basename, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { formatIso, formatT0 } from '../../src/formats/text/dates.js';
import { loadModel } from '../../src/model/store/load.js';
import { predict } from '../../src/nowcast/nowcast.js';
import { loadState, saveState } from '../../src/nowcast/state/store.js';
import { statusOf } from '../../src/nowcast/status.js';
import { within } from '../../src/rain/period.js';
import { draincast } from '../support/cli.js';
import {
  contentsOf,
  copyOf,
  fileWith,
  folderWith,
  readJsonFile,
  writeFiles,
} from '../support/files.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { rainOf, T0, T0_MS } from '../support/rain.js';

let built;
beforeAll(async () => void (built = await builtRoot(overloadedStreet())));

const t0At = (minute) => formatT0(T0_MS + 60_000 * minute);
const csvFrom = (minute, series) =>
  `date,all\n${series.map((value, step) => `${formatIso(T0_MS + 60_000 * (minute + 5 * step))},${value}`).join('\n')}\n`;

/** Gives the run's summary. Each member is a series from `fromMin`. */
function run(root, minute, members, { fromMin = minute, flags = [] } = {}) {
  const files = members.map((series, i) => fileWith(`a_ens${i + 1}.csv`, csvFrom(fromMin, series)));
  const { stdout, status } = draincast(
    'nowcast',
    root,
    '--t0',
    t0At(minute),
    '--json',
    ...flags,
    '--rain',
    ...files,
  );
  return { ...JSON.parse(stdout), exit: status };
}

const [DRY, WET] = [Array(12).fill(0), Array(12).fill(20)];

test.each([
  ['dry at T0', DRY, 0, 'good', []],
  [
    'raining at T0',
    WET,
    0,
    'degraded',
    [/^It rains 20 mm\/h at 2024-06-18T15:00:00Z, and there is no warm state/],
  ],
  ['raining since an hour that it is given', [...WET, ...WET], -60, 'good', []],
])('a run without a state, %s', (_, series, fromMin, status, reasons) => {
  const root = copyOf(built);
  const expected = { status, reasons: reasons.map((reason) => expect.stringMatching(reason)) };
  expect(run(root, 0, [series], { fromMin })).toMatchObject(expected);
  expect(readJsonFile(join(root, 'output', `${T0}_run.json`))).toMatchObject(expected);
});

test.each([
  [0.002, 'good'],
  [0.02, 'degraded'],
])('a water balance that is off by %d is %s', (share, status) => {
  expect(statusOf([{ code: 'waterBalanceOff', message: '', share }]).status).toBe(status);
});

test('a lost state degrades a run even when it is dry, and the terminal gives no all-clear', () => {
  const root = writeFiles(copyOf(built), { [`input/${T0}_ens1.csv`]: csvFrom(0, DRY) });
  const { stdout } = draincast('nowcast', root, '--t0', 'latest', '--state', folderWith());
  expect(stdout).toContain('Status: degraded. No warm state was found');
  expect(stdout).toContain('that is no all-clear');
  expect(stdout).not.toContain('No node is at risk');
});

test('an old T0 whose state is gone does not replace its results, but by force', () => {
  const [root, flags] = [copyOf(built), ['--state', folderWith()]];
  for (const minute of [0, 5, 10, 15, 20]) run(root, minute, [WET], { flags });
  const before = contentsOf(join(root, 'output'));
  expect(run(root, 5, [WET], { flags })).toMatchObject({
    exit: 2,
    status: 'failed',
    reasons: [expect.stringContaining('came from a warm state')],
  });
  expect(contentsOf(join(root, 'output'))).toEqual(before);
  expect(run(root, 5, [WET], { flags: [...flags, '--force'] }).status).toBe('degraded');
});

test('missing members and a cut forecast degrade every run until they are back', () => {
  const root = copyOf(built);
  const reasonsOf = (...args) =>
    run(root, ...args).reasons.map((reason) => reason.split(/[,;]/)[0]);
  expect(reasonsOf(0, [DRY, DRY, DRY])).toEqual([]);
  expect(reasonsOf(5, [DRY])).toEqual(['Only 1 of the usual 3 members came']);
  expect(reasonsOf(10, [DRY])).toEqual(['Only 1 of the usual 3 members came']);
  expect(reasonsOf(15, Array(3).fill([0, 0]))).toEqual(['The rain reaches 10 min ahead']);
  expect(reasonsOf(20, [DRY], { flags: ['--members', '1'] })).toEqual([]);
});

test.each(['2024-06-18T15:00Z', '2024-06-18T17:00:00+02:00', '2024-06-18 15:00', 'latest'])(
  'T0 may be %s',
  (t0) => {
    const root = writeFiles(copyOf(built), {
      [`input/${T0}_ens1.csv`]: csvFrom(0, DRY),
      [`input/${t0At(-5)}_ens1.csv`]: '',
    });
    const { files, t0: used } = JSON.parse(draincast('nowcast', root, '--t0', t0, '--json').stdout);
    expect([used, basename(files[0])]).toEqual(['2024-06-18T15:00:00Z', `${T0}_ypred_summary.csv`]);
  },
);

test('the latest T0 is warned of when it is long past', () => {
  const warningsAt = (minute) => {
    const root = writeFiles(copyOf(built), {
      [`input/${t0At(minute)}_ens1.csv`]: csvFrom(minute, DRY),
    });
    return draincast('nowcast', root, '--t0', 'latest').stderr;
  };
  expect(warningsAt(0)).toContain('Has the feed stopped?');
  expect(warningsAt(Math.floor((Date.now() - T0_MS) / 60_000))).not.toContain('stopped');
});

test('a program keeps the warm state itself, in memory or in a file', async () => {
  const [model, rain] = [loadModel(built), rainOf([Array(12).fill(60)])];
  const { nextState } = await predict(model, rain, { t0: t0At(20), warmStart: {} });
  const path = join(folderWith(), 'state.nc');
  saveState(path, nextState);
  const later = within(rain, T0_MS + 20 * 60_000, Infinity);
  const volumeOf = async (own, state) =>
    (await predict(model, own, { t0: t0At(30), warmStart: { state } })).node('b').floodVolumeM3;
  const whole = await volumeOf(rain);
  expect((await volumeOf(later, nextState)) / whole).toBeCloseTo(1, 3);
  expect((await volumeOf(later, loadState(path))) / whole).toBeCloseTo(1, 3);
  expect((await volumeOf(later)) / whole).toBeLessThan(0.9);
});
