// A flag acts, is refused, or is said to be unused.
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { checkFlagsAct } from '../../src/cli/unused-flags.js';
import { NowcastRunner } from '../../src/index.js';
import { draincast } from '../support/cli.js';
import { scalarNetcdf } from '../support/fews.js';
import { copyOf, fileWith, readRows, writeFiles } from '../support/files.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

/** The warnings of a command line, which is not run. */
function check(line) {
  const words = line.split(' ');
  let command = createProgram();
  while (command.commands.length > 0) {
    const name = words.shift();
    command = command.commands.find((own) => own.name() === name);
  }
  expect(command.parseOptions(words).unknown).toEqual([]);
  const warnings = [];
  checkFlagsAct(command, (message, { code }) => warnings.push(`${code} ${message}`));
  return warnings;
}

test.each([
  ['nowcast', '--tiles u', '--report'],
  ['evaluate', '--tiles u', '--report'],
  ['simplify', '--tiles u', '--report'],
  ['network partition', '--tiles u', '--report'],
  ['network partition', '--seed 2', '--method louvain'],
  ['network partition --method flowpath', '--resolution 2', '--method louvain'],
  ['network partition', '--targets a', '--method flowpath'],
  ['network partition --method louvain', '--targets-where q', '--method flowpath'],
  ['network partition', '--weight w', '--method flowpath'],
  ['network partition', '--loads l', '--contract'],
  ['network subgraph --reconnect mst', '--targets a', '--reconnect dag'],
  ['network subgraph', '--targets-where q', '--reconnect patch'],
  ['network subgraph', '--weight w', '--reconnect mst'],
  ['network prune --nodes q', '--weight w', '--method flowpath'],
  ['network prune', '--by l', '--limit 0'],
  ['dflowfm boundary --out a.cmp', '--name n', '--out a.bc'],
])('%s warns of %s without %s', (command, flag, partner) => {
  expect(check(`${command} ${flag}`)).toEqual([
    expect.stringContaining(`${flag.split(' ')[0]} is not used: it goes with`),
  ]);
  expect(check(`${command} ${flag} ${partner}`)).toEqual([]);
});

test('cross-sections takes a network or a branch', () => {
  expect(check('dflowfm cross-sections --network n --branch b')).toEqual([
    expect.stringContaining('--branch is not used'),
  ]);
  expect(check('dflowfm cross-sections --branch b')).toEqual([]);
});

test.each([
  ...['--report', '--top 3', '--threads 1', '--name n', '--tolerance 2', '--idf f'].map((flag) => [
    'nowcast --step pre',
    flag,
  ]),
  ...['--rain f', '--units mm', '--zones z', '--state s', '--report', '--top 3'].map((flag) => [
    'nowcast --step post',
    flag,
  ]),
  ['nowcast --fews', '--tiles u'],
  ['hindcast', '--serious-m3 5'],
  ['calibrate', '--serious-m3 5'],
])('%s warns of %s', (command, flag) => {
  expect(check(`${command} ${flag}`)).toEqual([
    expect.stringContaining(`unusedSetting ${flag.split(' ')[0]} is not used`),
  ]);
});

let root;
beforeAll(async () => void (root = await builtRoot(overloadedStreet())));
const nowcast = (folder, ...flags) => draincast('nowcast', folder, '--t0', T0, ...flags);
const meansIn = (folder) =>
  readRows(join(folder, 'output', `${T0}_nodes.csv`)).map(({ mean }) => Number(mean).toFixed(3));

test.each([
  ['r.csv', '--variable P'],
  ['r.csv', '--zr 200,1.6'],
  ['r.nc', '--stamp end'],
  ['r.nc', '--values totals'],
  ['r.nc', '--tip-mm 0.2'],
])('a nowcast of %s exits with 2 on %s', (name, flag) => {
  const rain = name === 'r.csv' ? rainCsv({ a: SHOWER }) : scalarNetcdf({ 0: { a: SHOWER } });
  const { status, stderr } = nowcast(root, '--rain', fileWith(name, rain), ...flag.split(' '));
  expect([status, stderr]).toEqual([2, expect.stringContaining(flag.split(' ')[0])]);
});

test('the flags that describe a table reach the nowcast, and its replay', () => {
  const [plain, local] = [copyOf(root), copyOf(root)];
  nowcast(plain, '--rain', fileWith('r.csv', rainCsv({ a: SHOWER })));
  const depths = rainCsv({ a: scaled(SHOWER, 1 / 12) }).replaceAll(' 15:', ' 17:');
  nowcast(
    local,
    '--rain',
    fileWith('r.csv', depths),
    '--units',
    'mm',
    '--time-zone',
    'Europe/Paris',
  );
  expect(meansIn(local)).toEqual(meansIn(plain));
  expect(Math.max(...meansIn(plain).map(Number).filter(Boolean))).toBeGreaterThan(0.5);
  expect(draincast('report', local, '--t0', T0).status).toBe(0);
});

test("the units of an export do not act again on the pre-adapter's files", async () => {
  const [whole, inSteps] = [copyOf(root), copyOf(root)];
  for (const folder of [whole, inSteps])
    writeFiles(folder, { [`input/${T0}_rain.nc`]: scalarNetcdf({ 0: { a: SHOWER } }) });
  const options = { t0: T0, units: 'mm', variable: 'P_fc' };
  await new NowcastRunner(whole, options).run();
  const runner = new NowcastRunner(inSteps, options);
  await runner.runPreadaptor();
  const { forecast } = await runner.run();
  await runner.runPostadaptor();
  expect(meansIn(inSteps)).toEqual(meansIn(whole));
  expect(forecast.warningDetails.map(({ code }) => code)).toContain('unusedSetting');
});
