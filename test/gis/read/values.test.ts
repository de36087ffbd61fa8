import { expect, test } from 'vitest';
import { wetSection } from '../../../src/hydraulics/profile.js';
import { linkHydraulics } from '../../../src/network/link-hydraulics.js';
import { parseNetwork, serializeNetwork } from '../../../src/network/serialize.js';
import {
  chain,
  feature,
  infoWorksLayers,
  point,
  readLayers,
  ring,
  row,
  square,
} from '../../support/layers.js';

const onePipe = async (values, options = {}) =>
  (await readLayers(chain([{}, {}], [values]), options)).link.l0;

test('an InfoWorks export is read in its own units, with nothing assumed', async () => {
  const network = await readLayers(infoWorksLayers());
  expect(network.node['007']).toMatchObject({
    chambers: [{ levelsM: [8, 10], areasM2: [1.5, 1.5] }],
    catchments: [{ id: 'S', surfaces: [{ cover: 'closedPaved', areaM2: 4000 }] }],
    properties: { owner: 'Liège €' },
  });
  expect([network.node.B.chambers[0].isSealed, network.node.O.outlet]).toEqual([true, {}]);
  const section = {
    profile: { diameterM: 0.4 },
    friction: { law: 'WhiteColebrook', value: 0.0015 },
  };
  expect(network.link['007.1'].sections).toMatchObject([
    { ...section, chainageM: 0, shiftM: 8.1 },
    { ...section, chainageM: 120, shiftM: 7.1 },
  ]);
  expect(network.link['B.1'].structures).toMatchObject([
    { type: 'weir', crestLevelM: 8, crestWidthM: 3 },
  ]);
  expect(JSON.stringify(network)).not.toContain('isAssumed');
});

test.each([
  [{ diameter: 0.5 }, Math.PI / 16],
  [{ DIAMETER: '500' }, Math.PI / 16],
  [{ diameter: '0,5' }, Math.PI / 16],
  [{ 'Diameter (cm)': 50 }, Math.PI / 16],
  [{ diameter_m: 500 }, Math.PI / 16],
  [{ diameter: -999, width: 500, height: 0 }, Math.PI / 16],
  [
    { vorm_leiding: 'http://example.org/Rechthoekig', breedte_leiding: 2000, hoogte_leiding: 500 },
    1,
  ],
  [{ branchtype: 'river', shape: 'rectangle', width: 60, height: 2 }, 120],
  // The standard egg holds 0.5105 times the square of its height.
  [{ shape: 'EGG', width: 600, height: 900 }, 0.5105 * 0.81],
])('%j has a section of %f m²', async (values, areaM2) => {
  const { barrel } = await onePipe(values);
  expect(wetSection(barrel.profile).flowAreaM2 / areaM2).toBeCloseTo(
    1,
    values.shape === 'EGG' ? 1 : 9,
  );
});

test('sizes in inches are refused until the unit is set', async () => {
  await expect(onePipe({ diameter: 12 })).rejects.toThrow('12 m high; set units.size');
  expect(
    (await onePipe({ diameter: 12 }, { units: { size: 'in' } })).barrel.profile.diameterM,
  ).toBe(0.3048);
});

test.each([
  [{ frictiontype: 'WhiteColeBrook', frictionvalue: 0.002 }, 'WhiteColebrook', 0.002],
  [{ roughness_type: 'N', bottom_roughness_cw: 1.5, bottom_roughness_n: 0.013 }, 'Manning', 0.013],
  [{ roughness_type: 'MANNING', bottom_roughness_manning: 75 }, 'Strickler', 75],
  [{ roughness: 0.012 }, 'Manning', 0.012],
  [{}, 'WhiteColebrook', 0.003],
])('%j is %s %f', async (values, law, value) => {
  expect((await onePipe({ diameter: 300, ...values })).barrel.friction).toEqual({ law, value });
});

test('a size without levels gives storage and capacity, no inverts, and survives storing', async () => {
  const network = await readLayers(
    chain([{ bedlevel: -999 }, { streetlevel: 0 }], [{ diameter: 1, manning: 0.013 }]),
  );
  expect(network.nodes.map((node) => node.chambers)).toEqual([undefined, undefined]);
  const [link] = parseNetwork('n.json', serializeNetwork(network)).links;
  expect(link).toEqual(network.links[0]);

  const hydraulics = linkHydraulics(link);
  // Manning: Q = A R^(2/3) √S / n.
  expect(hydraulics.capacityM3PerS).toBeCloseTo(
    ((Math.PI / 4) * 0.25 ** (2 / 3) * Math.sqrt(0.002)) / 0.013,
    9,
  );
  expect(hydraulics.storageM3).toBeCloseTo(25 * Math.PI, 9);
  expect([link.sections, hydraulics.invertFromM, hydraulics.sillLevelM]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test('gaps among known values are filled, marked and counted', async () => {
  const { nodes, links, warnings } = await readLayers(
    chain(
      [{ bedlevel: 5, streetlevel: 8, area: 2 }, { bedlevel: -9999 }, { streetlevel: 5 }, {}],
      [{ diameter: 500, invlev_dn: 4 }, { diameter: null }, {}],
    ),
  );
  expect(nodes.map(({ chambers: [{ levelsM, isAssumed }] }) => [levelsM, isAssumed])).toEqual([
    [[5, 8], undefined],
    [[4, 6.5], true],
    [[3.5, 5], true],
    [[3.5, 5], true],
  ]);
  expect(links[0].sections.map(({ shiftM, isAssumed }) => [shiftM, isAssumed])).toEqual([
    [5, undefined],
    [4, undefined],
  ]);
  expect(links[2].sections[0]).toMatchObject({ profile: { diameterM: 0.5 }, isAssumed: true });
  expect(warnings).toContain("2 links without a size, given a neighbour's: 'l1', 'l2'");
  expect(warnings).toContain('2 manholes without a street level');
});

test('structures come from lines, and from points on or naming a link', async () => {
  const { link, warnings } = await readLayers({
    ...chain(
      [{}, {}, {}, {}, {}],
      [{}, {}, { link_type: 'ORIFIC', invert: 1, diameter: 0.2 }, { link_type: 'WEIR' }],
    ),
    pumps: [
      point(100, 0, { id: 'P', 'capacity_m3/h': 360, switch_on_level: 2 }),
      point(0, 70, { id: 'lost', capacity: 1 }),
    ],
    weirs: [
      point(25, 4, {
        STRUC_ID: 'W',
        BRANCH_ID: 'l0',
        CREST_LEV: 3,
        CREST_W: 2,
        FLOW_DIR: 'negative',
      }),
    ],
  });
  expect(link.l0.structures).toMatchObject([
    { id: 'W', chainageM: 25, crestLevelM: 3, direction: 'backward' },
  ]);
  expect(link.l1.structures).toMatchObject([
    { id: 'P', capacityM3PerS: expect.closeTo(0.1, 9), startLevelM: 2, direction: 'forward' },
  ]);
  expect(link.l2.structures).toMatchObject([
    { type: 'orifice', gateLevelM: 1.2, crestWidthM: expect.closeTo(0.05 * Math.PI, 9) },
  ]);
  expect(link.l3.structures).toBeUndefined();
  expect(warnings).toMatch(/on no link: 'lost'.*left out weirs and other structures.*'l3'/s);
});

test.each([
  [square(95, 0, 100, { area: 1 }), { closedPaved: 10_000 }],
  [square(95, 0, 100, { total_area: 10_000 }), { closedPaved: 10_000 }],
  [row({ node_id: 'n1', total_area: 0.5 }), { closedPaved: 5000 }],
  [row({ outlet: 'other', area_ha: 2, imperv: 25 }), { closedPaved: 5000, unpaved: 15_000 }],
  [square(0, 0, 10, { outlet: 'n1', impervious: 0.25 }), { closedPaved: 25, unpaved: 75 }],
  [square(95, 0, 100, { AREA: 10_000, AREA_ROOF: 300, AREA_PAV_C: -999 }), { roof: 300 }],
  [feature('Polygon', [ring(95, 0, 10), ring(95, 0, 5)]), { closedPaved: 300 }],
])('a subcatchment finds its node, unit and covers (%#)', async (subcatchment, areas) => {
  const { node } = await readLayers({
    ...chain([{}, {}], [{}]),
    subcatchments: [subcatchment, row({ id: 'other', outlet: 'n1', area: 0 })],
  });
  const [{ surfaces }] = node.n1.catchments;
  expect(Object.fromEntries(surfaces.map(({ cover, areaM2 }) => [cover, areaM2]))).toEqual(areas);
});
