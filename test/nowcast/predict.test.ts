import fc from 'fast-check';
import { expect, test } from 'vitest';
import { METHODS } from '../../src/engines/methods.js';
import { publishedGrid } from '../../src/engines/published/engine.js';
import { stormPredictors } from '../../src/engines/published/plain.js';
import { planPublished, predictorNames } from '../../src/engines/published/plan.js';
import { build, loadModel, predict, readRain } from '../../src/index.js';
import { compileModel } from '../../src/model/compile-model.js';
import { assignRain } from '../../src/rain/place/assignment.js';
import { fileWith, folderWith } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';
import { anyNetwork, manhole, overloadedStreet, pipe, street } from '../support/networks.js';
import { rainOf, scaled, SHOWER, T0_MS } from '../support/rain.js';

const modelOf = (network = overloadedStreet(), method = undefined) =>
  compileModel(network, { method }, () => {}).model;
const publishedModelOf = (method) => ({
  ...modelOf(undefined, 'adaptive'),
  method,
  coefficients: {
    intercept: 0,
    categoryOffsets: [0],
    terms: Object.fromEntries(
      predictorNames(method).map((name) => [name, { coefficient: 0.2, lambda: 0 }]),
    ),
  },
});
const modelBy = (method) =>
  ['hydraulic', 'adaptive'].includes(method)
    ? modelOf(undefined, method)
    : publishedModelOf(method);

/** Without the share of the whole area's rain, so that the top node feels only its own. */
function localModel() {
  const model = modelBy('adaptive');
  return { ...model, coefficients: { ...model.coefficients, areaShare: 0 } };
}
const meanAt = async (id, member, options, model = localModel()) =>
  (await predict(model, rainOf([member]), options)).node(id).mean;

test('under steady rain, flow tends to 0.8 × intensity × area', async () => {
  const [model, rain] = [modelBy('bottom-up'), rainOf([Array(200).fill(36)])];
  const plan = planPublished(
    model,
    await assignRain(model, rain.columns, {}),
    publishedGrid(model, rain),
  );
  const [NS, PS] = stormPredictors(plan, rain.members[0].intensityMmPerH).columns;
  const place = model.table.order.indexOf(2);
  expect(PS[place] * model.table.capacityM3PerS[2]).toBeCloseTo(0.8 * 1e-5 * 15_000, 9);
  expect(NS[place]).toBeCloseTo(0.8 * 3, 6);
});

test.each(METHODS)('%s: rain in steps of 1, 5 or 15 minutes gives the same', async (method) => {
  const quarters = [10, 80, 30];
  const forecasts = await Promise.all(
    [1, 5, 15].map((minutes) =>
      predict(
        modelBy(method),
        rainOf([quarters.flatMap((value) => Array(15 / minutes).fill(value))], 60 * minutes),
      ),
    ),
  );
  const [fine, ...others] = forecasts.map((forecast) => forecast.node('007'));
  expect(fine.mean).toBeGreaterThan(0.05);
  for (const other of others)
    expect(other).toMatchObject({
      mean: expect.closeTo(fine.mean, 6),
      floodTimeMs: fine.floodTimeMs,
    });
});

test.each(METHODS)('%s: rain at the very end floods as much, only later', async (method) => {
  const [early, late] = await Promise.all(
    [
      [60, 120, 0, 0, 0, 0, 0, 0],
      [0, 0, 0, 0, 0, 0, 60, 120],
    ].map(async (series) => (await predict(modelBy(method), rainOf([series]))).node('007')),
  );
  expect(early.mean).toBeGreaterThan(0.01);
  expect(late.mean).toBeCloseTo(early.mean, 6);
  expect(early.floodTimeMs).toBeGreaterThan(T0_MS);
  expect(late.floodTimeMs - early.floodTimeMs).toBe(30 * 60_000);
});

test('in any network, every node has a probability or a reason', async () => {
  await fc.assert(
    fc.asyncProperty(anyNetwork, async (network) => {
      const forecast = await predict(modelOf(network), rainOf([SHOWER, scaled(SHOWER, 2)]));
      expect(forecast.nodeIds).toEqual(network.nodes.map(({ id }) => id));
      for (const { min, max, note } of forecast.nodeIds.map((id) => forecast.node(id))) {
        expect(min === undefined ? note !== '' : min >= 0 && max <= 1).toBe(true);
      }
    }),
  );
});

test('says why a node has no prediction', async () => {
  const network = street();
  network.nodes.push(
    manhole('alone', 0, 0),
    manhole('i1', 0, 2, { y: 90 }),
    manhole('i2', 50, 1, { y: 90 }),
  );
  network.links.push(pipe('i1', 'i2', 2, 1));
  network.nodes[1].chambers[0].isSealed = true;
  const forecast = await predict(modelOf(network), rainOf([SHOWER]));
  expect(['out', 'alone', 'b'].map((id) => forecast.node(id))).toEqual([
    { id: 'out', note: 'an outfall' },
    { id: 'alone', note: 'no path to an outfall' },
    { id: 'b', note: 'a sealed manhole, which cannot flood' },
  ]);
  expect(forecast.node('i1')).toMatchObject({
    mean: expect.any(Number),
    note: expect.stringContaining('island'),
  });
});

const WET_AND_DRY = { wet: SHOWER, dry: scaled(SHOWER, 0) };
const mappingOf = (rows, header = 'node_id,rg_id') =>
  fileWith('mapping.csv', `${header}\n${rows.replaceAll(' ', '\n')}\n`);
const zonesOf = (id) =>
  fileWith(
    'zones.geojson',
    JSON.stringify({
      type: 'Feature',
      properties: { rg_id: id },
      geometry: {
        type: 'Polygon',
        coordinates: [
          [
            [-900, -9],
            [9, -9],
            [9, 9],
            [-900, 9],
          ],
        ],
      },
    }),
  );

test('rain comes from the zones, else the mapping, else the stored zones, else the name', async () => {
  const wet = await meanAt('a', SHOWER);
  expect(wet).toBeGreaterThan(0.05);
  const stored = { ...localModel(), rainZones: ['wet', 'wet', 'wet', 'wet'] };
  const mapping = mappingOf('a,dry b,dry 007,dry');
  expect(await meanAt('a', WET_AND_DRY, { mapping, zones: zonesOf('wet') }, stored)).toBe(wet);
  expect(await meanAt('a', WET_AND_DRY, { mapping }, stored)).toBe(0);
  expect(await meanAt('a', { ...WET_AND_DRY, a: WET_AND_DRY.dry }, {}, stored)).toBe(wet);
  expect(await meanAt('a', { b: WET_AND_DRY.dry, a: SHOWER, '007': WET_AND_DRY.dry })).toBe(wet);
});

test("several mapping rows are averaged, by area where it is given; HybridUrb's models take the last", async () => {
  const rest = 'b,wet,1 007,wet,1';
  expect(await meanAt('a', WET_AND_DRY, { mapping: mappingOf('a,wet a,dry') })).toBeCloseTo(
    await meanAt('a', scaled(SHOWER, 0.5)),
    6,
  );
  const mapping = mappingOf(`a,wet,300 a,dry,100 ${rest}`, 'node_id,rg_id,area_m2');
  expect(await meanAt('a', WET_AND_DRY, { mapping })).toBeCloseTo(
    await meanAt('a', scaled(SHOWER, 0.75)),
    6,
  );
  expect(
    await meanAt('a', WET_AND_DRY, { mapping }, { ...localModel(), conventions: 'hybridurb' }),
  ).toBe(0);
});

test('a node without a rain column is not taken as dry', async () => {
  const forecast = await predict(localModel(), rainOf([WET_AND_DRY]), {
    mapping: mappingOf('b,wet 007,dry'),
  });
  expect(forecast.node('a').mean).toBe(await meanAt('a', SHOWER));
  expect(forecast.warnings.join()).toContain("No rain column for 1 node with runoff ('a')");
});

test.each([
  [() => ({}), 'No node finds its rain'],
  [
    () => ({ mapping: mappingOf('a,wet b,damp') }),
    "mapping.csv:3: the rain has no column for zone 'damp'",
  ],
  [
    () => ({ mapping: mappingOf('a,wet 8,wet') }),
    "mapping.csv:3: the model lacks 1 node of the mapping: '8'",
  ],
  [() => ({ mapping: mappingOf('a,wet 7,wet') }), "'7' is unknown, and looks like '007'"],
  [() => ({ zones: zonesOf('damp') }), "no column for zone 'damp'"],
  [() => ({ threads: 0 }), 'threads must be'],
])('refuses options that do not fit (%#)', async (options, message) => {
  await expect(predict(modelOf(), rainOf([WET_AND_DRY]), options())).rejects.toThrow(message);
});

test('refuses rain that a program got wrong', async () => {
  await expect(predict(modelOf(), rainOf([[1, NaN]]))).rejects.toThrow(
    "member '1', column 'all', step 1: NaN",
  );
});

// In a sewer with pumps, more rain can start one sooner, so a level may peak a little lower.
testWith('data').each([
  ['adaptive', 0],
  ['hydraulic', 0.02],
])(
  'Korte Woerden, %s: no rain gives no probability, and more rain never less',
  async (method, slack) => {
    const root = folderWith();
    await build(referenceData('dflowfm/models/korte-woerden/dimr_config.xml'), root, { method });
    const design = await readRain([referenceData('dflowfm/models/korte-woerden/rr/DEFAULT.BUI')]);
    const factors = [0, 0.1, 0.5, 1, 1.01, 2, 4, 10];
    const forecast = await predict(
      loadModel(root),
      rainOf(
        factors.map((factor) => scaled([...design.members[0].intensityMmPerH], factor)),
        design.stepS,
      ),
    );
    const members = forecast.memberIds.map((id) =>
      [...forecast.probabilities(id)].filter(Number.isFinite),
    );
    expect(members[0].length).toBeGreaterThan(70);
    expect(Math.max(...members[0])).toBe(0);
    expect(Math.max(...members[1])).toBeLessThan(0.05);
    expect(Math.max(...members.at(-1))).toBeGreaterThan(0.95);
    members
      .slice(1)
      .forEach((member, i) =>
        expect(member.every((p, row) => p >= members[i][row] - slack)).toBe(true),
      );
  },
);
