// One nowcast in a run folder, from `model/` and `input/` up to the forecast.
import { join } from 'node:path';
import { InputError, Warnings } from '../base/errors.js';
import { formatIso, parseT0 } from '../formats/text/dates.js';
import type { Model } from '../model/model.js';
import { loadModel, withCrs } from '../model/store/load.js';
import type { RainEnsemble } from '../rain/ensemble.js';
import { endOf } from '../rain/period.js';
import { findMappingFile, generatedMappingFor } from '../rain/place/mapping-files.js';
import { findRainInput, isTableFile } from '../rain/read/files.js';
import { readIdfTable } from '../rain/read/idf-csv.js';
import { type RainFormatOptions, readRain, type RunPeriod } from '../rain/read/read.js';
import type { Forecast } from './forecast.js';
import { predictChecked, type PredictOptions } from './predict.js';
import { startFromFile, startFromFolder, type StateFiles, type WarmStart } from './state/folder.js';

export interface NowcastOptions extends PredictOptions, RainFormatOptions {
  /** The forecast time, `yyyymmddHHMM` in UTC. */
  t0: string;
  /** Rain files, in place of those in `input/`. */
  rain?: string[];
  /** A folder of warm states. The run starts from the latest, and leaves its own there. */
  state?: string;
  /** For this run, in place of the model's own. */
  name?: string;
  crs?: string;
  idf?: string;
  /** Also write the map, as SVG and as a page. */
  report?: boolean;
  /** The address of the page's background tiles, with {z}, {x} and {y}. */
  tiles?: string;
  /** @internal In place of `state`. */
  stateFiles?: StateFiles;
  /** @internal */
  period?: RunPeriod;
}

/** All that a run has read. Its options name the files that were found. */
export interface RunInput {
  root: string;
  options: NowcastOptions & { rain: string[] };
  t0Ms: number;
  model: Model;
  rain: RainEnsemble;
  warmStart?: WarmStart;
}

export interface Run extends RunInput {
  forecast: Forecast;
}

export async function readRunInput(root: string, given: NowcastOptions): Promise<RunInput> {
  const t0Ms = parseT0(given.t0);
  const model = await loadRunModel(root, given);
  const folder = join(root, 'input');
  const { warn, messages } = new Warnings();
  const paths = given.rain ?? findRainInput(folder, given.t0, warn);
  const startAt = (rainStartMs: number): WarmStart | undefined => {
    if (given.stateFiles) return startFromFile(given.stateFiles, t0Ms, warn);
    return given.state === undefined
      ? undefined
      : startFromFolder(given.state, given.t0, rainStartMs, warn);
  };

  // A FEWS run starts at its state's time, but rain that came in too late for that state still counts.
  let warmStart = given.period && startAt(given.period.startMs);
  const { timeMs = 0, settledMs = 0 } = warmStart?.state ?? {};
  const period =
    given.period && settledMs < timeMs
      ? { ...given.period, startMs: Math.min(given.period.startMs, settledMs) }
      : given.period;
  const ownMapping = given.mapping ?? findMappingFile(folder);
  const rain = await readRain(paths, { ...given, model, period, mapping: ownMapping });
  warmStart ??= startAt(rain.startMs);

  const generated =
    given.mapping === undefined && paths.every(isTableFile)
      ? generatedMappingFor(folder, rain.columns)
      : undefined;
  const options = {
    ...given,
    rain: paths,
    mapping: generated ?? ownMapping,
    stateFiles: warmStart?.files,
  };
  return {
    root,
    options,
    t0Ms,
    model,
    warmStart,
    rain: { ...rain, warnings: [...messages, ...(rain.warnings ?? [])] },
  };
}

async function loadRunModel(root: string, { name, crs, idf }: NowcastOptions): Promise<Model> {
  const model = await withCrs(loadModel(root), crs);
  if (idf !== undefined && model.method === 'adaptive')
    throw new InputError('--idf has no use here: the adaptive method needs no return periods');
  return {
    ...model,
    name: name ?? model.name,
    returnPeriods: idf === undefined ? model.returnPeriods : readIdfTable(idf),
  };
}

export async function forecastRun(
  input: RunInput,
  course = input.options.report ? 'members' : input.options.course,
): Promise<Run> {
  const { options, t0Ms, model, rain, warmStart } = input;
  const forecast = await predictChecked(model, rain, {
    ...options,
    // The adaptive method gives the mean course at little cost.
    course: course ?? (model.method === 'adaptive' ? 'mean' : undefined),
    warmStart,
  });
  if (t0Ms < rain.startMs - 1000 * rain.stepS || t0Ms > endOf(rain)) {
    forecast.warnings.push(
      `T0 is ${formatIso(t0Ms)}, but the rain runs from ${formatIso(rain.startMs)} to ${formatIso(endOf(rain))}; check the dates and their time zone`,
    );
  }
  return { ...input, forecast };
}
