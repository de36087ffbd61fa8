// Oddities that EPA SWMM 5.2.4 runs, each with the meaning that it gives them.
import { describe, expect, test } from 'vitest';
import { interpolate } from '../../../src/base/numbers.js';
import { freshMemory, lawOf, Memory } from '../../../src/engines/hydraulic/devices.js';
import { fileWith } from '../../support/files.js';
import { readInp, readStreet } from './inp-models.js';

const CATCHMENT = {
  RAINGAGES: 'g INTENSITY 0:05 1 TIMESERIES r',
  SUBAREAS: 's 0.013 0.1 1 3 0 OUTLET',
};
const levelsOf = (node) => node.chambers[0].levelsM;

describe('a line', () => {
  test('goes on after a stray carriage return, also in a comment', () => {
    const { link, network } = readStreet(
      { JUNCTIONS: '; old\rc 5 2' },
      {
        CONDUITS: 'ab a b 100 0.013 0 0\r 0 0.25\nlast b out 100 0.013 0 0',
      },
    );
    expect(link('ab').flowLimitM3PerS).toBe(0.25);
    expect(network.nodes).toHaveLength(3);
  });

  test('may end in a carriage return alone', () => {
    const { node } = readInp(fileWith('m.inp', '[OPTIONS]\rFLOW_UNITS CMS\r[JUNCTIONS]\ra 10 2\r'));
    expect(levelsOf(node('a'))).toEqual([10, 12]);
  });

  test('keeps the inch sign in an id', () => {
    const { node } = readStreet({ JUNCTIONS: '12" 1 2\n12 3 2' });
    expect([levelsOf(node('12"'))[0], levelsOf(node('12'))[0]]).toEqual([1, 3]);
  });
});

test.each([
  ['2\u00a0', 2, 0],
  ['2\u3000', 2, 0],
  ['2\u30005', 2, 1],
  ['0x2', 2, 0],
  ['""', 0, 0],
  ['nan', 0, 1],
])('a depth of %j is %d, with %d warnings', (text, depthM, warningCount) => {
  const { node, warnings } = readStreet({ JUNCTIONS: `c 10 ${text}`, COORDINATES: 'c 0 9' });
  expect(levelsOf(node('c'))).toEqual([10, 10 + depthM]);
  expect(warnings).toHaveLength(warningCount);
});

test('every keyword may run on', () => {
  const { node, link } = readStreet(
    {
      LOSSES: 'ab 0 0 0 YESS',
      STORAGE: 'c 0 2 0 TABULAR_CURVE k',
      CURVES: 'k STORAGE 0 7 2 7',
      JUNCTIONS: 'd 1 2 0 0 30',
    },
    { OPTIONS: 'FLOW_UNITS_X CMS,\nALLOW_PONDING yes!\nFLOW_UNITS' },
  );
  expect(link('ab')).toMatchObject({ hasFlapGate: true, lengthM: 100 });
  expect(node('c').chambers[0].areasM2).toEqual([7, 7]);
  expect(node('d').chambers[0].streetAreaM2).toBe(30);
});

test('an impervious share of nan is 100%', () => {
  const { node, warnings } = readStreet({ ...CATCHMENT, SUBCATCHMENTS: 's g a 1 nan 100 1 0' });
  expect(node('a').catchments[0].surfaces).toMatchObject([{ cover: 'closedPaved', areaM2: 1e4 }]);
  expect(warnings).toEqual([expect.stringContaining("'nan' is taken as 100")]);
});

test('a divider of negative depth is as deep as its pipes', () => {
  const { node } = readStreet({ DIVIDERS: 'b 9 last OVERFLOW -2 0 0 0' }, { JUNCTIONS: 'a 10 2' });
  expect(levelsOf(node('b'))).toEqual([9, 9.5]);
});

test('a negative surcharge depth lowers the top of a basin', () => {
  const { node } = readStreet(
    { STORAGE: 'b 9 2 0 FUNCTIONAL 0 0 5 -1 0' },
    { JUNCTIONS: 'a 10 2' },
  );
  expect(node('b').chambers[0]).toMatchObject({ levelsM: [9, 10], areasM2: [5, 5] });
});

test('an outlet may have a negative exponent', () => {
  const [{ headsM, flowsM3PerS }] = readStreet({
    OUTLETS: 'x a b 0 FUNCTIONAL/DEPTH 0.1 -0.5 NO',
  }).link('x').structures;
  expect(flowsM3PerS[0]).toBe(0);
  expect(interpolate(headsM, flowsM3PerS, 4)).toBeCloseTo(0.05, 3);
});

test('a curve without points gives 0', () => {
  const [pump] = readStreet({ PUMPS: 'p a b k', CURVES: 'k PUMP4' }).link('p').structures;
  expect(pump.capacityM3PerS).toBe(0);
});

test('a pump of type 5 at half speed gives half its flow at a quarter of the head', () => {
  const [structure] = readStreet({ PUMPS: 'p a b k', CURVES: 'k PUMP5 0 2 8 0' }).link(
    'p',
  ).structures;
  const memory = Float64Array.from(freshMemory({ structure }, 0));
  const law = lawOf({ structure }, [10, 9]);
  expect(law(memory, 11, 15)).toBeCloseTo(1, 9);
  memory[Memory.Setting] = 0.5;
  expect(law(memory, 11, 12)).toBeCloseTo(0.5, 9);
});

describe('the drawing stops no build', () => {
  test.each(['1.#QO 1.#QO', 'nan nan', '-1e38 -1e38', '5', '1,5 2,5'])('at %s', (place) => {
    const { node, link, warnings } = readStreet(
      { VERTICES: `ab ${place}\nab 50 1` },
      { COORDINATES: `a 0 0\nb 100 0\nout ${place}` },
    );
    expect(node('out')).toMatchObject({ x: 100, y: 0 });
    expect(link('ab').vertices).toEqual([[50, 1]]);
    expect(warnings).toEqual([expect.stringContaining('no usable coordinates for 1 node')]);
  });

  test('that claims degrees over metres', () => {
    const { network, warnings } = readStreet({ MAP: 'UNITS DEGREES' });
    expect(network.crs).toBeUndefined();
    expect(warnings).toEqual([expect.stringContaining('claims degrees')]);
  });
});

describe('the account', () => {
  const PLOTS = {
    ...CATCHMENT,
    SUBCATCHMENTS: 's g a 1 50 100 1 0\nt g b 3 50 100 1 0',
    SUBAREAS: 's 0.013 0.1 1 3 0 OUTLET\nt 0.013 0.1 1 3 0 OUTLET',
  };

  test.each([
    [
      { RDII: 'a unit 10', HYDROGRAPHS: 'unit g\nunit ALL SHORT 0.1 1 2\nunit ALL LONG 0.05 9 2' },
      /RDII \(1 node: 'a'\).* 1\.5 ha of paving, beside 4 ha/,
    ],
    [
      { GROUNDWATER: 't aq b 1 1 1 0 0 0 0', AQUIFERS: 'aq 1' },
      /groundwater \(1 subcatchment, 75% of the runoff area/,
    ],
    [
      { LID_USAGE: 't cell 4 500 0 0 40 0', LID_CONTROLS: 'cell BC' },
      /LID controls \(1 subcatchment, 20% of the runoff area/,
    ],
    [
      { INLET_USAGE: 'ab grate b', INLETS: 'grate GRATE 1 1 P_BAR-50' },
      /street inlets \(1 street: 'ab'\)/,
    ],
    [{ XSECTIONS: 'ab CIRCULAR 1 0 0 0 1 4' }, /inlet control \(1 culvert: 'ab'\)/],
    [{ LOSSES: 'ab 0 0 0 NO 5' }, /seepage \(1 object: 'ab'\)/],
    [
      { STORAGE: 'c 0 2 0 FUNCTIONAL 0 0 5 0 0 100 20 0.2', COORDINATES: 'c 0 9' },
      /seepage \(1 object: 'c'\)/,
    ],
    [{ ADJUSTMENTS: 'CONDUCTIVITY 1 1 0.5 1 1 1 1 1 1 1 1 1' }, /monthly adjustments/],
    [{ FILES: 'USE INFLOWS in.txt\nSAVE HOTSTART i.hsf' }, /inflow files \('in.txt'\)/],
    [{ FILES: 'USE HOTSTART h.hsf' }, /not from its HOTSTART file/],
    [{ OPTIONS: 'FLOW_ROUTING KINWAVE' }, /routed with backwater/],
    [
      { LOSES: 'ab 1 1 0', OPTIONS: 'PONDING YES' },
      /unknown sections and options '\[LOSES\]', 'PONDING'/,
    ],
  ])('tells of %j', (added, warning) => {
    expect(readStreet({ ...PLOTS, ...added }).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('is silent on what the options turn off, and lists what has no bearing on a flood', () => {
    const { warnings, read, notNeeded } = readStreet({
      ...PLOTS,
      OPTIONS: 'IGNORE_RDII YES\nROUTING_STEP 5',
      RDII: 'a unit 10',
      BUILDUP: 'town tss POW 1 1 1 AREA',
      LABELS: '0 0 "Town"',
    });
    expect(warnings).toEqual([]);
    expect(read).toEqual([
      'EPA SWMM model in CMS: 2 junctions, 1 outfall, 2 conduits, 2 subcatchments',
    ]);
    expect(notNeeded).toEqual([
      "the file's own rain",
      'water quality',
      'titles and drawings',
      'settings of the run',
    ]);
  });
});
