import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadModel, NetworkModel } from '../../src/index.js';
import { saveModel } from '../../src/model/store/save.js';
import { draincast, PROJECT } from '../support/cli.js';
import {
  contentsOf,
  copyOf,
  filesUnder,
  fileWith,
  readJsonFile,
  writeFiles,
} from '../support/files.js';
import { builtRoot, flowFmFolder, overloadedStreet, street } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

const CLI = join(PROJECT, 'dist', 'cli.cjs');
const rainFile = (factor) => fileWith('a_ens1.csv', rainCsv({ all: scaled(SHOWER, factor) }));
const nowcast = (root, rain) => ['nowcast', root, '--t0', T0, '--rain', rain];
const rebuild = (root) => [
  'build',
  join(flowFmFolder(overloadedStreet()), 'dimr_config.xml'),
  '--out',
  root,
];
const visibleIn = (folder) =>
  Object.fromEntries(Object.entries(contentsOf(folder)).filter(([name]) => !/(^|\/)\./.test(name)));

async function rootWithResults() {
  const root = await builtRoot();
  expect(draincast(...nowcast(root, rainFile(1))).status).toBe(0);
  return root;
}

/** Runs the command line, with a fault in place of its nth call of a function of `fs`. */
function withFault(name, nth, fault, args) {
  const hook = `const fs = require('fs'), real = fs.${name}; let calls = 0;
    fs.${name} = (...args) => { if (++calls === ${nth}) { ${fault} } return real(...args); };`;
  return spawnSync(process.execPath, ['--require', fileWith('hook.cjs', hook), CLI, ...args], {
    encoding: 'utf8',
  });
}
const KILL = "process.kill(process.pid, 'SIGKILL');";

test.each([
  ['nowcast', (root) => nowcast(root, rainFile(3))],
  ['build', rebuild],
])('a %s on a full disk says so, and changes nothing', async (_, argsFor) => {
  const root = await rootWithResults();
  const before = contentsOf(root);
  const limited = ['-c', 'trap "" XFSZ; ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI];
  const { status, stderr } = spawnSync('sh', [...limited, ...argsFor(root)], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot be written')]);
  expect(contentsOf(root)).toEqual(before);
});

test('a nowcast that is killed while it writes leaves the old results, and the next one clears up', async () => {
  const root = await rootWithResults();
  const [before, names] = [visibleIn(root), filesUnder(root)];
  expect(withFault('renameSync', 1, KILL, nowcast(root, rainFile(3))).signal).toBe('SIGKILL');
  expect(visibleIn(root)).toEqual(before);
  expect(filesUnder(root)).not.toEqual(names);
  expect(draincast(...nowcast(root, rainFile(3))).status).toBe(0);
  expect(filesUnder(root)).toEqual(names);
});

test.each([1, 2, 3])(
  'a build that is killed at its rename %i leaves the old model',
  async (nth) => {
    const root = await builtRoot();
    expect(withFault('renameSync', nth, KILL, rebuild(root)).signal).toBe('SIGKILL');
    expect(NetworkModel.read(root).info().runoffAreaM2).toBe(3000);
    expect(draincast(...rebuild(root)).status).toBe(0);
    expect(NetworkModel.read(root).info().runoffAreaM2).toBe(15_000);
  },
);

test('where one result cannot be replaced, those before it are put back', async () => {
  const root = await rootWithResults();
  const before = contentsOf(root);
  const busy = "throw Object.assign(new Error(), { code: 'EBUSY' });";
  const { status, stderr } = withFault('renameSync', 3, busy, nowcast(root, rainFile(3)));
  expect([status, stderr]).toEqual([1, expect.stringContaining('another program has it open')]);
  expect(contentsOf(root)).toEqual(before);
});

test('of two nowcasts at once, all the results are from one', async () => {
  const root = await builtRoot(overloadedStreet());
  const rains = [rainFile(1), rainFile(3)];
  const alone = rains.map((rain) => {
    const own = copyOf(root);
    draincast(...nowcast(own, rain));
    return contentsOf(join(own, 'output'));
  });
  // Slow renames, in opposite rhythms, would interleave without a lock.
  const exits = rains.map((rain, i) => {
    const hook = `const fs = require('fs'), real = fs.renameSync; let calls = 0;
      fs.renameSync = (...args) => {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ++calls === ${i === 0 ? 1 : 3} ? ${i === 0 ? 700 : 1500} : 0);
        return real(...args);
      };`;
    const child = spawn(process.execPath, [
      '--require',
      fileWith('hook.cjs', hook),
      CLI,
      ...nowcast(root, rain),
    ]);
    return new Promise((resolve) => child.on('exit', resolve));
  });
  expect(await Promise.all(exits)).toEqual([0, 0]);
  expect(alone).toContainEqual(contentsOf(join(root, 'output')));
});

test('a calibration is not saved over a model that was built meanwhile', async () => {
  const root = await builtRoot();
  const calibrated = { ...loadModel(root), isCalibrated: true };
  expect(draincast(...rebuild(root)).status).toBe(0);
  expect(() => saveModel(root, calibrated, { replaces: 'own' })).toThrow(
    'another run has replaced',
  );
  expect(loadModel(root).isCalibrated).toBe(false);
});

test('results record the version, the model and the inputs that made them', async () => {
  const input = `input/${T0}_ens1.csv`;
  const root = writeFiles(await builtRoot(), { [input]: rainCsv({ all: SHOWER }) });
  draincast('nowcast', root, '--t0', T0);
  const checksum = (name) =>
    crc32(readFileSync(join(root, name)))
      .toString(16)
      .padStart(8, '0');
  expect(readJsonFile(join(root, 'output', `${T0}_run.json`))).toMatchObject({
    draincast: readJsonFile(join(PROJECT, 'package.json')).version,
    model: { 'model/model.json': checksum('model/model.json') },
    inputs: { [input]: checksum(input) },
  });
});

test("a rerun takes away the earlier run's map", async () => {
  const root = await builtRoot();
  draincast(...nowcast(root, rainFile(0)), '--report');
  expect(filesUnder(root)).toContain(`output/${T0}_hazard.svg`);
  draincast(...nowcast(root, rainFile(3)));
  expect(filesUnder(root).filter((name) => /\.(svg|html)$/.test(name))).toEqual([]);
});

test.each(['constructor', '__proto__'])(
  'a manhole called %s is nowcast, and refused in a study',
  async (id) => {
    const root = await builtRoot(JSON.parse(JSON.stringify(street()).replaceAll('"b"', `"${id}"`)));
    expect(draincast(...nowcast(root, rainFile(1)), '--report').status).toBe(0);
    expect(readFileSync(join(root, 'output', `${T0}_nodes.csv`), 'utf8')).toContain(`\n${id},`);
    expect(() => NetworkModel.read(root).info()).toThrow(`cannot hold a node called '${id}'`);
  },
);
