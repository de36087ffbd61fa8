import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { publishedGrid } from '../../src/engines/published/engine.js';
import { stormPredictors } from '../../src/engines/published/plain.js';
import { planPublished } from '../../src/engines/published/plan.js';
import { loadModel, readRain } from '../../src/index.js';
import { assignRain } from '../../src/rain/place/assignment.js';
import { readRainMapping } from '../../src/rain/place/mapping-csv.js';
import { draincast } from '../support/cli.js';
import { copyOf, readJsonFile, readRows } from '../support/files.js';
import { referenceData, runPython, testWith } from '../support/needs.js';

const T0 = '201605300900';
const SOURCE = referenceData('hybridurb-run');
const summaryOf = (root) => join(root, 'output', `${T0}_ypred_summary.csv`);

testWith('data')('its folder runs under its own flags, to its probabilities', () => {
  const root = copyOf(SOURCE);
  expect(
    draincast(root, '--mode', 'nowcast', '--t0', T0, '--name', 'Antwerp', '--crs', 'EPSG:31370')
      .status,
  ).toBe(0);
  expect(readFileSync(summaryOf(root), 'utf8')).toMatch(/^node_id,1,2,10\n/);

  const ours = new Map(readRows(summaryOf(root)).map((row) => [row.node_id, row]));
  const expected = readRows(join(SOURCE, 'expected/probability_by_member.csv'));
  const errors = expected.flatMap((row) =>
    [1, 2, 10].map((member) => Math.abs(row[member] - ours.get(row.node_id)[member])),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-7);
  expect([ours.size, [...ours.values()].filter((row) => row[1] !== '').length]).toEqual([
    8533,
    expected.length,
  ]);

  const [antwerp] = readJsonFile(join(root, 'output', `${T0}_nodes.geojson`)).features;
  expect(antwerp.geometry.coordinates).toEqual([expect.closeTo(4.41, 1), expect.closeTo(51.19, 1)]);
});

testWith('data')('the predictors and times of flooding are its own', async () => {
  const model = loadModel(SOURCE);
  const rain = await readRain([join(SOURCE, `input/${T0}_ens1_mfb.csv`)], { t0: T0 });
  const weights = await assignRain(
    model,
    rain.columns,
    { mapping: readRainMapping(join(SOURCE, 'input/grid_to_node_mapping.csv')) },
    () => {},
  );
  const ours = stormPredictors(
    planPublished(model, weights, publishedGrid(model, rain)),
    rain.members[0].intensityMmPerH,
  );
  const placeOf = new Map(
    [...model.table.order].map((row, place) => [model.table.ids[row], place]),
  );
  for (const row of readRows(join(SOURCE, 'expected/predictors_ens1.csv'))) {
    const place = placeOf.get(row.node_id);
    for (const [i, name] of ['NS', 'PS', 'OT'].entries())
      expect(ours.columns[i][place], name).toBeCloseTo(Number(row[name]), 10);
    expect(rain.startMs + 300_000 * ours.step[place]).toBe(Date.parse(`${row.flooding_time}Z`));
  }
});

testWith('data')('a converted folder gives the same without its pickles', () => {
  const root = copyOf(SOURCE);
  draincast('nowcast', root, '--t0', T0);
  const before = readFileSync(summaryOf(root), 'utf8');
  expect(draincast('convert', root).status).toBe(0);
  for (const path of [
    'model/GraphModel.gpickle',
    'model/StatsModel.pickle',
    'model/LambdaModel.pickle',
    'output',
  ])
    rmSync(join(root, path), { recursive: true });
  draincast('nowcast', root, '--t0', T0);
  expect(readFileSync(summaryOf(root), 'utf8')).toBe(before);
});

function withGraphChanged(statements) {
  const root = copyOf(SOURCE);
  const script = `import pickle, sys, networkx, numpy\nG = pickle.load(open(sys.argv[1], 'rb'))\n${statements}\npickle.dump(G, open(sys.argv[1], 'wb'), 5)`;
  runPython('networkx', script, join(root, 'model/GraphModel.gpickle'));
  return root;
}

testWith('data', 'networkx')(
  'a graph in protocol 5, with NumPy values and places, reads the same',
  () => {
    const root = withGraphChanged(`
for _, node in G.nodes(data=True):
    node.update({key: numpy.array(value) if key == 'geo' else numpy.array(value)[()] for key, value in node.items()})`);
    expect(loadModel(root).table).toEqual(loadModel(SOURCE).table);
  },
);

testWith('data', 'networkx').each([
  ["G.add_edge('10004', '10005')", "node '10004' drains to several nodes"],
  ["G.add_edge('outfall_31', '10004')", 'has a cycle'],
  ["for n in G: G.nodes[n].pop('tc_min', 0)", "no node has the attribute 'tc_min'"],
  ['G = [1, 2]', 'holds no networkx DiGraph'],
])('refuses a graph after %s', (statements, message) => {
  expect(() => loadModel(withGraphChanged(statements))).toThrow(message);
});

testWith('data')('names every pickle that is damaged', () => {
  const root = copyOf(SOURCE);
  for (const name of ['GraphModel.gpickle', 'StatsModel.pickle'])
    writeFileSync(
      join(root, 'model', name),
      readFileSync(join(SOURCE, 'model', name)).subarray(0, 5000),
    );
  expect(() => loadModel(root)).toThrow(
    /GraphModel.gpickle: .*cut short[^]*StatsModel.pickle: .*cut short/,
  );
});
