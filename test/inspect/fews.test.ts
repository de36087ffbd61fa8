import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inspect } from '../../src/index.js';
import { draincast, EXAMPLE } from '../support/cli.js';
import { folderWith, readJsonFile } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';

const expectedFor = (pattern) =>
  Object.entries(readJsonFile(referenceData('fews/expected.json'))).filter(([name]) =>
    pattern.test(name),
  );

function expectStatistics(found, expected, label) {
  expect([found.valid, found.missing], label).toEqual([expected.valid, expected.missing]);
  expect(found.firstMaxIndex ?? undefined, label).toEqual(expected.first_max_index);
  for (const key of ['sum', 'min', 'max'].filter((key) => key in expected))
    expect(Math.abs(found[key] - expected[key]), `${label} ${key}`).toBeLessThanOrEqual(
      1e-6 * Math.abs(expected[key]),
    );
}

testWith('data', 'ncgen')(
  'every netCDF series and grid of FEWS and pysteps has the reference values',
  async () => {
    const files = expectedFor(/\.(nc|cdl)$/);
    expect(files).toHaveLength(16);
    for (const [name, expected] of files) {
      let path = referenceData(`fews/${name}`);
      if (name.endsWith('.cdl'))
        execFileSync('ncgen', [
          '-4',
          '-o',
          (path = join(folderWith(), 'a.nc')),
          referenceData(`fews/${name}`),
        ]);
      const found = await inspect(path);
      expect(found, name).toMatchObject({
        steps: expected.dims.time,
        start: expected.first_time,
        end: expected.last_time,
        stepS: expected.steps_seconds[0],
        analysisTime: expected.analysis_time ?? null,
        firstPeriod: expected.first_time_bounds,
        memberIds: (expected.realization ?? expected.ens_number)?.map(String),
      });
      if (expected.station_ids) {
        const ids = found.stationIds;
        expect({ count: ids.length, first: ids.slice(0, 5), last: ids.at(-1) }).toEqual(
          expected.station_ids,
        );
      }
      for (const axis of ['x', 'y'].filter((axis) => expected[axis]))
        for (const end of ['first', 'last'])
          expect(found[axis][end] / expected[axis][end], name).toBeCloseTo(1, 6);
      expect(found.variables.map((variable) => variable.name).sort(), name).toEqual(
        Object.keys(expected.variables).sort(),
      );
      for (const variable of found.variables) {
        const { dims, units } = expected.variables[variable.name];
        expect(variable).toMatchObject({ dimensions: dims, units });
        expectStatistics(variable, expected.variables[variable.name], `${name} ${variable.name}`);
      }
    }
  },
);

testWith('data')('every PI time series file has the reference values', async () => {
  const files = expectedFor(/^pi\/timeseries\/.*xml$/);
  expect(files).toHaveLength(6);
  for (const [name, expected] of files) {
    const found = await inspect(referenceData(`fews/${name}`));
    expect(found.series, name).toHaveLength(expected.series_count);
    expect(found.memberIds, name).toEqual(expected.members?.map(String));
    expectStatistics(found, expected, name);
    for (const [series, wanted] of [
      [found.series[0], expected.first_series],
      [found.series.at(-1), expected.last_series],
    ]) {
      const { locationId, parameterId, units, first_time: start, last_time: end } = wanted;
      expect(series).toMatchObject({
        locationId,
        parameterId,
        units,
        start,
        end,
        forecastTime: wanted.forecastDate ?? null,
      });
      expectStatistics(series, wanted, name);
    }
  }
});

testWith('data')(
  'run files give their times in UTC, their properties, and paths on this machine',
  async () => {
    for (const [name, expected] of expectedFor(/^pi\/run\//)) {
      const properties = Object.entries(expected.properties ?? {}).map(([key, { value }]) => [
        key,
        value,
      ]);
      expect(await inspect(referenceData(`fews/${name}`))).toMatchObject({
        start: expected.startDateTime,
        end: expected.endDateTime,
        t0: expected.time0,
        properties: Object.fromEntries(properties),
      });
    }
    const { workDir, inputNetcdf } = await inspect(referenceData('fews/pi/run/don_run_info.xml'));
    expect(inputNetcdf).toEqual([join(workDir, 'input', 'rain.nc')]);
    expect(
      (await inspect(referenceData('fews/pi/diag/rtc_diag.xml'))).lines.length,
    ).toBeGreaterThan(3);
  },
);

test('the command describes a rain table, as text and as JSON', () => {
  const path = join(EXAMPLE, 'rain', '202406181500_ens1.csv');
  expect(JSON.parse(draincast('inspect', path, '--json').stdout)).toMatchObject({
    kind: 'rain-table',
    start: '2024-06-18T15:00:00Z',
    stepS: 300,
    members: 1,
  });
  expect(draincast('inspect', path).stdout).toMatch(/^stationIds +cell_1, cell_2/m);
});
