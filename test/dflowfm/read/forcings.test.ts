import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { flowFmFiles } from '../../../src/dflowfm/write/model.js';
import { forcingAt } from '../../../src/hydraulics/forcing.js';
import { dischargeM3PerS } from '../../../src/hydraulics/structure.js';
import { prepareNetwork } from '../../../src/model/prepare-network.js';
import { linkHydraulics } from '../../../src/network/link-hydraulics.js';
import { edit, fileWith } from '../../support/files.js';
import { block, readModel, streetModel } from './street-model.js';

const at = (hour) => Date.UTC(2024, 2, 1) + hour * 3_600_000;
const near = (values) => values.map((value) => expect.closeTo(value, 6));
const valuesAt = (forcing, hours) => hours.map((hour) => forcingAt(forcing, at(hour)));
const bc = (keys) => block('Forcing', `name=out, ${keys}`);
const series = (keys, unit = 'hours since 2024-03-01 00:00:00') =>
  bc(
    `function=timeseries, ${keys}, quantity=time, unit=${unit}, quantity=waterlevelbnd, unit=m, 0 1, 1 2, 4 0`,
  );
const components = (kind, rows) =>
  bc(
    `function=${kind}, quantity=component, unit=minutes, quantity=waterlevelbnd amplitude, quantity=waterlevelbnd phase, ${rows}`,
  );
const withBoundary = (text, mduKeys) => readModel(streetModel({ 'boundaries.bc': text }, mduKeys));
const outletOf = async (text, mduKeys) => (await withBoundary(text, mduKeys)).node('out').outlet;

describe('outfalls', () => {
  test.each([
    ['timeInterpolation=linear', [1.5, 1, 0], 1.125],
    ['timeInterpolation=block-From', [1, 2, 0], 1.75],
    ['timeInterpolation=block-To', [2, 0, 0], 0.5],
    ['factor=2, offset=-1', [2, 1, -1], 1.25],
    ['periodic=true', [1.5, 1, 2], 1.125],
  ])('a series with %s', async (keys, levelsM, meanM) => {
    const { levels, waterLevelM } = await outletOf(series(keys));
    expect(valuesAt(levels, [0.5, 2.5, 5])).toEqual(near(levelsM));
    expect(waterLevelM).toBe(meanM);
  });

  test.each([
    ['', 0],
    [' +01:00', -1],
    ['-03:00', 3],
    [' +00:00', 0],
  ])("a date with the zone %j does not go by the model's", async (zone, hour) => {
    const { levels } = await outletOf(
      series('', `hours since 2024-03-01 00:00:00${zone}`),
      'tZone=2',
    );
    expect(levels.series.timesMs[0]).toBe(at(hour));
  });

  test.each([
    [series('', 'weeks since then'), 'is no time'],
    [series('').replace('4 0', '0.5 0'), 'the time 0.5 comes before'],
    [series('').replace('4 0', '4 x'), 'no number for waterlevelbnd'],
  ])('a broken series is a fault', async (text, message) => {
    await expect(outletOf(text)).rejects.toThrow(message);
  });

  test('harmonic phases count from the reference date in UTC', async () => {
    const outlet = await outletOf(components('harmonic', '0 0.4 0, 420 1 90'), 'tZone=1');
    expect(outlet.waterLevelM).toBe(0.4);
    expect(valuesAt(outlet.levels, [0, 1.75, 5.25])).toEqual(near([0.4, 1.4, -0.6]));
  });

  test('an astronomic tide swings about A0 in UTC, with its corrections', async () => {
    const text =
      components('astronomic', 'A0 1.5 0, S2 0.25 30, XY9 0.1 0') +
      components('astronomic-correction', 'S2 2 60');
    const { node, warnings } = await withBoundary(text, 'tZone=1');
    expect(node('out').outlet.waterLevelM).toBe(1.5);
    expect(valuesAt(node('out').outlet.levels, [3, 9])).toEqual(near([2, 1]));
    expect(warnings).toMatchObject([{ code: 'unknownConstituents', ids: ['XY9'] }]);
  });

  test("a .tim file counts from the reference date in the model's zone", async () => {
    const folder = streetModel({ 'sea.tim': '0 1\n60 2\n' }, 'tZone=2');
    edit(join(folder, 'dflowfm/m.ext'), (text) => text.replace('boundaries.bc', 'sea.tim'));
    const { levels } = (await readModel(folder)).node('out').outlet;
    expect(levels.series.timesMs).toEqual([at(-2), at(-1)]);
  });

  test('a Q-h table starts at its level for no flow', async () => {
    const text = bc(
      'function=qhtable, quantity=qhbnd discharge, quantity=qhbnd waterlevel, 0 0.3, 9 2',
    );
    expect(await outletOf(text)).toEqual({
      waterLevelM: 0.3,
      rating: { flowsM3PerS: [0, 9], levelsM: [0.3, 2] },
    });
  });

  test.each([
    ['sea.tim', '0 1\n120 3\n'],
    ['sea.cmp', '0 2 0\n240 1 180\n'],
    ['sea.bc', series('').replace('1 2\n4 0', '2 3')],
  ])("--outfall-level follows %s by the model's clock", async (name, text) => {
    const outfallLevels = { out: fileWith(name, text) };
    const { nodes } = await prepareNetwork(streetModel(), { outfallLevels }, () => {});
    const { outlet } = nodes.find(({ id }) => id === 'out');
    expect(valuesAt(outlet.levels, [0, 1, 2])).toEqual(near([1, 2, 3]));
    expect(outlet.waterLevelM).toBe(2);
  });
});

test('the initial level wets the nodes below it, unless a field overrules it', async () => {
  const { network, node } = await readModel(streetModel());
  const levelM = node('a').chambers[0].levelsM[0];
  const wetIn = ({ nodes }) =>
    nodes.filter((own) => own.initialLevelM === levelM).map(({ id }) => id);
  expect(wetIn(network)).toEqual([]);
  expect(wetIn((await readModel(streetModel({}, `waterLevIni=${levelM}`))).network)).toEqual([
    'b',
    '007',
  ]);
  const files = { 'fields.ini': block('Initial', 'quantity=waterdepth') };
  const overruled = await readModel(
    streetModel(files, `waterLevIni=${levelM}, iniFieldFile=fields.ini`),
  );
  expect(wetIn(overruled.network)).toEqual([]);
  expect(overruled.warnings).toMatchObject([{ code: 'notModelled' }]);
});

describe('inflows', () => {
  test('a lateral follows its series, and one that nothing feeds is named', async () => {
    const folder = streetModel({ 'q.tim': '0 0\n60 0.2\n' });
    const laterals = ['id=q, nodeId=a, discharge=q.tim', 'id=far, nodeId=a, discharge=realtime'];
    edit(
      join(folder, 'dflowfm/m.ext'),
      (text) => text + laterals.map((keys) => block('Lateral', keys)).join(''),
    );
    const { node, warnings } = await readModel(folder);
    const inflow = node('a').inflows.find(({ id }) => id === 'q');
    expect([inflow.dischargeM3PerS, ...valuesAt(inflow.discharges, [0.25])]).toEqual(
      near([0.1, 0.05]),
    );
    expect(warnings).toMatchObject([{ code: 'inflowNotSupplied', ids: ['far'] }]);
  });

  // 100 persons use 14.4 m³ a day, half of it from 8 to 9 local time: 2 l/s.
  const percents = Array.from({ length: 24 }, (_, hour) => ({ 8: 50, 18: 25, 19: 25 })[hour] ?? 0);
  test.each([
    [1, 0.001, 0.001],
    [2, 14.4 / 86_400, 0.002],
    [3, 0.00001, 0.00001],
    [4, 0.144 / 86_400, 0.00002],
  ])('dry-weather flow by option %d', async (option, meanM3PerS, morningM3PerS) => {
    const folder = streetModel(
      {
        '../rr/pluvius.dwa': `DWA id 'none' do ${option} wc 36 wd 144 wh ${percents.join(' ')} dwa`,
      },
      'tZone=1',
    );
    edit(join(folder, 'rr/pluvius.3b'), (text) => text.replace('np 0', 'np 100'));
    const { dischargeM3PerS, discharges = { base: dischargeM3PerS } } = (await readModel(folder))
      .node('a')
      .inflows.at(-1);
    expect(dischargeM3PerS).toBeCloseTo(meanM3PerS, 12);
    expect(forcingAt(discharges, at(7.5))).toBeCloseTo(morningM3PerS, 12);
  });

  test('a soil that recovers by 0.1 an hour has 98% back in 39 hours', async () => {
    const folder = streetModel();
    edit(join(folder, 'rr/pluvius.3b'), (text) =>
      text.replace(/ar .*? np/, 'ar 0 0 0 0 0 0 0 0 0 50 0 0 np'),
    );
    const [surface] = (await readModel(folder)).node('a').catchments[0].surfaces;
    expect(surface.infiltration.dryingH).toBeCloseTo(39.12, 2);
  });
});

describe('structures', () => {
  const modelWith = (keys, mduKeys) =>
    streetModel(
      {
        'structures.ini': block('Structure', `id=s, branchId=a-b, chainage=10, ${keys}`),
        's.tim': '0 3\n60 4\n',
      },
      mduKeys,
    );
  const linkWith = async (keys) => (await readModel(modelWith(keys))).link;
  const STAGED =
    'type=pump, numStages=2, capacity=0.1 0.4, controlSide=both, startLevelSuctionSide=3.5 9, stopLevelSuctionSide=3.2 8, startLevelDeliverySide=4 5, stopLevelDeliverySide=4.5 6';
  const VALVE =
    'type=culvert, csDefId=d0.3, leftLevel=3, rightLevel=3, length=0, inletLossCoeff=1, valveOnOff=1, valveOpeningHeight=0.15, relOpening=0 1, lossCoeff=6 0';

  test('a stage that starts above the street adds nothing to the drainage', async () => {
    const link = await linkWith(STAGED);
    expect(link.structures[0].stages).toEqual([
      { capacityM3PerS: 0.1, startLevelM: 3.5, stopLevelM: 3.2, deliveryLevelsM: [4, 4.5] },
      { capacityM3PerS: 0.4, startLevelM: 9, stopLevelM: 8, deliveryLevelsM: [5, 6] },
    ]);
    expect(linkHydraulics(link).capacityM3PerS).toBe(0.1);
  });

  test('a reduction table is a curve by head', async () => {
    const link = await linkWith('type=pump, capacity=2, head=0 3, reductionFactor=0.5 0');
    expect(link.structures[0].curve).toEqual({ by: 'head', xsM: [0, 3], shares: [0.5, 0] });
    expect(linkHydraulics(link).capacityM3PerS).toBeCloseTo(2 * 0.45, 9);
  });

  // 3 from the table and 1 at the inlet, less the quarter of that which the full bore still loses.
  test("a half-open valve takes the culvert's losses at its own speed", async () => {
    expect((await linkWith(VALVE)).structures[0].valve).toEqual({
      openingM: 0.15,
      loss: expect.closeTo(3.75, 9),
    });
  });

  test('water passes between the doors of a gate that is down', async () => {
    const link = await linkWith(
      'type=gate, crestLevel=3, crestWidth=2, gateLowerEdgeLevel=3, gateOpeningWidth=0.5',
    );
    expect(dischargeM3PerS(link.structures[0], 1)).toBeCloseTo(0.5 * 1.705, 3);
  });

  test.each([
    ['type=weir, crestLevel=s.tim', 'crestLevelM'],
    ['type=orifice, crestLevel=3, gateLowerEdgeLevel=s.tim', 'gateLevelM'],
    ['type=pump, capacity=s.tim', 'capacityM3PerS'],
  ])('%s becomes a control', async (keys, sets) => {
    const { controls } = await linkWith(keys);
    expect(controls).toMatchObject([{ structureId: 's', when: [], sets }]);
    expect(valuesAt(controls[0].to.forcing, [0.5])).toEqual([3.5]);
  });

  test.each([
    [STAGED, 'Pumps get one stage'],
    [VALVE, 'Valves that are partly open'],
    ['type=pump, capacity=2, head=0, reductionFactor=0.5', 'Pump curves'],
    ['type=weir, crestLevel=s.tim', 'Control rules'],
  ])('the export warns of %s', async (keys, text) => {
    const { network, node } = await readModel(modelWith(keys, 'waterLevIni=3'));
    node('out').outlet = await outletOf(series(''));
    const warnings = [];
    flowFmFiles(network, (message) => warnings.push(message));
    for (const part of [text, 'Outfall levels that vary', 'Initial levels'])
      expect(warnings.join()).toContain(part);
  });
});
