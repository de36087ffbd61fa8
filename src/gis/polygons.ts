import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import Flatbush from 'flatbush';
import type { Polygon } from 'geojson';
import { type InputError, inputError } from '../base/errors.js';
import { highest, lowest } from '../base/numbers.js';
import type { Point } from '../network/types.js';
import type { Layer, LayerFeature } from './layer.js';

/** Finds the polygon of a layer that holds a point. */
export class PolygonIndex {
  private readonly parts: { feature: LayerFeature; polygon: Polygon }[];
  private readonly boxes: Flatbush;

  constructor(private readonly layer: Layer) {
    this.parts = layer.features.flatMap((feature) =>
      (feature.shape?.type === 'polygons' ? feature.shape.polygons : [])
        .filter((rings) => rings.length > 0 && rings.every((ring) => ring.length >= 3))
        .map((rings) => ({
          feature,
          polygon: {
            type: 'Polygon' as const,
            coordinates: rings.map((ring) => [...ring, ring[0]]),
          },
        })),
    );
    if (this.parts.length === 0) throw inputError(layer.path).missingData('holds no polygon');
    this.boxes = new Flatbush(this.parts.length);
    for (const { polygon } of this.parts)
      this.boxes.add(...extentOf(polygon.coordinates[0] as Point[]));
    this.boxes.finish();
  }

  /** On a shared border, the first in the file wins. */
  at(x: number, y: number): LayerFeature | undefined {
    const candidates = this.boxes.search(x, y, x, y).sort((a, b) => a - b);
    const part = candidates.find((i) => booleanPointInPolygon([x, y], this.parts[i].polygon));
    return part === undefined ? undefined : this.parts[part].feature;
  }

  /** The error for polygons that hold none of some nodes. */
  missError(nodes: Point[]): InputError {
    const { minX, minY, maxX, maxY } = this.boxes;
    const span = ([west, south, east, north]: number[]): string =>
      `x ${+west.toPrecision(7)} to ${+east.toPrecision(7)}, y ${+south.toPrecision(7)} to ${+north.toPrecision(7)}`;
    return inputError(this.layer.path).mismatch(
      `no node lies in its polygons, which span ${span([minX, minY, maxX, maxY])}; ` +
        `the network spans ${span(extentOf(nodes))}. If their projections differ, give --crs`,
    );
  }
}

export function extentOf(
  points: Point[],
): [west: number, south: number, east: number, north: number] {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  return [lowest(xs), lowest(ys), highest(xs), highest(ys)];
}
