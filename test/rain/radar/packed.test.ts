import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isRadarFile } from '../../../src/rain/radar/recognize.js';
import { Random } from '../../../src/statistics/random.js';
import { zipOf } from '../../support/archives.js';
import { fileWith, folderWith } from '../../support/files.js';
import { testWith } from '../../support/needs.js';
import {
  bzip2Of,
  framesAt,
  framesOf,
  knmiImage,
  knmiOf,
  radolanOf,
  rainfieldsOf,
  tarHeader,
  tarOf,
} from '../../support/radar.js';

const frames = () => ({
  late: knmiOf({ image1: knmiImage([200, 0, 0, 0, 0, 0]) }, '15:00', '15:05'),
  'read me.txt': Buffer.from('Two frames.'),
  early: rainfieldsOf([1, 0, 0, 0, 0, 0]),
});
const eachGzipped = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, gzipSync(bytes)]));

test.each([
  ['tar', () => tarOf(frames())],
  ['gzipped tar', () => gzipSync(tarOf(frames()))],
  ['zip', () => zipOf(frames())],
  ['tar of gzipped files', () => tarOf(eachGzipped(frames()))],
])('a %s gives its frames by time, and leaves no file behind', async (_, pack) => {
  const [path, scratch] = [fileWith('feed', pack()), folderWith()];
  vi.stubEnv('TMPDIR', scratch);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(isRadarFile(path)).toBe(true);
  expect((await framesAt(path)).map((frame) => [frame.path, frame.mmPerH[0]])).toEqual([
    [`${path}#early`, 5],
    [`${path}#late`, 24],
  ]);
  expect(readdirSync(scratch)).toEqual([]);
});

testWith('tar').each(['gnu', 'pax', 'ustar'])(
  'a tar in the form %s keeps a long name',
  async (form) => {
    const name = `${'folder/'.repeat(16)}frame`;
    const path = join(folderWith(), 'a.tar');
    execFileSync('tar', ['-cf', path, `--format=${form}`, '.'], {
      cwd: folderWith({ [name]: frames().early }),
    });
    expect(await framesAt(path)).toMatchObject([{ path: `${path}#${name}` }]);
  },
);

testWith('bzip2')('bzip2 is read over many blocks and joined streams', async () => {
  const random = new Random(1);
  const stored = Array.from({ length: 810_000 }, () => Math.floor(random.between(0, 1000)));
  const bytes = radolanOf('RW', stored, { fields: 'PR E+00INT  60' });
  const packed = Buffer.concat([
    bzip2Of(bytes.subarray(0, 1e6), '-1'),
    bzip2Of(bytes.subarray(1e6)),
  ]);
  const listenerCount = process.listenerCount('unhandledRejection');
  expect((await framesOf(packed))[0].mmPerH.join()).toBe(stored.join());
  expect(process.listenerCount('unhandledRejection')).toBe(listenerCount);
  await expect(framesOf(packed.subarray(0, -20))).rejects.toThrow(/bzip2 data is cut short/);
});

test('text, a workbook, a folder and an absent file are no radar files', () => {
  const paths = [
    fileWith('a.csv', 'GRIB,b\n'),
    fileWith('a.xlsx', zipOf({ a: 'b' })),
    folderWith(),
    'absent',
  ];
  expect(paths.filter(isRadarFile)).toEqual([]);
});

/** 4 GB of zeros after `start`, as joined streams. */
const bombOf = (compress, start) =>
  Buffer.concat([compress(start), ...Array(200).fill(compress(Buffer.alloc(20e6)))]);

const BOMBS = [
  ['nothing known', () => Buffer.alloc(600), /holds no radar composite/],
  ['a frame', () => radolanOf('RY', []), /over the limit of 200,000,000/],
  ['a member', () => tarHeader('frame', 4e9), /#frame: has 4,000,000,000 bytes, over the limit/],
];

test.each([
  ...BOMBS,
  ['the end of a tar', () => tarOf({ a: 'b' }), /over the limit of 1,000,000,000/],
])(
  'gigabytes of gzip after %s are refused',
  (_, start, message) => expect(framesOf(bombOf(gzipSync, start()))).rejects.toThrow(message),
  60_000,
);

testWith('bzip2').each(BOMBS)(
  'gigabytes of bzip2 after %s are refused',
  (_, start, message) => expect(framesOf(bombOf(bzip2Of, start()))).rejects.toThrow(message),
  60_000,
);

test('a zip member that claims gigabytes, and packing without end, are refused', async () => {
  const zip = zipOf({ frame: frames().early });
  zip.writeUInt32LE(3e9, zip.lastIndexOf('PK\x01\x02') + 24);
  await expect(framesOf(zip)).rejects.toThrow(/#frame: has 3,000,000,000 bytes/);
  const nested = [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), frames().early);
  await expect(framesOf(nested)).rejects.toThrow(/5 layers of packing/);
});
