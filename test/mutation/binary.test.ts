import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { encodeNetcdf } from '../../src/formats/netcdf/writer.js';
import { decodeGeometry } from '../../src/formats/spatial/geopackage.js';
import { toShape } from '../../src/gis/geojson.js';
import { readLayer } from '../../src/gis/read-layer.js';
import { deriveCrossSections, HistoryFile, loadModel, predict, readRain } from '../../src/index.js';
import { isPredicted } from '../../src/network/node-table.js';
import { MINUTE_MS, pythonNetcdf, scalarNetcdf } from '../support/fews.js';
import { contentsOf, folderWith } from '../support/files.js';
import { infoWorksLayers, layerFolder } from '../support/layers.js';
import { runPython, testWith } from '../support/needs.js';
import { rainOf, SHOWER, T0_MS } from '../support/rain.js';
import { nodesOf, recordOf } from '../support/records.js';
import { expectSurvives } from './mutate.js';

const rain = (path) => readRain([path]);
const numbers = (name, dimensions, values, attributes = {}) => ({
  name,
  type: 'double',
  dimensions,
  values,
  attributes,
});
const texts = (name, dimension, values, attributes = {}) => ({
  name,
  type: 'char',
  dimensions: [dimension],
  values,
  attributes,
});
const TIME = numbers('time', ['time'], [0, 300, 600], { units: 'seconds since 2020-01-01' });

test('damaged rain in classic netCDF is read or refused', () =>
  expectSurvives(
    { 'rain.nc': scalarNetcdf({ 1: { a: SHOWER, b: SHOWER }, 2: { a: SHOWER, b: SHOWER } }) },
    rain,
    { rounds: 400 },
  ));

testWith('netCDF4')('damaged rain in netCDF-4 is read or refused', () => {
  const path = pythonNetcdf({
    time: [
      'f8',
      ['time'],
      [5, 10, 15].map((minute) => T0_MS / MINUTE_MS + minute),
      { units: 'minutes since 1970-01-01' },
    ],
    station_id: ['str', ['stations'], ['a', 'b'], {}],
    P: [
      'f4',
      ['time', 'stations'],
      [
        [1, 2],
        [3, 4],
        [0, 1],
      ],
      { units: 'mm' },
    ],
  });
  return expectSurvives({ 'rain.nc': readFileSync(path) }, rain);
});

test('a damaged history file is read or refused', () => {
  const variables = [
    TIME,
    texts('station_id', 'stations', ['a', 'b'], { cf_role: 'timeseries_id' }),
    numbers('waterlevel', ['time', 'stations'], [1, 1, 2.5, 1, 2, 1], { units: 'm' }),
  ];
  const read = async (path) => {
    const file = await HistoryFile.open(path);
    try {
      const { timesMs } = file.readSeries({ variable: 'waterlevel' });
      return [timesMs, await recordOf(path, nodesOf(['a', 'b'], [2, 2]))];
    } finally {
      file.close();
    }
  };
  const content = encodeNetcdf({ dimensions: { time: 3, stations: 2 }, variables });
  return expectSurvives({ 'm_his.nc': content }, read, { rounds: 300, gaps: ['minutes'] });
});

test('a damaged 1D map file is read or refused', () => {
  const variables = [
    TIME,
    numbers('mesh1d', [], [0], {
      topology_dimension: 1,
      node_coordinates: 'mesh1d_node_x mesh1d_node_y',
    }),
    numbers('mesh1d_node_x', ['place'], [0, 100]),
    numbers('mesh1d_node_y', ['place'], [0, 0]),
    numbers('mesh1d_s1', ['time', 'place'], [1, 1, 2.5, 1, 2, 1]),
  ];
  const content = encodeNetcdf({ dimensions: { time: 3, place: 2 }, variables });
  return expectSurvives(
    { 'm_map.nc': content },
    (path) => recordOf(path, nodesOf(['a', 'b'], [2, 2])),
    { rounds: 300, gaps: ['minutes'] },
  );
});

test('a damaged 2D map file gives cross-sections or is refused', () => {
  const overFaces = (name, values) => numbers(`mesh2d_${name}`, ['face'], values);
  const overTime = (name, values) =>
    numbers(
      `mesh2d_${name}`,
      ['time', 'face'],
      values.flatMap((value) => Array(4).fill(value)),
    );
  const variables = [
    overFaces('face_x', [5, 15, 5, 15]),
    overFaces('face_y', [5, 5, 15, 15]),
    overFaces('flowelem_ba', [100, 100, 100, 100]),
    overTime('s1', [1, 2, 3]),
    overTime('waterdepth', [1, 2, 3]),
    overTime('ucx', [1, 1, 1]),
    overTime('ucy', [0, 0, 0]),
  ];
  return expectSurvives(
    {
      'm_map.nc': encodeNetcdf({ dimensions: { time: 3, face: 4 }, variables }),
      'at.xyz': '10,10,a,20\n',
    },
    (path, folder) => deriveCrossSections(path, join(folder, 'at.xyz')),
    { only: ['m_map.nc'], rounds: 300 },
  );
});

test('a damaged GeoPackage geometry is read or refused', () => {
  const integers = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const opening = (type, count) => [Buffer.of(1), integers(type, count)];
  const ring = [integers(4), Buffer.from(Float64Array.of(0, 0, 9, 0, 9, 9, 0, 0).buffer)];
  const polygon = [...opening(3, 1), ...ring];
  const blob = Buffer.concat([
    Buffer.from('GP\0\x01\0\0\0\0'),
    ...opening(6, 2),
    ...polygon,
    ...polygon,
  ]);
  return expectSurvives(
    { blob },
    (path) => toShape(decodeGeometry(readFileSync(path), path), path),
    { rounds: 300 },
  );
});

testWith('ogr2ogr').each(['nodes', 'conduits', 'subcatchments'])(
  'a damaged shapefile of %s is read or refused',
  (name) => {
    const folder = folderWith();
    const source = join(layerFolder(infoWorksLayers()), `${name}.geojson`);
    execFileSync('ogr2ogr', [join(folder, 'a.shp'), source], { stdio: 'ignore' });
    return expectSurvives(contentsOf(folder), (path) => readLayer(path, undefined), {
      only: ['a.shp', 'a.dbf'],
      rounds: 100,
    });
  },
);

const PICKLES = `
import pickle, sys, types, networkx, numpy
graph = networkx.DiGraph([('a', 'b'), ('b', 'out')])
for i, name in enumerate(graph):
    graph.nodes[name].update(geo=(100.0 * i, 0.0), Outfall='out', Cat=i, cont_area_m2=900.0, us_area_m2=900.0 * (i + 1),
        tc_min=5.0 + i, Qo_m3ds=numpy.float64(0.05), chambarea_m2=1.0, chambvolume_m3=2.0, subcatslope=0.01)
names = ['Intercept', 'NS', 'PS', 'OT', 'd']
fit = {'params': numpy.array([-3, 0.5, 0.2, 0.1, -0.4]), 'model': {'data': types.SimpleNamespace(_param_names=names)}}
for name, value in [('GraphModel.gpickle', graph), ('StatsModel.pickle', fit), ('LambdaModel.pickle', dict.fromkeys(names, 0.2))]:
    pickle.dump(value, open(sys.argv[1] + '/model/' + name, 'wb'), int(sys.argv[2]))`;

testWith('networkx').each([2, 5])(
  'damaged pickles of protocol %i run or are refused',
  (protocol) => {
    const root = folderWith({ 'model/GraphModel.gpickle': '' });
    runPython('networkx', PICKLES, root, String(protocol));
    const nowcast = async (_, folder) => {
      const { results, model } = await predict(loadModel(folder), rainOf([SHOWER]));
      return [...results[0].probability].filter((_, row) => isPredicted(model.table, row));
    };
    return expectSurvives(contentsOf(root), nowcast, { rounds: 60 });
  },
);
