// Where the pixels of a GeoTIFF lie.
import { inputError } from '../../base/errors.js';
import { regularGrid } from '../radar/grid.js';
import type { Grid } from '../series/types.js';
import type { TiffTags } from './tags.js';

const KEYS = {
  model: 1024,
  raster: 1025,
  geographicCode: 2048,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  inverseFlattening: 2059,
  projectedCode: 3072,
  method: 3075,
  linearUnit: 3076,
};
const [GEOGRAPHIC_MODEL, PIXEL_IS_POINT, USER_DEFINED, METRE] = [2, 2, 32767, 9001];
const [MERCATOR, POLAR_STEREOGRAPHIC] = [7, 15];

/** GeoTIFF's methods and parameters as PROJ names them. */
const METHODS: Partial<Record<number, string>> = {
  1: 'tmerc',
  [MERCATOR]: 'merc',
  8: 'lcc',
  10: 'laea',
  11: 'aea',
  12: 'aeqd',
  14: 'stere',
  [POLAR_STEREOGRAPHIC]: 'stere',
  16: 'sterea',
};
const PARAMETERS = {
  lat_1: [3078],
  lat_2: [3079],
  lon_0: [3080, 3084, 3088, 3095],
  lat_0: [3081, 3085, 3089],
  x_0: [3082, 3086, 3090],
  y_0: [3083, 3087, 3091],
  k_0: [3092, 3093],
};

export function gridOfTiff(tags: TiffTags): Grid {
  const keys = readKeys(tags);
  const matrix = tags.numbers('transformation');
  const [column, row, , tieX, tieY] = tags.numbers('tiePoint');
  const [across, down] = tags.numbers('pixelScale');
  const [x, stepX, y, stepY] =
    matrix.length > 0
      ? [matrix[3], matrix[0], matrix[7], matrix[5]]
      : [tieX - column * across, across, tieY + row * down, -down];
  const crs = crsOf(keys);
  if (!crs || Number.isNaN(x + y) || matrix[1] || matrix[4])
    throw inputError(tags.path).badProjection(
      'has no known projection with straight axes; give it one with gdalwarp -t_srs EPSG:n',
    );
  const shift = keys.get(KEYS.raster) === PIXEL_IS_POINT ? 0.5 : 0;
  return regularGrid(
    tags.path,
    crs,
    { edge: x - shift * stepX, step: stepX, count: tags.number('width') ?? 0 },
    { edge: y - shift * stepY, step: stepY, count: tags.number('height') ?? 0 },
    keys.get(KEYS.model) === GEOGRAPHIC_MODEL ? 'degrees' : 'm',
  );
}

/** After a header, four numbers a key: its id, the tag that holds it, a count, and a value or index. */
function readKeys(tags: TiffTags): Map<number, number> {
  const [directory, doubles] = [tags.numbers('geoKeys'), tags.numbers('geoDoubles')];
  const keys = new Map<number, number>();
  for (let at = 4; at + 3 < directory.length; at += 4) {
    const [id, holder, , value] = directory.slice(at, at + 4);
    keys.set(id, holder === 0 ? value : doubles[value]);
  }
  return keys;
}

function crsOf(keys: Map<number, number>): string | undefined {
  const isGeographic = keys.get(KEYS.model) === GEOGRAPHIC_MODEL;
  const code = keys.get(isGeographic ? KEYS.geographicCode : KEYS.projectedCode) ?? USER_DEFINED;
  if (code !== USER_DEFINED) return `EPSG:${code}`;
  if (isGeographic) return 'EPSG:4326';
  const method = keys.get(KEYS.method) ?? 0;
  if (!METHODS[method] || (keys.get(KEYS.linearUnit) ?? METRE) !== METRE) return undefined;

  const terms: Record<string, string | number | undefined> = { proj: METHODS[method] };
  for (const [name, ids] of Object.entries(PARAMETERS))
    terms[name] = ids.map((id) => keys.get(id)).find((value) => value !== undefined);
  // These two keep their latitude of true scale under another name.
  if (method === MERCATOR) [terms.lat_ts, terms.lat_1] = [terms.lat_1, undefined];
  if (method === POLAR_STEREOGRAPHIC && Math.abs(Number(terms.lat_0)) < 90)
    [terms.lat_ts, terms.lat_0] = [terms.lat_0, 90 * Math.sign(Number(terms.lat_0))];
  terms.a = keys.get(KEYS.semiMajorAxis);
  terms.rf = keys.get(KEYS.inverseFlattening) || undefined;
  if (terms.a === undefined) terms.ellps = 'WGS84';
  else if (terms.rf === undefined) terms.b = keys.get(KEYS.semiMinorAxis) ?? terms.a;
  return Object.entries(terms)
    .flatMap(([name, value]) => (value === undefined ? [] : `+${name}=${value}`))
    .join(' ');
}
