// Slips that would otherwise give a wrong forecast or lose a file.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generateTown } from '../../scripts/lib/town.js';
import { readLocations } from '../../src/dflowfm/tools/profiles/locations.js';
import {
  boundaryLevel,
  build,
  evaluate,
  loadModel,
  NetworkModel,
  NowcastRunner,
  predict,
  readRain,
} from '../../src/index.js';
import { PROJECT } from '../support/cli.js';
import { contentsOf, copyOf, edit, fileWith, folderWith } from '../support/files.js';
import { builtRoot, flowFmFolder, street } from '../support/networks.js';
import { rainCsv, rainOf, SHOWER } from '../support/rain.js';

const FLOW = { dischargeM3PerS: 5, manning: 0.03, slope: 0.001 };

test('a network in degrees that declares metres is refused', async () => {
  const network = street();
  network.nodes.forEach((node) => Object.assign(node, { x: 5 + node.x / 1e5, y: 52 }));
  await expect(builtRoot(network)).rejects.toThrow('look like degrees');

  const geometry = {
    type: 'LineString',
    coordinates: [
      [5, 52],
      [5.001, 52],
    ],
  };
  const layers = folderWith({
    'pipes.geojson': JSON.stringify({
      type: 'FeatureCollection',
      crs: { type: 'name', properties: { name: 'EPSG:28992' } },
      features: [{ type: 'Feature', properties: { id: 'p' }, geometry }],
    }),
  });
  await expect(build(layers, folderWith())).rejects.toThrow(
    'pipes.geojson: its coordinates look like degrees',
  );
  const { summary } = await build(layers, folderWith(), { crs: 'EPSG:4326' });
  expect(summary.totalLengthM).toBeCloseTo(68.7, 0);
});

test('a name in brackets is no unit', async () => {
  const path = fileWith('a.csv', rainCsv({ 'Gent (M)': SHOWER, 'Mol (Limburg)': SHOWER }));
  expect((await readRain([path])).columns).toEqual(['Gent (M)', 'Mol (Limburg)']);
});

test('a lone column that is one zone of several gets a warning', async () => {
  const model = loadModel(await builtRoot());
  const mapping = fileWith('m.csv', 'node_id,rg_id\na,west\nb,east\n');
  const warningsOf = async (column) =>
    (await predict(model, rainOf([{ [column]: SHOWER }]), { mapping })).warnings.join();
  expect(await warningsOf('west')).toContain('missing for 1 of 2 zones');
  expect(await warningsOf('town')).not.toContain('zones');
});

test('a file of manholes that is cut short is refused, or warned of if it ends at a line', async () => {
  const folder = flowFmFolder(generateTown(40));
  const path = join(folder, 'dflowfm', 'nodeFile.ini');
  const rebuild = () => build(join(folder, 'dimr_config.xml'), folderWith());
  edit(path, (text) => text.slice(0, text.indexOf('storageType', text.length / 2) + 7));
  await expect(rebuild()).rejects.toThrow(/nodeFile.ini:\d+: the file is cut off at 'storage'/);
  edit(path, (text) => text.slice(0, -7));
  expect((await rebuild()).warnings.join()).toMatch(/No storage node at \d+ pipe ends/);
});

test('a flood record that is cut off in a row is refused', async () => {
  const events = folderWith({
    'rainfall_A.csv': rainCsv({ all: SHOWER }),
    'floodrecords_A.csv': 'node_id,flood_bool\na,1\nb',
  });
  await expect(evaluate(await builtRoot(), events)).rejects.toThrow('A.csv:3: the file is cut off');
});

test('a row that starts with # is not always a comment', () => {
  const survey = fileWith('a.csv', 'x,z\n0,3\n#N/A,0\n#7,1\n10,0\n16,3\n');
  expect(() => boundaryLevel(survey, FLOW)).toThrow("a.csv:3: expected 2 numbers, not '#N/A 0'");
  const locations = readLocations(fileWith('l.csv', 'id,x,y\n#1,0,0\n# gone,5,0\n#2,10,0\n'));
  expect(locations.map(({ id }) => id)).toEqual(['#1', '#2']);
});

test('a state from a newer release stops the run', async () => {
  const root = copyOf(join(PROJECT, 'test', 'samples', 'version-1', 'adaptive'));
  const path = join(root, 'state', '202406181520_state.nc');
  const bytes = readFileSync(path);
  // The padded name, the type and the count come before the value.
  const at = bytes.indexOf('format_version') + 16;
  const isDouble = bytes.readInt32BE(at) === 6;
  bytes[isDouble ? 'writeDoubleBE' : 'writeInt32BE'](99, at + 8);
  writeFileSync(path, bytes);
  const runner = new NowcastRunner(root, { t0: '202406181525', state: join(root, 'state') });
  await expect(runner.run()).rejects.toThrow('has format version 99');
});

test("neither a stored model nor other boundaries are overwritten by a command's output", async () => {
  const root = await builtRoot();
  const before = contentsOf(root);
  const out = join(root, 'model', 'model.json');
  expect(() => NetworkModel.read(root).export({ format: 'swmm', out, force: true })).toThrow(
    'part of a stored model',
  );
  expect(contentsOf(root)).toEqual(before);

  const boundaries = fileWith('all.bc', '[Forcing]\nname = a\n[Forcing]\nname = b\n');
  const survey = fileWith('a.xyz', '0 3\n6 0\n10 0\n16 3\n');
  expect(() => boundaryLevel(survey, { ...FLOW, out: boundaries })).toThrow(
    'holds other boundaries',
  );
});
