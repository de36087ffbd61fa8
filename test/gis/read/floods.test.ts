// One street, written in the ways that cities write it, floods alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { transformer } from '../../../src/gis/crs.js';
import { draincast } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { layerFolder, line, point } from '../../support/layers.js';

const STORM = [10, 40, 70, 70, 40, 10].map(
  (rate, i) => `2024-06-18 15:${String(5 * i).padStart(2, '0')},${rate}`,
);
const floorM = (i) => 10 - 0.15 * i;
const STEPS = [0, 1, 2, 3, 4];

/** Five manholes 50 m apart and an outfall. */
const street = (nodeOf, linkOf) => ({
  manholes: [...STEPS, 5].map((i) =>
    point(50 * i, 0, {
      node_id: `A${i}`,
      node_type: i === 5 ? 'outfall' : 'manhole',
      ...nodeOf(i),
    }),
  ),
  pipes: STEPS.map((i) => line([50 * i, 0, 50 * i + 50, 0], { id: `P${i}`, ...linkOf(i) })),
});
const manhole = (i) => ({ ground_level: 12, invert: floorM(i) });
const pipe = (i) => ({ diameter: 200, us_invert: floorM(i), ds_invert: floorM(i + 1) });

/** The probabilities of A0 to A4. */
function forecast(source) {
  const root = folderWith({ 'rain.csv': ['date,g', ...STORM].join('\n') });
  expect(draincast('build', source, '--out', root, '--method', 'adaptive').status).toBe(0);
  draincast('nowcast', root, '--t0', '202406181500', '--rain', join(root, 'rain.csv'));
  const rows = readFileSync(join(root, 'output', '202406181500_nodes.csv'), 'utf8').split('\n');
  return STEPS.map((i) => Number(rows.find((text) => text.startsWith(`A${i},`)).split(',')[3]));
}

const withOldOverflow = street(manhole, pipe);
withOldOverflow.manholes.push(point(50, 30, { node_id: 'O2', node_type: 'outfall', invert: 9.5 }));
withOldOverflow.pipes.push(
  line([50, 0, 50, 30], { id: 'OLD', diameter: 600, status: 'Abandoned' }),
);

test.each([
  ['every value stated', street(manhole, pipe)],
  ['levels on the manholes only', street(manhole, () => ({ diameter: 200 }))],
  ['sizes as text', street(manhole, (i) => ({ ...pipe(i), diameter: 'DN200' }))],
  ['one pipe of 20', street(manhole, (i) => ({ ...pipe(i), diameter: i === 2 ? 20 : 200 }))],
  ['an abandoned overflow', withOldOverflow],
  [
    "Giswater's columns",
    street(
      (i) => ({ top_elev: 12, elev: floorM(i), ymax: 2 }),
      (i) => ({ elev1: floorM(i), elev2: floorM(i + 1), cat_geom1: 0.2, cat_shape: 'CIRCULAR' }),
    ),
  ],
])('with %s, 200 mm pipes flood the street', (_, layers) => {
  expect(forecast(layerFolder(layers))).toEqual([1, 1, 1, 1, 0.8].map((p) => expect.closeTo(p, 1)));
});

test('in feet on a map in degrees, it floods as it does in metres', () => {
  const inFeet = street(
    (i) => ({ rim_elev: 12 / 0.3048, invert: floorM(i) / 0.3048 }),
    () => ({ diameter: 1, length: 50 / 0.3048 }),
  );
  const toDegrees = transformer('EPSG:31370', 'EPSG:4326');
  for (const { geometry } of inFeet.manholes)
    geometry.coordinates = toDegrees(geometry.coordinates);
  for (const { geometry } of inFeet.pipes)
    geometry.coordinates = geometry.coordinates.map(toDegrees);

  const expected = forecast(layerFolder(street(manhole, () => ({ diameter: 304.8 }))));
  expect(expected[0]).toBeGreaterThan(0.99);
  expect(forecast(layerFolder(inFeet, null))).toEqual(expected.map((p) => expect.closeTo(p, 1)));
});
