import { findName } from '../base/lists.js';
import type { Point } from '../network/types.js';

/** Points, lines, or polygons as lists of rings. A simple geometry is a multi-geometry of one. */
export type Shape =
  | { type: 'points'; points: Point[] }
  | { type: 'lines'; lines: Point[][] }
  | { type: 'polygons'; polygons: Point[][][] };

export interface LayerFeature {
  /** GeoJSON's own id, which stands outside the properties. */
  id?: string;
  shape?: Shape;
  properties: Record<string, unknown>;
}

export interface Layer {
  /** For messages. */
  path: string;
  crs?: string;
  /** The names of its coordinates say so, as in `X (ft)`. */
  isInFeet?: boolean;
  features: LayerFeature[];
}

export function pointsOf(shape: Shape | undefined): Point[] {
  if (!shape) return [];
  if (shape.type === 'points') return shape.points;
  return shape.type === 'lines' ? shape.lines.flat() : shape.polygons.flat(2);
}

export function mapShape(shape: Shape, move: (point: Point) => Point): Shape {
  if (shape.type === 'points') return { ...shape, points: shape.points.map(move) };
  if (shape.type === 'lines') return { ...shape, lines: shape.lines.map((line) => line.map(move)) };
  return { ...shape, polygons: shape.polygons.map((rings) => rings.map((ring) => ring.map(move))) };
}

/** A property by its name in any letter case, as text; undefined where it is empty. */
export function textProperty({ properties }: LayerFeature, name: string): string | undefined {
  const key = findName(Object.keys(properties), name);
  const value = key === undefined ? undefined : properties[key];
  return typeof value === 'string' || typeof value === 'number'
    ? String(value).trim() || undefined
    : undefined;
}

export function columnNames({ features }: Layer): string[] {
  const names = new Set<string>();
  for (const { properties } of features) for (const name in properties) names.add(name);
  return [...names];
}
