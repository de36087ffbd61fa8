// The samples are as a release wrote them. Never change one; a new format version gets a folder of its own.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadModel, NetworkModel, NowcastRunner } from '../../src/index.js';
import { FORMAT_VERSION } from '../../src/model/store/manifest.js';
import { PROJECT } from '../support/cli.js';
import { copyOf } from '../support/files.js';

const SAMPLES = join(PROJECT, 'test', 'samples');

test('there is a sample of the format that is written today', () => {
  expect(readdirSync(SAMPLES)).toContain(`version-${FORMAT_VERSION}`);
});

test.each([
  ['version-1', 'adaptive', [0.87596, 0.06219, 0.0041]],
  ['version-1', 'bottom-up', [0.3937, 0.42425, 0.44039]],
  ['version-2', 'hydraulic', [0.98284, 0.42415, 0.13482]],
])(
  'a %s %s model goes on from its state to the same probabilities',
  async (version, method, means) => {
    const root = copyOf(join(SAMPLES, version, method));
    expect(loadModel(root)).toMatchObject({
      name: 'Sample street',
      crs: 'EPSG:28992',
      method,
      calibratedOn: ['A', 'B', 'C', 'D', 'E'],
    });
    const options = { t0: '202406181525', state: join(root, 'state') };
    const { forecast } = await new NowcastRunner(root, options).run();
    expect(forecast.warnings).toEqual([]);
    ['a', 'b', '007'].forEach((id, i) => expect(forecast.node(id).mean).toBeCloseTo(means[i], 4));
  },
);

test('a version-1 network and subgraph open whole', () => {
  const network = NetworkModel.read(join(SAMPLES, 'version-1', 'adaptive'));
  expect(network.info()).toMatchObject({
    nodes: 4,
    links: 3,
    outfalls: 1,
    totalLengthM: 300,
    runoffAreaM2: 15_000,
  });
  // Three manholes of 2 m³, and 300 m of 0.3 m pipe.
  expect(network.info().storageM3).toBeCloseTo(6 + 300 * Math.PI * 0.15 ** 2);
  const { graph } = network.getSubgraph('upper');
  expect([graph.nodes(), graph.edges()]).toEqual([['a', 'b'], ['a-b']]);
  expect(network.warnings).toEqual([]);
});
