import { expect, test } from 'vitest';
import {
  diametersOf,
  invertsOf,
  levelsOf,
  line,
  point,
  readLayers,
  row,
  square,
} from '../../support/layers.js';

const PIPE = [0, 0, 100, 0];

test.each([
  [
    "Esri's local government model",
    {
      swManhole: [
        point(0, 0, { FACILITYID: 'a', RIMELEV: 12, INVERTELEV: 10, INVERT: 2 }),
        point(100, 0, { FACILITYID: 'b', RIMELEV: 12, INVERT: 3 }),
      ],
      swGravityMain: [
        line(PIPE, {
          FACILITYID: 'p',
          FROMMH: 'a',
          TOMH: 'b',
          DIAMETER: 300,
          MAINSHAPE: 'Circular',
          UPELEV: 10.1,
          DOWNELEV: 9.1,
        }),
      ],
    },
  ],
  [
    "Esri's utility network",
    {
      SewerDevice: [
        point(0, 0, { assetid: 'a', invertelev: 10 }),
        point(100, 0, { assetid: 'b', invertelev: 9 }),
      ],
      StructureJunction: [
        point(0, 0, { assetid: 'lid1', rimelev: 12 }),
        point(100, 0, { assetid: 'lid2', rimelev: 12 }),
      ],
      StructureBoundary: [square(0, 0, 5), square(100, 0, 5)],
      SewerLine: [
        line(PIPE, {
          assetid: 'p',
          diameter: '300 mm',
          upelev: 10.1,
          downelev: 9.1,
          lifecyclestatus: 8,
        }),
        line([0, 0, 0, 50], { lifecyclestatus: 32 }),
      ],
    },
  ],
  [
    'Giswater',
    {
      v_edit_node: [
        point(0, 0, { node_id: 'a', top_elev: 12, elev: 10 }),
        point(100, 0, { node_id: 'b', top_elev: 12, ymax: 3 }),
      ],
      v_edit_arc: [
        line(PIPE, {
          arc_id: 'p',
          node_1: 'a',
          node_2: 'b',
          elev1: 10.1,
          y2: 2.9,
          cat_geom1: 0.3,
          cat_geom2: 0,
          cat_shape: 'CIRCULAR',
          state: 1,
        }),
        line([0, 0, 0, 50], { arc_id: 'q', state: 2 }),
      ],
    },
  ],
  [
    "QGIS's SWMM plug-in",
    {
      SWMM_junctions: [
        point(0, 0, { Name: 'a', Elevation: 10, MaxDepth: 2 }),
        point(100, 0, { Name: 'b', Elevation: 9, MaxDepth: 3 }),
      ],
      SWMM_conduits: [
        line(PIPE, {
          Name: 'p',
          FromNode: 'a',
          ToNode: 'b',
          XsectShape: 'FORCE_MAIN',
          Geom1: 0.3,
          Geom2: 130,
          InOffset: 0.1,
          OutOffset: 0.1,
        }),
      ],
    },
  ],
  [
    'a Shapefile that cut and numbered its names',
    {
      manholes: [
        point(0, 0, { MH_KEY: 'a', RIMELEVATI: 12, INVERT_ELE: 10 }),
        point(100, 0, { MH_KEY: 'b', RIMELEVATI: 12, INVERT_ELE: 9 }),
      ],
      mains: [
        line(PIPE, {
          ASSET_ID: 'p',
          Upstream_M: 'a',
          Downstream: 'b',
          Upstream_I: 10.1,
          Downstre_1: 9.1,
          PIPE_DIAME: 300,
        }),
      ],
    },
  ],
])('the layers and columns of %s are known', async (_, layers) => {
  const network = await readLayers(layers);
  expect(network.links).toMatchObject([{ id: 'p', from: 'a', to: 'b' }]);
  expect(levelsOf(network)).toEqual([
    [10, 12],
    [9, 12],
  ]);
  expect([invertsOf(network), diametersOf(network)]).toEqual([[[10.1, 9.1]], [0.3]]);
  expect([network.doubts, network.node.a.catchments]).toEqual(['', undefined]);
});

test("SWMM's structures are measured from the floor, and what needs a curve is not modelled", async () => {
  const ends = { FromNode: 'a', ToNode: 'o' };
  const { link, node, findings } = await readLayers({
    SWMM_storages: [point(0, 0, { Name: 'a', Elevation: 10, MaxDepth: 2, Curve: 'c' })],
    SWMM_outfalls: [
      point(100, 0, { Name: 'o', Elevation: 9, Type: 'FIXED', FixedStage: 9.5, FlapGate: 'YES' }),
    ],
    SWMM_conduits: [
      line(PIPE, {
        Name: 'p',
        ...ends,
        XsectShape: 'RECT_OPEN',
        Geom1: 1,
        Geom2: 2,
        Kentry: 0.5,
        Kexit: 1,
      }),
    ],
    SWMM_weirs: [
      line(PIPE, {
        Name: 'w',
        ...ends,
        Type: 'TRANSVERSE',
        CrestHeigh: 1,
        Length: 4,
        Qcoeff: 1.84,
      }),
    ],
    SWMM_orifices: [
      line(PIPE, {
        Name: 'r',
        ...ends,
        InOffset: 0.5,
        XsectShape: 'CIRCULAR',
        Height: 0.2,
        Qcoeff: 0.6,
      }),
    ],
    SWMM_pumps: [line(PIPE, { Name: 'm', ...ends, PumpCurve: 'c', Status: 'OFF' })],
  });
  expect(node.o.outlet).toEqual({ waterLevelM: 9.5, hasFlapGate: true });
  expect(link.p).toMatchObject({
    minorLoss: 1.5,
    sections: [{ profile: { id: 'channel_2x1' } }, {}],
  });
  expect(link.w).toMatchObject({
    lengthM: 100,
    structures: [
      { crestLevelM: 11, crestWidthM: 4, dischargeCoefficient: expect.closeTo(1.84 / 1.705, 3) },
    ],
  });
  expect(link.r.structures).toMatchObject([
    { crestLevelM: 10.5, gateLevelM: 10.7, dischargeCoefficient: 0.6 },
  ]);
  expect(findings.filter(({ part }) => part)).toMatchObject([
    { part: 'storage curves', ids: ['a'] },
    { part: 'pumps', ids: ['m'] },
  ]);
});

const OLD_3DI = {
  v2_connection_nodes: [
    point(0, 0, { id: 1, storage_area: 2 }),
    point(100, 0, { id: 2 }),
    point(110, 0, { id: 3 }),
  ],
  v2_manhole: [
    row({ id: 7, connection_node_id: 1, bottom_level: 10, surface_level: 12 }),
    row({ id: 8, connection_node_id: 2, bottom_level: 9, surface_level: 12 }),
  ],
  v2_cross_section_definition: [
    row({ id: 5, shape: 3, width: '0.6' }),
    row({ id: 6, shape: 1, width: '3' }),
  ],
  v2_pipe: [
    row({
      id: 1,
      connection_node_start_id: 1,
      connection_node_end_id: 2,
      invert_level_start_point: 10.1,
      invert_level_end_point: 9.1,
      cross_section_definition_id: 5,
      friction_type: 2,
      friction_value: 0.011,
    }),
  ],
  v2_weir: [
    row({
      id: 1,
      connection_node_start_id: 2,
      connection_node_end_id: 3,
      crest_level: 11,
      cross_section_definition_id: 6,
      discharge_coefficient_positive: 0.8,
      discharge_coefficient_negative: 0,
    }),
  ],
  v2_pumpstation: [
    row({
      id: 1,
      connection_node_start_id: 2,
      capacity: 0.5,
      start_level: 9.6,
      lower_stop_level: 9.2,
    }),
  ],
  v2_1d_boundary_conditions: [
    row({ id: 1, connection_node_id: 3, boundary_type: 1, timeseries: '0,8.5\n999,8.5' }),
  ],
  v2_impervious_surface: [row({ id: 4, area: 1000, surface_class: 'gesloten verharding' })],
  v2_impervious_surface_map: [
    row({ id: 1, impervious_surface_id: 4, connection_node_id: 1, percentage: 40 }),
  ],
  v2_1d_lateral: [row({ id: 1 })],
};

const NEW_3DI = {
  connection_node: [
    point(0, 0, { id: 1, storage_area: 2, bottom_level: 10, manhole_surface_level: 12 }),
    point(100, 0, { id: 2, bottom_level: 9, exchange_level: 12 }),
    point(110, 0, { id: 3 }),
  ],
  material: [row({ id: 1, friction_type: 2, friction_coefficient: 0.011 })],
  pipe: [
    line(PIPE, {
      id: 1,
      connection_node_id_start: 1,
      connection_node_id_end: 2,
      invert_level_start: 10.1,
      invert_level_end: 9.1,
      cross_section_shape: 3,
      cross_section_width: 0.6,
      material_id: 1,
    }),
  ],
  weir: [
    line([100, 0, 110, 0], {
      id: 1,
      connection_node_id_start: 2,
      connection_node_id_end: 3,
      crest_level: 11,
      cross_section_shape: 6,
      cross_section_table: '0,2\n1,4',
      discharge_coefficient_positive: 0.8,
      discharge_coefficient_negative: 0,
    }),
  ],
  pump: [
    point(100, 0, {
      id: 1,
      connection_node_id: 2,
      capacity: 0.5,
      start_level: 9.6,
      lower_stop_level: 9.2,
      type: 1,
    }),
  ],
  boundary_condition_1d: [
    point(110, 0, { id: 1, connection_node_id: 3, type: 1, timeseries: '0,8.5\n999,8.5' }),
  ],
  surface: [square(0, 0, 5, { id: 4, area: 1000, surface_parameters_id: 101 })],
  surface_parameters: [row({ id: 101, infiltration: 0 })],
  surface_map: [row({ id: 1, surface_id: 4, connection_node_id: 1, percentage: 40 })],
  lateral_1d: [point(0, 0, { id: 1 })],
};

test.each([
  ['old', OLD_3DI],
  ['new', NEW_3DI],
])("the tables of 3Di's %s schema are joined and decoded", async (_, layers) => {
  const network = await readLayers(layers);
  const { node, link, findings } = network;
  expect(levelsOf(network)).toEqual([
    [10, 12],
    [9, 12],
  ]);
  expect(node[1]).toMatchObject({
    chambers: [{ areasM2: [2, 2] }],
    catchments: [{ surfaces: [{ cover: 'closedPaved', areaM2: 400 }] }],
  });
  expect([node[3].outlet, node.pump_1.outlet]).toEqual([{ waterLevelM: 8.5 }, {}]);
  expect(link.pipe_1.sections).toMatchObject([
    { shiftM: 10.1, friction: { law: 'Manning', value: 0.011 } },
    { shiftM: 9.1 },
  ]);
  expect(link.pipe_1.sections[0].profile.levelsM.at(-1)).toBeCloseTo(0.9, 9);
  expect(link.weir_1.structures).toMatchObject([
    { crestLevelM: 11, crestWidthM: 3, dischargeCoefficient: 0.8, direction: 'forward' },
  ]);
  expect(link.pump_1).toMatchObject({
    from: '2',
    to: 'pump_1',
    structures: [{ capacityM3PerS: 0.0005, startLevelM: 9.6, stopLevelM: 9.2 }],
  });
  expect(findings.flatMap(({ part }) => part ?? [])).toEqual(['inflows other than rain']);
});

test('a 3Di pump leads to the node in its map, and a channel has the section of its location', async () => {
  const { link } = await readLayers({
    ...NEW_3DI,
    pump_map: [row({ id: 1, pump_id: 1, connection_node_id_end: 3 })],
    channel: [line(PIPE, { id: 9, connection_node_id_start: 1, connection_node_id_end: 2 })],
    cross_section_location: [
      point(50, 0, {
        id: 1,
        channel_id: 9,
        reference_level: 10,
        cross_section_shape: 7,
        cross_section_table: '0,1\n1,0\n3,0\n4,1',
      }),
    ],
  });
  expect(link.pump_1.to).toBe('3');
  expect(link.channel_9.sections[1]).toMatchObject({ shiftM: 10, profile: { id: 'channel_3x1' } });
});
