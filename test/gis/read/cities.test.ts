import { join } from 'node:path';
import { expect } from 'vitest';
import { build } from '../../../src/model/build.js';
import { folderWith, readJsonFile } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { loadNetwork } from '../../support/networks.js';

testWith('data').each([
  ['antwerp', 8533, 10_093],
  ['gent', 5855, 6207],
])('%s builds whole, and nothing is made up', async (city, nodes, links) => {
  const [source, root] = [referenceData(`cities/${city}`), folderWith()];
  const zones = join(source, 'gauge-zones.geojson');
  const { summary, warnings } = await build(source, root, { zones });

  const rows = readJsonFile(join(source, 'network', 'nodes.geojson')).features.map(
    (f) => f.properties,
  );
  const outfalls = rows.filter((row) => row.node_type === 'outfall').length;
  expect(summary).toMatchObject({
    nodes,
    links,
    outfalls,
    manholes: nodes - outfalls,
    storageM3: 0,
  });
  expect(summary.runoffAreaM2).toBeCloseTo(
    rows.reduce((sum, row) => sum + row.catchment_area_m2, 0),
    3,
  );
  expect(warnings.join()).toMatch(/links without a size.*manholes without levels/);

  const network = loadNetwork(root);
  expect(network.crs).toBe('EPSG:31370');
  expect(network.nodes.filter((node) => node.chambers)).toEqual([]);
  expect(network.links.filter((link) => link.sections || link.barrel)).toEqual([]);
});
