import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { loadModel } from '../../src/index.js';
import { placeNamesOf } from '../../src/model/place-names.js';
import { find, openPage } from '../support/browser.js';
import { draincast } from '../support/cli.js';
import { folderWith, writeFiles } from '../support/files.js';
import { testWith } from '../support/needs.js';
import { rainCsv, scaled, SHOWER, T0 } from '../support/rain.js';

const STREETS = ['Mill Lane', '=1+1 <b>', 'Rue de l’Église', undefined];
const PLACES = ['Mill Lane, Old Town', '=1+1 <b>, Old Town', 'Rue de l’Église', ''];
/** The origin of the Dutch grid, at 52.15517 N, 5.38720 E. */
const [X, Y] = [155_000, 463_000];

const layer = (features) =>
  JSON.stringify({
    type: 'FeatureCollection',
    crs: { type: 'name', properties: { name: 'EPSG:28992' } },
    features: features.map(([properties, type, coordinates]) => ({
      type: 'Feature',
      properties,
      geometry: { type, coordinates },
    })),
  });
const output = (name) => join(root, 'output', `${T0}_${name}`);

let root;
beforeAll(() => {
  const point = (i) => [X + 50 * i, Y];
  const ring = [
    [-10, -10],
    [60, -10],
    [60, 10],
    [-10, 10],
    [-10, -10],
  ].map(([x, y]) => [X + x, Y + y]);
  const folder = folderWith({
    'src/manholes.geojson': layer(
      STREETS.map((street, i) => [
        {
          node_id: `A${i}`,
          node_type: i === 3 ? 'outfall' : 'manhole',
          ground_level: 12,
          invert: 11 - 0.1 * i,
          street,
        },
        'Point',
        point(i),
      ]),
    ),
    'src/pipes.geojson': layer(
      [0, 1, 2].map((i) => [
        { id: `P${i}`, from_node: `A${i}`, to_node: `A${i + 1}`, diameter: 150 },
        'LineString',
        [point(i), point(i + 1)],
      ]),
    ),
    'districts.geojson': layer([[{ name: 'Old Town' }, 'Polygon', [ring]]]),
    'build.yaml': 'districts: districts.geojson\nplaceColumn: Street\n',
  });
  root = join(folder, 'model');
  expect(
    draincast('build', join(folder, 'src'), '--out', root, '--config', join(folder, 'build.yaml'))
      .status,
  ).toBe(0);
  writeFiles(root, { [`input/${T0}_ens1.csv`]: rainCsv({ all: scaled(SHOWER, 3) }) });
  draincast('nowcast', root, '--t0', T0, '--report');
});

test("a node's street wins over its pipes', and those over its name", () => {
  const network = {
    nodes: [
      { id: 'a', properties: { name: 'Pump house', STRAATNAAM: ' Molen\nweg ' } },
      { id: 'b', properties: { name: 'Pump house' } },
      { id: 'c' },
      { id: 'd', properties: { Name: 'Hospital' } },
      { id: 'e', properties: { name: 'E', location: '12', owner: 'City' } },
    ],
    links: [
      { id: '1', from: 'b', to: 'c', properties: { Straße: 'Ring' } },
      { id: '2', from: 'a', to: 'b', properties: { rue: 'Quai' } },
      { id: '3', from: 'd', to: 'e', properties: { name: 'Trunk' } },
    ],
  };
  expect(placeNamesOf(network)).toEqual(['Molen weg', 'Ring', 'Ring', 'Hospital', '']);
  expect(placeNamesOf(network, 'owner')).toEqual(['', '', '', '', 'City']);
  expect(() => placeNamesOf(network, 'stret')).toThrow(
    /placeColumn: .*stret.*there are .*STRAATNAAM/,
  );
  expect(placeNamesOf({ nodes: [{ id: 'a' }], links: [] })).toBeUndefined();
});

test('places are stored, and end the tables as text', () => {
  expect(loadModel(root).placeNames).toEqual(PLACES);
  const lines = readFileSync(output('nodes.csv'), 'utf8').split('\n');
  [',place', ',"Mill Lane, Old Town"', `,"'=1+1 <b>, Old Town"`].forEach((end, row) =>
    expect(lines[row].slice(-end.length)).toBe(end),
  );
  const { features } = JSON.parse(readFileSync(output('nodes.geojson'), 'utf8'));
  expect(features.map(({ properties }) => properties.place)).toEqual(PLACES.with(3, null));
});

test('places are kept through calibrate and simplify', () => {
  const [small, events] = [
    folderWith(),
    folderWith({
      'rainfall/rainfall_A.csv': rainCsv({ all: scaled(SHOWER, 3) }),
      'floodrecords/floodrecords_A.csv': 'node_id,flood_bool\nA0,1\nA1,1\nA2,0\n',
    }),
  ];
  expect(draincast('simplify', root, '--out', small).status).toBe(0);
  const { table, placeNames } = loadModel(small);
  expect(placeNames).toEqual(table.ids.map((id) => PLACES[id[1]]));
  expect(draincast('calibrate', root, '--events', events).status).toBe(0);
  expect(loadModel(root)).toMatchObject({ isCalibrated: true, placeNames: PLACES });
});

testWith('chromium')('the page names places, finds them, and gives coordinates', async () => {
  const page = await openPage(output('report.html'));
  expect(await page.locator('.subline').innerText()).toMatch(
    /^First in \d+ min, at .*, Old Town \(A\d\)/,
  );
  expect(await page.locator('.spots b').first().innerText()).toBeOneOf(PLACES.slice(0, 2));
  await find(page, 'eglise');
  expect(await page.locator('.manhole h2').innerText()).toBe('A2');
  await find(page, '<b>');
  expect(await page.locator('.place').innerText()).toBe(PLACES[1]);
  await find(page, 'mill');
  expect(await page.locator('.coordinates').innerText()).toBe(
    'Latitude, longitude 52.15517, 5.38720',
  );
});
