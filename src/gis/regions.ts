import { inputError } from '../base/errors.js';
import type { NetworkData, Point } from '../network/types.js';
import { textProperty } from './layer.js';
import { PolygonIndex } from './polygons.js';
import { readLayer } from './read-layer.js';

/** The ids of the nodes inside the polygons of a file. */
export async function nodesInRegion(
  path: string,
  { crs, nodes }: NetworkData,
): Promise<Set<string>> {
  const index = new PolygonIndex(await readLayer(path, crs));
  const inside = nodes.filter(({ x, y }) => index.at(x, y));
  if (inside.length === 0) throw index.missError(nodes.map(({ x, y }) => [x, y]));
  return new Set(inside.map(({ id }) => id));
}

/** For each place, the `rg_id` of the polygon that holds it; empty outside all of them. */
export async function zonesAt(
  path: string,
  crs: string | undefined,
  { x, y }: { x: Float64Array; y: Float64Array },
): Promise<string[]> {
  const layer = await readLayer(path, crs);
  const index = new PolygonIndex(layer);
  const zoneOf = new Map(
    layer.features.map((feature) => [feature, textProperty(feature, 'rg_id')]),
  );
  const unnamed = layer.features.findIndex(
    (feature) => feature.shape && zoneOf.get(feature) === undefined,
  );
  if (unnamed >= 0)
    throw inputError(path).missingData(
      `feature ${unnamed + 1} has no rg_id, the name of its rain column`,
    );

  const points = Array.from(x, (_, i): Point => [x[i], y[i]]);
  const zones = points.map((point) => {
    const feature = Number.isFinite(point[0] + point[1]) ? index.at(...point) : undefined;
    return feature ? zoneOf.get(feature)! : '';
  });
  if (zones.every((zone) => zone === '')) throw index.missError(points);
  return zones;
}

export async function zoneNamesIn(path: string): Promise<string[]> {
  const { features } = await readLayer(path, undefined);
  return features.flatMap((feature) => textProperty(feature, 'rg_id') ?? []);
}
