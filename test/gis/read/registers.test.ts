// What asset registers hold besides a clean network, and how the reader accounts for it.
import { expect, test } from 'vitest';
import {
  chain,
  diametersOf,
  invertsOf,
  line,
  point,
  readLayers,
  row,
} from '../../support/layers.js';

const idsOf = (items) => items.map(({ id }) => id);
const twoPipes = (second, first = {}) => chain([{}, {}, {}], [first, second]);

test.each([
  { status: 'Abandoned' },
  { LIFECYCLE_: 'ABD' },
  { lifecyclestatus: 'Proposed - Approved' },
  { AssetStatus: 'OUT OF SERVICE' },
  { state: 'removed' },
  { status: 'vervallen' },
  { toestand: 'Buiten gebruik' },
  { PIPE_TYPE: 'ABANDONED' },
  { ACTIVEFLAG: 0 },
])('a pipe with %j is left out, and named', async (values) => {
  const { links, nodes, findings } = await readLayers(twoPipes(values, { ACTIVEFLAG: 1 }));
  expect([idsOf(links), idsOf(nodes)]).toEqual([['l0'], ['n0', 'n1']]);
  expect(findings).toContainEqual(expect.objectContaining({ code: 'notInService', ids: ['l1'] }));
});

test.each([
  { status: 'To be abandoned' },
  { status: 'Planned removal' },
  { state: 'IN' },
  { state: 0 },
  { ACTIVEFLAG: 0 },
])('a pipe with %j stays', async (values) =>
  expect(idsOf((await readLayers(twoPipes(values))).links)).toEqual(['l0', 'l1']),
);

test('the config says what a status means', async () => {
  const layers = twoPipes({ status: 'Planned' }, { status: 7 });
  const { links } = await readLayers(layers, { statuses: { keep: ['planned'], leaveOut: ['7'] } });
  expect(idsOf(links)).toEqual(['l1']);
});

test('unknown status codes, and a network that is all a plan, are kept with a doubt', async () => {
  const coded = await readLayers(twoPipes({ status: 3 }, { status: 1 }));
  expect(coded.doubts).toContain("the codes '1', '3' in 'status' are unknown");
  const plan = await readLayers(twoPipes({ status: 'Design' }, { status: 'Design' }));
  expect([plan.links.length, plan.doubts]).toEqual([
    2,
    expect.stringContaining('No link is in service'),
  ]);
});

test('one bad row among many is named, and does not stop the build', async () => {
  const links = Array.from({ length: 20 }, (_, i) => ({ diameter: i === 3 ? 'see plan' : 300 }));
  const network = await readLayers(chain([{}, ...links.map(() => ({}))], links));
  expect(diametersOf(network)).toEqual(Array(20).fill(0.3));
  expect(network.doubts).toContain("feature 4 ('l3'): diameter 'see plan' is not a number");
});

test('a word in place of a node id does not join the pipes that share it', async () => {
  const { links } = await readLayers({
    nodes: [0, 100, 200].map((x) => point(x, 0, { id: x })),
    pipes: [0, 100, 200].map((x) => line([x, 50, x, 0], { from: 'END', to: x })),
  });
  expect(links.map(({ lengthM, to }) => [lengthM, to])).toEqual([
    [50, '0'],
    [50, '100'],
    [50, '200'],
  ]);
});

test('a line that ends on the side of a pipe cuts it', async () => {
  const layers = chain([{ invert: 10 }, { invert: 9 }], [{ diameter: 300 }]);
  const network = await readLayers({
    ...layers,
    inlets: [point(25, 10, { id: 'i', invert: 11 }), point(70, 70, { id: 'far' })],
    leads: [line([25, 10, 25, 0], { id: 'lead', from: 'i', to: 'tee', diameter: 200 })],
  });
  expect(network.links).toMatchObject([
    { id: 'l0', from: 'n0', to: 'tee', lengthM: 25 },
    { id: 'l0_2', from: 'tee', to: 'n1', lengthM: 75 },
    { id: 'lead', to: 'tee' },
  ]);
  expect(invertsOf(network)).toEqual([
    [10, 9.75],
    [9.75, 9],
    [11, 9.75],
  ]);
  expect(idsOf(network.nodes)).toEqual(['n0', 'n1', 'i', 'tee']);
});

test('a pipe that falls to no node discharges there, unless outfalls or runoff areas are given', async () => {
  const layers = (values) => chain([{ invert: 10, ...values }], [{ to: 'end', ds_invert: 9 }]);
  const open = await readLayers(layers({}));
  expect([open.node.end.outlet, open.doubts]).toEqual([{}, expect.stringContaining("'end'")]);
  expect((await readLayers(layers({}), { outfalls: ['n0'] })).node.end.outlet).toBeUndefined();
  expect((await readLayers(layers({ runoff_area: 50 }))).node.end.outlet).toBeUndefined();
});

test('values that are not found come with the unused columns and the config to fill in', async () => {
  const layers = chain(
    [
      { Z_TOP: 12.5, invert: 10 },
      { Z_TOP: 12.4, invert: 9 },
    ],
    [{ NW: 'DN300', owner: 'city' }],
  );
  const { findings } = await readLayers(layers);
  expect(findings.find(({ code }) => code === 'columnsNotFound').message.split('\n')).toEqual([
    'Few or no street levels, pipe sizes were found.',
    'Unused in nodes: Z_TOP (12.5, 12.4)',
    'Unused in links: NW (DN300)',
    'Name the columns that hold them in a file for --config:',
    'columns:',
    '  nodes:',
    '    streetLevel: COLUMN',
    '  links:',
    '    diameter: COLUMN',
  ]);
  const named = await readLayers(layers, {
    columns: { nodes: { streetLevel: 'Z_TOP' }, links: { diameter: 'NW' } },
  });
  expect(named.warnings).not.toContain('Unused');
});

test('a table of links whose ends are not found is refused with its columns', async () => {
  const layers = { ...chain([{}, {}], []), links: [row({ OBEN: 'n0', UNTEN: 'n1' })] };
  await expect(readLayers(layers)).rejects.toThrow(/OBEN \(n0\), UNTEN \(n1\)\n.*from: COLUMN/s);
});

test('every layer and column has a place in the account', async () => {
  const manhole = { rim: 12, invert: 10, street: 'Mill Lane' };
  const { read, notNeeded, findings, node } = await readLayers({
    ...chain([manhole, manhole], [{ diameter: 300, material: 'PVC' }]),
    parcels: [point(1, 1)],
    gullies: [point(2, 2)],
    trees: [point(3, 3)],
    proposed_pipes: [line([0, 0, 9, 9])],
  });
  expect(read).toEqual([
    'nodes: 2 nodes; street from rim (m); floor from invert (m)',
    'links: 1 link; size from diameter (mm)',
    'nodes: 1 column not used (street)',
    'links: 1 column not used (material)',
  ]);
  expect(notNeeded).toEqual(['layer parcels']);
  const codeOf = (id) => findings.find(({ ids }) => ids?.includes(id)).code;
  expect(['gullies', 'trees', 'proposed_pipes'].map(codeOf)).toEqual([
    'notModelled',
    'unusedFile',
    'gisIncomplete',
  ]);
  expect(node.n0.properties).toEqual({ street: 'Mill Lane' });
});

test('force mains without a pump, and foul sewers that get rain, are told', async () => {
  const { findings, doubts } = await readLayers(
    twoPipes({ type: 'Force Main' }, { WATERTYPE: 'Sewage' }),
  );
  expect(findings).toContainEqual(expect.objectContaining({ part: 'pumps', ids: ['l1'] }));
  expect(doubts).toContain("for foul water only, and yet given runoff like any other: 'l0'");
});
