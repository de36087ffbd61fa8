import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { METHODS } from '../../src/engines/methods.js';
import { loadModel } from '../../src/model/store/load.js';
import { draincast } from '../support/cli.js';
import { contentsOf, copyOf, edit, folderWith, readRows } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';
import { builtRoot, manhole, outfall, pipe } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

const IDS = Array.from({ length: 12 }, (_, i) => `m${i}`);
const [ALWAYS_DRY, PATCHY] = ['m0', 'm9'];

/** Storms are multiples of one shower, and a node floods above its own multiple: perfect separation. */
const STORMS = { A: 0.2, B: 0.5, C: 1, D: 1.6, E: 2.5 };
const LIMITS = [Infinity, 2, 2, 1.3, 1.3, 1.3, 0.7, 0.7, 0.7, 0.3, 0.3, 0.3];
const floods = (id, event) => STORMS[event] > LIMITS[IDS.indexOf(id)];

function sewer() {
  const bedM = (i) => 0.3 * (IDS.length - i);
  return {
    crs: 'EPSG:28992',
    nodes: [
      ...IDS.map((id, i) => manhole(id, 100 * i, bedM(i), { depthM: 1.5 + 0.2 * (i % 4) })),
      outfall('out', 100 * IDS.length),
    ],
    links: IDS.map((id, i) => pipe(id, IDS[i + 1] ?? 'out', bedM(i), bedM(i + 1))),
  };
}

/** `stateOf` gives true, false, or undefined to leave the node out of the storm's record. */
function eventsFolder(stateOf = floods) {
  const files = Object.entries(STORMS).flatMap(([event, factor]) => {
    const known = IDS.filter((id) => stateOf(id, event) !== undefined);
    const rows = known.map((id) => `${id},${Number(stateOf(id, event))}\n`);
    return [
      [`rainfall/rainfall_${event}.csv`, rainCsv({ all: scaled(SHOWER, factor) })],
      [`floodrecords/floodrecords_${event}.csv`, `node_id,flood_bool\n${rows.join('')}`],
    ];
  });
  return folderWith(Object.fromEntries(files));
}

function succeed(...args) {
  const result = draincast(...args);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

const evaluation = (root, events) =>
  JSON.parse(succeed('evaluate', root, '--events', events, '--json').stdout);

/** The probabilities by storm and node; NaN where a cell is empty. */
function hindcastOf(root, events) {
  const out = folderWith();
  succeed('hindcast', root, '--rain', join(events, 'rainfall'), '--out', out);
  const byNode = (name) =>
    readRows(join(out, name)).map((row) => [
      row.node_id,
      parseFloat(row.flood_probability_predicted),
    ]);
  return Object.fromEntries(
    readdirSync(out)
      .filter((name) => name.startsWith('floodprobability_'))
      .map((name) => [
        /^floodprobability_(.+)\.csv$/.exec(name)[1],
        Object.fromEntries(byNode(name)),
      ]),
  );
}

const nonProbabilities = (hindcast) =>
  Object.keys(STORMS)
    .flatMap((event) => IDS.map((id) => hindcast[event][id]))
    .filter((p) => !(p >= 0 && p <= 1));

let built;
beforeAll(async () => {
  built = await builtRoot(sewer());
});

function calibrated(events, method) {
  const root = copyOf(built);
  return { root, ...succeed('calibrate', root, '--events', events, '--method', method) };
}

test('storms of one shape move the thresholds, and leave the response times alone', () => {
  const { root, stderr } = calibrated(eventsFolder(), 'adaptive');
  const [before, after] = [loadModel(built), loadModel(root)];
  expect(after.responseTimeMin).toEqual(before.responseTimeMin);
  expect(after.thresholdMmPerH).not.toEqual(before.thresholdMmPerH);
  expect(stderr).toContain('one shape');
});

test('rain that cannot explain the floods is warned of', () => {
  const withRain = (factorOf) => {
    const events = eventsFolder();
    for (const event of Object.keys(STORMS))
      edit(join(events, `rainfall/rainfall_${event}.csv`), () =>
        rainCsv({ all: scaled(SHOWER, factorOf(event)) }),
      );
    return draincast('calibrate', copyOf(built), '--events', events).stderr;
  };
  expect(withRain((event) => STORMS[event] / 12)).toContain('check that the rain is in mm/h');
  expect(withRain((event) => (event === 'E' ? 0 : STORMS[event]))).toContain(
    "without any rain in 'E'",
  );
  expect(withRain(() => 0)).toContain('error');
});

test('a nowcast by a published method leaves no lead times of an adaptive one', () => {
  const [root, events] = [copyOf(built), eventsFolder()];
  const outputs = () => {
    succeed('nowcast', root, '--t0', T0, '--rain', join(events, 'rainfall/rainfall_E.csv'));
    return readdirSync(join(root, 'output'));
  };
  expect(outputs()).toContain(`${T0}_lead_times.csv`);
  succeed('calibrate', root, '--events', events, '--method', 'bottom-up');
  expect(outputs()).not.toContain(`${T0}_lead_times.csv`);
});

describe.each(METHODS)('%s, on five storms', (method) => {
  let events, calibration, hindcast;
  beforeAll(() => {
    events = eventsFolder();
    calibration = calibrated(events, method);
    hindcast = hindcastOf(calibration.root, events);
  });

  test('says what it fitted, and that the storms are too few for tuning', () => {
    expect(calibration.stdout).toContain(`on 5 storms, by the ${method} method`);
    expect(calibration.stdout).not.toMatch(/NaN|Infinity/);
    expect(calibration.stderr).toContain('With 5 storms');
  });

  test('gives every manhole a probability that grows with the storm, despite perfect separation', () => {
    expect(Object.keys(hindcast)).toEqual(Object.keys(STORMS));
    expect(Object.keys(hindcast.A)).toEqual([...IDS, 'out']);
    expect(nonProbabilities(hindcast)).toEqual([]);
    expect(hindcast.E.out).toBeNaN();
    for (const id of IDS.filter((id) => floods(id, 'E'))) {
      expect(hindcast.A[id], id).toBeLessThan(0.5);
      expect(hindcast.E[id], id).toBeGreaterThan(0.5);
    }
  });

  test('ranks the node that never floods below those that often do', () => {
    const often = IDS.filter((id) => floods(id, 'C'));
    expect(hindcast.E[ALWAYS_DRY]).toBeLessThan(Math.min(...often.map((id) => hindcast.E[id])));
    expect(hindcast.D[ALWAYS_DRY]).toBeLessThan(0.5);
  });

  test('evaluate scores what hindcast writes', () => {
    const cases = Object.keys(STORMS).flatMap((event) =>
      IDS.map((id) => ({ p: hindcast[event][id], flooded: floods(id, event) })),
    );
    const count = (isWarned, didFlood) =>
      cases.filter(({ p, flooded }) => p > 0.5 === isWarned && flooded === didFlood).length;
    const squares = cases.reduce((total, { p, flooded }) => total + (p - flooded) ** 2, 0);

    const result = evaluation(calibration.root, events);
    expect(result).toMatchObject({ method, calibrated: true });
    expect(result.storms.map(({ event }) => event)).toEqual(Object.keys(STORMS));
    expect(result.pooled).toMatchObject({
      count: cases.length,
      hits: count(true, true),
      misses: count(false, true),
      falseAlarms: count(true, false),
      brier: expect.closeTo(squares / cases.length, 6),
    });
    expect(result.pooled.f1).toBeGreaterThan(0.8);
    expect(result.warnings.join()).toContain('flatter');
  });

  test('a node that a record leaves out is unknown, not dry', () => {
    const [absent, dry] = [undefined, false].map((state) =>
      eventsFolder((id, event) =>
        id === PATCHY && STORMS[event] >= 1 ? state : floods(id, event),
      ),
    );
    const [withAbsent, withDry] = [absent, dry].map((folder) => calibrated(folder, method).root);
    const probability = hindcastOf(withAbsent, events).D[PATCHY];
    expect(probability).toBeGreaterThan(0.5);
    expect(probability).toBeGreaterThan(hindcastOf(withDry, events).D[PATCHY]);
    expect(evaluation(withAbsent, absent).storms.map(({ count }) => count)).toEqual([
      12, 12, 11, 11, 11,
    ]);
  });

  test('records without any flood give a warning and low probabilities', () => {
    const { root, stderr } = calibrated(
      eventsFolder(() => false),
      method,
    );
    expect(stderr).toContain('no node floods in any storm');
    const quiet = hindcastOf(root, events);
    expect(nonProbabilities(quiet)).toEqual([]);
    expect(Math.max(...IDS.map((id) => quiet.C[id]))).toBeLessThan(0.5);
  });
});

test('a calibration does not depend on the one before it', () => {
  const events = eventsFolder();
  const { root } = calibrated(events, 'top-down');
  succeed('calibrate', root, '--events', events);
  expect(hindcastOf(root, events)).toEqual(hindcastOf(calibrated(events, 'adaptive').root, events));
});

test('a bad record or method exits 2 and leaves the model as it was', () => {
  const [root, events] = [copyOf(built), eventsFolder()];
  expect(draincast('calibrate', root, '--events', events, '--method', 'guess')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bottom-up'),
  });
  edit(join(events, 'floodrecords/floodrecords_C.csv'), (text) =>
    text.replace('m1,0', 'm1,perhaps'),
  );
  expect(draincast('calibrate', root, '--events', events)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('floodrecords_C.csv:3'),
  });
  expect(contentsOf(root)).toEqual(contentsOf(built));
});

testWith('data')(
  'Korte Woerden: calibration improves the forecast of storms that it did not see',
  () => {
    const root = folderWith();
    const folder = (name) => referenceData(`simulated/korte-woerden/${name}`);
    succeed('build', referenceData('dflowfm/models/korte-woerden/dimr_config.xml'), '--out', root);
    const before = evaluation(root, folder('validation'));
    succeed('calibrate', root, '--events', folder('calibration'));
    const after = evaluation(root, folder('validation'));

    expect([before.calibrated, after.calibrated]).toEqual([false, true]);
    expect(after.pooled.brier).toBeGreaterThan(0);
    expect(after.pooled.brier).toBeLessThan(before.pooled.brier);
    expect(after.pooled.f1).toBeGreaterThan(0.7);
    expect(after.timing.count).toBeGreaterThan(0);
    expect(Object.keys(hindcastOf(root, folder('validation'))).sort()).toEqual(
      after.storms.map(({ event }) => event).sort(),
    );
  },
);
