import { join } from 'node:path';
import { expect, test } from 'vitest';
import { forcingAt } from '../../../src/hydraulics/forcing.js';
import { folderWith } from '../../support/files.js';
import { readStreet } from './inp-models.js';

const OPTIONS = 'START_DATE 06/18/2024\nSTART_TIME 06:00';
/** An hour of the model's first day, a Tuesday. */
const at = (hours) => Date.UTC(2024, 5, 18) + 3_600_000 * hours;

function outfall(type, added = {}) {
  const { node, warnings } = readStreet({ OPTIONS, ...added }, { OUTFALLS: `out 8 ${type}` });
  return { outlet: node('out').outlet, warnings };
}

test.each([
  ['NORMAL', {}],
  ['FREE YES', { hasFlapGate: true }],
  ['FIXED 8.5 NO', { waterLevelM: 8.5 }],
  ['FIXED 8.5 yes', { waterLevelM: 8.5, hasFlapGate: true }],
])('an outfall of the type %s', (type, outlet) => {
  expect(outfall(type)).toEqual({ outlet, warnings: [] });
});

test('an outfall that drains to a subcatchment has no gate, as in SWMM, and a warning', () => {
  expect(outfall('FREE YES s')).toEqual({
    outlet: {},
    warnings: [expect.stringContaining('does not return')],
  });
});

test('a tide starts with the run, holds its last stage, and repeats each day', () => {
  const { outlet } = outfall('TIDAL tide', { CURVES: 'tide TIDAL 2 8 14 10' });
  expect([6, 12, 24, 36].map((hours) => forcingAt(outlet.levels, at(hours)))).toEqual([
    8, 9, 10, 9,
  ]);
  expect(outlet.waterLevelM).toBe(9.5);
});

test.each([
  ['t 0 8 1.5 9', [6, 7.5]],
  ['t 0:30 8\nT 25:00:36 9', [6.5, 31.01]],
  ['t 6/18/2024 1:00 8\nt 2:00 9', [1, 2]],
  ['t JUN-18-2024 1 8 06/19/2024 0 9', [1, 24]],
  ['t 06/18/2024\nt 1:00:00.000 8 2:00h 9 3:00', [1, 2]],
])('the series %j has its values at the hours %j', (TIMESERIES, hours) => {
  const { outlet, warnings } = outfall('TIMESERIES t', { TIMESERIES });
  const series = { timesMs: hours.map((own) => Math.round(at(own))), values: [8, 9] };
  expect({ outlet, warnings }).toEqual({
    outlet: { waterLevelM: 8.5, levels: { series } },
    warnings: [],
  });
});

test('a series may lie in a file, with remarks', () => {
  const folder = folderWith({
    'sea level.dat': ';Gauge 4\r\n06/18/2024 1:00 8 good 7\r\n\r\n2:00 9\r\n',
  });
  const TIMESERIES = `t FILE "${join(folder, 'Sea Level.dat')}"`;
  expect(outfall('TIMESERIES t', { TIMESERIES }).outlet.levels.series).toEqual({
    timesMs: [at(1), at(2)],
    values: [8, 9],
  });
});

test.each([
  ['', 'there is no such series'],
  ['t FILE "C:\\data\\gone.dat"', 'is not there'],
  ['t FILE .', 'is a folder'],
  ['t 2 8 1 9', 'goes back in time'],
  ['t 1 high', 'is not a month-first date'],
  ['t 18/06/2024 1:00 8', 'is not a month-first date'],
])('an outfall on the series %j is free, with a warning', (TIMESERIES, why) => {
  expect(outfall('TIMESERIES t', { TIMESERIES })).toEqual({
    outlet: {},
    warnings: [expect.stringContaining(why)],
  });
});

test('an inflow is its scaled series, which is 0 outside its times, and its patterned baseline', () => {
  const { node, warnings } = readStreet({
    OPTIONS,
    POLLUTANTS: 'FLOWERS MG/L',
    INFLOWS: 'a FLOW "" FLOW 1 1 99\nA flow t FLOW 7 2 0.5 week more\na FLOWERS t CONCEN',
    TIMESERIES: 't 0 1 2 3',
    PATTERNS: 'week DAILY 1 1\nweek 8',
  });
  const [{ id, dischargeM3PerS, discharges }, ...others] = node('a').inflows;
  expect([5, 7, 9, 30].map((hours) => forcingAt(discharges, at(hours)))).toEqual([4, 8, 4, 0.5]);
  expect([id, dischargeM3PerS, others, warnings]).toEqual(['a', 5, [], []]);
});

test('dry-weather flow takes its patterns by their types, in any order', () => {
  const { node } = readStreet({
    DWF: 'a FLOW 0.5 night "" year free\nb FLOW 0.25',
    PATTERNS: 'night HOURLY 0.5\nfree WEEKEND 3\nyear MONTHLY 1 1 1 1 1 4',
  });
  const [{ discharges }] = node('a').inflows;
  expect([0, 1, 96].map((hours) => forcingAt(discharges, at(hours)))).toEqual([1, 2, 6]);
  expect(node('b').inflows).toEqual([{ id: 'b_dry_weather', dischargeM3PerS: 0.25 }]);
});

test.each([
  [{ DWF: 'a FLOW 0.5 gone' }, "its pattern 'gone' is left out", 0.5],
  [{ DWF: 'a FLOW 0.5 p', PATTERNS: 'p YEARLY 2' }, "its pattern 'p' is left out", 0.5],
  [{ INFLOWS: 'a FLOW gone FLOW 1 1 0.5' }, "its time series 'gone' is left out", 0.5],
  [{ DWF: 'a FLOW much' }, 'is not a number', undefined],
  [{ DWF: 'ghost FLOW 1' }, 'there is no such node', undefined],
])('the model with %j builds, with a warning', (added, words, dischargeM3PerS) => {
  const { node, warnings } = readStreet(added);
  expect(node('a').inflows?.[0].dischargeM3PerS).toBe(dischargeM3PerS);
  expect(warnings).toEqual([expect.stringContaining(words)]);
});
