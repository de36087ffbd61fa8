// Past storms take a nowcast's steps, without a T0 or a state.
import { basename, dirname, join } from 'node:path';
import { counted, Faults, inputError, someOf } from '../base/errors.js';
import { type Floats, highest } from '../base/numbers.js';
import { isFolder, namesIn } from '../base/paths.js';
import type { Progress, Warn, Warnings } from '../base/warnings.js';
import type { HydraulicOptions, LevelTable, RunOptions, WaterForecast } from '../engines/engine.js';
import { ensembleStatistics } from '../engines/ensemble-statistics.js';
import type { Method, NodeDetails } from '../engines/methods.js';
import { runEngine } from '../engines/run.js';
import { parseTimeZone } from '../formats/text/time-zones.js';
import type { Model, ModelBase } from '../model/model.js';
import type { RainEnsemble } from '../rain/ensemble.js';
import { findMappingFile } from '../rain/place/mapping-files.js';
import { type PlacedRain, placeRain, type PlacingOptions } from '../rain/place/place.js';
import { type RainFormatOptions, readRain } from '../rain/read/read.js';
import type { RainFile } from '../rain/read/storm-files.js';
import { levelFilesNamed } from './level-files.js';
import { levelsIn } from './levels.js';

export type StormOptions = RainFormatOptions &
  Omit<PlacingOptions, 'mapping'> &
  HydraulicOptions & {
    /** By default the model's own. */
    method?: Method;
    /** A folder with a `levels_<E>.csv` for each storm. By default, `levels/` beside the rain. */
    levels?: string;
    onProgress?: Progress;
  };

export interface Storm extends PlacedRain {
  event: string;
  levels?: LevelTable;
  /** The files that it was read from. */
  files: (string | undefined)[];
}

/** An ensemble gives its mean probability, and its median volume and level. */
export interface StormResult {
  probability: Float32Array;
  floodMinute: Float32Array;
  water?: WaterForecast & { volumeM3: Floats; peakLevelM: Floats };
  /** Where they were asked for. */
  predictors?: Float32Array;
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

  const levelFiles = findLevelFiles(files, given.levels, warnings.warn);
  // Storms with the same columns fall alike.
  const placings = new Map<string, PlacedRain>();
  const zone = parseTimeZone(given.timeZone);
  const storms: Storm[] = [];
  for (const [i, { event, path }] of files.entries()) {
    const rain = rains[i]!;
    warnings.absorb(rain);
    const key = [rain.mapping?.path, ...rain.columns].join('\n');
    if (!placings.has(key)) placings.set(key, await placeRain(rain, model, options, warnings.warn));
    const levels = await levelsIn(levelFiles[i], rain.startMs, warnings.warn, zone);
    storms.push({
      ...placings.get(key)!,
      event,
      rain,
      levels,
      files: [path, mapping, given.zones, ...levelFiles[i]],
    });
  }
  return storms;
}

export async function runStorms(
  model: Model,
  storms: Storm[],
  { onProgress, ...options }: Omit<StormOptions, 'levels'> & Pick<RunOptions, 'keepsPredictors'>,
  warn: Warn,
): Promise<StormResult[]> {
  const results: StormResult[] = [];
  for (const storm of storms) {
    onProgress?.('Routing the storms', results.length, storms.length);
    const { members, details } = await runEngine(
      model,
      storm,
      { ...options, levels: storm.levels },
      warn,
    );
    const { mean, floodMinute } = ensembleStatistics(members);
    const numbersOf = (key: keyof NodeDetails): Floats =>
      (details!.columns[key] as { numbers: Floats }).numbers;
    const water = details?.water && {
      ...details.water,
      volumeM3: numbersOf('floodVolumeM3'),
      peakLevelM: numbersOf('peakLevelM'),
    };
    results.push({
      probability: mean,
      floodMinute,
      water,
      predictors: members[0].arrays?.predictors,
    });
  }
  return results;
}

/** Per storm. Where there are any levels, a storm that has none is warned of. */
function findLevelFiles(files: RainFile[], given: string | undefined, warn: Warn): string[][] {
  if (given !== undefined && !isFolder(given)) throw inputError(given).noFile('no such folder');
  const foldersFor = (path: string): string[] =>
    given === undefined
      ? [join(path, '..', 'levels'), join(path, '..', '..', 'levels'), dirname(path)]
      : [given, join(given, 'levels')];
  const found = files.map(
    ({ event, path }) =>
      foldersFor(path)
        .map((folder) => levelFilesNamed(folder, `levels_${event}`))
        .find((own) => own.length > 0) ?? [],
  );
  const ids = files.filter((_, i) => found[i].length === 0).map(({ event }) => event);
  if (given !== undefined && ids.length === files.length)
    throw inputError(given).missingData(
      `has no levels for these storms; expected files such as levels_${ids[0]}.csv`,
    );
  const holdsLevels = (folder: string): boolean =>
    namesIn(folder).some((name) => basename(folder) === 'levels' || /levels?[_.-]/i.test(name));
  if (
    ids.length > 0 &&
    [...new Set(files.flatMap(({ path }) => foldersFor(path)))].some(holdsLevels)
  )
    warn(
      `No levels were found for ${counted(ids.length, 'storm')}, so the model's own hold there: ${someOf(ids)}. Expected files such as levels_${ids[0]}.csv`,
      { code: 'levelsMissing', ids },
    );
  return found;
}

export function worstChecks(
  results: StormResult[],
): Partial<Pick<WaterForecast, 'waterBalanceError' | 'unconvergedShare'>> {
  const waters = results.flatMap(({ water }) => water ?? []);
  if (waters.length === 0) return {};
  return {
    waterBalanceError: highest(waters.map((own) => own.waterBalanceError)),
    unconvergedShare: highest(waters.map((own) => own.unconvergedShare)),
  };
}
