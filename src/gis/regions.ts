import { inputError } from '../base/errors.js';
import type { NetworkData, Point } from '../network/types.js';
import { type Layer, type LayerFeature, textProperty } from './layer.js';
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
  places: { x: Float64Array; y: Float64Array },
): Promise<string[]> {
  const layer = await readLayer(path, crs);
  const zones = layer.features.map((feature) => textProperty(feature, 'rg_id'));
  const unnamed = layer.features.findIndex(({ shape }, i) => shape && zones[i] === undefined);
  if (unnamed >= 0)
    throw inputError(path).missingData(
      `feature ${unnamed + 1} has no rg_id, the name of its rain column`,
    );

  return labelsAt(layer, zones, places);
}

function labelsAt(
  layer: Layer,
  labels: (string | undefined)[],
  { x, y }: { x: Float64Array; y: Float64Array },
): string[] {
  const index = new PolygonIndex(layer);
  const labelOf = new Map(layer.features.map((feature, i) => [feature, labels[i]]));
  const points = Array.from(x, (_, i): Point => [x[i], y[i]]);
  const found = points.map((point) => {
    const feature = Number.isFinite(point[0] + point[1]) ? index.at(...point) : undefined;
    return feature ? labelOf.get(feature)! : '';
  });
  if (found.every((label) => label === '')) throw index.missError(points);
  return found;
}

export async function zoneNamesIn(path: string): Promise<string[]> {
  const { features } = await readLayer(path, undefined);
  return features.flatMap((feature) => textProperty(feature, 'rg_id') ?? []);
}

const NAME_COLUMNS = [
  'name',
  'naam',
  'nom',
  'district',
  'wijknaam',
  'wijk',
  'buurtnaam',
  'label',
  'id',
];

/** By the usual columns for a name, or else its first text, or else its number. */
export function nameOf(feature: LayerFeature, position: number): string {
  const texts = Object.keys(feature.properties).filter(
    (key) => typeof feature.properties[key] === 'string',
  );
  const names = [...NAME_COLUMNS, ...texts].map((column) => textProperty(feature, column));
  return names.find((name) => name !== undefined) ?? feature.id ?? String(position + 1);
}

/** For each place, the name of the polygon that holds it; empty outside all of them. */
export async function districtsAt(
  path: string,
  crs: string | undefined,
  places: { x: Float64Array; y: Float64Array },
): Promise<string[]> {
  const layer = await readLayer(path, crs);
  return labelsAt(layer, layer.features.map(nameOf), places);
}
