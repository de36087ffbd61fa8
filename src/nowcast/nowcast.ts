import { Warnings } from '../base/warnings.js';
import type { Course } from '../engines/engine.js';
import { engineOf } from '../engines/methods.js';
import { checkThreads, runEngine } from '../engines/run.js';
import { parseT0 } from '../formats/text/dates.js';
import { type Model, warnOfLimits } from '../model/model.js';
import { checkEnsemble, type RainEnsemble } from '../rain/ensemble.js';
import { placeRain } from '../rain/place/place.js';
import { Forecast } from './forecast.js';
import { loadRunModel, readRunInput, warnIfT0IsAstray, withT0 } from './input.js';
import { levelsIn } from './levels.js';
import type { NowcastResult } from './output/write-run.js';
import type { NowcastOptions, PredictOptions, Run, RunInput } from './run.js';
import { resume } from './state/resume.js';

/** What a way of driving a run adds to it. */
interface Driver {
  /** The course that its own files need. */
  course?: Course;
  /** Those that it has already. */
  warnings?: Warnings;
  onInput?: (input: RunInput) => void;
  /** Gives the paths written. */
  write: (run: Run) => string[] | Promise<string[]>;
}

/** One nowcast in a run folder, from `model/` and `input/` to its results. */
export async function nowcast(
  root: string,
  given: NowcastOptions,
  { course, warnings = new Warnings(), onInput, write }: Driver,
): Promise<Run & NowcastResult> {
  checkThreads(given);
  const { warn } = warnings;
  const model = await loadRunModel(root, given, warn);
  warnOfLimits(model, warn);
  course ??= given.report ? 'members' : (given.course ?? engineOf(model).usualCourse);

  const input = await readRunInput(root, model, await withT0(given), warnings);
  const { rain, options, t0Ms, levels, warmStart } = input;
  const asked = { ...options, t0Ms, course, levels };
  onInput?.(input);
  warnIfT0IsAstray(input, warn);

  const placed = await placeRain(rain, model, options, warn);
  const resumed = resume(model, placed, warmStart, asked, warn);
  const result = await runEngine(model, resumed, asked, warn);
  const run = {
    ...input,
    ...placed,
    forecast: new Forecast(model, result, warnings, resumed.next),
  };
  return { ...run, t0: options.t0, files: await write(run) };
}

/** Routes every member over the network and gives each node a probability of flooding. */
export async function predict(
  model: Model,
  rain: RainEnsemble,
  options: PredictOptions = {},
): Promise<Forecast> {
  checkEnsemble(rain);
  checkThreads(options);
  const t0Ms = options.t0 === undefined ? rain.startMs : parseT0(options.t0);
  const warnings = new Warnings();
  const { warn } = warnings;
  warnOfLimits(model, warn);
  warnings.absorb(rain);

  const asked = { ...options, t0Ms, levels: await levelsIn(options.levels, t0Ms, warn) };
  const placed = await placeRain(rain, model, options, warn);
  const resumed = resume(model, placed, options.warmStart, asked, warn);
  const result = await runEngine(model, resumed, asked, warn);
  return new Forecast(model, result, warnings, resumed.next);
}
