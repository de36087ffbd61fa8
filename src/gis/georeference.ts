import { inputError } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import type { NetworkData, Point } from '../network/types.js';
import {
  isGeographic,
  isKnownCrs,
  looksLikeDegrees,
  normalizeCrs,
  refuseDegreesAsMetres,
  transformer,
  utmZoneAt,
} from './crs.js';

/** Settles a network's projection, and moves one that is in degrees to metres. */
export function georeference<Network extends NetworkData>(
  network: Network,
  source: string,
  givenCrs: string | undefined,
  warn: Warn,
): Network {
  const given = givenCrs === undefined ? undefined : normalizeCrs(givenCrs);
  const own = network.crs !== undefined && isKnownCrs(network.crs) ? network.crs : undefined;
  if (given && own && given !== own)
    warn(`${source} says that it is in ${own}; ${given} is used instead, as asked`, {
      code: 'projectionOverruled',
      place: source,
    });
  const crs = given ?? own;
  if (crs === undefined) {
    const cause = network.crs ? `is in ${network.crs}, which is unknown` : 'names no projection';
    warn(
      `${source} ${cause}, so GeoJSON will be in its own coordinates; give --crs to put it on the map`,
      { code: 'noProjection' },
    );
    return { ...network, crs };
  }
  const points = network.nodes.map(({ x, y }): Point => [x, y]);
  refuseDegreesAsMetres(source, crs, points);
  if (!isGeographic(crs)) return { ...network, crs };

  if (!looksLikeDegrees(points)) {
    throw inputError(source).badProjection(
      `${crs} is in degrees, but the coordinates are not; give the true projection with --crs`,
    );
  }
  const utm = utmZoneAt(points[0]);
  const toUtm = transformer(crs, utm);
  warn(`${source} is in degrees, and was projected to ${utm}`, { code: 'reprojected', crs: utm });
  return {
    ...network,
    crs: utm,
    nodes: network.nodes.map((node, i) => {
      const [x, y] = toUtm(points[i]);
      return { ...node, x, y };
    }),
    links: network.links.map((link) => ({ ...link, vertices: link.vertices?.map(toUtm) })),
  };
}
