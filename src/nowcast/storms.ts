// Past storms take a nowcast's steps, without a T0 or a state.
import { Faults } from '../base/errors.js';
import type { Progress, Warnings } from '../base/warnings.js';
import { ensembleStatistics } from '../engines/ensemble-statistics.js';
import { runEngine } from '../engines/run.js';
import type { Model, ModelBase } from '../model/model.js';
import type { RainEnsemble } from '../rain/ensemble.js';
import { findMappingFile } from '../rain/place/mapping-files.js';
import { type PlacedRain, placeRain, type PlacingOptions } from '../rain/place/place.js';
import { type RainFormatOptions, readRain } from '../rain/read/read.js';
import type { RainFile } from '../rain/read/storm-files.js';

export type StormOptions = RainFormatOptions &
  Omit<PlacingOptions, 'mapping'> & { onProgress?: Progress };

export interface Storm extends PlacedRain {
  event: string;
  /** The files that it was read from. */
  files: (string | undefined)[];
}

/** An ensemble gives its mean. */
export interface StormResult {
  probability: Float32Array;
  floodMinute: Float32Array;
}

/** Reads storms and finds each node's rain. A mapping file may lie in any of `folders`. */
export async function readStorms(
  model: ModelBase,
  files: RainFile[],
  folders: string[],
  given: StormOptions,
  warnings: Warnings,
): Promise<Storm[]> {
  const mapping = folders.map(findMappingFile).find((path) => path !== undefined);
  const options = { ...given, model, mapping, isUndated: true };
  const faults = new Faults();
  const rains: (RainEnsemble | undefined)[] = [];
  for (const { path } of files)
    rains.push(await readRain([path], options).catch((error) => faults.absorb(error)));
  faults.throwIfAny();

  // Storms with the same columns fall alike.
  const placings = new Map<string, PlacedRain>();
  const storms: Storm[] = [];
  for (const [i, { event, path }] of files.entries()) {
    const rain = rains[i]!;
    warnings.absorb(rain);
    const key = [rain.mapping?.path, ...rain.columns].join('\n');
    if (!placings.has(key)) placings.set(key, await placeRain(rain, model, options, warnings.warn));
    storms.push({ ...placings.get(key)!, event, rain, files: [path, mapping, given.zones] });
  }
  return storms;
}

export async function runStorms(
  model: Model,
  storms: Storm[],
  onProgress?: Progress,
): Promise<StormResult[]> {
  const results: StormResult[] = [];
  for (const storm of storms) {
    onProgress?.('Routing the storms', results.length, storms.length);
    const { mean, floodMinute } = ensembleStatistics((await runEngine(model, storm)).members);
    results.push({ probability: mean, floodMinute });
  }
  return results;
}
