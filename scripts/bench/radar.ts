// The rain ensemble, and the whole way from a national feed to a town's map.
import { join } from 'node:path';
import { hasReferenceData, referenceData } from '../lib/reference-data.js';
import { sourceOf } from '../lib/simulated.js';
import { CLI, measureCommand, runNode } from './measure.js';

/** A projection that puts the middle of a network of the reference data at a longitude and latitude. */
function placing(longitude: number, latitude: number): string {
  return `+proj=tmerc +lon_0=${longitude} +lat_0=${latitude} +x_0=8500 +y_0=8500 +ellps=WGS84`;
}

/** It rains at each of these places. */
const TOWNS = [
  { feed: 'knmi', t0: '201008260500', crs: placing(5.44, 51.8) },
  { feed: 'dwd-ry', t0: 'latest', crs: placing(9, 50) },
  { feed: 'dwd-yw', t0: 'latest', crs: placing(9, 50) },
];

export function benchRadar(scratch: string): void {
  console.log('Radar, 20 members for an hour, whole process');
  if (!hasReferenceData()) return console.log('  Skipped: it needs the reference data.');
  const sequence = referenceData('radar/sequences/mch_20150515.nc');
  const rain = [
    'rain',
    '--radar',
    sequence,
    '--t0',
    '201505151700',
    '--out',
    join(scratch, 'rain.nc'),
  ];
  measureCommand('rain, 256 × 256 cells', rain, 7);
  measureCommand('the same on one thread', [...rain, '--threads', '1'], 7);

  const root = join(scratch, 'town');
  runNode([CLI, 'build', sourceOf('bellinge', 'radar-floods'), '--out', root]);
  for (const { feed, t0, crs } of TOWNS) {
    const radar = ['--radar', referenceData(`radar/feeds/${feed}`), '--t0', t0];
    measureCommand(
      `from the feed ${feed} to the map of Bellinge`,
      ['nowcast', root, ...radar, '--crs', crs, '--report'],
      7,
    );
  }
}
