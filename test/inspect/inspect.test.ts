import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, inspect } from '../../src/index.js';
import { draincast, EXAMPLE } from '../support/cli.js';
import { filesUnder, fileWith, readJsonFile } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';
import { builtRoot } from '../support/networks.js';

test('every file of the example, and a run folder, has a summary', async () => {
  const kinds = {};
  for (const name of filesUnder(EXAMPLE).filter((own) => !own.endsWith('.evp')))
    kinds[name.split('.').at(-1).toLowerCase()] = (await inspect(join(EXAMPLE, name))).kind;
  expect(kinds).toMatchObject({
    mdu: 'dflowfm-mdu',
    nc: 'dflowfm-mesh',
    xml: 'dimr-config',
    geojson: 'layers',
    csv: 'rain-table',
    '3b': 'runoff-records',
  });
  expect(await inspect(await builtRoot())).toMatchObject({
    kind: 'draincast-model',
    nodes: 4,
    calibrated: false,
  });
  expect(
    draincast('inspect', fileWith('map.csv', 'node_id,rg_id\n43922,1\n43923,1\n')).stdout,
  ).toMatch(/rows +2[^]*rg_id +1 +1 +1/);
  expect(draincast('inspect', fileWith('a.docx', 'x'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a kind of file'),
  });
});

testWith('data')('real files have the counts that their sources give', async () => {
  const of = (name) => inspect(referenceData(name));
  const expected = readJsonFile(referenceData('fews/expected.json'))[
    'meteo/equidistant/WindU_2D.amu'
  ];
  expect(await of('fews/meteo/equidistant/WindU_2D.amu')).toMatchObject({
    steps: expected.times,
    valid: expected.valid,
    firstMaxIndex: expected.first_max_index,
  });
  expect(await of('dflowfm/outputs/rectangle-2d/FlowFM_map.nc')).toMatchObject({
    steps: 23,
    meshes: [{ nodes: 427, edges: 786, faces: 360 }],
  });
  expect(await of('hybridurb-run/model/GraphModel.gpickle')).toMatchObject({ nodes: 8533 });
  expect(await of('cities/antwerp/network/nodes.geojson')).toMatchObject({
    layers: [{ features: 8533, shapes: ['points'] }],
  });
  expect(await of('dflowfm/files/cord/DBC_geometry.xyz')).toMatchObject({ rows: 39 });
});

testWith('data')('no real model file of a kind that we read is refused', async () => {
  const kinds =
    /\.(mdu|ini|ext|bc|tim|cmp|xyn|pliz?|pol|nc|bui|inp|rpt|fnm|3b|alg|xyz)$|dimr_config\.xml$/i;
  const names = ['dflowfm/models', 'dflowfm/outputs', 'simulated'].flatMap((folder) =>
    filesUnder(referenceData(folder))
      .filter((name) => kinds.test(name) && !/_sim\.inp$/i.test(name))
      .map((name) => `${folder}/${name}`),
  );
  const refused = [];
  for (const name of names)
    await inspect(referenceData(name)).catch((error) =>
      refused.push(error instanceof InputError ? error.message : error.stack),
    );
  expect(names.length).toBeGreaterThan(100);
  expect(refused).toEqual([]);
});
