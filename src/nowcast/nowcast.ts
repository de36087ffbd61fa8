import { Warnings } from '../base/warnings.js';
import type { Course } from '../engines/engine.js';
import { engineOf } from '../engines/methods.js';
import { checkThreads, runEngine } from '../engines/run.js';
import { parseT0 } from '../formats/text/dates.js';
import { type Model, warnOfLimits } from '../model/model.js';
import { checkEnsemble, type RainEnsemble } from '../rain/ensemble.js';
import { placeRain } from '../rain/place/place.js';
import { checkDelivery, refuseColdRerun } from './earlier-runs.js';
import { Forecast } from './forecast.js';
import { loadRunModel, readRunInput, warnIfT0IsAstray } from './input.js';
import { levelsIn } from './levels.js';
import type { NowcastResult } from './output/write-run.js';
import type { NowcastOptions, PredictOptions, Run, RunInput } from './run.js';
import { warnOfColdStart } from './state/cold-start.js';
import { resume } from './state/resume.js';
import { withT0 } from './t0.js';

/** What a way of driving a run adds to it. */
interface Driver {
  /** The course that its own files need. */
  course?: Course;
  /** One that it keeps loaded. */
  model?: Model;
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
  { course, model, warnings = new Warnings(), onInput, write }: Driver,
): Promise<Run & NowcastResult> {
  checkThreads(given);
  const { warn } = warnings;
  model ??= await loadRunModel(root, given, warn);
  warnOfLimits(model, warn);
  course ??= given.report ? 'members' : (given.course ?? engineOf(model).usualCourse);

  const input = await readRunInput(root, model, await withT0(root, given, warnings.warn), warnings);
  const { rain, options, t0Ms, levels, warmStart } = input;
  const asked = { ...options, t0Ms, course, levels };
  onInput?.(input);
  warnIfT0IsAstray(input, warn);

  const usual = checkDelivery(input, warn);
  const placed = await placeRain(rain, model, options, warn);
  warnOfColdStart(model, placed, t0Ms, warmStart, warn);
  const resumed = resume(model, placed, warmStart, asked, warn);
  const result = await runEngine(model, resumed, asked, warn);
  const run = {
    ...input,
    ...placed,
    usual,
    forecast: new Forecast(model, result, warnings, resumed.next),
  };
  refuseColdRerun(run);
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
  if (options.warmStart) warnOfColdStart(model, placed, t0Ms, options.warmStart, warn);
  const resumed = resume(model, placed, options.warmStart, asked, warn);
  const result = await runEngine(model, resumed, asked, warn);
  return new Forecast(model, result, warnings, resumed.next);
}
