import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { referenceData } from '../../scripts/lib/reference-data.js';
import { frameFile, frameName, showersAt, SIZE } from '../../scripts/lib/showers.js';
import { sum } from '../../src/base/numbers.js';
import { formatIso } from '../../src/formats/text/dates.js';
import { loadModel, withCrs } from '../../src/model/store/load.js';
import { nowcast } from '../../src/nowcast/nowcast.js';
import { writeRun } from '../../src/nowcast/output/write-run.js';
import { assignRain } from '../../src/rain/place/assignment.js';
import { readRain } from '../../src/rain/read/read.js';
import { openPage } from '../support/browser.js';
import { draincast } from '../support/cli.js';
import { fileWith, folderWith, writeFiles } from '../support/files.js';
import { testWith } from '../support/needs.js';
import { builtRoot, overloadedStreet } from '../support/networks.js';
import { T0, T0_MS } from '../support/rain.js';
import { feedOf } from '../support/showers.js';

const PAST_HOUR = Array.from({ length: 13 }, (_, i) => 5 * i - 60);
/** A cloudburst 12 km west of the street, which it reaches in half an hour. */
const COMING = [[20, 32, 140, 9]];
const EAST = [0.4, 0];
/** 6 mm/h everywhere. */
const steadyFeed = () => feedOf(PAST_HOUR, [], EAST, (values) => values.fill(6));

let root;
beforeAll(async () => void (root = await builtRoot(overloadedStreet())));

const run = (options) => nowcast(root, { t0: T0, ...options }, { write: (own) => writeRun(own) });
const highestRisk = ({ forecast }) => forecast.mostAtRisk(1).at(0)?.mean ?? 0;
const codesOf = ({ forecast }) => forecast.warningDetails.map(({ code }) => code);

test('a cloudburst upwind floods the street in time, and the same one downwind does not', async () => {
  const coming = await run({ radar: feedOf([-10, -5, 0], COMING, EAST) });
  expect(highestRisk(coming)).toBeGreaterThan(0.6);
  expect((coming.forecast.mostAtRisk(1)[0].floodTimeMs - T0_MS) / 60_000).toBeGreaterThan(10);
  expect(
    highestRisk(await run({ radar: feedOf([-10, -5, 0], [[14, 32, 140, 9]], [-0.4, 0]) })),
  ).toBeLessThan(0.2);
});

test('the observed frames lead into every member, and a missing one is bridged aloud', async () => {
  const result = await run({
    radar: feedOf([-20, -10, -5, 0], [], EAST, (values, minute) => values.fill(30 + minute)),
  });
  expect(result.rain).toMatchObject({ startMs: T0_MS - 25 * 60_000, stepCount: 17 });
  for (const { intensityMmPerH } of result.rain.members)
    expect([...intensityMmPerH.slice(0, 5)]).toEqual([10, 15, 20, 25, 30]);
  expect(codesOf(result)).toContain('rainFilledIn');
});

test('a street that the radar does not see is refused, and one near its edge is warned', async () => {
  const blindTo = (column) => (values) =>
    values.map((value, at) => (at % SIZE < column ? NaN : value));
  const showers = [[45, 32, 20, 9]];
  await expect(run({ radar: feedOf([-10, -5, 0], showers, EAST, blindTo(34)) })).rejects.toThrow(
    'all the rain over the network is missing',
  );
  expect(codesOf(await run({ radar: feedOf([-10, -5, 0], showers, EAST, blindTo(28)) }))).toContain(
    'radarEdge',
  );
});

describe('a feed that is out of order gives the forecast of a sound one', () => {
  const framesOf = (minutes, nameOf = frameName, axes) =>
    Object.fromEntries(
      minutes.map((minute) => [
        nameOf(minute),
        frameFile(minute, showersAt(minute, COMING, EAST).values, axes),
      ]),
    );

  test('when a radar drops out of the latest frame', async () => {
    const drop = (values, minute) =>
      values.map((value, at) => (minute === 0 && at % SIZE < 40 ? NaN : value));
    const result = await run({ radar: feedOf(PAST_HOUR, COMING, EAST, drop) });
    expect(highestRisk(result)).toBeGreaterThan(0.6);
    expect(result.forecast.statusReasons.map(({ code }) => code)).toContain('radarHole');
  });

  test.each([-300, 60, 600])(
    'when its names are %d min off UTC, in a large folder',
    async (offsetMin) => {
      const nameOf = (minute) => frameName(minute + offsetMin);
      const clutter = Object.fromEntries(
        Array.from({ length: 300 }, (_, i) => [`note${i}.txt`, '']),
      );
      const local = await run({
        radar: folderWith({ ...clutter, ...framesOf(PAST_HOUR, nameOf) }),
        t0: 'latest',
      });
      expect(local.rain.members).toEqual(
        (await run({ radar: feedOf(PAST_HOUR, COMING, EAST) })).rain.members,
      );
    },
  );

  test('when its grid has changed, and the old one has more frames', async () => {
    const axes = {
      x: Array.from({ length: SIZE }, (_, i) => 1000 * (i - 60)),
      y: Array.from({ length: SIZE }, (_, i) => 1000 * (32 - i)),
    };
    const radar = folderWith({
      ...framesOf(PAST_HOUR.slice(0, 10), frameName, axes),
      ...framesOf([-10, -5, 0]),
    });
    expect(highestRisk(await run({ radar }))).toBeGreaterThan(0.6);
  });

  test.each([
    [[...PAST_HOUR, -22], 300],
    [[-10, -7.5, -5, -2.5, 0], 150],
  ])('when its frames are of the minutes %j', async (minutes, stepS) => {
    const radar = folderWith(framesOf(minutes, (minute) => `${-minute}.nc`));
    expect((await run({ radar })).rain.stepS).toBe(stepS);
  });
});

test.each([0, 200])(
  'the latest T0 is degraded by newer files that are cut to %d bytes',
  async (size) => {
    const cut = {
      [frameName(5)]: frameFile(5, showersAt(5, COMING, EAST).values).subarray(0, size),
    };
    const { forecast } = await run({
      radar: writeFiles(feedOf(PAST_HOUR, COMING, EAST), cut),
      t0: 'latest',
    });
    expect(forecast.statusReasons.map(({ message }) => message).join()).toContain(
      '1 newer file gave no frame',
    );
  },
);

test('one radar cell over a model with a gauge of its own lacks no zone', async () => {
  const warnings = [];
  const points = { ...loadModel(root), rainZones: loadModel(root).table.ids.map(() => 'gauge') };
  const mapping = { zones: ['row1_col1'] };
  await assignRain(points, ['row1_col1'], { mapping }, (message) => warnings.push(message));
  expect(warnings).toEqual([]);
  await assignRain(
    points,
    ['row1_col1'],
    { mapping: { zones: ['row1_col1', 'row1_col2'] } },
    (message) => warnings.push(message),
  );
  expect(warnings).toEqual([expect.stringContaining('missing for 1 of 2 zones')]);
});

test('a street at the edge of the picture is warned even under a dry sky', async () => {
  const blind = (values) => values.map((value, at) => (at % SIZE < 30 ? NaN : value));
  expect(codesOf(await run({ radar: feedOf([-10, -5, 0], [], EAST, blind) }))).toContain(
    'radarEdge',
  );
});

test('runs with a warm state hold as much water as one run over all the frames', async () => {
  const [radar, state] = [feedOf(PAST_HOUR, [[36, 32, 100, 12]], EAST), folderWith()];
  for (const t0 of ['202406181430', '202406181445']) await run({ radar, state, t0 });
  const [warm, whole] = [await run({ radar, state }), await run({ radar, state: folderWith() })];
  expect(warm.rain.startMs).toBe(T0_MS - 15 * 60_000);
  const volumeOf = ({ forecast }) => forecast.mostAtRisk(1)[0].floodVolumeM3;
  expect(volumeOf(warm) / volumeOf(whole)).toBeCloseTo(1, 2);
});

describe('gauges', () => {
  const gaugesOf = (columns) => {
    const rows = PAST_HOUR.map((minute) => [
      formatIso(T0_MS + 60_000 * (minute - 5)),
      ...Object.values(columns),
    ]);
    return fileWith('gauges.csv', [['date', ...Object.keys(columns)], ...rows].join('\n'));
  };

  test.each([
    [
      { a: 9, b: 12 },
      1.75,
      'multiplied by 1.75, since the gauges had 11.4 mm and the radar 6.5 mm',
    ],
    [{ a: 30 }, 3, 'multiplied by 3.00, which is its bound'],
    [{ a: 2 }, 0.5, 'multiplied by 0.50, which is its bound'],
    [{ inMmPerStep: 0.75 }, 1, 'too far apart. Check --gauge-units'],
    [{ a: 9, b: 9, spike: 90 }, 1.5, "dry in rain: 'spike'"],
    [{ a: 9, dripping: 0.1 }, 1.5, "dry in rain: 'dripping'"],
    [{ a: 9, blocked: 0 }, 1.5, "or dry in rain: 'blocked'"],
    [{ blocked: 0 }, 1, 'the radar is not corrected'],
  ])('of %j under 6 mm/h scale the radar by %d', async (columns, factor, warning) => {
    const { rain, forecast } = await run({ radar: steadyFeed(), gauges: gaugesOf(columns) });
    expect(rain.members[0].intensityMmPerH[0]).toBeCloseTo(6 * factor, 5);
    expect(forecast.warnings.join('\n')).toContain(warning);
  });

  test('are held against the cells above their sites', async () => {
    const radar = feedOf(PAST_HOUR, [], EAST, (values) =>
      values.map((_, at) => (at % SIZE > 40 ? 3 : 6)),
    );
    const gaugeSites = fileWith(
      'sites.geojson',
      JSON.stringify({
        type: 'FeatureCollection',
        crs: { type: 'name', properties: { name: 'EPSG:28992' } },
        features: [
          {
            type: 'Feature',
            properties: { name: 'East' },
            geometry: { type: 'Point', coordinates: [20_000, 500] },
          },
        ],
      }),
    );
    const { rain, forecast } = await run({
      radar,
      gaugeSites,
      gauges: gaugesOf({ east: 6, lost: 50 }),
    });
    expect(rain.members[0].intensityMmPerH[0]).toBeCloseTo(12, 5);
    expect(forecast.warnings.join('\n')).toMatch(/left out 1 gauge.*'lost'/);
  });
});

test('the report of a run is made again after the feed has grown', () => {
  const radar = feedOf([-10, -5, 0], COMING, EAST);
  expect(
    draincast('nowcast', root, '--radar', radar, '--t0', 'latest', '--members', '8', '--seed', '3')
      .stdout,
  ).toContain('Nowcast for 2024-06-18T15:00:00Z: 4 nodes, 8 members');
  writeFiles(radar, { [frameName(-15)]: frameFile(-15, showersAt(-15, COMING, EAST).values) });
  expect(draincast('report', root, '--t0', T0)).toMatchObject({ status: 0 });
});

test.each([
  [['--seed', '5'], '--seed needs --radar'],
  [['--radar', 'a', '--rain', 'b'], 'either --radar or --rain'],
  [['--radar', 'a', '--fews'], 'cannot be used with'],
  [['--radar', 'nowhere'], 'nowhere: no such file or folder'],
])('%j is refused', (flags, message) => {
  const { status, stderr } = draincast('nowcast', root, '--t0', T0, ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

testWith('chromium')(
  'the map shows the radar, north up, and says where the rain goes',
  async () => {
    const radar = feedOf([-10, -5, 0], [[22, 42, 140, 9]], [0.3, -0.3]);
    draincast('nowcast', root, '--radar', radar, '--t0', T0, '--report');
    const page = await openPage(join(root, 'output', `${T0}_report.html`));
    expect(await page.locator('.radar').innerText()).toBe(
      'Radar at 15:00. The rain moves north-east at 25 km/h.',
    );
    const colourAt = (x, y) =>
      page
        .locator('.radar canvas')
        .evaluate(
          (canvas, at) => [...canvas.getContext('2d').getImageData(...at, 1, 1).data],
          [x, y],
        );
    expect(await colourAt(54, 74)).toEqual([0x2b, 0x0a, 0x4d, 255]);
    expect(await colourAt(74, 54)).toEqual([0, 0, 0, 0]);
    expect(await colourAt(2, 2)).toEqual([0xc4, 0xc4, 0xc4, 255]);
  },
);

describe('real feeds', () => {
  const crsAt = (longitude, latitude) =>
    `+proj=tmerc +lon_0=${longitude} +lat_0=${latitude} +ellps=WGS84`;
  const crs = crsAt(11.461, 50.955);

  testWith('data').each([
    ['knmi', '201008260600', 24],
    ['dwd-ry', '202506041700', 7],
    ['dwd-yw', '201708160150', 12],
  ])('%s drives a nowcast from its latest frame', async (feed, t0, frameCount) => {
    const result = await run({
      radar: referenceData(`radar/feeds/${feed}`),
      t0: 'latest',
      crs: feed === 'knmi' ? crsAt(5.44, 51.8) : crs,
    });
    expect(result.t0).toBe(t0);
    expect(result.rain.stepCount).toBe(frameCount + 12);
    expect(result.forecast.memberIds).toHaveLength(20);
  });

  testWith('data')("DWD's own forecast is one more member", async () => {
    const radar = referenceData('radar/radolan/DE1200_RV2210180700.tar.bz2');
    const { rain } = await run({ radar, t0: 'latest', crs, members: 4, feedMember: true });
    const own = await readRain([radar], {
      t0: '202210180700',
      model: await withCrs(loadModel(root), crs),
    });
    expect(rain.members.map(({ id }) => id)).toEqual(['1', '2', '3', '4', 'feed']);
    expect(sum(rain.members[4].intensityMmPerH)).toBeGreaterThan(0);
    expect([...rain.members[4].intensityMmPerH]).toEqual([
      ...own.members[0].intensityMmPerH.slice(0, 13),
    ]);
  });
});
