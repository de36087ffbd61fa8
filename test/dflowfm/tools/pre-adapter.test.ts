import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { runDflowfmPreAdapter } from '../../../src/dflowfm/tools/pre-adapter/run.js';
import { editIni } from '../../../src/formats/deltares/ini-edit.js';
import { readIni } from '../../../src/formats/deltares/ini.js';
import { readMeteo } from '../../../src/formats/deltares/meteo.js';
import { encodeNetcdf } from '../../../src/formats/netcdf/writer.js';
import { draincast } from '../../support/cli.js';
import { contentsOf, filesUnder, folderWith } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';

const LOG = 'dflowfm_pre_adapter_log.txt';
const START_MS = Date.UTC(2024, 5, 18, 6);
const END_MS = Date.UTC(2024, 5, 18, 12);
const MINUTES = { units: 'minutes since 1970-01-01 00:00:00.0 +0000' };

const mdu = (time = '') => `[time]\nRefDate = 20240617\n${time}\n`;

/** A work folder whose run file asks for 06:00 to 12:00 UTC, and for its .nc grids to be converted. */
function workFolder(files, { elements = '', modelId = 'town' } = {}) {
  const grids = Object.keys(files).filter((name) => /^in\/.*\.nc$/.test(name));
  const run = `<Run xmlns="http://www.wldelft.nl/fews/PI"><timeZone>2</timeZone>
    <startDateTime date="2024-06-18" time="08:00:00"/><endDateTime date="2024-06-18" time="14:00:00"/>
    <time0 date="2024-06-18" time="08:00:00"/><workDir>.</workDir>${elements}
    <outputDiagnosticFile>diag.xml</outputDiagnosticFile>
    <properties><string key="model_id" value="${modelId}"/>
    <string key="input_grid_files_to_convert" value="${grids.join('; ')}"/></properties></Run>`;
  return folderWith({ 'run.xml': run, ...files });
}

async function adapt(files, options?) {
  const folder = workFolder(files, options);
  const { warnings } = await runDflowfmPreAdapter(join(folder, 'run.xml'));
  return { folder, warnings: warnings.join('\n') };
}

function settingsOf(folder, name = 'town.mdu') {
  const entries = readIni(join(folder, name)).sections.flatMap(({ entries }) => entries);
  return Object.fromEntries(
    entries.flatMap((entry) =>
      entry.kind === 'property' ? [[entry.key.toLowerCase(), entry.value]] : [],
    ),
  );
}

/** Two times on a grid, whose value is 10 y + x, and then 100 more. */
function grid({ x = [1, 2, 3], y = [1, 2], name = 'x_wind', units = 'm/s', axes = 'm', gap = -1 }) {
  const first = y.flatMap((north) => x.map((east) => 10 * north + east));
  const values = [...first, ...first.map((value) => value + 100)];
  return encodeNetcdf({
    dimensions: { time: 2, y: y.length, x: x.length },
    variables: [
      timeVariable(),
      { name: 'x', type: 'float', dimensions: ['x'], attributes: { units: axes }, values: x },
      { name: 'y', type: 'float', dimensions: ['y'], attributes: { units: axes }, values: y },
      {
        name,
        type: 'float',
        dimensions: ['time', 'y', 'x'],
        attributes: { units, _FillValue: { type: 'float', values: [gap] } },
        values,
      },
    ],
  });
}

function timeVariable(name = 'time', dimensions = ['time'], timesMs = [START_MS, END_MS]) {
  const values = timesMs.map((ms) => ms / 60_000);
  return { name, type: 'double' as const, dimensions, attributes: MINUTES, values };
}

function grd(xs, ys) {
  const rows = [...ys.map(() => xs), ...ys.map((y) => xs.map(() => y))];
  const lines = rows.map((row, i) => `ETA= ${1 + (i % ys.length)} ${row.join(' ')}\n`);
  return `${xs.length} ${ys.length}\n0 0 0\n${lines.join('')}`;
}

describe('times', () => {
  // The run lasts from 30 to 36 hours after RefDate.
  test.each([
    ['', '108000', '129600'],
    ['Tunit = S', '108000', '129600'],
    ['tunit = m', '1800', '2160'],
    ['Tunit = H', '30', '36'],
    ['Tunit = D', '1.25', '1.5'],
    ['Tunit = H\nTzone = -3.5', '26.5', '32.5'],
  ])('with "%s" the run is from %s to %s', async (time, tstart, tstop) => {
    const { folder } = await adapt({ 'town.mdu': mdu(time) });
    expect(settingsOf(folder)).toMatchObject({ tstart, tstop, rstinterval: '21600' });
  });

  test('keys that would override TStart and TStop follow, unless they are blank', async () => {
    const time = 'Tzone = 1\nstartDateTime = 20200101000000\nStopDateTime =';
    const { folder, warnings } = await adapt({ 'town.mdu': mdu(time) });
    expect(settingsOf(folder)).toMatchObject({
      startdatetime: '20240618070000',
      restartdatetime: '20240618070000',
      stopdatetime: '',
    });
    expect(warnings).toMatch(/Tzone is 1/);
  });
});

describe('editing', () => {
  test('comments keep their column, and new keys line up', async () => {
    const before = [
      '[Time]',
      '  RefDate   = 20240617  # day one',
      '  tstart    = 0.        # from',
      '',
      '[OUTPUT]',
      '  RstInterval = 60 0 \\',
      '     600',
      '  MapInterval = 60',
    ];
    const { folder } = await adapt({ 'town.mdu': before.join('\r\n') });
    expect(readFileSync(join(folder, 'town.mdu'), 'utf8').split('\r\n')).toEqual([
      ...before.slice(0, 2),
      '  tstart    = 108000    # from',
      '  TStop     = 129600',
      '',
      '[OUTPUT]',
      '  RstInterval = 21600',
      '  MapInterval = 60',
      '',
      '[restart]',
      '  RestartFile =',
      '  RestartDateTime = 20240618060000',
      '',
    ]);
  });

  test('every other byte stays, in any encoding and with any line endings', () => {
    const encode = fc.constantFrom(
      (text) => Buffer.from(text),
      (text) => Buffer.from(`\ufeff${text}`),
      (text) => Buffer.from(text, 'latin1'),
      (text) => Buffer.from(`\xef\xbb\xbf${text}\x1a`, 'latin1'),
      (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    );
    const space = fc.constantFrom('', ' ', '\t', '    ');
    const ending = fc.constantFrom('\n', '\r\n', '\r');
    const prose = fc.string({ unit: fc.constantFrom(...'a =#[]é\xa0\x85$&') });
    const other = fc.oneof(
      space,
      prose.map((text) => `# TStart = 1 ${text}`),
      prose.map((text) => `TStartTlfsmo = ${text}`),
      ending.map((end) => `Title = long \\${end}TStart = 5`),
    );
    const others = fc.array(fc.tuple(space, other, ending)).map((lines) => lines.flat().join(''));
    const parts = fc.record({
      above: others,
      below: others,
      indent: space,
      key: fc.mixedCase(fc.constant('tstart')),
      gap: space,
      comment: fc.oneof(
        fc.constant(''),
        prose.map((text) => ` # ${text}`),
      ),
      end: ending,
    });
    fc.assert(
      fc.property(encode, parts, (encode, { above, below, indent, key, gap, comment, end }) => {
        const file = (value) =>
          encode(
            `[time]${end}${above}${indent}${key}${gap}=${gap}${value}${comment}${end}${below}[other]${end}TStart = 7`,
          );
        const edits = [{ section: 'Time', key: 'TStart', value: '42' }];
        expect(editIni('a.mdu', file('0.'), edits)).toEqual(file('42'));
      }),
      { numRuns: 500 },
    );
  });

  test.each([
    ['File = #a b.nc#  # why', 'File = new.nc    # why'],
    ['File =           # why', 'File = new.nc    # why'],
    ['File = x # why', 'File = new.nc # why'],
    ['File', 'File = new.nc'],
    ['File=a\nfile=b', 'File=new.nc\nfile=new.nc'],
  ])('%j becomes %j', (before, after) => {
    const edits = [{ section: 's', key: 'File', value: 'new.nc' }];
    expect(String(editIni('a.mdu', Buffer.from(`[s]\n${before}`), edits))).toBe(`[s]\n${after}`);
  });

  testWith('data')('real MDUs change in the keys of the run alone, and only once', async () => {
    const names = filesUnder(referenceData('dflowfm')).filter((name) => /\.mdu$/.test(`${name}`));
    expect(names.length).toBeGreaterThan(5);
    const edited = /^\s*(tstart|tstop|(re)?st(art|op)datetime|restartfile|rstinterval)\b/i;
    const rest = (bytes) =>
      bytes
        .toString('latin1')
        .split('\n')
        .filter((line) => !edited.test(line));
    for (const name of names) {
      const before = readFileSync(referenceData(`dflowfm/${name}`));
      const { folder } = await adapt({ 'town.mdu': before });
      const after = readFileSync(join(folder, 'town.mdu'));
      // Sections that were missing come after the original's last line.
      const kept = rest(before).slice(0, -1);
      expect(rest(after).slice(0, kept.length)).toEqual(kept);

      const { refdate, tunit, tstart, rstinterval } = settingsOf(folder);
      const referenceMs = Date.parse(refdate!.replace(/(....)(..)(..)/, '$1-$2-$3'));
      expect(referenceMs + Number(tstart) * (tunit === 'M' ? 60_000 : 1000)).toBe(START_MS);
      expect(rstinterval).toBe('21600');
      await runDflowfmPreAdapter(join(folder, 'run.xml'));
      expect(readFileSync(join(folder, 'town.mdu'))).toEqual(after);
    }
  });
});

describe('states', () => {
  const stale = `${mdu()}[restart]\nRestartFile = old_rst.nc\n`;

  test.each([
    [{}, '', /starts cold/],
    [{ 'town_rst.nc': '' }, '', /^$/],
    [{ 'township_rst.nc': 'x', 'output/town_rst.nc': 'x' }, '', /starts cold/],
    [{ 'Town_rst.nc': 'x' }, 'Town_rst.nc', /^$/],
    [{ 'town_20240618_060000_rst.nc': 'x' }, 'town_20240618_060000_rst.nc', /^$/],
    [{ 'town_20240101_000000_rst.nc': 'x' }, 'town_20240101_000000_rst.nc', /not the run's start/],
  ])('with %j RestartFile is "%s"', async (states, restartfile, warning) => {
    const { folder, warnings } = await adapt({ 'town.mdu': stale, ...states });
    expect(settingsOf(folder).restartfile).toBe(restartfile);
    expect(warnings).toMatch(warning);
  });

  test('each partition gets its own state, from where the state description says', async () => {
    const { folder } = await adapt(
      {
        'town.mdu': stale,
        'town_0000.mdu': stale,
        'town_0001.mdu': stale,
        'town_0000_rst.nc': 'left over',
        'state/town_0000_rst.nc': 'x',
        'state/town_0001_20240618_060000_rst.nc': 'x',
        'state.xml': `<State><stateLoc type="directory"><readLocation>state</readLocation>
          <writeLocation>out</writeLocation></stateLoc></State>`,
      },
      { elements: '<inputStateDescriptionFile>state.xml</inputStateDescriptionFile>' },
    );
    const restartOf = (name) => settingsOf(folder, `${name}.mdu`).restartfile;
    expect(['town', 'town_0000', 'town_0001'].map(restartOf)).toEqual([
      'old_rst.nc',
      'state/town_0000_rst.nc',
      'state/town_0001_20240618_060000_rst.nc',
    ]);
  });
});

describe('grids', () => {
  const TOP_FIRST = [21, 22, 23, 11, 12, 13];
  async function convert(source, extension = 'amu', files = {}) {
    const { folder, warnings } = await adapt({
      'town.mdu': mdu(),
      'town_rst.nc': '',
      'in/a.nc': source,
      ...files,
    });
    const { header, values, timesMs } = readMeteo(join(folder, `in/a.${extension}`));
    const [first, second] = values.map((block) => [...block]);
    return { header: Object.fromEntries(header), first, second, timesMs, warnings };
  }

  test.each([{}, { y: [2, 1] }, { x: [3, 2, 1] }, { x: [3, 2, 1], y: [2, 1] }])(
    'rows go top first and left to right from %j',
    async (axes) => {
      expect(await convert(grid(axes))).toMatchObject({
        header: { n_cols: '3', n_rows: '2', x_llcenter: '1', y_llcenter: '1', dx: '1', dy: '1' },
        first: TOP_FIRST,
        second: TOP_FIRST.map((value) => value + 100),
        timesMs: [START_MS, END_MS],
        warnings: '',
      });
    },
  );

  test('kilometres become metres, hPa becomes Pa, and gaps stay gaps', async () => {
    const source = grid({ name: 'air_pressure', units: 'hPa', axes: 'km', y: [4, 6], gap: 62 });
    expect(await convert(source, 'amp')).toMatchObject({
      header: { grid_unit: 'm', y_llcenter: '4000', dx: '1000', dy: '2000', unit1: 'Pa' },
      first: [6100, NaN, 6300, 4100, 4200, 4300],
      warnings: expect.stringMatching(/1 value missing/),
    });
  });

  test('degrees in single precision count as equidistant', async () => {
    const axes = { x: [4.1, 4.2, 4.3], y: [52.1, 52.2, 52.3], axes: 'degrees_east' };
    const { header } = await convert(grid({ ...axes, name: 'y_wind', units: 'm s**-1' }), 'amv');
    expect(header).toMatchObject({ grid_unit: 'degree', quantity1: 'y_wind' });
    expect(Number(header.dy)).toBeCloseTo(0.1, 5);
  });

  test('a .grd selects curvilinear output, and one that mirrors the field is reported', async () => {
    const x = [1, 2, 5];
    expect(await convert(grid({ x }), 'amu', { 'in/a.grd': grd(x, [1, 2]) })).toMatchObject({
      header: { grid_file: 'a.grd', first_data_value: 'grid_ulcorner', data_row: 'grid_row' },
      first: [21, 22, 25, 11, 12, 15],
      warnings: '',
    });
    const { warnings } = await convert(grid({ x }), 'amu', { 'in/a.grd': grd(x, [2, 1]) });
    expect(warnings).toMatch(/mirrors a.nc/);
  });

  test('a curvilinear source keeps its order', async () => {
    const [type, dimensions] = ['double' as const, ['row', 'col']];
    const source = encodeNetcdf({
      dimensions: { time: 2, row: 2, col: 2 },
      variables: [
        timeVariable(),
        { name: 'x', type, dimensions, values: [2, 1, 2, 1] },
        { name: 'y', type, dimensions, values: [1, 1, 2, 2] },
        {
          name: 'x_wind',
          type,
          dimensions: ['time', ...dimensions],
          attributes: { units: 'm s-1' },
          values: [1, 2, 3, 4, 5, 6, 7, 8],
        },
      ],
    });
    expect(await convert(source, 'amu', { 'in/a.grd': grd([2, 1], [2, 1]) })).toMatchObject({
      first: [1, 2, 3, 4],
      second: [5, 6, 7, 8],
      warnings: '',
    });
  });

  testWith('data')('of FEWS exports, pressure converts and two winds are refused', async () => {
    const sample = (name) => readFileSync(referenceData(`fews/netcdf/grid/${name}.nc`));
    const { header, timesMs, warnings } = await convert(sample('dcsm_air_pressure'), 'amp');
    expect(header).toMatchObject({ n_cols: '27', n_rows: '16', grid_unit: 'degree' });
    expect(timesMs).toHaveLength(73);
    expect(warnings).toMatch(/does not cover the run/);
    await expect(convert(sample('wind_two_variables'))).rejects.toThrow(/'northward_wind'/);
  });
});

describe('failures', () => {
  const partitions = { 'town_0000.mdu': mdu(), 'town_0001.mdu': mdu() };
  const named = { elements: '<inputStateFile>other_rst.nc</inputStateFile>' };

  test.each<[RegExp, object, object?]>([
    [/model_id is missing/, {}, { modelId: '' }],
    [/needs city.mdu .* which has 'town.mdu'/, {}, { modelId: 'city' }],
    [/town.mdu:2: .*RefDate '20240631'/, { 'town.mdu': '[time]\nRefDate = 20240631' }],
    [/town.mdu:3: .*Tunit 'W' is unknown/, { 'town.mdu': mdu('Tunit = W') }],
    [/no \[time\] section/, { 'town.mdu': '' }],
    [/partition 1 of 'town' has no MDU/, { 'town_0000.mdu': mdu(), 'town_0002.mdu': mdu() }],
    [/town_0001.mdu: a warm start needs/, { ...partitions, 'town_0000_rst.nc': 'x' }],
    [/exactly one/, { 'town_rst.nc': 'x', 'town_20240618_060000_rst.nc': 'x' }],
    [/exactly one/, { 'town_rst.nc': '', 'town_20240101_000000_rst.nc': 'left over' }],
    [/not empty/, { ...partitions, 'town_0000_rst.nc': 'x', 'town_0001_rst.nc': '' }],
    [/found 'other_rst.nc'/, { 'other_rst.nc': 'x' }, named],
    [/'rain' cannot be converted/, { 'in/a.nc': grid({}), 'in/b.nc': grid({ name: 'rain' }) }],
    [/is in 'Bft'/, { 'in/a.nc': grid({ units: 'Bft' }) }],
    [/not equidistant.* a.grd/, { 'in/a.nc': grid({ x: [1, 2, 5] }) }],
    [/2 columns by 3 rows/, { 'in/a.nc': grid({}), 'in/a.grd': grd([1, 2], [1, 2, 3]) }],
    [/a folder stands/, { 'in/a.nc': grid({}), 'in/a.amu/file': '' }],
  ])('%s is logged, and nothing else is written', async (message, files, options) => {
    const folder = workFolder({ 'town.mdu': mdu(), ...files }, options);
    const before = contentsOf(folder);
    await expect(runDflowfmPreAdapter(join(folder, 'run.xml'))).rejects.toThrow(InputError);
    const { [LOG]: log, 'diag.xml': diagnostics, ...after } = contentsOf(folder);
    expect(after).toEqual(before);
    expect(String(log)).toMatch(new RegExp(`^ERROR: .*${message.source}`, 'm'));
    expect(String(diagnostics)).toMatch(/level="1".*level="0"/s);
  });
});

describe('the command', () => {
  test('runs from a netCDF run file, and logs in the work folder', () => {
    const run = encodeNetcdf({
      dimensions: {},
      variables: [
        timeVariable('start_time', [], [START_MS]),
        timeVariable('end_time', [], [END_MS]),
        { name: 'work_dir', type: 'char', dimensions: [], values: ['work'] },
        {
          name: 'properties',
          type: 'int',
          dimensions: [],
          values: [0],
          attributes: { model_id: 'town' },
        },
      ],
    });
    const folder = folderWith({ 'run.nc': run, 'work/town.mdu': mdu('Tunit = H') });
    expect(draincast('dflowfm', 'pre-adapter', join(folder, 'run.nc')).status).toBe(0);
    expect(settingsOf(folder, 'work/town.mdu')).toMatchObject({ tstart: '30', tstop: '36' });
    expect(readFileSync(join(folder, 'work', LOG), 'utf8')).toMatch(/^((INFO|WARNING): .*\n)+$/);
  });

  test('exits with 2 on an unreadable run file, and logs beside it', () => {
    const folder = folderWith({ 'run.xml': '<Other/>' });
    expect(draincast('dflowfm', 'pre-adapter', join(folder, 'run.xml')).status).toBe(2);
    expect(readFileSync(join(folder, LOG), 'utf8')).toMatch(/^ERROR: .*run.xml/);
  });
});
