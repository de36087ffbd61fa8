import type { ColumnGroup, FieldOf } from './vocabulary.js';

export const ROLES = [
  'nodes',
  'outfalls',
  'inlets',
  'links',
  'pumps',
  'weirs',
  'orifices',
  'subcatchments',
] as const;
export type Role = (typeof ROLES)[number];

/** Each unit in SI, by the quantity that it measures. */
export const UNITS = {
  size: { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 },
  level: { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048 },
  length: { m: 1, km: 1000, ft: 0.3048 },
  area: { m2: 1, ha: 1e4, km2: 1e6, ft2: 0.09290304, acre: 4046.8564224 },
  flow: { 'm3/s': 1, 'm3/h': 1 / 3600, 'l/s': 0.001, cfs: 0.028316846592, gpm: 6.30901964e-5 },
  slope: { ratio: 1, percent: 0.01, permille: 0.001 },
};
export type Quantity = keyof typeof UNITS;

/** Undefined where `unit` does not measure that quantity. */
export function inSi(quantity: Quantity, unit = ''): number | undefined {
  return (UNITS[quantity] as Record<string, number | undefined>)[unit];
}

/** How to read GIS layers, where their own names do not tell. */
export interface GisOptions {
  /** The layers of a role, by name. */
  layers?: { [R in Role]?: string | string[] };
  /** The column of a field. */
  columns?: { [G in ColumnGroup]?: { [F in FieldOf<G>]?: string } };
  units?: { [Q in Quantity]?: keyof (typeof UNITS)[Q] };
  /** Values of a status column, where they do not mean what they seem to. */
  statuses?: { keep?: string[]; leaveOut?: string[] };
  /** How far the end of a line may lie from its node. */
  snapM?: number;
}

export interface GisSourceOptions extends GisOptions {
  crs?: string;
  /** Files of polygons that serve another purpose, and may lie among the layers. */
  region?: string;
  zones?: string;
  /** Where the user names outfalls, the reader guesses none. */
  outfalls?: string[];
}

export const DEFAULT_SNAP_M = 0.5;
