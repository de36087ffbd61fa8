import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { extname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFlowFm } from '../../../src/dflowfm/read/read.js';
import { convertObservationFile } from '../../../src/dflowfm/tools/observations/write.js';
import {
  NetworkModel,
  readObservationFile,
  sourceSinkLevels,
  writeObservationFile,
} from '../../../src/index.js';
import { clipNetwork } from '../../../src/network/clip.js';
import { Attributes } from '../../../src/study/operations/attributes.js';
import { compileQuery } from '../../../src/study/operations/query.js';
import { draincast } from '../../support/cli.js';
import { edit, filesUnder, fileWith, folderWith, writeFiles } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { flowFmFolder, street } from '../../support/networks.js';

const contentOf = (path) => ({ ...readObservationFile(path), warnings: undefined });
const read = (name, text) => readObservationFile(fileWith(name, text));
function through(extension, file) {
  const path = join(folderWith(), `copy${extension}`);
  writeObservationFile(path, file);
  return path;
}

testWith('data')('every real observation and polyline file keeps its values and comments', () => {
  const folder = referenceData('');
  const names = filesUnder(folder).filter((name) =>
    /\.(pli|pliz|pol|xyn)$|\/obs[^/]*\.ini$/i.test(name),
  );
  expect(names.length).toBeGreaterThan(30);
  for (const name of names) {
    const file = contentOf(join(folder, name));
    const copy = through(extname(name), file);
    expect(contentOf(copy), name).toEqual(file);
    const written = readFileSync(copy, 'utf8');
    for (const [, comment] of readFileSync(join(folder, name), 'utf8').matchAll(/^\s*[*#](.*)/gm))
      expect(written, name).toContain(comment.trim());
  }
});

const number = fc
  .double({ noNaN: true, min: -3.4028235e38, max: 3.4028235e38 })
  .map((value) => value + 0);
const name = fc.stringMatching(/^[\w'"é][\w '",;=é\\-]{0,12}[\w'"\\]$/);
const description = fc.array(fc.stringMatching(/^([ -~]{0,12}[!-~])?$/), { maxLength: 2 });
const onBranch = fc.record({ name, description, branchId: name, chainageM: number });
const onMap = fc.record({ name, description, x: number, y: number });
const drawn = fc.record({
  name,
  description,
  line: fc.array(fc.tuple(number, number), { minLength: 2 }),
});
const polyline = fc.integer({ min: 2, max: 6 }).chain((columns) => {
  const values = fc.array(number, { minLength: columns, maxLength: columns });
  const point = fc.record(
    { values, label: fc.constantFrom('#sea', '5', 'a, b') },
    { requiredKeys: ['values'] },
  );
  return fc.record({ name, description, points: fc.array(point, { minLength: 1 }) });
});

test.each([
  ['points', '.ini', fc.oneof(onBranch, onMap)],
  ['points', '.xyn', onMap],
  ['crossSections', '.ini', fc.oneof(onBranch, drawn)],
  ['polylines', '.pliz', polyline],
])('any %s survive a %s file', (kind, extension, object) => {
  fc.assert(
    fc.property(fc.array(object), description, (objects, footer) => {
      const file = { kind, [kind]: objects, footer };
      expect(contentOf(through(extension, file))).toEqual(file);
    }),
    { seed: 7, numRuns: 60 },
  );
});

test('any drawn cross-sections survive .ini to .pli and back', () => {
  fc.assert(
    fc.property(fc.array(drawn), (crossSections) => {
      const file = { kind: 'crossSections', crossSections, footer: [] };
      expect(contentOf(through('.ini', contentOf(through('.pli', file))))).toEqual(file);
    }),
    { seed: 7, numRuns: 40 },
  );
});

test('names may be bare or quoted, and commas may separate', () => {
  const { points, warnings } = read(
    'a.XYN',
    `1 2 Main St\n3,4,"Main St" # new\n5d1\t6 'King''s'\n`,
  );
  expect(points.map(({ name, x }) => [name, x])).toEqual([
    ['Main St', 1],
    ['Main St', 3],
    ["King's", 50],
  ]);
  expect(warnings[0]).toContain("names repeat: 'Main St'");
});

test.each([
  ['1 2\n0 0', [], []],
  ['1 3\n0 0 -1', [-1], []],
  ['3 3\n0 0 -1\n1 1 9\n2 2 -2', [-2], [-1]],
  ['2 5\n0 0 -1 -3 0\n2 2 -2 -4 0', [-2, -4], [-1, -3]],
])('the levels of the source and sink %j', (block, sourceLevelsM, sinkLevelsM) => {
  expect(sourceSinkLevels(read('s.pliz', `s\n${block}`).polylines[0])).toEqual({
    sourceLevelsM,
    sinkLevelsM,
  });
});

const CROSS = '[ObservationCrossSection]\nname=c\n';
test.each([
  ['a.pli', 'a\n4000000000 2\n0 0', /a\.pli:3: the file ends before point 2/],
  ['a.pli', 'a\n1 4000000000\n0 0', /a\.pli:3: .* needs 4000000000 numbers/],
  ['a.pli', 'a\n1 2\n1,5 2,5', /a\.pli:3/],
  ['a.xyn', '1,5 2,5 a\n1 2\n', /a\.xyn:1: .*decimal points[^]*a\.xyn:2/],
  ['a.ini', CROSS, /a\.ini:1: .*give branchId and chainage/],
  ['a.ini', `${CROSS}branchId=b`, /chainage is missing/],
  ['a.ini', `${CROSS}xCoordinates=1\nyCoordinates=1`, /at least 2 points/],
  [
    'a.ini',
    `${CROSS}numCoordinates=3\nxCoordinates=1 2\nyCoordinates=1 2`,
    /a\.ini:4: .*should have 3/,
  ],
  ['a.ini', `[ObservationPoint]\nname=${'n'.repeat(256)}\nx=1\ny=1`, /255 characters/],
  ['a.ini', '[Structure]\nid=a', /expected \[ObservationPoint\]/],
])('refuses the faulty %s %j', (file, text, message) => {
  expect(() => read(file, text)).toThrow(message);
});

test.each([
  ['a.ini', `${CROSS}branchId=b\nchainage=1`, 'b.pli', 'branch and chainage'],
  ['a.ini', '[ObservationPoint]\nname=p\nlocationType=1d\nx=1\ny=1', 'b.xyn', 'locationType'],
  ['a.xyn', "1 2 'no #1'", 'b.ini', 'rename'],
  ['a.xyn', '1 2 p', 'b.pli', 'use .ini, .xyn'],
  ['a.pliz', 'a\n2 3\n0 0 1\n1 1 1', 'b.ini', 'no z'],
  ['a.pli', 'a\n2 2\n0 0\n1 1', 'b.pliz', 'no z'],
  ['a.pli', 'a\n2 2\n0 0\n1 1', 'b.pol', '3 points'],
])('does not convert %s %j to %s', (source, text, target, message) => {
  const folder = folderWith({ [source]: text });
  expect(() => convertObservationFile(join(folder, source), join(folder, target))).toThrow(message);
  expect(existsSync(join(folder, target))).toBe(false);
});

test('the command says what a file holds and converts it, but never onto itself', () => {
  const folder = folderWith({ 'a.xyn': "* gauge\n1 2 'the weir'\n" });
  const run = (out) =>
    draincast('dflowfm', 'observations', join(folder, 'a.xyn'), '--out', join(folder, out));
  expect(run('a.ini').stdout).toMatch(/observation-points[^]*the weir +1 +2/);
  expect(contentOf(join(folder, 'a.ini')).points).toEqual([
    { name: 'the weir', description: [' gauge'], x: 1, y: 2 },
  ]);
  symlinkSync(join(folder, 'a.xyn'), join(folder, 'link.xyn'));
  expect(run('link.xyn')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('this is the source'),
  });
});

async function built(network, files = {}, keys = '') {
  const folder = writeFiles(join(flowFmFolder(network), 'dflowfm'), files);
  edit(join(folder, 'm.mdu'), (text) => text.replace('[Geometry]', `[Geometry]\n${keys}`));
  const warnings = [];
  const back = await readFlowFm(join(folder, 'm.mdu'), (message) => warnings.push(message));
  return { ...back, warned: warnings.join('\n') };
}

test('cross-sections go to their links, and outlast queries, exports, simplifying and clipping', async () => {
  const network = await built(
    street(),
    {
      'c.ini': `${CROSS}branchId=b-007\nchainage=5\n${CROSS}branchId=gone\nchainage=5`,
      'c.pli': 'zigzag\n3 2\n40 -5\n60 5\n240 -5\nfar\n2 2\n0 9\n50 9',
    },
    'crsFile = c.ini c.pli',
  );
  const observed = ({ links }) => links.map((link) => link.observationCrossSections);
  expect(observed(network)).toEqual([['zigzag'], ['c', 'zigzag'], undefined]);
  expect(network.warned).toMatch(
    /crossing no branch left out: 'far'[^]*'gone' is not in the net file/,
  );

  const query = compileQuery(
    "observationCrossSections == 'zigzag'",
    new Attributes('edge', network.links),
  );
  expect(network.links.map(query)).toEqual([true, false, false]);
  expect(observed(await built(network))).toEqual([['zigzag'], ['c', 'zigzag_2'], undefined]);
  const { graph } = new NetworkModel(network).simplify({ keep: 0.1 }).model;
  expect(graph.getEdgeAttribute('b-007', 'observationCrossSections')).toEqual(['c', 'zigzag']);
  expect(graph.hasEdge('a-b')).toBe(true);
  const warnings = [];
  clipNetwork(network, new Set(['b', '007', 'out']), (message) => warnings.push(message));
  expect(warnings.at(-1)).toContain("left out: 'zigzag'");
});

test('sources and sinks become inflows where they touch a branch', async () => {
  const { nodes, warned } = await built(
    street(),
    {
      'new.ext':
        '[SourceSink]\nid=s\nxCoordinates=10 190\nyCoordinates=1 -1\ndischarge=2\n' +
        '[SourceSink]\nid=field\nxCoordinates=10\nyCoordinates=50\ndischarge=2\n' +
        '[SourceSink]\nid=lost\nlocationFile=gone.pli\ndischarge=2\n',
      'old.ext': 'QUANTITY=discharge_salinity_temperature_sorsin\nFILENAME=in/well.pliz\n',
      'in/well.pliz': 'L1\n1 3\n100 0 -2',
      'in/well.tim': '0 1 30\n60 2 30',
    },
    'extForceFileNew = new.ext\nextForceFile = old.ext',
  );
  expect(nodes.map(({ inflows }) => inflows)).toEqual([
    [{ id: 's_sink', dischargeM3PerS: -2 }],
    [
      {
        id: 'well',
        dischargeM3PerS: 1.5,
        discharges: { series: expect.objectContaining({ values: [1, 2] }) },
      },
    ],
    [{ id: 's', dischargeM3PerS: 2 }],
    undefined,
  ]);
  expect(warned).toMatch(/from a branch left out: 'field'[^]*gone\.pli/);
});

testWith('data')(
  "the steady-state model's cross-sections lie on the branches in their names",
  async () => {
    const { links } = await readFlowFm(
      referenceData('dflowfm/models/steady-state/Boundary.mdu'),
      () => {},
    );
    const placed = links.flatMap(({ id, observationCrossSections = [] }) =>
      observationCrossSections.map((name) => [name.slice(-2), id]),
    );
    expect(placed).toHaveLength(4);
    for (const [named, id] of placed) expect(id).toBe(named);
  },
);
