import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Faults, inputError } from '../../src/base/errors.js';
import { Warnings } from '../../src/base/warnings.js';
import { build, InputError, readRain } from '../../src/index.js';
import { PROJECT } from '../support/cli.js';
import { fileWith, folderWith } from '../support/files.js';

test('many warnings of one kind share a line, and each keeps its details', () => {
  const warnings = new Warnings();
  const ids = Array.from({ length: 26 }, (_, i) => `o${i}`);
  for (const id of [...ids, ...ids])
    warnings.warn(`m.inp ${id}: is tidal`, { code: 'tidal', place: 'm.inp', id });
  for (const id of ids.slice(0, 3)) warnings.warn(`${id}: is off`, { code: 'off', place: id });
  expect(warnings.result.warnings).toEqual([
    "m.inp o0: is tidal (26 like this; also 'o1', 'o2', 'o3', 'o4', 'o5' and 20 more)",
    ...['o0: is off', 'o1: is off', 'o2: is off'],
  ]);
  const tidal = warnings.result.warningDetails.filter(({ code }) => code === 'tidal');
  expect(tidal.map(({ id }) => id)).toEqual(ids);

  const later = new Warnings();
  later.absorb({ ...warnings.result, warnings: [...warnings.result.warnings, 'Mine'] });
  expect(later.result.warnings).toEqual([...warnings.result.warnings, 'Mine']);
  expect(later.result.warningDetails).toHaveLength(30);
});

test('a build tells of 26 catchments that drain nowhere in one line', async () => {
  const catchments = Array.from({ length: 26 }, (_, i) => `s${i} gauge s${i} 1 50 100 1 0`);
  const sections = [
    '[JUNCTIONS]\na 0 2\n[OUTFALLS]\nout -1 FREE',
    '[CONDUITS]\np a out 100 0.013 0 0\n[XSECTIONS]\np CIRCULAR 1 0 0 0',
    '[COORDINATES]\na 0 0\nout 100 50\n[SUBCATCHMENTS]\nown gauge a 1 50 100 1 0',
  ];
  const source = fileWith('m.inp', [...sections, ...catchments].join('\n'));
  const { warnings, warningDetails } = await build(source, folderWith());
  expect(warnings.filter((line) => line.includes('drains to no node'))).toEqual([
    expect.stringContaining("26 like this; also 's1'"),
  ]);
  expect(warningDetails.filter(({ code }) => code === 'catchmentLeftOut')).toHaveLength(26);
});

test('an error has the code and place of each fault', async () => {
  const path = fileWith('rain.csv', 'date,a\n2024-06-18 15:00,1\n2024-06-18 15:05,x\n');
  await expect(readRain([path])).rejects.toMatchObject({
    code: 'badValue',
    faultDetails: [{ code: 'badValue', place: `${path}:3` }],
  });
  await expect(readRain([`${path}.csv`])).rejects.toMatchObject({ code: 'noFile' });

  const faults = new Faults();
  faults.at('a.ini', 4).duplicate('twice');
  faults.absorb(inputError().badOption('No'));
  expect(new InputError(faults.all)).toMatchObject({
    code: 'duplicate',
    faults: ['a.ini:4: twice', 'No'],
  });
  expect(new InputError(['one', 'two']).message).toBe('2 faults in the input:\n  - one\n  - two');
});

test('the manual lists every code that the source gives, and no other', () => {
  const source = readdirSync(join(PROJECT, 'src'), { recursive: true })
    // The page's cautions have codes of their own, which no result holds.
    .filter((name) => name.endsWith('.ts') && !/report.(cautions|shared.data)\.ts$/.test(name))
    .map((name) => readFileSync(join(PROJECT, 'src', name), 'utf8'))
    .join('\n');
  // 'custom' is zod's code for a check of our own.
  const given = [...source.matchAll(/\bcode: '(?!custom)(\w+)'/g)].map(([, code]) => code);
  const tables = readFileSync(join(PROJECT, 'docs', 'messages.md'), 'utf8').split('## Codes of');
  const listed = [
    ...tables
      .slice(1)
      .join()
      .matchAll(/`(\w+)`/g),
  ].map(([, code]) => code);
  expect(listed.sort()).toEqual([...new Set([...given, ...Object.keys(inputError())])].sort());
});
