import { describe, expect, test } from 'vitest';
import { encodeNetcdf } from '../../../src/formats/netcdf/writer.js';
import { fileWith } from '../../support/files.js';
import { nodesOf, recordOf } from '../../support/records.js';

const FILL = -999;
const NODES = nodesOf(['a', 'b', 'c', 'absent'], [2, 2, NaN, 2]);

const numbers = (name, dimensions, values, attributes = {}) => ({
  name,
  type: 'double',
  dimensions,
  values: values.flat(),
  attributes,
});
const texts = (name, dimension, values) => ({
  name,
  type: 'char',
  dimensions: [dimension],
  values,
});
const TIME = numbers('time', ['time'], [3600, 3900, 4200], { units: 'seconds since 2020-01-01' });

/** Branches a-b and b-c. The mesh runs c, a point along a-b, a, b, and has no coordinates. */
const NETWORK = [
  numbers('net', [], [0], {
    topology_dimension: 1,
    edge_geometry: 'none',
    node_coordinates: 'net_x net_y',
    edge_node_connectivity: 'net_ends',
  }),
  texts('net_node_id', 'node', ['a', 'b', 'c']),
  texts('net_branch_id', 'branch', ['ab', 'bc']),
  numbers('net_x', ['node'], [0, 100, 200]),
  numbers('net_y', ['node'], [0, 0, 0]),
  numbers('net_ends', ['branch', 'two'], [0, 1, 1, 2]),
  numbers('net_edge_length', ['branch'], [80, 120]),
  numbers('mesh1d', [], [0], {
    topology_dimension: 1,
    node_coordinates: 'mesh1d_node_branch mesh1d_node_offset',
    node_id: 'mesh1d_node_id',
  }),
  numbers('mesh1d_node_branch', ['place'], [2, 1, 1, 1], { start_index: 1 }),
  numbers('mesh1d_node_offset', ['place'], [119.999, 40, 0, 80]),
  texts('mesh1d_node_id', 'place', ['bc_120', 'a', 'ab_0', 'ab_80']),
];

function output(variables) {
  const dimensions = { time: 3, node: 3, branch: 2, two: 2, place: 4, stations: 4, station: 4 };
  return fileWith('m.nc', encodeNetcdf({ dimensions, variables }));
}

/** From values at a, b and c; the point along the branch is always high. */
const onMesh = ([a, b, c]) => [c, 50, a, b];
const series = (name, steps) => numbers(`mesh1d_${name}`, ['time', 'place'], steps.map(onMesh));
const map = (...variables) => output([...NETWORK, TIME, ...variables]);
const DRY = [FILL, FILL, FILL];
const DEPTH = series('waterdepth_on_ground', [DRY, [0.05, FILL, FILL], [0.2, FILL, 0.01]]);
const VOLUME = series('volume_on_ground', [DRY, [5, FILL, FILL], [20, FILL, 30]]);
const LEVEL = series('s1', [
  [1, 1, 1],
  [2.1, 2, 9],
  [2.3, FILL, 9],
]);

describe('a map file', () => {
  test.each([
    [{}, [1, 0, 1, -1], [5, NaN, 10, NaN]],
    [{ minDepthM: 0.1 }, [1, 0, 0, -1], [10, NaN, NaN, NaN]],
    [{ minVolumeM3: 25 }, [0, 0, 1, -1], [NaN, NaN, 10, NaN]],
    [{ minDepthM: 0.02, minVolumeM3: 10 }, [1, 0, 0, -1], [10, NaN, NaN, NaN]],
  ])(
    'is matched by branch and offset, under the threshold %j',
    async (limits, flooded, minutes) => {
      const record = await recordOf(map(DEPTH, VOLUME, LEVEL), NODES, limits);
      expect(record).toEqual({ flooded, minutes, unknownIds: [], warnings: [] });
    },
  );

  test('shows by its timer a flood between two outputs', async () => {
    const timer = series('time_water_on_ground', [
      [0, 0, 0],
      [9, 30, 0],
      [309, 30, 9],
    ]);
    expect((await recordOf(map(DEPTH, timer), NODES)).minutes).toEqual([5, 5, 10, NaN]);
  });

  test('is flooded at a negative freeboard, and unknown without one', async () => {
    const freeboard = series('freeboard', [
      [1, 1, FILL],
      [-0.1, 0, FILL],
      [1, 1, FILL],
    ]);
    expect((await recordOf(map(freeboard), NODES)).flooded).toEqual([1, 0, -1, -1]);
  });

  test('with only levels is held against the street levels', async () => {
    expect((await recordOf(map(LEVEL), NODES)).flooded).toEqual([1, 0, -1, -1]);
    expect((await recordOf(map(LEVEL), NODES, { minDepthM: 0.1 })).minutes[0]).toBe(10);
    await expect(recordOf(map(LEVEL), nodesOf(['a']))).rejects.toThrow('no street levels');
  });

  test('names network nodes that the model lacks', async () => {
    expect((await recordOf(map(DEPTH), nodesOf(['c']))).unknownIds).toEqual(['a', 'b']);
    await expect(recordOf(map(DEPTH), nodesOf(['z']))).rejects.toThrow("none of the model's nodes");
  });

  test('says what it lacks', async () => {
    await expect(recordOf(map(), NODES)).rejects.toThrow('wrimap_waterdepth_on_ground = 1');
    await expect(recordOf(output([TIME]), NODES)).rejects.toThrow('neither a 1D mesh nor');
    await expect(recordOf(map(DEPTH), NODES, { minVolumeM3: 1 })).rejects.toThrow(
      'no volume_on_ground',
    );
  });

  test.each([
    ['within a metre', [200, 0.9, 0.4, 102], [1, -1, 1, -1]],
    ['unless two places coincide', [200, 0, 0, 100], [-1, 0, 1, -1]],
  ])('without ids is matched by coordinates, %s', async (_, xs, flooded) => {
    const path = output([
      numbers('mesh1d', [], [0], { topology_dimension: 1, node_coordinates: 'mesh1d_x mesh1d_y' }),
      numbers('mesh1d_x', ['place'], xs),
      numbers('mesh1d_y', ['place'], [0, 0, 0, 0]),
      TIME,
      DEPTH,
    ]);
    expect((await recordOf(path, NODES)).flooded).toEqual(flooded);
  });
});

describe('a fou file', () => {
  const entry = (name, values, attributes) =>
    numbers(`mesh1d_fourier${name}`, ['place'], onMesh(values), attributes);
  const decoys = [
    entry('008_max_depth', [9, 9, 9], {
      long_name: 'Maximum 008: water level, maximum depth value',
    }),
    entry('009_max', [9, 9, 9], { standard_name: 'freeboard' }),
    entry('010_mean', [9, 9, 9], { standard_name: 'waterdepth_on_ground' }),
  ];

  test.each([
    ['003_max', [0.2, FILL, -1e30], { standard_name: 'waterdepth_on_ground' }, [1, 0, 0, -1]],
    [
      '001_max',
      [4, FILL, 1],
      { long_name: 'Maximum 001: volume_on_ground, maximum value' },
      [1, 0, 1, -1],
    ],
    ['002_min', [-0.1, 0, FILL], { standard_name: 'freeboard' }, [1, 0, -1, -1]],
    ['004_max', [1.9, 2.2, 5], { standard_name: 'sea_surface_height' }, [0, 1, -1, -1]],
  ])('is read by the attributes of %s', async (name, values, attributes, flooded) => {
    const path = output([...NETWORK, ...decoys, entry(name, values, attributes)]);
    expect(await recordOf(path, NODES)).toMatchObject({ flooded, minutes: [NaN, NaN, NaN, NaN] });
  });

  test('with an entry per period gives the worst of them', async () => {
    const depth = { standard_name: 'waterdepth_on_ground' };
    const periods = [
      entry('001_max', [1, FILL, FILL], depth),
      entry('002_max', [FILL, 1, FILL], depth),
    ];
    expect((await recordOf(output([...NETWORK, ...periods]), NODES)).flooded).toEqual([
      1, 1, 0, -1,
    ]);
  });
});

describe.each([
  ['stations', 'station_id'],
  ['station', 'station_name'],
])('a his file with the dimension %s', (dimension, idName) => {
  const stations = [
    TIME,
    texts(idName, dimension, ['b', 'gauge at a', 'far away', 'c']),
    numbers('station_x_coordinate', [dimension], [300, 0.2, 5000, 200]),
    numbers('station_y_coordinate', [dimension], [0, 0, 0, 0]),
  ];
  const steps = [
    [1, 1, 1, 1],
    [1, 1.5, 9, 9],
    [1, 2.5, 9, 9],
  ];
  const expected = {
    flooded: [1, 0, -1, -1],
    minutes: [10, NaN, NaN, NaN],
    unknownIds: ['far away'],
  };

  test('is matched by id, and else by coordinates', async () => {
    const path = output([...stations, numbers('waterlevel', ['time', dimension], steps)]);
    expect(await recordOf(path, NODES)).toMatchObject(expected);
  });

  test('may give depths and bed levels in place of levels', async () => {
    const path = output([
      ...stations,
      numbers(
        'waterdepth',
        ['time', dimension],
        steps.flat().map((levelM) => levelM + 3),
      ),
      numbers('bedlevel', [dimension], [-3, -3, -3, -3]),
    ]);
    expect(await recordOf(path, NODES)).toMatchObject(expected);
  });
});
