import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Warnings } from '../../src/base/warnings.js';
import { NowcastRunner, readRain } from '../../src/index.js';
import { loadModel } from '../../src/model/store/load.js';
import { levelsIn } from '../../src/nowcast/levels.js';
import { readStorms } from '../../src/nowcast/storms.js';
import { findRainFiles } from '../../src/rain/read/storm-files.js';
import { levelCsv, levelXml, tidalRoot } from '../fews/tide.js';
import { MINUTE_MS, readWithPython, scalarNetcdf } from '../support/fews.js';
import { fileWith, folderWith } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';
import { builtRoot } from '../support/networks.js';
import { rainCsv, scaled, SHOWER, T0, T0_MS } from '../support/rain.js';

const codesOf = ({ warningDetails }) =>
  warningDetails.map(({ code }) => code).filter((code) => /level|unknownIds/.test(code));

/** By id, pairs of minutes from T0 and metres. */
async function read(paths, zoneHours = 0) {
  const warnings = new Warnings();
  const { columns } = await levelsIn(paths, T0_MS, warnings.warn, zoneHours);
  const pairsOf = ({ timesMs, values }) =>
    timesMs.map((timeMs, i) => [(timeMs - T0_MS) / MINUTE_MS, +values[i].toFixed(4)]);
  const levels = Object.fromEntries(columns.map(({ id, series }) => [id, pairsOf(series)]));
  return { levels, codes: codesOf(warnings.result) };
}
const csv = (text) => fileWith('levels.csv', text);

test.each([
  ['uneven stamps', 'date,out\n2024-06-18 15:00,0.5\n2024-06-18 15:47,-1.25'],
  ['centimetres', 'date,out (cm+NAP)\n2024-06-18 15:00,50\n2024-06-18 15:47,-125'],
  ['a unit behind the id', 'date,out_mm\n2024-06-18 15:00,500\n2024-06-18 15:47,-1250'],
  ['feet', 'date,out [ft NAVD 1983]\n2024-06-18 15:00,1.64042\n2024-06-18 15:47,-4.10105'],
  ['a zone in the heading', 'date (UTC+2),out\n2024-06-18 17:00,0.5\n2024-06-18 17:47,-1.25'],
  ['zones in the stamps', 'date,out\n2024-06-18T16:00+01:00,0.5\n2024-06-18T15:47Z,-1.25'],
  ['remarks', 'date,Remarks,out\n2024-06-18 15:00,checked,0.5\n2024-06-18 15:47,,-1.25'],
  ['date and time apart', 'datum;tijd;out\n18-06-2024;15:00;0,5\n18-06-2024;15:47;-1,25'],
  [
    'missing cells',
    'date;out\n2024-06-18 15:00;0,5\n2024-06-18 15:10;\n2024-06-18 15:20;-999,0\n2024-06-18 15:47;-1,25',
  ],
])('a CSV file with %s gives metres in UTC', async (_, text) => {
  const out = [
    [0, 0.5],
    [47, -1.25],
  ];
  expect(await read(csv(text))).toEqual({ levels: { out }, codes: [] });
});

test.each([
  ['date,out (m3/s)\n2024-06-18 15:00,1', 'badUnit'],
  ['date,out (0.01 m)\n2024-06-18 15:00,1', 'badUnit'],
  ['date,out (+NAP cm)\n2024-06-18 15:00,1', 'badUnit'],
  ['date,out\n2024-06-18 15:00,high', 'badValue'],
  ['date,out\n2024-06-18 15:00,9999', 'badValue'],
  ['date,out,out (m)\n2024-06-18 15:00,1,1', 'duplicate'],
  ['date,out\n2024-06-18 15:00,1\n2024-06-18 15:00,2', 'badTime'],
])('%j is refused', (text, code) => expect(read(csv(text))).rejects.toMatchObject({ code }));

test('a row with a mistyped stamp is not taken for the header', () =>
  expect(read(csv('date,out\n2024-16-18 15:00,1\n2024-06-18 15:10,2'))).rejects.toThrow('header'));

test('a number in brackets is part of an id', async () => {
  expect((await read(csv(levelCsv({ 'out (2)': 1 })))).levels).toHaveProperty(['out (2)']);
});

test('a long gap is warned of, and long steps are not', async () => {
  const rows = (...values) =>
    csv(`date,out\n${values.map((value, i) => `2024-06-18 1${2 * i}:00,${value}`).join('\n')}`);
  expect((await read(rows(1, '', 2))).codes).toEqual(['levelsFilledIn']);
  expect((await read(rows('', 1, 2))).codes).toEqual([]);
});

test("a PI file without a zone is in the run's, and a forecast goes on where the observations end", async () => {
  const xml = (points, name) =>
    fileWith('h.xml', levelXml({ out: points }, { name, zoneHours: 2 }));
  const observed = xml(
    [
      [-20, 1],
      [0, 2],
    ],
    'H.obs',
  );
  const forecast = xml(
    [
      [-10, 9],
      [60, 3],
    ],
    'H.fc',
  );
  expect(await read([observed, forecast], 2)).toEqual({
    levels: {
      out: [
        [-20, 1],
        [0, 2],
        [60, 3],
      ],
    },
    codes: [],
  });
  expect((await read([forecast, xml([[60, 4]], 'surge')], 2)).codes).toEqual(['levelsOverlap']);
});

test('rain is no level, and a level in millimetres is no rain', async () => {
  const netcdf = (name, units) =>
    fileWith('x.nc', scalarNetcdf({ 1: { out: SHOWER } }, { name, units }));
  await expect(read(netcdf('P_fc', 'mm'))).rejects.toMatchObject({ code: 'missingData' });
  await expect(readRain([netcdf('H_fc', 'mm')])).rejects.toThrow('found no rain');
  await expect(readRain([netcdf('drain_level', 'm')])).rejects.toThrow('found no rain');
  expect((await readRain([netcdf('stage4', 'mm')])).columns).toEqual(['out']);
});

testWith('data', 'netCDF4')('real exports give what netCDF4 reads in them', async () => {
  const path = referenceData('fews/netcdf/scalar/dcsm_waterlevel.nc');
  const file = readWithPython(path, 'waterlevel', 'station_id');
  const { levels } = await read(path);
  expect(Object.values(levels).flat().length).toBeGreaterThan(0);
  file.station_id.values.forEach((id, place) =>
    expect(levels[id].map(([, levelM]) => levelM)).toEqual(
      file.waterlevel.values.flatMap((row) => (row[place] === null ? [] : +row[place].toFixed(4))),
    ),
  );
  await expect(read(referenceData('fews/netcdf/scalar/don_rain.nc'))).rejects.toThrow('no series');
  // Levels beside the rain, with stations that have none.
  const shared = await read(referenceData('fews/netcdf/scalar/durban_rain_5min.nc'));
  expect(Object.keys(shared.levels).length).toBeGreaterThan(0);
});

const RAIN = { [`input/${T0}_ens1.csv`]: rainCsv({ all: scaled(SHOWER, 0.2) }) };
const NAMED = `input/${T0}_levels.csv`;
const HIGH = [
  [0, 3.5],
  [180, 3.5],
];
async function run(files, options = {}) {
  const root = await tidalRoot({ ...RAIN, ...files });
  return (await new NowcastRunner(root, { t0: T0, ...options }).run()).forecast;
}
const floods = (forecast) => forecast.node('007').floodVolumeM3 > 1;

// The street at 007 lies at 3 m. `out` and `out2` have a level of their own, and `free` has none.
test.each([
  ['a low level', { out: 0.2, out2: 0.2 }, false, []],
  ['a high level', { out: 3.5, out2: 0.2 }, true, []],
  ['a high level elsewhere', { out: 0.2, out2: 3.5 }, false, []],
  ['a lone column', { sea: 3.5 }, true, []],
  ["another outfall's lone column", { out2: 3.5 }, true, ['levelShared']],
  ['an empty column', { out: '', out2: 3.5 }, false, ['levelsMissing']],
  ['an unknown id', { otu: 3.5, out2: 0.2 }, false, ['unknownIds', 'levelsMissing']],
  ['a code for no data', { out: -99, out2: 0.2 }, false, ['levelsFarOff']],
])('%s floods the street or not', async (_, levels, isFlooded, codes) => {
  const forecast = await run({ [NAMED]: levelCsv(levels) });
  expect([floods(forecast), codesOf(forecast)]).toEqual([isFlooded, codes]);
  expect(forecast.node('c').floodVolumeM3).toBe(0);
});

test('levels that end early hold, and those that fit nowhere stop the run', async () => {
  const short = await run({ [NAMED]: levelCsv({ sea: 3.5 }, [0, 10]) });
  expect([floods(short), codesOf(short)]).toEqual([true, ['levelsEndEarly']]);
  for (const [text, code] of [
    [levelCsv({ sea: 1 }, [-300, -200]), 'badTime'],
    [levelCsv({ x: 1, y: 1 }), 'unknownName'],
    [levelCsv({ out: '' }), 'missingData'],
  ])
    await expect(run({ [NAMED]: text })).rejects.toMatchObject({ code });
});

test.each([
  [`${T0}_tide.xml`, levelXml({ sea: HIGH }), true],
  [`${T0}_levels.xml`, levelXml({ sea: HIGH }, { name: 'zeta' }), true],
  [`${T0}_sea.xml`, levelXml({ sea: HIGH }, { name: 'zeta' }), false],
  [`${T0}_gauges.xml`, levelXml({ x: HIGH, y: HIGH }), false],
  [`${T0}_tide.nc`, 'damaged', false],
  [`sea_${T0}.csv`, levelCsv({ sea: 3.5 }), false],
])('input/%s is used or warned of', async (name, text, isUsed) => {
  const forecast = await run({ [`input/${name}`]: text });
  expect([floods(forecast), codesOf(forecast)]).toEqual([isUsed, isUsed ? [] : ['levelsUnused']]);
});

test('the adaptive method says that it has no use for levels, even damaged ones', async () => {
  expect(codesOf(await run({ [NAMED]: 'x' }, { method: 'adaptive' }))).toEqual(['levelsUnused']);
});

test('each storm gets its own levels, and one without is warned of', async () => {
  const model = loadModel(await builtRoot());
  const storms = async (files, levels = undefined) => {
    const rain = rainCsv({ all: SHOWER });
    const folder = folderWith({
      'rainfall/rainfall_A.csv': rain,
      'rainfall/rainfall_B.csv': rain,
      ...files,
    });
    const warnings = new Warnings();
    const options = { levels: levels && join(folder, levels) };
    const read = await readStorms(model, findRainFiles(folder), [], options, warnings);
    return [
      ...read.map((storm) => storm.levels?.columns[0].series.values[0]),
      ...codesOf(warnings.result),
    ];
  };
  const [one, two] = [1, 2].map((sea) => levelCsv({ sea }));
  const none = undefined;
  expect(await storms({})).toEqual([none, none]);
  expect(await storms({ 'levels/levels_A.csv': one, 'levels/levels_b.CSV': two })).toEqual([1, 2]);
  expect(await storms({ 'sea/levels_B.csv': two }, 'sea')).toEqual([none, 2, 'levelsMissing']);
  expect(await storms({ 'levels/A.csv': one })).toEqual([none, none, 'levelsMissing']);
  await expect(storms({ 'sea/A.csv': one }, 'sea')).rejects.toThrow('levels_A.csv');
});
