import { expect, test } from 'vitest';
import { fileWith, readRows } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { nodesOf, recordOf } from '../../support/records.js';

const LONG = 'a_node_whose_id_overruns_its_column';
const NODES = nodesOf(['a', 'b', LONG, 'tank', 'out', 'absent']);
const RULE = '-'.repeat(60);
const title = (text) => ['', '*'.repeat(text.length), text, '*'.repeat(text.length), ''];

function report({ units = '10^6 ltr Meters', ponding = 'YES', hasFloods = true } = {}) {
  const floods = [
    ...[RULE, 'Hours Rate Occurrence Volume', `Node Flooded CMS days hr:min ${units}`, RULE],
    'a      0.01   0.002   0  00:23   0.001   0.200',
    'b      0.01   0.001   0  00:23   0.000   0.000',
    `${LONG} 0.50   0.090   1  10:05   0.009   0.500`,
  ];
  return [
    `Ponding Allowed ........ ${ponding}`,
    ...title('Node Depth Summary'),
    ...[RULE, 'Node Type Meters Meters Meters days hr:min', RULE],
    ...[
      'a JUNCTION',
      'b DIVIDER',
      `${LONG} JUNCTION`,
      'tank STORAGE',
      'out OUTFALL',
      'z JUNCTION',
    ].map((node) => `${node}  0.10  0.50  -1.20  0  00:20`),
    ...title('Node Flooding Summary'),
    ...(hasFloods ? floods : ['No nodes were flooded.']),
    ...title('Outfall Loading Summary'),
  ].join('\r\n  ');
}

const read = (text, threshold = {}) => recordOf(fileWith('m.rpt', text), NODES, threshold);

test('by default a flood is over 1 m3; other nodes are dry, and outfalls unknown', async () => {
  expect(await read(report())).toEqual({
    flooded: [0, 0, 1, 0, -1, -1],
    minutes: NODES.ids.map(() => NaN),
    unknownIds: ['z'],
    warnings: [],
  });
});

// In US units, 0.001 and 0.009 million gallons are 3.8 and 34.1 m3; 0.2 and 0.5 ft are 6 and 15 cm.
test.each([
  ['10^6 ltr Meters', { minVolumeM3: 0 }, [1, 1, 1]],
  ['10^6 ltr Meters', { minVolumeM3: 9 }, [0, 0, 0]],
  ['10^6 ltr Meters', { minDepthM: 0.1 }, [1, 0, 1]],
  ['10^6 ltr Meters', { minDepthM: 0.1, minVolumeM3: 2 }, [0, 0, 1]],
  ['10^6 gal Feet', {}, [1, 0, 1]],
  ['10^6 gal Feet', { minVolumeM3: 34 }, [0, 0, 1]],
  ['10^6 gal Feet', { minDepthM: 0.1 }, [0, 0, 1]],
  ['10^6 ltr 1000 m³', {}, [0, 0, 1]],
  ['Mgal acre-in', {}, [1, 0, 1]],
  ['Mltrs ha-mm', {}, [0, 0, 1]],
])('a table in %s under the threshold %j', async (units, threshold, flooded) => {
  expect((await read(report({ units }), threshold)).flooded.slice(0, 3)).toEqual(flooded);
});

test('"No nodes were flooded" makes every node dry', async () => {
  expect((await read(report({ hasFloods: false }))).flooded).toEqual([0, 0, 0, 0, -1, -1]);
});

test('a depth limit needs ponded depths', async () => {
  const depth = { minDepthM: 0.1 };
  await expect(read(report({ ponding: 'NO' }), depth)).rejects.toThrow('did not allow ponding');
  const volumes = report({ units: '10^6 ltr 1000 m3' });
  await expect(read(volumes, depth)).rejects.toThrow('ponded volumes, not depths');
  expect(await read(volumes, { ...depth, minVolumeM3: 0.5 })).toMatchObject({
    flooded: [1, 0, 1, 0, -1, -1],
    warnings: [expect.stringContaining('--min-volume alone decides')],
  });
  const { warnings } = await read(report().replace('0.500', '0.000'), depth);
  expect(warnings).toEqual([expect.stringContaining('1 node overflowed without ponding')]);
});

test.each([
  [`\n  ERROR 209: undefined object q\n${report()}`, "m.rpt:2: the run failed with 'ERROR 209"],
  [report().split('b      0.01')[0], 'cut short in the Node Flooding Summary'],
  [report().replace('0.009', 'nan'), 'm.rpt:27: expected a node and six figures'],
  [report({ units: 'buckets Feet' }), 'm.rpt:23: expected flood volumes in'],
  ['Some other report', 'has no Node Flooding Summary'],
])('a failed or damaged report is refused (%#)', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

testWith('data')("SWMM's own report gives Korte Woerden's labels", async () => {
  const rows = readRows(
    referenceData('simulated/korte-woerden/calibration/floodrecords/floodrecords_C13.csv'),
  );
  const path = referenceData('simulated/swmm-output/korte-woerden_C13.rpt');
  expect(await recordOf(path, nodesOf(rows.map((row) => row.node_id)))).toMatchObject({
    flooded: rows.map((row) => Number(row.flood_bool)),
    unknownIds: [],
    warnings: [],
  });
});
