import type { Progress } from '../base/warnings.js';
import type { GisOptions } from '../gis/read/options.js';

/** The published methods need a calibration. */
export const BUILD_METHODS = ['hydraulic', 'adaptive'] as const;

export const NO_SIZES =
  'The hydraulic method needs the sizes and levels of most links, which this network lacks; use the adaptive method';

export interface BuildOptions extends GisOptions {
  /** A YAML file with any of the options below. Those given here win. */
  config?: string;
  name?: string;
  /** By default `hydraulic`, where the network has sizes and levels. */
  method?: (typeof BUILD_METHODS)[number];
  /** The source's projection, as in `EPSG:28992`. */
  crs?: string;
  /** The code page of text that is not Unicode, as in `shift_jis`. By default it is guessed. */
  encoding?: string;
  /** A file of polygons to clip the network to. */
  region?: string;
  /** A file of polygons, each with the `rg_id` of its rain column. */
  zones?: string;
  /** A file of named polygons, whose names become part of the nodes' places. */
  districts?: string;
  /** The column of the nodes or links that names their place. By default a street, address or name. */
  placeColumn?: string;
  /** A CSV table of intensity, duration and frequency, for the published methods. */
  idf?: string;
  /** Nodes to treat as free outfalls, besides those with a boundary. */
  outfalls?: string[];
  /** Water levels by node, each in metres or as a `.bc`, `.cmp` or `.tim` file. They make their nodes outfalls. */
  outfallLevels?: Record<string, number | string>;
  routingStepMin?: number;
  /** For a source without runoff areas: the paved share of each Voronoi cell, and its reach. */
  pavedShare?: number;
  reachM?: number;
  /** Replace a calibrated model. */
  force?: boolean;
  onProgress?: Progress;
}
