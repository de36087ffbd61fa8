// What gauges, loggers and spreadsheets give. Unless a test says otherwise, each table holds one shower.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inspect, readRain } from '../../src/index.js';
import { levelsIn } from '../../src/nowcast/levels.js';
import { findRainFiles } from '../../src/rain/read/storm-files.js';
import { workbookParts, zipOf } from '../support/archives.js';
import { piXml, scalarNetcdf } from '../support/fews.js';
import { fileWith, folderWith } from '../support/files.js';
import { T0, T0_MS } from '../support/rain.js';

const STEP_MS = 300_000;
const MM_PER_H = [12, 48, 96, 48, 24, 6, 0, 0];
const MM = [1, 4, 8, 4, 2, 0.5, 0, 0];
const TOTALS = [1, 5, 13, 17, 19, 19.5, 19.5, 19.5];

const stampAt = (step, fromMs = T0_MS) =>
  new Date(fromMs + STEP_MS * step).toISOString().slice(0, 16).replace('T', ' ');
const lines = (...all) => `${all.flat().join('\n')}\n`;
/** `first` is the step of the first stamp, from T0. */
const table = (head, values, first = 0, rowOf?) =>
  lines(
    head,
    values.map(
      (value, step) =>
        rowOf?.(stampAt(first + step), value, step) ?? `${stampAt(first + step)},${value}`,
    ),
  );

const read = (content, options = {}, name = 'r.csv') =>
  readRain([fileWith(name, content)], { t0: T0, ...options });
const valuesOf = (rain, member = 0) =>
  Array.from(rain.members[member].intensityMmPerH, (value) => +value.toFixed(6));
const codesOf = ({ warningDetails = [] }) => warningDetails.map(({ code }) => code);

function expectShower(rain, codes?) {
  expect([rain.startMs, rain.stepS, valuesOf(rain)]).toEqual([T0_MS, 300, MM_PER_H]);
  if (codes) expect(codesOf(rain)).toEqual(codes);
}

describe('units', () => {
  test.each([
    'date,Rain_mm_Tot',
    'date,a [mm]',
    'date,rain_mm_5min',
    'date,RainMM',
    'date,a\n,mm/5min',
    'datum,Neerslag in mm',
    'date,Pluie (mm par 5 min)',
    'date,Cumul 5 min (mm)',
    'Datum,Niederschlag [l/m²]',
    'Depth in mm per 5 minutes\ndate,a',
    'Neerslag in millimeters per 5 minuten\ndatum,a',
    'Hauteur de pluie en mm\ndate,a',
    'Station,Essen\nEinheit,mm\nDatum,a',
    'Rain accumulated over 5 minutes (mm)\ndate,a',
    'date,a (mm)\nyyyy-mm-dd hh:mm,',
  ])('%j gives depths, and the side of the stamp is told', async (head) => {
    expectShower(await read(table(head, MM)), ['assumedStamp']);
  });

  test.each([
    'date,gauge',
    'A storm of 19.5 mm\ndate,a',
    'Total (mm),19.5\ndate,a',
    'Times as yyyy-mm-dd hh:mm\ndate,a',
    'Resolution 0.1 mm\ndate,a',
    'Intensité en mm/h\ndate,a',
    'Depth in mm\ndate,a (mm/h)',
    'date,Niederschlag (mm pro Stunde)',
    'date,Battery Park',
    'Le poste est à Lyon\ndate,a',
  ])('%j stays in mm/h, without a warning', async (head) => {
    expectShower(await read(table(head, MM_PER_H)), []);
  });

  test.each([
    ['date,a (in)', 1 / 12 / 25.4],
    ['date,Rain_in_Tot', 1 / 12 / 25.4],
    ['date,a (in/h)', 1 / 25.4],
    ['date,a (0.1 mm)', 10 / 12],
    ['Neerslag in tienden mm\ndate,a', 10 / 12],
    ['date,a [l/s/ha]', 1 / 0.36],
    ['date,a [l/(s.ha)]', 1 / 0.36],
    ['date,a (l/m2)', 1 / 12],
    ['date,a (mm/min)', 1 / 60],
  ])('%j is converted', async (head, factor) => {
    expectShower(
      await read(
        table(
          head,
          MM_PER_H.map((value) => value * factor),
        ),
      ),
    );
  });

  test('a depth without a unit is in mm, and that is said', async () => {
    expectShower(await read(table('datum,Neerslagsom', MM)), ['assumedUnit', 'assumedStamp']);
  });

  test('daily values without a unit are unlikely to be in mm/h', async () => {
    expect(codesOf(await read(lines('date,a', '2024-06-18,4', '2024-06-19,0')))).toEqual([
      'assumedUnit',
    ]);
  });

  test('--units acts on a table, and tells when it overrules the file', async () => {
    expectShower(await read(table('date,a', MM), { units: 'mm' }), ['assumedStamp']);
    expectShower(await read(table('date,a (mm)', MM_PER_H), { units: 'mm/h' }), ['unitsOverruled']);
  });

  test('--units and --time-zone act on a .bui file', async () => {
    const bui = lines("1\n1\n'a'\n1 300\n2024 6 18 17 0 0 0 0 40 0", MM_PER_H);
    const options = { units: 'mm/h', timeZone: 'Europe/Amsterdam' };
    expectShower(await read(bui, options, 'r.bui'), ['unitsOverruled']);
  });

  test.each([
    ['date,a (mm)', { stamp: 'end' }],
    ['End time,a (mm)', {}],
    ['Stamps mark the end of the interval\ndate,a (mm)', {}],
    ['Tijd is het einde van het interval\ndatum,a (mm)', {}],
  ])('%j with %j is stamped at the end of each step', async (head, options) => {
    expectShower(await read(table(head, MM, 1), options), []);
  });

  test('a rate under an unknown name is taken for rain, and that is said', async () => {
    const file = scalarNetcdf({ 0: { a: MM_PER_H } }, { name: 'xyz', units: 'mm/5min' });
    expectShower(await read(file, {}, 'r.nc'), ['assumedRainVariable']);
  });

  test('a lone netCDF variable in mm is rain only when it is named', async () => {
    const file = scalarNetcdf({ 0: { a: MM_PER_H } }, { name: 'UZ1' });
    await expect(read(file, {}, 'soil.nc')).rejects.toThrow("found no rain; there is 'UZ1 (mm)'");
    expectShower(await read(file, { variable: 'UZ1' }, 'soil.nc'), []);
    expectShower(await read(file, {}, 'rain.nc'), ['assumedRainVariable']);
  });
});

describe('running totals', () => {
  test.each([
    'date,Accumulated rain',
    'date,cum_rain_mm',
    'datum,Cumulatieve neerslag (mm)',
    'date,Pluie cumulée (mm)',
    'Niederschlag kumuliert in mm\nDatum,a',
    'Running total\ndate,a',
    'date,Total rain (mm)',
  ])('%j is one', async (head) => {
    const rain = await read(table(head, TOTALS));
    expectShower(rain);
    expect(codesOf(rain)).toContain('assumedRainValues');
  });

  test.each([0, 4321])('one that opens at %d is read at its stamps', async (base) => {
    const totals = [0, ...TOTALS].map((total) => base + total);
    expectShower(await read(table('date,cumulative (mm)', totals)));
  });

  test('a reset starts from zero, a dip is no rain, and a lost reading is no reset', async () => {
    const head = 'date,cumulative (mm)';
    const reset = await read(table(head, [30, 31, 35, 8, 12, 14, 14.5, 14.4, 14.5]));
    expectShower(reset, ['assumedRainValues', 'assumedStamp', 'totalReset']);
    expect(valuesOf(await read(table(head, [30, 31, 0, 35, 35])))).toEqual([12, 24, 24, 0]);
  });

  test('uneven readings are spread over the minutes between them', async () => {
    const rows = ['15:00,10', '15:02,12', '15:05,18', '15:07,18'].map((row) => `2024-06-18 ${row}`);
    const rain = await read(lines('date,cumulative (mm)', rows));
    expect([rain.startMs, valuesOf(rain)]).toEqual([T0_MS, [60, 60, 120, 120, 120, 0, 0]]);
  });

  test('one that does not say so gets a warning, which --values settles', async () => {
    const content = table('date,a', TOTALS);
    expect(codesOf(await read(content))).toEqual(['likeRunningTotal']);
    expect(codesOf(await read(content, { values: 'steps' }))).toEqual([]);
    expectShower(await read(content, { values: 'totals' }));
  });
});

describe('tips', () => {
  const TIPS = ['00:10', '00:50', '00:50', '03:00'].map((time) => `2024-06-18 15:${time}`);
  test.each([
    [lines('time', TIPS), { tipMm: 0.2 }],
    [lines(TIPS), { tipMm: 0.2 }],
    [
      lines(
        'Date,Event mm,Flag',
        TIPS.map((tip) => `${tip},0.2,`),
      ),
      {},
    ],
    [
      lines(
        '0.2 mm per tip\ntime,tips',
        TIPS.map((tip) => `${tip},1`),
      ),
      {},
    ],
    [
      lines(
        'time,a',
        TIPS.map((tip) => `${tip},0.2`),
      ),
      { values: 'tips' },
    ],
    [
      lines(
        '"Plot Title: roof"',
        '"#","Date Time, GMT+02:00","Temp, °C (LGR S/N: 1, SEN S/N: 1)","Event, units (LGR S/N: 1, SEN S/N: 1)","Stopped (LGR S/N: 1)"',
        '1,06/18/24 05:00:01 PM,18.1,0.00,',
        ['00:10', '00:50', '00:51'].map(
          (time, i) => `${i + 2},06/18/24 05:${time} PM,,${i + 1}.00,`,
        ),
        '5,06/18/24 05:02:00 PM,17.9,,',
        '6,06/18/24 05:03:00 PM,,4.00,Logged',
      ),
      { tipMm: 0.2 },
    ],
  ])('%j with %j is gathered by the minute', async (content, options) => {
    const rain = await read(content, options);
    expect([rain.startMs, rain.stepS, valuesOf(rain)]).toEqual([T0_MS, 60, [36, 0, 12]]);
  });

  test('counts per step take the depth of a tip', async () => {
    expectShower(
      await read(
        table(
          'date,tips',
          MM.map((mm) => 2 * mm),
        ),
        { tipMm: 0.5 },
      ),
    );
  });
});

describe('layouts', () => {
  test.each([
    ['a,date', (stamp, value) => `${value},${stamp}`, []],
    ['Datum;Uhrzeit;a', (stamp, value) => `18.06.2024;${stamp.slice(11)};${value}`, []],
    ['time,a,day', (stamp, value) => `${stamp.slice(11)},${value},20240618`, []],
    ['year,month,day,hour,minute,a', (_, value, step) => `2024,6,18,15,${5 * step},${value}`, []],
    [',date,a', (stamp, value, step) => `${step},${stamp},${value}`, ['1']],
    ['date,a,remarks', (stamp, value) => `${stamp},${value},`, ['remarks']],
    ['date,a,weer', (stamp, value) => `${stamp},${value},${value ? 'nat' : ''}`, ['weer']],
    [
      'date,a,Battery (V),a_flag',
      (stamp, value) => `${stamp},${value},12.6,0`,
      ['Battery (V)', 'a_flag'],
    ],
    ['station,date,value', (stamp, value) => `a,${stamp},${value}`, []],
    ['date,gauge,value,unit', (stamp, value) => `${stamp},a,${value / 12},mm`, []],
  ])('%j', async (head, rowOf, passedOver) => {
    const rain = await read(table(head, MM_PER_H, 0, rowOf));
    expectShower(rain);
    expect(rain.columns).toEqual(['a']);
    const unused = rain.warningDetails?.find(({ code }) => code === 'unusedColumns');
    expect(unused?.ids ?? []).toEqual(passedOver);
  });

  test('the newest row may come first', async () => {
    const [head, ...rows] = table('date,a', MM_PER_H).trim().split('\n');
    expectShower(await read(lines(head, rows.reverse())), []);
  });

  test('of several ways to give one rain, the depth per step is taken, or what --variable names', async () => {
    const head = 'date,Rain rate (mm/h),Rain (mm),Daily rain (mm)';
    const content = table(head, MM, 0, (stamp, mm, step) => `${stamp},7,${mm},${TOTALS[step]}`);
    expectShower(await read(content));
    expect(new Set(valuesOf(await read(content, { variable: 'rain rate' })))).toEqual(new Set([7]));
  });

  test('a Campbell logger stamps the end of each step', async () => {
    const head = lines(
      '"TOA5","roof","CR300","1","Std.1","CPU:sum_cm.CR300","2","Min5"',
      '"TIMESTAMP","RECORD","BattV_Min","WS_ms_Avg","Rain_mm_Tot","VW"',
      '"TS","RN","Volts","meters/second","mm",""',
      '"","","Min","Avg","Tot","Smp"',
    );
    const rowOf = (stamp, mm, step) => `"${stamp}:00",${24_000 + step},12.4,3.1,${mm},0.06`;
    expectShower(await read(table(head, MM, 1, rowOf), {}, 'r.dat'), [
      'unusedColumns',
      'assumedSetting',
    ]);
  });

  test("so do the DWD's stations", async () => {
    const head = 'STATIONS_ID;MESS_DATUM;  QN;RS_IND_05;RS_05;eor';
    const rowOf = (stamp, mm) => `   24001;${stamp.replace(/\D/g, '')};  3;  1; ${mm};eor`;
    const rain = await read(table(head, MM, 1, rowOf));
    expectShower(rain, ['unusedColumns']);
    expect(rain.columns).toEqual(['24001']);
  });

  test('a long table gives a column per station, and NaN where one has no row', async () => {
    const rows = [
      [0, 7, 1],
      [0, 9, 2],
      [1, 7, 3],
      [2, 9, 4],
      [2, 7, 5],
      [3, 9, 0],
    ];
    const content = lines(
      'time,station_id,rain (mm),lat',
      rows.map(([step, id, mm]) => `${stampAt(step)},${id},${mm},52.1`),
    );
    const rain = await read(content, { keepsMissing: true });
    expect([rain.columns, valuesOf(rain)]).toEqual([
      ['7', '9'],
      [12, 36, 60, NaN, 24, NaN, 48, 0],
    ]);
  });

  const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const workbookOf = (values) =>
    zipOf(
      workbookParts(
        `<row r="1">${text('Time zone: Europe/Paris')}</row><row r="3">${text('date')}${text('a')}</row>` +
          values
            .map(
              (value, step) =>
                `<row><c s="1"><v>${45461 + 17 / 24 + step / 288}</v></c>${value === 'x' ? text(value) : `<c><v>${value}</v></c>`}</row>`,
            )
            .join(''),
      ),
    );

  test('a workbook is read as a CSV file is, with its rows as places', async () => {
    const path = fileWith('r.xlsx', workbookOf(MM));
    expectShower(await readRain([path], { units: 'mm' }));
    expectShower(await readRain([`${path}#s`], { units: 'mm' }));
    expect(await inspect(path, { units: 'mm' })).toMatchObject({ meanDepthMm: 19.5 });
    await expect(read(workbookOf([1, 'x']), {}, 'r.xlsx')).rejects.toThrow(
      "r.xlsx#S:5: column 'a' holds 'x'",
    );
  });

  test("a storm's workbook gives way to the CSV file beside it", () => {
    const folder = folderWith({
      'rainfall_A.csv': '',
      'rainfall_A.xlsx': '',
      'rainfall_B.xlsx': '',
    });
    expect(findRainFiles(folder).map(({ path }) => path)).toEqual(
      ['rainfall_A.csv', 'rainfall_B.xlsx'].map((name) => join(folder, name)),
    );
  });
});

describe("weather stations' headings", () => {
  const inches = (values) => values.map((mm) => mm / 25.4);

  test.each([
    ['precipIn', inches(MM), 'precip'],
    ['PrecipitationIn', inches(MM), 'Precipitation'],
    ['rainfallinches', inches(MM), 'rainfall'],
    ['Rain_in_Tot', inches(MM), 'Rain_Tot'],
    ['rainmm', MM, 'rain'],
    ['raincm', MM.map((mm) => mm / 10), 'rain'],
    ['dailyrainin', inches(TOTALS), 'dailyrain'],
    ['weeklyrainmm', TOTALS, 'weeklyrain'],
    ['Rain since 9am (mm)', TOTALS, 'Rain since 9am'],
    ['rainratein', inches(MM_PER_H), 'rainrate'],
    ['rainratemm', MM_PER_H, 'rainrate'],
    ['raininhr', inches(MM_PER_H), 'rain'],
    ['rainmmperhour', MM_PER_H, 'rain'],
    ['Rain rate (mm)', MM_PER_H, 'Rain rate'],
    ...['Drainin', 'Rainham', 'Raining', 'RainRate'].map((name) => [name, MM_PER_H, name]),
  ])('%s', async (heading, values, name) => {
    const rain = await read(table(`date,${heading}`, values));
    expectShower(rain);
    expect(rain.columns).toEqual([name]);
  });

  test('a rate in the unit of a depth is per hour, with a warning', async () => {
    expectShower(await read(table('date,rainratemm', MM_PER_H)), ['assumedUnit']);
  });

  test.each(['rainin', 'hourlyrainin', 'Rain last hour (in)'])(
    '%s is a moving sum, so shorter steps need --units',
    async (heading) => {
      const content = table(`date,${heading}`, inches(MM));
      await expect(read(content)).rejects.toThrow('give --units in if it is the rain of each step');
      expectShower(await read(content, { units: 'in' }));
    },
  );

  test.each([
    ['rainin', 12, 25.4 * 19.5],
    ['Daily rain (mm)', 288, 19.5],
  ])('%s is the rain of a step that is as long', async (heading, stride, meanDepthMm) => {
    const rowOf = (_, value, step) => `${stampAt(stride * step)},${value}`;
    const summary = await inspect(fileWith('r.csv', table(`date,${heading}`, MM, 0, rowOf)));
    expect(summary.meanDepthMm).toBeCloseTo(meanDepthMm, 9);
  });

  test.each([
    ['Rain Rate (mm/hr),Daily Rain (mm),Weekly Rain (mm)', 'Daily Rain (mm)'],
    ['Event Rain (mm),Daily Rain (mm),Yearly Rain (mm)', 'Daily Rain (mm)'],
    ['Hourly Rain (mm),Weekly Rain (mm),Monthly Rain (mm)', 'Weekly Rain (mm)'],
    ['Roof rain rate (mm/h),Roof daily rain (mm),Roof weekly rain (mm)', 'Roof daily rain (mm)'],
    ['rainin,dailyrainmm,totalrainmm', 'dailyrainmm'],
  ])('of %s, one is read and named', async (head, heading) => {
    const rowOf = (stamp, total) => `${stamp},7,${total},${total + 10}`;
    const rain = await read(table(`date,${head}`, TOTALS, 0, rowOf));
    expectShower(rain);
    expect(rain.warningDetails[0].message).toContain(`read '${heading}', and passed over`);
  });
});

describe('a unit in every row', () => {
  const measure = (id) => `http://example.org/measures/${id}-rainfall-gauge-t-5_min-mm`;

  test.each([
    ['measure', measure('E1')],
    ['measure', 'ab12-rainfall-t-300-mm-qualified'],
    ['parameter', 'Rainfall (mm)'],
    ['units', 'mm'],
    ['Unit of measure', 'mm'],
    ['unitName', 'mm'],
  ])('%s holds %s', async (heading, text) => {
    const rowOf = (stamp, mm) => `${stamp},${text},${mm}`;
    expectShower(await read(table(`date,${heading},value`, MM, 0, rowOf)), ['assumedStamp']);
  });

  test('several measures are several gauges', async () => {
    const rowOf = (stamp, mm) => `${stamp},${measure('A')},${mm}\n${stamp},${measure('B')},0`;
    const rain = await read(table('date,measure,value', MM, 0, rowOf));
    expect(rain.columns.map((id) => id[0])).toEqual(['A', 'B']);
    expect(valuesOf(rain)).toEqual([...MM_PER_H, ...MM.map(() => 0)]);
  });

  test("a river's level is no rain", async () => {
    const rowOf = (stamp, value) => `${stamp},E1-level-stage-i-5_min-m,${value}`;
    await expect(read(table('date,measure,value', MM, 0, rowOf))).rejects.toThrow(
      'no depth or rate of rain',
    );
  });
});

describe('traces and summary rows', () => {
  test.each(['T', 'trace', 'Tr'])('%s is dry', async (trace) => {
    const values = MM.map((mm) => mm || trace);
    expectShower(await read(table('date,a (mm)', values)), ['assumedStamp']);
  });

  test.each(['TT', 'TF'])('a column of the flags %s is no gauge', async (flags) => {
    const rowOf = (stamp, value, step) => `${stamp},${value},${flags[step % 2]}`;
    const rain = await read(table('date,a,checked', MM_PER_H, 0, rowOf));
    expectShower(rain, ['unusedColumns']);
  });

  test.each(['Total,234', 'Totaal:,19.5 mm', ',\nSum,9999\nMax,96', 'Grand total,'])(
    '%j is passed over',
    async (footer) => {
      expectShower(await read(table('date,a', MM_PER_H) + lines(footer)), []);
    },
  );

  test('each of several columns loses its total', async () => {
    const rowOf = (stamp, value) => `${stamp},1,${value}`;
    const rain = await read(table('date,a,b', MM_PER_H, 0, rowOf) + lines('Total,8,234'));
    expect(valuesOf(rain)).toEqual([...MM.map(() => 1), ...MM_PER_H]);
  });

  test('other text in place of a time is refused', async () => {
    await expect(read(table('date,a', MM) + lines('noon,1'))).rejects.toThrow('is not a date');
  });
});

test('inspect says why a table with times is not read as rain', async () => {
  const rows = ['06/18/2024 11:00 AM,0', '06/18/2024 11:05 AM,1'];
  const inspected = (head) => inspect(fileWith('r.csv', lines(head, rows)));
  await expect(inspected('Time (EDT),Precip (in)')).rejects.toThrow('give --time-zone');
  expect(await inspected('Time (EDT),a')).toMatchObject({
    kind: 'table',
    notReadAsRain: expect.stringContaining('give --time-zone'),
  });
});

describe('time zones', () => {
  test.each([
    ['Time zone: UTC+02:00\ndate,a', undefined],
    ['Tijdzone;+2\ndate,a', undefined],
    ['Fuseau horaire : Europe/Paris\ndate,a', undefined],
    ['Alle Zeiten in MESZ\ndate,a', undefined],
    ['local time (UTC+2),a', undefined],
    ['time (Europe/Amsterdam),a', undefined],
    ['date,a', 'Europe/Amsterdam'],
    ['date,a', '+02:00'],
    ['time (CET),a', 'Europe/Berlin'],
    ['Lokale tijd\ndate,a', 'Europe/Brussels'],
  ])('%j with %s is two hours ahead', async (head, timeZone) => {
    expectShower(await read(table(head, MM_PER_H, 24), { timeZone }), []);
  });

  test("a file's own zone goes before --time-zone", async () => {
    const rain = await read(table('date (UTC),a', MM_PER_H), { timeZone: 'Asia/Tokyo' });
    expectShower(rain, ['unusedSetting']);
  });

  test('levels that name no zone are in the given one', async () => {
    const path = fileWith('levels.csv', table('date,sea', [1, 2], 24));
    const { columns } = await levelsIn(path, T0_MS, () => {}, 'Europe/Paris');
    expect(columns[0].series.timesMs).toEqual([T0_MS, T0_MS + STEP_MS]);
  });

  const night = (day, ...times) =>
    lines(
      'date,a',
      times.map((time, i) => `2024-${day} ${time},${i}`),
    );
  test.each([
    [night('10-27', '02:50', '02:55', '02:00', '02:05'), '2024-10-27T00:50Z', 300, 'go back'],
    [night('10-27', '01:00', '02:00', '02:00', '03:00'), '2024-10-26T23:00Z', 3600, 'go back'],
    [night('03-31', '01:50', '01:55', '03:00', '03:05'), '2024-03-31T00:50Z', 300, 'go forward'],
  ])('%j runs through a clock change', async (content, start, stepS, change) => {
    const rain = await read(content, { timeZone: 'Europe/Amsterdam' });
    expect([rain.startMs, rain.stepS, valuesOf(rain)]).toEqual([
      Date.parse(start),
      stepS,
      [0, 1, 2, 3],
    ]);
    await expect(read(content)).rejects.toThrow(
      new RegExp(`:4: .* clocks ${change} .*--time-zone`),
    );
  });

  test('a time that never was, or that could be two, is refused', async () => {
    const options = { timeZone: 'Europe/Amsterdam' };
    await expect(read(night('03-31', '01:55', '02:00'), options)).rejects.toThrow(
      ':3: there is no',
    );
    await expect(read(night('10-27', '02:05', '02:10'), options)).rejects.toThrow('comes twice');
    const late = await read(night('10-27', '02:55', '03:00'), options);
    expect(late.startMs).toBe(Date.parse('2024-10-27T01:55Z'));
  });

  test("PI's daylight-saving zones are FEWS's, and --time-zone serves where a file has none", async () => {
    const inZone = (zoneHours, name) =>
      piXml({ 0: { a: MM_PER_H } }, { zoneHours }).xml.replace(
        /<timeZone>.*<\/timeZone>/,
        name ? `<daylightSavingObservingTimeZone>${name}</daylightSavingObservingTimeZone>` : '',
      );
    expectShower(await read(inZone(2, 'CET'), {}, 'r.xml'), []);
    expectShower(await read(inZone(-8, 'AST'), {}, 'r.xml'), []);
    expectShower(await read(inZone(1, ''), { timeZone: 'Europe/London' }, 'r.xml'), []);
    await expect(read(inZone(0, 'XYZ'), {}, 'r.xml')).rejects.toThrow("'XYZ' is not known");
  });
});

describe('missing rain and several files', () => {
  test.each(['', 'NaN', 'n/a', '-999', 'no row'])('%j is bridged, as in netCDF', async (gap) => {
    const content = table('date,a', [12, 24, gap, 48, 0]).replace(/.*no row\n/, '');
    const rain = await read(content);
    expect([valuesOf(rain), codesOf(rain), rain.missingShare]).toEqual([
      [12, 24, 36, 48, 0],
      ['rainFilledIn'],
      0.2,
    ]);
    await expect(read(content, { maxMissing: 0.1 })).rejects.toThrow('20% of the rain');
  });

  test('observed rain leads into each member of a forecast', async () => {
    const files = {
      'f_ens2.csv': table('date,a', [0, 0, 0, 0, 1], 3),
      'observed.csv': table('date,a (mm)', MM.slice(0, 3)),
      'f_ens1.csv': table('date,a', MM_PER_H.slice(3), 3),
    };
    const folder = folderWith(files);
    const paths = Object.keys(files).map((name) => join(folder, name));
    const rain = await readRain(paths, { t0: '202406181515' });
    expectShower(rain);
    expect(rain.members.map(({ id }) => id)).toEqual(['1', '2']);
    expect(valuesOf(rain, 1)).toEqual([12, 48, 96, 0, 0, 0, 0, 1]);
  });

  test('files with the same times are members, whatever their names', async () => {
    const paths = ['low', 'high'].map((id) => fileWith(`${id}.csv`, table('date,a', MM_PER_H)));
    expect((await readRain(paths)).members.map(({ id }) => id)).toEqual(['high', 'low']);
  });
});

const wetOnly = lines(
  'date,a (mm)',
  [0, 1, 2, 40, 41].map((step) => `${stampAt(step)},0.2`),
);
test.each([
  [table('date,a (mm/week)', MM), {}, "is in 'mm/week'"],
  [table('Depths in mm, intensities in mm/h\ndate,a', MM), {}, 'the titles name the units'],
  [table('date,a (mm),b (cm),c', MM, 0, (stamp) => `${stamp},1,1,1`), {}, "'c' names no unit"],
  [table('date,Temperature (°C)', MM), {}, 'found no column of rain'],
  [table('date,cumulative (mm)', MM), {}, ":6: column 'cumulative' falls twice in a row"],
  [table('date,Flow l/s', MM), {}, 'found no column of rain'],
  [table('date,a,b', MM, 0, (stamp) => `${stamp},1.5 mm,2`), {}, ":2: column 'a' holds '1.5 mm'"],
  [table('date,tips', MM), {}, 'give the depth of one by --tip-mm'],
  [table('date,a (mm)', MM), { tipMm: 0.2 }, 'leave out --tip-mm'],
  [table('date,a (mm)', [1, 400]), {}, ":3: column 'a' holds '400', which makes 4,800 mm/h"],
  [table('date,a', MM), { units: 'dBZ' }, 'is no depth or rate'],
  [table('date,a', MM), { variable: 'P' }, "no column is named 'P'"],
  [table('date,a', MM), { timeZone: 'CET' }, 'unknown or in doubt'],
  [table('Heure locale\ndate,a', MM), {}, 'give --time-zone'],
  [table('Time zone: W. Europe\ndate,a', MM), {}, 'give --time-zone'],
  [table('Exported 19 June, 09:30 CEST\ndate,a', MM), {}, 'give --time-zone'],
  [wetOnly, {}, 'give --values tips if those steps were dry'],
])('%j with %j is refused', async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});
