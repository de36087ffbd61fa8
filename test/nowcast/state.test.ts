import { cpSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { syntheticModel } from '../../scripts/lib/synthetic.js';
import { formatT0 } from '../../src/formats/text/dates.js';
import { build, loadModel, NowcastRunner, predict, runFewsModule } from '../../src/index.js';
import { readState } from '../../src/nowcast/state/read.js';
import { writeState } from '../../src/nowcast/state/write.js';
import { within } from '../../src/rain/period.js';
import { Random } from '../../src/statistics/random.js';
import { EXAMPLE } from '../support/cli.js';
import { MINUTE_MS, runXml, scalarNetcdf } from '../support/fews.js';
import { copyOf, fileWith, folderWith, writeFiles } from '../support/files.js';
import { rainOf, scaled, T0, T0_MS } from '../support/rain.js';

const STORM = [5, 20, 35, 30, 40, 45, 50, 30, 10, 5, 0, 0];
/** The solver works in single precision, and the probability is steep in a small flood volume. */
const ROUNDING = 2e-3;
const at = (step) => T0_MS + 5 * step * MINUTE_MS;
const part = (from, to) =>
  scalarNetcdf(
    { 1: { gauge: STORM.slice(from, to) }, 2: { gauge: scaled(STORM, 1.3).slice(from, to) } },
    { startMs: at(from) },
  );

function encodeState(state) {
  const pieces = [];
  writeState((piece) => pieces.push(Buffer.from(piece)), state);
  return Buffer.concat(pieces);
}

let example;
beforeAll(async () => build(join(EXAMPLE, 'dimr_config.xml'), (example = folderWith())));

function largestGap(forecast, other) {
  const gaps = forecast.results.flatMap(({ course }, member) => {
    expect(course.length).toBe(other.results[member].course.length);
    return Array.from(course, (p, i) => Math.abs(p - other.results[member].course[i]) || 0);
  });
  return gaps.reduce((most, gap) => Math.max(most, gap));
}

async function runModule(root, [start, t0, end], lines = []) {
  const files = {
    'run.xml': runXml({
      startMs: at(start),
      t0Ms: at(t0),
      endMs: at(end),
      lines: [['inputNetcdfFile', 'rain.nc'], ...lines],
    }),
  };
  // FEWS also exports the value at the start, which fell before the run.
  writeFiles(root, { ...files, 'rain.nc': part(Math.max(0, start - 1), end) });
  return (await runFewsModule(join(root, 'run.xml'))).forecast;
}

test.each([
  ['a run over the past, and then a forecast', [0, 5, 5], [5, 5, 12]],
  ['two forecasts, the second from the state time', [0, 2, 9], [2, 5, 12]],
  ['two forecasts without past rain', [0, 0, 5], [5, 5, 12]],
])('%s give what one run gives', async (_, first, second) => {
  const whole = await runModule(copyOf(example), [0, 5, 12]);
  expect(largestGap(await runModule(copyOf(example), second), whole)).toBeGreaterThan(0.1);

  const root = copyOf(example);
  await runModule(root, first);
  const split = await runModule(root, second);
  // Only the one run starts cold.
  expect(split.warningDetails).toEqual(
    whole.warningDetails.filter(({ code }) => code !== 'startsInRain'),
  );
  expect(largestGap(split, whole)).toBeLessThan(ROUNDING);
  expect(largestGap(await runModule(root, second), whole)).toBeLessThan(ROUNDING);
});

test('rain that is observed a step late still reaches the state', async () => {
  const root = copyOf(example);
  const cycle = async (folder, start, t0) => {
    const observed = [...STORM.slice(Math.max(0, start - 1), t0 - 1), NaN];
    writeFiles(folder, {
      'o.nc': scalarNetcdf(
        { 0: { gauge: observed } },
        { startMs: at(t0 - observed.length), name: 'P_obs' },
      ),
      'f.nc': scalarNetcdf({ 1: { gauge: [0, 0, 0] } }, { startMs: at(t0) }),
      'run.xml': runXml({
        startMs: at(start),
        t0Ms: at(t0),
        endMs: at(t0 + 3),
        properties: { rain: 'o.nc;f.nc' },
      }),
    });
    return (await runFewsModule(join(folder, 'run.xml'))).forecast;
  };
  let last = await cycle(root, 0, 2);
  for (let t0 = 3; t0 <= 8; t0++) last = await cycle(root, t0 - 1, t0);
  expect(last.mostAtRisk(1)[0].mean).toBeGreaterThan(0.5);
  expect(largestGap(last, await cycle(copyOf(example), 0, 8))).toBeLessThan(ROUNDING);
});

test('a damaged state in the folder is passed over for the one before', async () => {
  const root = copyOf(example);
  await runModule(root, [0, 2, 9]);
  await runModule(root, [2, 3, 9]);
  truncateSync(join(root, 'state', `${formatT0(at(3))}_state.nc`), 9000);
  const forecast = await runModule(root, [3, 5, 12]);
  expect(forecast.warnings).toContainEqual(expect.stringContaining('Passed over a state'));
  expect(largestGap(forecast, await runModule(copyOf(example), [0, 5, 12]))).toBeLessThan(ROUNDING);
});

test('FEWS can keep the state, by its description; an empty one is a cold start', async () => {
  const description =
    '<State version="1.2"><stateId>s</stateId><stateLoc type="file">' +
    '<readLocation>in/a.nc</readLocation><writeLocation>out\\b.nc</writeLocation></stateLoc></State>';
  const root = writeFiles(copyOf(example), { 'state.xml': description, 'in/a.nc': '' });
  const lines = [
    ['inputStateDescriptionFile', 'state.xml'],
    ['outputStateDescriptionFile', 'out/state.xml'],
  ];
  await runModule(root, [0, 3, 3], lines);
  expect(readFileSync(join(root, 'out/state.xml'), 'utf8')).toContain(
    '<dateTime date="2024-06-18" time="15:15:00"/>',
  );
  cpSync(join(root, 'out/b.nc'), join(root, 'in/a.nc'));
  expect(
    largestGap(
      await runModule(root, [3, 5, 12], lines),
      await runModule(copyOf(example), [0, 5, 12]),
    ),
  ).toBeLessThan(ROUNDING);
  expect(readdirSync(root)).not.toContain('state');
});

test('any storm, split anywhere, gives what one run gives, by each method', async () => {
  const size = { nodes: 60, nodesPerOutfall: 20, columns: 1 };
  const models = [
    loadModel(example),
    { ...loadModel(example), method: 'adaptive' },
    syntheticModel(size, new Random(1)),
  ];
  const series = fc.array(fc.nat(80), { minLength: 12, maxLength: 12 });
  const steps = fc.tuple(fc.integer({ min: 1, max: 11 }), fc.nat(11), fc.nat(11));
  const run = (model, rain, step, state) =>
    predict(model, rain, { t0: formatT0(at(step)), course: 'members', warmStart: { state } });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...models),
      series,
      series,
      steps,
      async (model, a, b, three) => {
        const [firstT0, split, secondT0] = three.toSorted((x, y) => x - y);
        const rain = rainOf([a, b]);
        const first = await run(model, within(rain, at(0), at(Math.max(split, 1))), firstT0);
        const state = readState(fileWith('state.nc', encodeState(first.nextState)));
        const second = await run(model, within(rain, at(split), Infinity), secondT0, state);
        const whole = await predict(model, rain, { t0: formatT0(at(secondT0)), course: 'members' });
        expect(largestGap(second, whole)).toBeLessThan(
          model.method === 'hydraulic' ? ROUNDING : 1e-6,
        );
      },
    ),
    { numRuns: 40 },
  );
});

test('a gap between the runs is named, and only the last states are kept', async () => {
  const root = copyOf(example);
  const state = join(root, 'state');
  const run = (step, from, to) =>
    new NowcastRunner(root, {
      t0: formatT0(at(step)),
      state,
      rain: [fileWith('a.nc', part(from, to))],
    }).run();
  for (const step of [0, 1, 2, 3]) await run(step, step, step + 2);
  const { forecast } = await run(8, 8, 12);
  expect(forecast.warnings).toContain(
    'Rain is missing from 2024-06-18T15:25:00Z to 2024-06-18T15:40:00Z; the run takes that time as dry',
  );
  expect(readdirSync(state)).toEqual([2, 3, 8].map((step) => `${formatT0(at(step))}_state.nc`));
});

test('a state that is foreign, cut or from a later release is refused', async () => {
  const forecast = await predict(loadModel(example), rainOf([STORM]), { t0: T0, warmStart: {} });
  const bytes = encodeState(forecast.nextState);
  const newer = Buffer.from(bytes);
  newer.writeInt32BE(99, newer.indexOf('format_version') + 24);
  expect(() => readState(fileWith('s.nc', newer))).toThrow('has format version 99');
  expect(() => readState(fileWith('s.nc', bytes.subarray(0, 2000)))).toThrow('cut short');
  expect(() => readState(fileWith('s.nc', part(0, 2)))).toThrow('not a draincast state');
});
