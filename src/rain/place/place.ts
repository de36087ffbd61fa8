import type { Warn } from '../../base/warnings.js';
import type { RainEnsemble } from '../ensemble.js';
import { assignRain, type RainPoints } from './assignment.js';
import { readRainMapping } from './mapping-csv.js';
import type { RainWeights } from './weights.js';

export interface PlacingOptions {
  /** A file of polygons, each with the `rg_id` of its rain column. */
  zones?: string;
  /** A CSV file of `node_id,rg_id` rows. */
  mapping?: string;
  /** Pass over mapping rows for nodes that the model lacks, instead of refusing them. */
  ignoreUnknownNodes?: boolean;
}

/** Rain, and which of its columns fall on each point. */
export interface PlacedRain {
  rain: RainEnsemble;
  weights: RainWeights;
}

/** Where rain says itself where it falls, that goes before the options. */
export async function placeRain(
  rain: RainEnsemble,
  points: RainPoints,
  options: PlacingOptions,
  warn: Warn,
): Promise<PlacedRain> {
  const { zones, mapping: path } = options;
  if (rain.mapping && zones !== undefined)
    warn(`${zones}: is not used, since the rain says itself where it falls`, {
      code: 'unusedFile',
    });
  const sources = rain.mapping
    ? { mapping: rain.mapping }
    : { ...options, mapping: path === undefined ? undefined : readRainMapping(path) };
  return { rain, weights: await assignRain(points, rain.columns, sources, warn) };
}
