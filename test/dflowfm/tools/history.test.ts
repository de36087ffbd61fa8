import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { writeHistoryFile } from '../../../scripts/lib/history-file.js';
import { ClassicFile } from '../../../src/formats/netcdf/classic-reader.js';
import { encodeNetcdf } from '../../../src/formats/netcdf/writer.js';
import { HistoryFile, InputError, inspect, NetworkModel } from '../../../src/index.js';
import { draincast } from '../../support/cli.js';
import { fileWith, folderWith, readJsonFile, readRows } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';

const START_MS = Date.UTC(2024, 0, 1);
const ZWOLLE = referenceData('dflowfm/outputs/zwolle-1d/FlowFM_his.nc');

async function open(path) {
  const history = await HistoryFile.open(path);
  onTestFinished(() => history.close());
  return history;
}

/** By default three stations over four minutes, whose level is ten times the step plus the position. */
function madeUp(changes = {}, level = {}) {
  const path = join(folderWith(), 'made_his.nc');
  writeHistoryFile(path, {
    stepCount: 4,
    objects: { station_id: { dimension: 'stations', ids: ['007', '=b', 'c,d'] } },
    series: [
      { name: 'waterlevel', dimensions: ['stations'], value: (step, i) => 10 * step + i, ...level },
    ],
    ...changes,
  });
  return path;
}

const valuesOf = (history, selection = {}) =>
  history.readSeries({ variable: 'waterlevel', ...selection }).values.map((one) => [...one]);
const run = (...args) => draincast('dflowfm', 'history', ...args);

describe('real files', () => {
  const TYPES = {
    station: 'observationPoint',
    cross_section: 'observationCrossSection',
    weirgen: 'weir',
    cmpstru: 'compound',
  };

  testWith('data').each([
    'compound-2d/FlowFM_his.nc',
    'converted-netcdf4/zwolle-1d_his.nc',
    'dellen/Flow1D_his.nc',
    'zwolle-1d/FlowFM_his.nc',
  ])('%s has the expected ids, times and values', async (name) => {
    const expected = readJsonFile(referenceData('dflowfm/expected.json')).outputs[
      `outputs/${name}`
    ];
    const path = referenceData(`dflowfm/outputs/${name}`);
    const history = await open(path);
    for (const [variable, { count, all, first = all, last = all.at(-1) }] of Object.entries(
      expected.ids,
    )) {
      const prefix = variable.replace(/_(id|name)$/, '');
      const type = TYPES[prefix] ?? prefix;
      expect(history.getObjectCount(type)).toBe(count);
      expect(history.getObjectIds(type).slice(0, first.length)).toEqual(first);
      expect(history.getObjectIds(type).at(-1)).toBe(last);
    }

    const originMs = Date.parse(expected.time.units.split(' ')[2]);
    const iso = (timeS) => new Date(originMs + 1000 * timeS).toISOString().replace('.000', '');
    expect(await inspect(path)).toMatchObject({
      kind: 'dflowfm-history',
      steps: expected.time.count,
      start: iso(expected.time.first),
      end: iso(expected.time.last),
      members: 1,
    });

    for (const [variable, { shape, min, max, argmax, sum, last }] of Object.entries(
      expected.values,
    )) {
      const values = valuesOf(history, { variable });
      const all = values.flat();
      expect([values[0].length, values.length]).toEqual(shape);
      expect(Math.min(...all)).toBeCloseTo(min, 5);
      expect(Math.max(...all)).toBeCloseTo(max, 5);
      expect(all.reduce((total, value) => total + value)).toBeCloseTo(sum, 3);
      expect(all.at(-1)).toBeCloseTo(last, 5);
      const highest = history.summarize({ variable })[argmax[1]];
      expect(highest.max).toBeCloseTo(max, 5);
      expect(highest.timeOfMaxMs).toBe(history.timesMs[argmax[0]]);
    }
  });

  testWith('data')('a variable goes by its name, base name or standard name', async () => {
    const history = await open(ZWOLLE);
    expect(history.findVariable('s1up', 'weir')).toMatchObject({
      name: 'weirgen_s1up',
      units: 'm',
    });
    expect(history.findVariable('pump_s1up').type).toBe('pump');
    expect(history.findVariable('sea_water_speed').name).toBe('velocity_magnitude');
    expect(history.findVariable('total_volume').type).toBe('global');
    expect(() => history.findVariable('s1up')).toThrow(
      'ambiguous; give a type, or one of weirgen_s1up (weir), pump_s1up (pump)',
    );
    expect(() => history.findVariable('sea_surface_height', 'weir')).toThrow(
      'ambiguous; give one of weirgen_s1up (weir), weirgen_s1dn (weir)',
    );
  });

  testWith('data')('summaries join the nodes and edges that carry the objects', () => {
    const root = join(folderWith(), 'model');
    draincast('build', referenceData('dflowfm/models/zwolle-1d/dflowfm/FlowFM.mdu'), '--out', root);
    for (const [variable, to] of [
      ['weirgen_discharge', 'edges'],
      ['velocity_magnitude', 'nodes'],
    ]) {
      const out = join(folderWith(), 'summary.csv');
      run(ZWOLLE, '--variable', variable, '--summary', '--network', root, '--out', out);
      expect(draincast('network', 'join', root, '--file', out, '--to', to).status).toBe(0);
    }
    const { graph } = NetworkModel.read(root);
    const weir = graph.findEdge((_, { structures }) => structures?.[0].id === 'SW-S570');
    expect(graph.getEdgeAttribute(weir, 'properties')).toMatchObject({
      weirgen_discharge_max: expect.closeTo(15.222053, 5),
      weirgen_discharge_time_of_max: '2017-06-07T22:00:00Z',
    });
    const station = graph.findNode((_, node) => node.observationPoints?.includes('measUpSW-S570'));
    expect(graph.getNodeAttribute(station, 'properties').velocity_magnitude_max).toBeCloseTo(
      0.052789,
      5,
    );

    const onNetwork = (path, variable) =>
      run(path, '--variable', variable, '--summary', '--network', root);
    expect(onNetwork(madeUp(), 'waterlevel').stderr).toContain(
      "the network has no observationPoint '007'",
    );
    expect(onNetwork(ZWOLLE, 'storage').stderr).toContain(
      'no node or edge carries the type global',
    );
  });

  testWith('data')('a map file is not taken for a history file', async () => {
    const path = referenceData('dflowfm/outputs/zwolle-1d/FlowFM_map.nc');
    await expect(HistoryFile.open(path)).rejects.toThrow('expected the _his.nc');
  });
});

describe('types of object', () => {
  const KINDS = [
    ['observationPoint', 'station', 'stations'],
    ['observationCrossSection', 'cross_section'],
    ['weir', 'weirgen', 'weirgens'],
    ['universalWeir', 'uniweir', 'universalWeirs'],
    ['culvert', 'culvert'],
    ['longCulvert', 'longculvert'],
    ['bridge', 'bridge'],
    ['pump', 'pump', 'pumps'],
    ['orifice', 'orifice'],
    ['gate', 'gategen'],
    ['generalStructure', 'general_structure', 'general_structures'],
    ['damBreak', 'dambreak'],
    ['compound', 'cmpstru', 'compoundStructures'],
    ['lateral', 'lateral'],
    ['sourceSink', 'source_sink'],
  ];

  test.each(['id', 'name'])('each is found when its ids end in _%s', async (suffix) => {
    const dimensionOf = ([, prefix, old = prefix]) => (suffix === 'id' ? old : prefix);
    const objects = KINDS.map((kind) => [
      `${kind[1]}_${suffix}`,
      { dimension: dimensionOf(kind), ids: [`${kind[0]} 1`, `${kind[0]} 2`] },
    ]);
    const series = KINDS.map((kind, k) => ({
      name: `${kind[1]}_discharge`,
      dimensions: [dimensionOf(kind)],
      value: (step, i) => 100 * k + 10 * step + i,
    }));
    const history = await open(
      madeUp({ stepCount: 2, objects: Object.fromEntries(objects), series }),
    );
    KINDS.forEach(([type], k) => {
      expect(history.getObjectIds(type)).toEqual([`${type} 1`, `${type} 2`]);
      expect(valuesOf(history, { type, variable: 'discharge', ids: [`${type} 2`] })).toEqual([
        [100 * k + 1, 100 * k + 11],
      ]);
    });
    expect(history.getObjectCount('global')).toBe(0);
  });

  test('both kinds of gate count, each with its own variables', async () => {
    const history = await open(
      madeUp({
        objects: {
          gategen_name: { dimension: 'gategen', ids: ['new'] },
          gate_name: { dimension: 'gate', ids: ['old'] },
        },
        series: ['gategen', 'gate'].map((kind) => ({
          name: `${kind}_s1up`,
          dimensions: [kind],
          value: () => 1,
        })),
      }),
    );
    expect(history.getObjectIds('gate')).toEqual(['new', 'old']);
    expect(history.readSeries({ variable: 'gate_s1up' }).ids).toEqual(['old']);
  });

  test('the water balance belongs to the one global object', async () => {
    const path = madeUp(
      { stepCount: 1 },
      { name: 'water_balance_storage', dimensions: [], value: () => 2.5 },
    );
    expect((await open(path)).getObjectIds('global')).toEqual(['global']);
    expect(run(path, '--variable', 'storage').stdout).toBe(
      'time,water_balance_storage\n2024-01-01T00:00:00Z,2.5\n',
    );
  });
});

describe('selecting', () => {
  test('opening and inspecting read no series', async () => {
    const read = vi.spyOn(ClassicFile.prototype, 'readNumbers');
    onTestFinished(() => read.mockRestore());
    const path = madeUp({}, { attributes: { units: 'm' } });
    await open(path);
    expect(await inspect(path)).toMatchObject({
      objects: [{ type: 'observationPoint', count: 3 }],
      observationPointIds: ['007', '=b', 'c,d'],
      observationPointVariables: [{ name: 'waterlevel', units: 'm' }],
    });
    expect(new Set(read.mock.calls.map(([{ name }]) => name))).toEqual(new Set(['time']));
  });

  test('ids come in the order given, and both ends of a period count', async () => {
    const selection = {
      ids: ['c,d', '007'],
      from: '2024-01-01T01:01+01:00',
      to: new Date(START_MS + 120_000),
    };
    expect(valuesOf(await open(madeUp()), selection)).toEqual([
      [12, 22],
      [10, 20],
    ]);
  });

  test('a large variable is read in blocks that meet exactly', async () => {
    const ids = Array.from({ length: 1000 }, (_, i) => `s${i}`);
    const history = await open(
      madeUp({ stepCount: 1200, objects: { station_id: { dimension: 'stations', ids } } }),
    );
    const read = vi.spyOn(ClassicFile.prototype, 'readNumbers');
    onTestFinished(() => read.mockRestore());
    expect(valuesOf(history, { ids: ['s1', 's999'] })).toEqual(
      [1, 999].map((i) => Array.from({ length: 1200 }, (_, step) => 10 * step + i)),
    );
    expect(read.mock.calls.length).toBeGreaterThan(1);
  });

  test.each([
    [
      ['stations', 'laydim'],
      [[3], [5]],
    ],
    [
      ['laydim', 'stations'],
      [[4], [5]],
    ],
  ])('a variable over %j needs a layer', async (dimensions, expected) => {
    const history = await open(
      madeUp({ stepCount: 1, otherDimensions: { laydim: 2 } }, { dimensions }),
    );
    expect(valuesOf(history, { layer: 2, ids: ['=b', 'c,d'] })).toEqual(expected);
    for (const layer of [undefined, 3])
      expect(() => valuesOf(history, { layer })).toThrow('has 2 layers; give a layer from 1 to 2');
  });

  test.each([
    [{ variable: 'salinity' }, "has no time series 'salinity'; inspect the file"],
    [{ variable: 'salinity', type: 'observationPoint' }, "only 'waterlevel'"],
    [{ type: 'pump' }, 'has no objects of the type pump, only observationPoint'],
    [{ type: 'manhole' }, "The object type 'manhole' is unknown"],
    [{ ids: ['7'] }, "has no observationPoint '7'; choose from '007'"],
    [{ ids: [] }, 'no id was given'],
    [{ from: 'noon' }, "'noon' is not a time"],
    [{ from: '2025-01-01' }, 'it runs from 2024-01-01T00:00:00Z to 2024-01-01T00:03:00Z'],
    [{ layer: 1 }, 'has no layers'],
  ])('%j is refused', async (selection, message) => {
    const history = await open(madeUp());
    expect(() => valuesOf(history, selection)).toThrow(InputError);
    expect(() => valuesOf(history, selection)).toThrow(message);
  });

  test('a closed file is not read', async () => {
    const history = await open(madeUp());
    history.close();
    expect(() => valuesOf(history)).toThrow('was closed');
  });

  test("another program's stations are not inspected as a history file", async () => {
    const content = encodeNetcdf({
      dimensions: { time: 1, stations: 1 },
      variables: [
        { name: 'station_id', type: 'char', dimensions: ['stations'], values: ['a'] },
        {
          name: 'time',
          type: 'double',
          dimensions: ['time'],
          values: [0],
          attributes: { units: 'hours since 2024-01-01' },
        },
      ],
    });
    expect((await inspect(fileWith('stations.nc', content))).kind).not.toBe('dflowfm-history');
  });
});

describe('unfinished files', () => {
  test('a file that was cut short gives its whole steps, and a warning', () => {
    const path = madeUp();
    truncateSync(path, statSync(path).size - 1);
    const { stdout, stderr } = run(path, '--variable', 'waterlevel');
    expect(stdout.endsWith('\n2024-01-01T00:02:00Z,20,21,22\n')).toBe(true);
    expect(stderr).toContain('holds 3 of its 4 time steps');
  });

  test.each([9.969209968386869e36, 0])(
    'last steps with the time %d are left out',
    async (blank) => {
      const history = await open(madeUp({ timeS: (step) => (step < 2 ? 60 * step : blank) }));
      expect(valuesOf(history)[0]).toEqual([0, 10]);
      expect(history.warnings).toHaveLength(1);
    },
  );

  test('a run may end at its reference time', async () => {
    expect((await open(madeUp({ timeS: (step) => step - 3 }))).timesMs.at(-1)).toBe(START_MS);
  });

  test('a file without steps has an index, but no series', async () => {
    const history = await open(madeUp({ stepCount: 0 }));
    expect(history.getObjectCount('observationPoint')).toBe(3);
    expect(() => valuesOf(history)).toThrow('has no time steps yet');
  });

  test('time may not run back', async () => {
    const path = madeUp({ timeS: (step) => [0, 120, 60, 180][step] });
    await expect(HistoryFile.open(path)).rejects.toThrow(
      'time runs back to 2024-01-01T00:01:00Z at step 3',
    );
  });

  testWith('ncgen')('an unfinished netCDF-4 file of floats prints as it was written', () => {
    const cdl = fileWith(
      'his.cdl',
      `netcdf his { dimensions: time = UNLIMITED; pump = 1; name_len = 4;
      variables: char pump_name(pump, name_len); float pump_head(time, pump);
      double time(time); time:units = "seconds since 2024-01-01";
      data: pump_name = "P"; pump_head = 0.1, 7; time = 0, _; }`,
    );
    execFileSync('ncgen', ['-4', '-o', `${cdl}.nc`, cdl]);
    expect(run(`${cdl}.nc`, '--variable', 'head').stdout).toBe(
      'time,P\n2024-01-01T00:00:00Z,0.1\n',
    );
  });
});

describe('CSV', () => {
  const LEVELS = [
    [1, -999, -2],
    [4, -999, -999],
    [4, -999, -1],
  ];
  const withGaps = (attributes) =>
    madeUp({ stepCount: 3 }, { attributes, value: (step, i) => LEVELS[step][i] });

  test.each([{}, { _FillValue: -999 }])(
    'ids are guarded and gaps are empty, with %j',
    (attributes) => {
      expect(
        run(withGaps(attributes), '--variable', 'waterlevel', '--to', '202401010001').stdout,
      ).toBe(`time,007,'=b,"c,d"\n2024-01-01T00:00:00Z,1,,-2\n2024-01-01T00:01:00Z,4,,\n`);
    },
  );

  test('a summary skips gaps, and gives the first time of the maximum', () => {
    expect(run(withGaps(), '--variable', 'waterlevel', '--summary').stdout.split('\n')).toEqual([
      'id,waterlevel_max,waterlevel_min,waterlevel_mean,waterlevel_time_of_max',
      '007,4,1,3,2024-01-01T00:01:00Z',
      "'=b,,,,",
      '"c,d",-1,-2,-1.5,2024-01-01T00:02:00Z',
      '',
    ]);
  });

  test('a slow reader holds the writer back, and gets what a file gets', async () => {
    const history = await open(madeUp({ stepCount: 20_000 }));
    const selection = { variable: 'waterlevel', ids: ['007'] };
    let [text, mostWaitingBytes] = ['', 0];
    const stream = new Writable({
      write(piece, _, done) {
        text += piece;
        mostWaitingBytes = Math.max(mostWaitingBytes, this.writableLength);
        setImmediate(done);
      },
    });
    await history.writeCsv(stream, selection);
    await new Promise((resolve) => stream.end(resolve));
    const out = join(folderWith(), 'levels.csv');
    await history.writeCsv(out, selection);
    expect(readRows(out)).toHaveLength(20_000);
    expect(text).toBe(readFileSync(out, 'utf8'));
    expect(mostWaitingBytes).toBeLessThan(text.length / 4);
  });

  test('the source is not overwritten, under any of its names', () => {
    const path = madeUp();
    const before = readFileSync(path);
    symlinkSync(path, `${path}.link`);
    for (const source of [path, `${path}.link`]) {
      const { status, stderr } = run(source, '--variable', 'waterlevel', '--out', path);
      expect([status, stderr]).toEqual([2, expect.stringContaining('this is the source')]);
    }
    expect(readFileSync(path)).toEqual(before);
  });

  test('a bad selection leaves no file', () => {
    const out = join(folderWith(), 'levels.csv');
    expect(run(madeUp(), '--variable', 'waterlevel', '--ids', 'x', '--out', out).status).toBe(2);
    expect(existsSync(out)).toBe(false);
  });
});
