import { InputError, type Progress } from '../base/errors.js';
import type { GisOptions } from '../gis/read/options.js';

export interface BuildOptions extends GisOptions {
  /** A YAML file with any of the options below. Those given here win. */
  config?: string;
  name?: string;
  /** The source's projection, as in `EPSG:28992`. */
  crs?: string;
  /** A file of polygons to clip the network to. */
  region?: string;
  /** A file of polygons, each with the `rg_id` of its rain column. */
  zones?: string;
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

/** The options with those of their config file, checked. */
export async function withConfig(given: BuildOptions): Promise<BuildOptions> {
  if (given.config === undefined) return checked(given);
  const { readBuildConfig } = await import('./build-config.js');
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  return checked({ ...readBuildConfig(given.config), ...Object.fromEntries(set) });
}

function checked(options: BuildOptions): BuildOptions {
  const ranges = {
    routingStepMin: [1, 15],
    pavedShare: [0.01, 1],
    reachM: [1, 5000],
    snapM: [0.001, 100],
  };
  const faults = Object.entries(ranges).flatMap(([key, [least, most]]) => {
    const value = options[key as keyof typeof ranges];
    if (value === undefined || (value >= least && value <= most)) return [];
    return `${options.config ?? 'build'}: ${key} is ${value}, and must be from ${least} to ${most}`;
  });
  if (faults.length > 0) throw new InputError(faults);
  return options;
}
