// Ordinary values that are easily taken for something else.
import { expect, test } from 'vitest';
import { folderWith } from '../../support/files.js';
import {
  chain,
  diametersOf,
  layerFolder,
  levelsOf,
  line,
  readLayers,
  readSource,
} from '../../support/layers.js';

const MANHOLE = { invert: 10, rim: 14 };
const sewer = (pipes, nodes = {}) =>
  chain(
    [...pipes, {}].map((_, i) => ({ ...MANHOLE, ...nodes[i] })),
    pipes,
  );
const sized = (...sizes) => sewer(sizes.map((diameter) => ({ diameter })));
const profilesOf = ({ links }) => links.map(({ sections }) => sections[0].profile.id);
const IN_FEET = { units: { level: 'ft' } };

test.each([
  ['200x5.9', ['circle_0.2']],
  ['PVC 200 x 5,9 mm', ['circle_0.2']],
  ['630x57.2', ['circle_0.63']],
  ['PVC 200 SN8', ['circle_0.2']],
  ['PE100 250 SDR 17', ['circle_0.25']],
  ['2x300', ['circle_0.3', 'circle_0.3']],
  ['600x2', ['circle_0.6', 'circle_0.6']],
  ['2-24"', ['circle_0.6096', 'circle_0.6096']],
  ['DBL 24"', ['circle_0.6096', 'circle_0.6096']],
  ['Twin 450', ['circle_0.45', 'circle_0.45']],
  ['300 twin wall', ['circle_0.3']],
  [`1'-6"`, ['circle_0.4572']],
  [`Box 4'x30"`, ['box_1.2192x0.762']],
])('a size of %s is %j', async (size, profiles) =>
  expect(profilesOf(await readLayers(sized(size)))).toEqual(profiles),
);

test.each([
  [{ diameter: 300, NUM_BARRELS: 2 }, ['circle_0.3', 'circle_0.3']],
  [{ shape: 'Box', span: 300, rise: 900 }, ['box_0.3x0.9']],
  [{ shape: 'Box', width: 300, depth: 900 }, ['box_0.3x0.9']],
  [{ width: 300, depth: 900 }, ['circle_0.3']],
  [{ 'Pipe Type': 'RECTANGLE', width: 900, height: 900 }, ['box_0.9x0.9']],
  [{ type: 'Reclaimed', diameter: 900 }, ['circle_0.9']],
  [{ shape: 'Egg', width: 600, height: 400 }, ['egg_0.4x0.6']],
  [{ DN: 300 }, ['circle_0.3']],
  [{ DN_MM: 300 }, ['circle_0.3']],
  [{ UP: 'n0', DN: 'n1', size: 300 }, ['circle_0.3']],
])('a pipe with %j is %j', async (values, profiles) =>
  expect(profilesOf(await readLayers(sewer([values])))).toEqual(profiles),
);

test.each([
  [{ shape: 'Box', width: 900 }, 'one size, taken as square'],
  [{ shape: 'Box', width: 4000, height: 400 }, 'one side over 7 times the other, taken as stated'],
  [{ shape: 'Box', width: 90000, height: 900 }, 'other, taken as of unknown size'],
  [{ diameter: 100 }, "for the pipe before it, taken as stated: 'l1'"],
  [{ diameter: 4500 }, "street below a pipe's crown, taken as stated: 'n1', 'n2'"],
])('a pipe with %j after one of 450 mm is named', async (values, doubt) =>
  expect((await readLayers(sewer([{ diameter: 450 }, values]))).doubts).toContain(doubt),
);

test('equal sides without a shape are said to be taken as round', async () =>
  expect((await readLayers(sewer([{ width: 900, height: 900 }]))).warnings).toContain(
    'no shape, taken as round',
  ));

test('a thin force main keeps its size', async () => {
  const layers = sewer([
    { diameter: 450 },
    { diameter: 450 },
    { diameter: 50, type: 'Force main' },
  ]);
  expect(diametersOf(await readLayers(layers))).toEqual([0.45, 0.45, 0.05]);
});

test("a pipe far too small gets its neighbours' size", async () => {
  const network = await readLayers(sized(450, 45, 450));
  expect(diametersOf(network)).toEqual([0.45, 0.45, 0.45]);
  expect(network.doubts).toContain("taken as of unknown size: 'l1'");
});

test('among pipes in inches a box is in feet, and trunks are in inches too', async () => {
  const boxes = [
    { shape: 'Box', width: 6, height: 4 },
    { shape: 'Box', diameter: '48x36' },
  ];
  const round = [{ diameter: 24 }, { diameter: 24 }, { diameter: 24 }];
  expect(profilesOf(await readLayers(sewer([...round, ...boxes]), IN_FEET)).slice(3)).toEqual([
    'box_1.8288x1.2192',
    'box_1.2192x0.9144',
  ]);
  expect(diametersOf(await readLayers(sized(84, 96), IN_FEET))).toEqual([2.1336, 2.4384]);
});

test('DN is a size even where it matches node ids, and FROM may be a street', async () => {
  const ids = [100, 200, 300, 400].map((id) => ({ id }));
  const pipe = { DN: 300, FROM: 'Mill Lane' };
  const { links, read } = await readLayers(sewer([pipe, pipe, pipe], ids));
  expect(links.map(({ from, to }) => `${from}-${to}`)).toEqual(['100-200', '200-300', '300-400']);
  expect(read).toContain('links: 1 column not used (FROM)');
});

test.each([
  ...['Plugged', 'Not Built', 'Deleted', 'Not active', 'Pipe abandoned', 'RET', 'OOS'],
  ...['Niet in gebruik', 'Gesloopt', 'stillgelegt', 'geplant', 'Hors service', 'Projeté'],
])('a pipe that is %s is left out', async (status) => {
  const { links, doubts } = await readLayers(sewer([{ status: 'ACT' }, { status }]));
  expect([links.length, doubts]).toEqual([1, '']);
});

test.each(['AB', 'PR', 'Closed', 'Replaced', 'Planimetric', 'Design verified'])(
  'a pipe that is %s is kept, and named until the config settles it',
  async (status) => {
    const layers = sewer([{ status: 'Active' }, { status }]);
    const { links, doubts } = await readLayers(layers);
    expect([links.length, doubts]).toEqual([2, expect.stringContaining(`the code '${status}'`)]);
    expect((await readLayers(layers, { statuses: { keep: [status] } })).doubts).toBe('');
  },
);

test('a flag marks a pipe as abandoned', async () => {
  const { link } = await readLayers(sewer([{ ABANDONED: 'N' }, { ABANDONED: 'Y' }]));
  expect(Object.keys(link)).toEqual(['l0']);
});

test.each(['Outlet Control Structure', 'Outlet Structure', 'Outfall Manhole'])(
  'an %s is an outfall only where no pipe leaves',
  async (type) => {
    const { node, doubts } = await readLayers(sewer([{}, {}], { 1: { type }, 2: { type } }));
    expect([node.n1.outlet, node.n2.outlet]).toEqual([undefined, {}]);
    expect(doubts).toMatch(/taken as a manhole.*'n1'/);
  },
);

test('a plain outfall in mid-network stays one, and is named', async () => {
  const { node, doubts } = await readLayers(sewer([{}, {}], { 1: { type: 'Outfall' } }));
  expect([node.n1.outlet, doubts]).toEqual([{}, expect.stringContaining('with a link leaving')]);
});

test.each([
  ['Pump Station', ['pumps']],
  ['Overstortput', ['weirs and other structures']],
  ['Detention Pond', ['storage curves']],
  ['Catch Basin', []],
])('a node of type %s leaves out %j', async (type, parts) => {
  const { findings } = await readLayers(sewer([{}, {}], { 1: { type } }));
  expect(findings.flatMap(({ part }) => part ?? [])).toEqual(parts);
});

test('a pump states its unit in the cell, and makes its station a modelled one', async () => {
  const { link, findings } = await readLayers({
    ...chain([{}, { type: 'Pump Station' }, {}], [{}]),
    pumps: [line([100, 0, 200, 0], { id: 'p', capacity: '20 l/s' })],
  });
  expect(link.p.structures[0].capacityM3PerS).toBeCloseTo(0.02, 9);
  expect(findings.filter(({ part }) => part)).toEqual([]);
});

test.each([
  { 'Invert Level (mAOD)': 10, 'Cover Level (m AOD)': 12 },
  { IL: 10, GL: 12 },
  { INV_EL: 10, GRD_EL: 12 },
  { rim: 12, depth: 2000 },
  { rim: 12, depth_mm: 2000 },
])('a manhole with %j reaches from 10 to 12 m', async (values) => {
  const network = await readLayers(chain([values, values], [{ diameter: 300 }]));
  expect(levelsOf(network)[0]).toEqual([10, 12]);
  expect(network.doubts).not.toContain('m deep');
});

/** One pipe in degrees, between manholes that are 3.5 deep. */
function placedAt([longitude, latitude], diameter) {
  const ends = [0, 0.001].map((east) => [longitude + east, latitude]);
  const feature = (type, coordinates, properties) => ({
    geometry: { type, coordinates },
    properties,
  });
  const layers = {
    nodes: ends.map((end) => feature('Point', end, { invert: 100, rim: 103.5 })),
    links: [feature('LineString', ends, { diameter })],
  };
  return readSource(layerFolder(layers, ''));
}

test.each([
  ['Columbia', [-80.9, 34], 1, 0.3048, 30.48],
  ['Detroit', [-83.1, 42.4], 20, 0.508, 30.48],
  ['Seattle', [-122.3, 47.6], 300, 0.3, 100],
  ['Toronto', [-79.4, 43.7], 1, 1, 100],
  ['Monterrey', [-100.3, 25.7], 1, 1, 100],
])(
  'in %s at %j, a size of %d is %d m and the floor is at %d m',
  async (_, place, size, sizeM, floorM) => {
    const network = await placedAt(place, size);
    expect([diametersOf(network)[0], levelsOf(network)[0][0]]).toEqual([sizeM, floorM]);
  },
);

test("StormCAD's tables are read, with their coordinates in feet", async () => {
  const network = await readSource(
    folderWith({
      'manholes.csv':
        'Label,Elevation (Invert) (ft),Elevation (Rim) (ft),X (ft),Y (ft)\n' +
        'A,100,110,2000000,790000\nB,99,110,2000100,790000\n',
      'conduits.csv': 'Label,Start Node,Stop Node,Diameter (in)\nP,A,B,12\n',
    }),
  );
  expect(network.link.P).toMatchObject({ from: 'A', to: 'B', lengthM: expect.closeTo(30.48, 6) });
  expect([diametersOf(network), levelsOf(network)[0]]).toEqual([[0.3048], [30.48, 33.528]]);
});

test('a table may hold GeoJSON in its cells', async () => {
  const cell = '"{""type"": ""LineString"", ""coordinates"": [[5000, 0], [5030, 40]]}"';
  const { link } = await readSource(folderWith({ 'sewers.csv': `ID,Route\nP,${cell}\n` }));
  expect(link.P.lengthM).toBe(50);
});

test('municipal pipes are pipes, and Mannings is their roughness', async () => {
  const { nodes, links } = sewer([{ diameter: 300, Mannings: 0.011 }]);
  const { link } = await readLayers({ nodes, municipal_storm_pipes: links });
  expect(link.l0.sections[0].friction).toEqual({ law: 'Manning', value: 0.011 });
});
