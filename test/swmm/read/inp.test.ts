import { expect, test } from 'vitest';
import { chamberVolumeM3 } from '../../../src/hydraulics/chamber.js';
import { build } from '../../../src/index.js';
import { fileWith, folderWith, readJsonFile } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { readInp, readStreet } from './inp-models.js';

const FOOT_M = 0.3048;
const SUBAREAS = '0.012 0.2 1 5 0';
const rounded = (data) =>
  JSON.parse(
    JSON.stringify(data, (_, v) => (typeof v === 'number' ? Number(v.toPrecision(7)) : v)),
  );

/** One model with something of every kind, in units of the given sizes. */
function modelIn(flowUnit, flowM3PerS, isUs) {
  const [lengthM, landHa, rainMm] = isUs ? [FOOT_M, 0.40468564224, 25.4] : [1, 1, 1];
  const m = (...values) => values.map((value) => value / lengthM).join(' ');
  const m2 = (value) => value / lengthM ** 2;
  const mm = (...values) => values.map((value) => value / rainMm).join(' ');
  const flow = (value) => value / flowM3PerS;
  return `[OPTIONS]
    FLOW_UNITS ${flowUnit}
    ALLOW_PONDING YES
    MIN_SURFAREA ${m2(2)}
    [JUNCTIONS]
    a ${m(10, 2, 0.5, 0)} ${m2(50)}
    b ${m(9, 2, 0, 1)} 0
    [STORAGE]
    tank ${m(7, 3, 0)} TABULAR area
    [OUTFALLS]
    out ${m(6)} FIXED ${m(6.5)}
    [CONDUITS]
    ab a b ${m(100)} 0.013 ${m(0.1, 0.2)} 0 ${flow(0.3)}
    ditch b tank ${m(100)} 0.03 0 0
    main b out ${m(200)} 0.01 0 0
    [PUMPS]
    p tank out lift ON ${m(1, 0.5)}
    [ORIFICES]
    o tank out SIDE ${m(0.2)} 0.6
    [WEIRS]
    w tank out SIDEFLOW ${m(2)} ${1.8 / Math.sqrt(lengthM)} NO 2
    [OUTLETS]
    v tank out ${m(0.3)} FUNCTIONAL/DEPTH ${flow(0.1) * Math.sqrt(lengthM)} 0.5
    [XSECTIONS]
    ab EGG ${m(0.6)} 0 0 0 2
    ditch TRAPEZOIDAL ${m(1, 2)} 1 2
    main FORCE_MAIN ${m(0.3)} 120 0 0
    o CIRCULAR ${m(0.2)} 0 0 0
    w RECT_OPEN ${m(0.5, 3)} 0 0
    [CURVES]
    area STORAGE 0 ${m2(20)} ${m(3)} ${m2(80)}
    lift PUMP4 0 0 ${m(2)} ${flow(0.05)}
    [SUBCATCHMENTS]
    s gauge a ${2 / landHa} 60 ${m(80)} 1 0
    [SUBAREAS]
    s 0.012 0.2 ${mm(1, 5)} 25 PERVIOUS 30
    [INFILTRATION]
    s ${mm(60, 6)} 4 7 ${mm(80)}
    [INFLOWS]
    a FLOW wave FLOW 1 2 ${flow(0.01)}
    [DWF]
    b FLOW ${flow(0.002)}
    [TIMESERIES]
    wave 0 0 1 ${flow(0.1)}
    [CONTROLS]
    RULE r
    IF NODE tank VOLUME > ${30 / lengthM ** 3}
    OR LINK ab FLOW > ${flow(0.1)}
    AND NODE a DEPTH > ${m(1)}
    THEN ORIFICE o SETTING = 0.5
    [COORDINATES]
    a ${m(0, 0)}
    b ${m(100, 0)}
    tank ${m(200, 0)}
    out ${m(300, 0)}
    [VERTICES]
    ab ${m(50, 5)}`;
}

test.each([
  ['LPS', 0.001, false],
  ['MLD', 1 / 86.4, false],
  ['CFS', 0.028316846592, true],
  ['GPM', 6.30901964e-5, true],
  ['MGD', 0.04381263638889, true],
])('a model in %s gives the same network as in CMS', (unit, flowM3PerS, isUs) => {
  const read = (text) => rounded(readInp(fileWith('m.inp', text), { isUnprojected: true }).network);
  expect(read(modelIn(unit, flowM3PerS, isUs))).toEqual(read(modelIn('CMS', 1, false)));
});

test.each([
  ['CMS', 'FEET', 100, FOOT_M],
  ['CMS', 'None', 100, 1],
  ['CFS', 'None', 100, FOOT_M],
  ['CFS', 'Meters', 100, 1],
  ['CFS', 'None', 328, 1],
])(
  'flows in %s, a map in %s and conduits %d long scale the map by %d',
  (flow, map, length, scale) => {
    const sections = {
      OPTIONS: `FLOW_UNITS ${flow}`,
      MAP: `Units ${map}`,
      CONDUITS: `ab a b ${length} 0.013 0 0\nlast b out ${length} 0.013 0 0`,
    };
    const { node, warnings } = readStreet({}, sections, { isUnprojected: true });
    expect(node('b').x).toBeCloseTo(100 * scale, 9);
    expect(warnings.join().includes('converted to metres')).toBe(scale !== 1);
  },
);

test('a map in feet stays so for a projection to place it, and one in degrees is WGS 84', () => {
  expect(readStreet({ MAP: 'UNITS FEET' }).node('b').x).toBe(100);
  const COORDINATES = 'a 4.5 52\nb 4.501 52\nout 4.502 52';
  expect(readStreet({ MAP: 'UNITS DEGREES' }, { COORDINATES }).network.crs).toBe('EPSG:4326');
});

test('a node without coordinates is put at its neighbour', () => {
  const { node, warnings } = readStreet({}, { COORDINATES: 'a 0 0\nb 100 5' });
  expect(node('out')).toMatchObject({ x: 100, y: 5 });
  expect(warnings).toEqual([expect.stringContaining('no usable coordinates for 1 node')]);
});

test.each([
  ['DEPTH', '0.25 0.5', [10.25, 9.5]],
  ['DEPTH', '-1 0', [10, 9]],
  ['ELEVATION', '10.25 9.5', [10.25, 9.5]],
  ['ELEVATION', '* 3', [10, 9]],
])('%s offsets of %s', (kind, offsets, invertsM) => {
  const { link } = readStreet(
    { OPTIONS: `LINK_OFFSETS ${kind}` },
    { CONDUITS: `ab a b 100 0.013 ${offsets}` },
  );
  expect(link('ab').sections.map(({ shiftM }) => shiftM)).toEqual(invertsM);
});

test.each([
  ['its conduit', {}, 10.5],
  ['a side orifice', { ORIFICES: 'x a b SIDE 1 0.6', XSECTIONS: 'x CIRCULAR 1 0 0 0' }, 12],
  ['no bottom orifice', { ORIFICES: 'x a b BOTTOM 1 0.6', XSECTIONS: 'x CIRCULAR 1 0 0 0' }, 10.5],
  [
    'an open weir',
    { WEIRS: 'x a b TRANSVERSE 1 1.7 NO 0 0 NO', XSECTIONS: 'x RECT_OPEN 2 1 0 0' },
    13,
  ],
  ['an outlet', { OUTLETS: 'x a b 1.5 FUNCTIONAL/HEAD 1 0.5' }, 11.5],
])('a junction without a depth reaches the top of %s', (_, added, lidM) => {
  const { node } = readStreet(added, { JUNCTIONS: 'a 10\nb 9 2' });
  expect(node('a').chambers[0].levelsM).toEqual([10, lidM]);
});

test.each([
  [0, 10.25],
  [5, 10.5],
])(
  'a basin lower than its conduit, with a surcharge depth of %d, ends at %d',
  (surcharge, lidM) => {
    const STORAGE = `a 10 0.25 0 FUNCTIONAL 0 0 10 ${surcharge}`;
    const { node } = readStreet({ STORAGE }, { JUNCTIONS: 'b 9 2' });
    expect(node('a').chambers[0].levelsM).toEqual([10, lidM]);
  },
);

test.each([
  ['YES', { streetAreaM2: 80 }],
  ['NO', { streetAreaM2: 0, surchargeM: 1.5 }],
])('with ALLOW_PONDING %s a junction has %o', (answer, chamber) => {
  const { node } = readStreet({ OPTIONS: `ALLOW_PONDING ${answer}`, JUNCTIONS: 'c 5 2 0 1.5 80' });
  expect(node('c').chambers[0]).toMatchObject(chamber);
});

test.each([
  ['FUNCTIONAL 0 0 50', '', 100],
  ['FUNCTIONAL 30 0 20', '', 100],
  ['FUNCTIONAL 30 2 10', '', 100],
  ['CYLINDRICAL 4 2 0', '', 4 * Math.PI],
  ['CONICAL 2 2 1', '', (26 * Math.PI) / 3],
  ['PARABOLIC 4 4 2', '', 4 * Math.PI],
  ['PYRAMIDAL 2 2 1', '', 104 / 3],
  ['TABULAR c', 'c Storage 0 10\nc 1 30\nc 4 30', 50],
  ['TABULAR c', 'c Storage 0 10 1 20', 40],
  ['TABULAR c', 'c Storage 0 20 1 10', 25],
  ['TABULAR c', 'c Storage\nc 1 10 2 10', 15],
])('a basin 2 m deep of the shape %s %j holds %d m³', (shape, CURVES, volumeM3) => {
  const { node } = readStreet({ STORAGE: `tank 5 2 0 ${shape}`, CURVES });
  expect(chamberVolumeM3(node('tank').chambers[0]) / volumeM3).toBeCloseTo(1, 2);
});

test('a basin with a negative exponent has a finite floor', () => {
  const { node } = readStreet({ STORAGE: 'tank 5 10 0 FUNCTIONAL 30 -0.5 0' });
  expect(node('tank').chambers[0].areasM2[0]).toBe(30);
});

test.each(['OVERFLOW', 'CUTOFF 0.1', 'TABULAR c', 'WEIR 0.1 0.5 1.7'])(
  'a divider of the type %s is a junction',
  (type) => {
    const { node } = readStreet({ DIVIDERS: `a 10 ab ${type} 3 0 0.5 0` }, { JUNCTIONS: 'b 9 2' });
    expect(node('a').chambers[0]).toMatchObject({ levelsM: [10, 13], surchargeM: 0.5 });
  },
);

test('subcatchments drain through each other to a node, and a ring of them is left out', () => {
  const { node, warnings } = readStreet({
    SUBCATCHMENTS: ['top g MID', 'mid g b', 'b g b', 'r1 g r2', 'r2 g r1']
      .map((start) => `${start} 1 40 100 1 0`)
      .join('\n'),
    SUBAREAS: ['top', 'mid', 'b', 'r1', 'r2'].map((id) => `${id} ${SUBAREAS} OUTLET`).join('\n'),
  });
  const { catchments } = node('b');
  expect(catchments.map(({ id }) => id)).toEqual(['top', 'mid', 'b']);
  expect(catchments.map(({ runsOnto }) => runsOnto)).toEqual(['mid', undefined, undefined]);
  expect(catchments[0].surfaces.map(({ areaM2 }) => areaM2)).toEqual([4000, 6000]);
  expect(warnings).toEqual(
    ['r1', 'r2'].map((id) => expect.stringContaining(`'${id}': drains to no node`)),
  );
});

test.each([
  ['HORTON', '60 6 4 7 0', 60, 6],
  ['GREEN_AMPT', '100 10 0.3', 70, 20],
  ['HORTON', '100 10 0.3 0 0 MODIFIED_GREEN_AMPT', 70, 20],
])('under %s, the soil %s takes in from %d to %d mm/h', (method, soil, maxMmPerH, minMmPerH) => {
  const { node } = readStreet({
    OPTIONS: `INFILTRATION ${method}`,
    SUBCATCHMENTS: 's g a 1 0 100 1 0',
    SUBAREAS: `s ${SUBAREAS} OUTLET`,
    INFILTRATION: `s ${soil}`,
  });
  expect(node('a').catchments[0].surfaces[0].infiltration).toMatchObject({ maxMmPerH, minMmPerH });
});

test.each([
  ['60 6 4 2 80', { dryingH: 48, mostMm: 80 }],
  ['60 6 4 0 0', { dryingH: 0, mostMm: undefined }],
  [
    '100 25.4 0.3 GREEN_AMPT',
    { greenAmpt: { conductivityMmPerH: 25.4, suctionMm: 30 }, dryingH: 75 },
  ],
  ['80 0 4 CURVE_NUMBER', { retentionMm: 63.5, dryingH: 96 }],
])('the soil %s keeps its own law', (soil, expected) => {
  const { node } = readStreet({
    SUBCATCHMENTS: 's g a 1 0 100 1 0',
    SUBAREAS: `s ${SUBAREAS} OUTLET`,
    INFILTRATION: `s ${soil}`,
  });
  expect(node('a').catchments[0].surfaces[0].infiltration).toMatchObject(expected);
});

test.each([
  ['OUTLET 50', 40, [undefined, undefined]],
  ['PERVIOUS 25', 40, [0.25, undefined]],
  ['perv', 40, [1, undefined]],
  ['IMPERV 50', 40, [undefined, 0.5]],
  ['PERVIOUS 25', 100, [undefined]],
])('routing to %s, at %d%% paved, gives the run-on shares %j', (routing, paved, shares) => {
  const { node } = readStreet({
    SUBCATCHMENTS: `s g a 1 ${paved} 100 1 0`,
    SUBAREAS: `s ${SUBAREAS} ${routing}`,
  });
  expect(node('a').catchments[0].surfaces.map(({ runOnShare }) => runOnShare)).toEqual(shares);
});

test.each([
  ['no width', '0 1', `s ${SUBAREAS} OUTLET`],
  ['no slope', '100 0', `s ${SUBAREAS} OUTLET`],
  ['no subareas', '100 1', ''],
])('a subcatchment with %s gives no runoff', (_, sizes, subareas) => {
  const { node, warnings } = readStreet({
    SUBCATCHMENTS: `s g a 1 50 ${sizes} 0`,
    SUBAREAS: subareas,
  });
  expect(node('a').catchments[0].surfaces).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('gives no runoff')]);
});

test('a chain of 20,000 subcatchments is followed once', () => {
  const lines = Array.from(
    { length: 20_000 },
    (_, i) => `s${i} g ${i ? `s${i - 1}` : 'a'} 0 0 1 1`,
  );
  expect(readStreet({ SUBCATCHMENTS: lines.join('\n') }).node('a').catchments).toHaveLength(20_000);
});

test('junctions, dividers and basins start at their initial depth', () => {
  const { node } = readStreet({
    JUNCTIONS: 'j 5 2 0.5',
    DIVIDERS: 'd 5 ab CUTOFF 0.1 2 1',
    STORAGE: 's 5 2 1.5 FUNCTIONAL 0 0 10',
  });
  expect(['j', 'd', 's', 'a'].map((id) => node(id).initialLevelM)).toEqual([
    5.5,
    6,
    6.5,
    undefined,
  ]);
});

test('ids may be quoted, and ids, keywords and sections may be in any case', () => {
  const text = `[options]\r\nflow_units\tcms ; metric\r\n[Junction];;x\r\n"Main St 1" 10 2\r
    [OUTFALLS]\nOut 8 free\n[conduits]\n"Pipe 1" "MAIN ST 1" OUT 100 .013 0 0
    [xsections]\n"pipe 1" circular 5e-1 0 0 0\n[raingages]\nGauge INTENSITY 0:05 1 TIMESERIES t
    [subcatchments]\ns GAUGE "main st 1" 1 100 100 1 0`;
  const { link, node } = readInp(fileWith('m.inp', text));
  expect(link('Pipe 1')).toMatchObject({ from: 'Main St 1', to: 'Out', lengthM: 100 });
  expect(node('Main St 1').catchments[0].rainZone).toBe('Gauge');
});

test('ids that differ in the case of an accented letter are two nodes', () => {
  const { node } = readStreet({ JUNCTIONS: 'é 1 2\nÉ 3 2', COORDINATES: 'é 5 0\nÉ 7 0' });
  expect([node('é').x, node('É').x]).toEqual([5, 7]);
});

test.each([
  [{ OPTIONS: 'FLOW_UNITS M3S' }, "3: [OPTIONS] 'FLOW_UNITS': the unit 'M3S' is unknown"],
  [{ OPTIONS: 'LINK_OFFSETS ELEV' }, "3: [OPTIONS] 'LINK_OFFSETS': the value 'ELEV' is unknown"],
  [{ JUNCTIONS: 'c ten 2' }, "6: [JUNCTIONS] 'c': the elevation 'ten' is not a number"],
  [{ JUNCTIONS: 'A 1 2' }, "6: [JUNCTIONS] 'A': another node has this id"],
  [{ OUTFALLS: 'sea 1 FIXD 2' }, "8: [OUTFALLS] 'sea': the type 'FIXD' is unknown"],
  [{ CONDUITS: 'x a ghost 1 0.01 0 0' }, "11: [CONDUITS] 'x': there is no node 'ghost'"],
  [{ CONDUITS: 'x a b 1 0.01 0 0' }, "11: [CONDUITS] 'x': has no line in [XSECTIONS]"],
  [{ XSECTIONS: 'ab ROUND 1 0 0 0' }, "14: [XSECTIONS] 'ab': the shape 'ROUND' is unknown"],
  [{ XSECTIONS: 'ab ARCH 103 0 0 0' }, "14: [XSECTIONS] 'ab': the size code 103 is unknown"],
  [{ XSECTIONS: 'ab FILLED_CIRCULAR 1 1 0 0' }, "14: [XSECTIONS] 'ab': the sediment fills"],
  [{ XSECTIONS: 'ab TRAPEZOIDAL 1 0 0 0' }, "14: [XSECTIONS] 'ab': the trapezoid has no width"],
  [{ PUMPS: 'p a b lift' }, "19: [PUMPS] 'p': there is no curve 'lift'"],
  [{ SUBCATCHMENTS: 's g z 1 1 1 1' }, "19: [SUBCATCHMENTS] 's': its outlet 'z' is neither"],
])('the fault in %j names its file and line', (added, fault) => {
  expect(() => readStreet(added)).toThrow(`m.inp:${fault}`);
});

test('all faults come at once', () => {
  expect(() => readStreet({ JUNCTIONS: 'c x', PUMPS: 'p a z' })).toThrow('2 faults');
});

testWith('data').each(['bellinge', 'eindhoven', 'korte-woerden', 'niagara-falls'])(
  'builds %s with the counts that SWMM was given',
  async (name) => {
    const path = referenceData(`simulated/${name}/network.inp`);
    const { nodes, links, subcatchments } = readJsonFile(
      referenceData(`simulated/${name}/summary.json`),
    );
    const { summary } = await build(path, folderWith());
    expect(summary).toMatchObject({
      nodes: nodes.total,
      manholes: nodes.junctions + nodes.storage,
      outfalls: nodes.outfalls,
      links: links.total,
    });
    const { pump = 0, weir = 0, orifice = 0, regulator = 0 } = summary.structures;
    expect(links).toMatchObject({
      pumps: pump,
      weirs: weir,
      orifices: orifice,
      outlets: regulator,
    });
    const catchments = readInp(path).network.nodes.flatMap((node) => node.catchments ?? []);
    expect(catchments).toHaveLength(subcatchments);
  },
  120_000,
);
