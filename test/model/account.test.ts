import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build } from '../../src/model/build.js';
import { NetworkModel } from '../../src/study/network-model.js';
import { draincast } from '../support/cli.js';
import { fileWith, folderWith, readJsonFile } from '../support/files.js';

const MODEL = `[OPTIONS]
FLOW_UNITS CMS
[SUBCATCHMENTS]
s g a 1 nan 100 1 0
[SUBAREAS]
s 0.013 0.1 1 3 0 OUTLET
[JUNCTIONS]
a 10 2
b 9.5 2
[OUTFALLS]
out 9 FREE
[CONDUITS]
p a b 100 0.013 0 0
q b out 100 0.013 0 0
[XSECTIONS]
p CIRCULAR 0.3 0 0 0
q CIRCULAR 0.3 0 0 0
[RDII]
a unit 10
[LABELS]
0 0 Town
[COORDINATES]
a 0 0
b 100 0
out 200 0
`;

const ACCOUNT = {
  read: ['EPA SWMM model in CMS: 2 junctions, 1 outfall, 2 conduits, 1 subcatchment'],
  assumed: [expect.stringMatching(/^m\.inp names no projection/)],
  doubtful: ["m.inp:4: [SUBCATCHMENTS] 's': the impervious share 'nan' is taken as 100"],
  notModelled: [expect.stringMatching(/^m\.inp: left out RDII/)],
  notNeeded: ['titles and drawings'],
  missingParts: ['RDII'],
};

test('a build ends with its account, which network info repeats', () => {
  const root = folderWith();
  const { stdout } = draincast('build', fileWith('m.inp', MODEL), '--out', root);
  const account = stdout.slice(stdout.indexOf('Read:'));
  expect(account.match(/^\S.*/gm)).toEqual([
    'Read:',
    'Assumed:',
    'To check:',
    'Not modelled:',
    'Not needed for a flood:',
  ]);
  expect(draincast('network', 'info', root).stdout).toContain(account);
  expect(JSON.parse(draincast('network', 'info', root, '--json').stdout).account).toEqual(ACCOUNT);
});

test('the account stays with a network that is simplified and written', async () => {
  const root = folderWith();
  const study = await NetworkModel.fromSource(fileWith('m.inp', MODEL));
  study.simplify({ keep: 0.7 }).model.write(root);
  expect(NetworkModel.read(root).info().account).toEqual(ACCOUNT);
});

test('every forecast names what the model lacks', async () => {
  const root = folderWith({ 'rain.csv': 'date,g\n2024-06-18 15:00,5\n2024-06-18 15:05,5\n' });
  expect((await build(fileWith('m.inp', MODEL), root)).account).toEqual(ACCOUNT);
  draincast('nowcast', root, '--t0', '202406181500', '--rain', join(root, 'rain.csv'));
  expect(readJsonFile(join(root, 'output', '202406181500_run.json')).warningDetails).toContainEqual(
    expect.objectContaining({ code: 'sourceIncomplete', parts: ['RDII'] }),
  );
});

test.each([
  [
    { 'net.xml': '<?xml version="1.0"?>\n<!-- <a> --><Identifikation/>' },
    'net.xml',
    'this is ISYBAU XML, which is not a supported source',
  ],
  [
    { 'net.xml': '<x:Sewer/>' },
    'net.xml',
    "this is XML with the root element 'Sewer', which is not",
  ],
  [{ 'net.inp': '[JUNCTIONS]\na 1\n[PIPES]\np a b 1 1 1' }, 'net.inp', 'this is an EPANET model'],
  [{ 'city.icmt': 'x' }, 'city.icmt', 'this is an InfoWorks database'],
  [{ 'city.gdb/a1.gdbtable': 'x' }, 'city.gdb', 'this is an Esri or Access database'],
  [{ 'city.bin': 'x' }, 'city.bin', 'this is an unknown kind of file'],
  [{ 'a.inp': '', 'b.inp': '' }, '', "holds several models; name one of 'a.inp', 'b.inp'"],
  [{ 'plan.pdf': 'x' }, '', "holds no supported source, but 'plan.pdf'"],
])('a source of %j is named for what it is', async (files, name, message) => {
  await expect(build(join(folderWith(files), name), folderWith())).rejects.toThrow(message);
});
