// Finds and reads the model, the rain and the state of a run folder.
import { join } from 'node:path';
import { inputError } from '../base/errors.js';
import type { Warn, Warnings } from '../base/warnings.js';
import type { LevelTable } from '../engines/engine.js';
import { describeMisfit } from '../engines/hydraulic/levels.js';
import { engineOf } from '../engines/methods.js';
import { formatIso, parseT0 } from '../formats/text/dates.js';
import { parseTimeZone } from '../formats/text/time-zones.js';
import type { Model } from '../model/model.js';
import { loadModel, withCrs } from '../model/store/load.js';
import { withMethod } from '../model/with-method.js';
import type { RainEnsemble } from '../rain/ensemble.js';
import type { RadarPicture } from '../rain/forecast/on-network.js';
import { endOf } from '../rain/period.js';
import { findMappingFile, generatedMappingFor } from '../rain/place/mapping-files.js';
import { findRainInput, isTableFile } from '../rain/read/files.js';
import { readIdfTable } from '../rain/read/idf-csv.js';
import { readRain } from '../rain/read/read.js';
import { optionsForRain } from './adapted-rain.js';
import { findRunLevels, type InputOptions, type LevelFiles } from './level-files.js';
import { levelsIn } from './levels.js';
import type { NowcastOptions, RunInput } from './run.js';
import { startFromFile, startFromFolder, type WarmStart } from './state/folder.js';

export async function loadRunModel(
  root: string,
  { name, crs, idf, method }: Omit<NowcastOptions, 't0'>,
  warn: Warn,
): Promise<Model> {
  const model = await withMethod(root, await withCrs(loadModel(root), crs), method, warn);
  if (idf !== undefined && !engineOf(model).usesReturnPeriods)
    throw inputError().badOption(
      `--idf has no use here: the ${model.method} method needs no return periods`,
    );
  return {
    ...model,
    name: name ?? model.name,
    returnPeriods: idf === undefined ? model.returnPeriods : readIdfTable(idf),
  };
}

export async function readRunInput(
  root: string,
  model: Model,
  given: InputOptions,
  warnings: Warnings,
): Promise<RunInput> {
  const t0Ms = parseT0(given.t0);

  const folder = join(root, 'input');
  const { warn } = warnings;
  const levelFiles = await findRunLevels(folder, given, warn);

  const startAt = (rainStartMs: number): WarmStart | undefined => {
    if (given.stateFiles) return startFromFile(given.stateFiles, t0Ms, warn);
    return given.state === undefined
      ? undefined
      : startFromFolder(given.state, given.t0, rainStartMs, warn);
  };

  const { rain, warmStart, picture, ...found }: FoundRain =
    given.radar === undefined
      ? await givenRain(folder, model, given, levelFiles, startAt, warn)
      : await (await import('./radar.js')).radarRainFor(model, given, startAt);
  const levels = await readRunLevels(model, levelFiles, given, warn);
  const options = {
    ...(found.reading ?? given),
    levels: levels && levelFiles.paths,
    rain: found.files,
    mapping: found.mapping,
    stateFiles: warmStart?.files,
  };
  warnings.absorb(rain);
  return { root, options, t0Ms, model, rain, levels, warmStart, radarPicture: picture };
}

/** A run's rain, with the files that it came from and the state that it follows. */
interface FoundRain {
  rain: RainEnsemble;
  files: string[];
  /** The options by which it was read, if they differ from those given. */
  reading?: InputOptions;
  mapping?: string;
  picture?: RadarPicture;
  warmStart?: WarmStart;
}

async function givenRain(
  folder: string,
  model: Model,
  given: InputOptions,
  levelFiles: LevelFiles,
  startAt: (rainStartMs: number) => WarmStart | undefined,
  warn: Warn,
): Promise<FoundRain> {
  const files = rainPaths(folder, given, levelFiles, warn);
  // A FEWS run starts at its state's time, but rain that came in too late for that state still counts.
  const warmStart = given.period && startAt(given.period.startMs);
  const { timeMs = 0, settledMs = 0 } = warmStart?.state ?? {};
  const period =
    given.period && settledMs < timeMs
      ? { ...given.period, startMs: Math.min(given.period.startMs, settledMs) }
      : given.period;
  const ownMapping = given.mapping ?? findMappingFile(folder);
  const reading = optionsForRain(folder, files, given, levelFiles.withoutRain, warn);
  const rain = await readRain(files, { ...reading, model, period, mapping: ownMapping });
  const generated =
    given.mapping === undefined && files.every(isTableFile)
      ? generatedMappingFor(folder, rain.columns)
      : undefined;
  return {
    rain,
    files,
    reading,
    mapping: generated ?? ownMapping,
    warmStart: warmStart ?? startAt(rain.startMs),
  };
}

function rainPaths(
  folder: string,
  { t0, rain, exported = [] }: InputOptions,
  { withoutRain }: LevelFiles,
  warn: Warn,
): string[] {
  const listed = (rain ?? exported).filter((path) => !withoutRain.includes(path));
  // Given files that hold only levels are left to the reader, which says that it finds no rain.
  return listed.length > 0 ? listed : (rain ?? findRainInput(folder, t0, warn, withoutRain));
}

async function readRunLevels(
  model: Model,
  { paths, areUnasked }: LevelFiles,
  { t0, period, timeZone }: NowcastOptions,
  warn: Warn,
): Promise<LevelTable | undefined> {
  if (paths.length === 0) return undefined;
  // A method that has no use for them says so, and is not stopped by a fault in them.
  if (model.method !== 'hydraulic') return { source: paths.join(', '), columns: [] };
  const zone = parseTimeZone(timeZone);
  const table = (await levelsIn(paths, parseT0(t0), warn, zone, period?.zoneHours))!;
  const misfit = areUnasked ? describeMisfit(model.flow, table) : undefined;
  if (misfit === undefined) return table;
  warn(`${table.source}: the model's own levels hold, since ${misfit}`, {
    code: 'levelsUnused',
    place: table.source,
  });
  return undefined;
}

export function warnIfT0IsAstray({ t0Ms, rain }: RunInput, warn: Warn): void {
  if (t0Ms >= rain.startMs - 1000 * rain.stepS && t0Ms <= endOf(rain)) return;
  const period = `${formatIso(rain.startMs)} to ${formatIso(endOf(rain))}`;
  warn(
    `T0 is ${formatIso(t0Ms)}, but the rain runs from ${period}; check the dates and their time zone`,
    { code: 't0OutsideRain' },
  );
}
