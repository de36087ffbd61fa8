// FEWS's export as the rain files of a nowcast.
import { basename, dirname, join } from 'node:path';
import { inputError } from '../base/errors.js';
import { findFile, isSameFile } from '../base/paths.js';
import type { Warnings } from '../base/warnings.js';
import { runInWorker } from '../base/worker-thread.js';
import { hasModel } from '../model/store/load.js';
import { loadRunModel, readRunInput } from '../nowcast/input.js';
import type { NowcastOptions, RunInput } from '../nowcast/run.js';
import type { RainEnsemble } from '../rain/ensemble.js';
import { mappingOf } from '../rain/place/series.js';
import { findSeriesFiles, isTableFile } from '../rain/read/files.js';
import { readRain } from '../rain/read/read.js';
import { writeRainInput } from '../rain/write/input-folder.js';

/** So many values repay the start of a thread. */
const VALUES_PER_THREAD = 1e6;

/** HybridUrb's file, or else any netCDF or PI file with T0 in its name. */
export function findExport(root: string, { t0, rain }: NowcastOptions): string[] {
  if (rain?.some(isTableFile))
    throw inputError().badOption('The pre-adapter reads netCDF and PI XML, not CSV');
  if (rain) return rain;
  const [folder, name] = [join(root, 'input'), `${t0}_precipitation_on_catchments.nc`];
  const usual = findFile(folder, name);
  const paths = usual === undefined ? findSeriesFiles(folder, t0) : [usual];
  if (paths.length > 0) return paths;
  throw inputError(join(folder, name)).noFile(
    `no such file, and no other netCDF or XML file there has ${t0} in its name`,
  );
}

/** Without a model, stations are taken for nodes. */
export async function readExport(
  root: string,
  options: NowcastOptions,
  warnings: Warnings,
): Promise<RainEnsemble> {
  const paths = findExport(root, options);
  if (hasModel(root)) {
    const model = await loadRunModel(root, options, warnings.warn);
    const input = await readRunInput(root, model, { ...options, rain: paths }, warnings);
    // The next step reads the rain as CSV, and looks for levels only under T0's name in input/.
    const unseen = [input.options.levels ?? []]
      .flat()
      .filter(
        (path) =>
          !isSameFile(dirname(path), join(root, 'input')) || !basename(path).includes(options.t0),
      );
    if (options.levels === undefined && unseen.length > 0)
      warnings.warn(`${unseen.join(', ')}: holds levels too; give it to the run by --levels`, {
        code: 'levelsUnused',
      });
    return input.rain;
  }
  const rain = await readRain(paths, options);
  warnings.absorb(rain);
  return { ...rain, mapping: mappingOf(paths[0], rain.columns, rain.columns) };
}

/** With a station per node the files take as long as the nowcast, so another thread writes them meanwhile. */
export async function writeRainInputAside({ root, options, rain }: RunInput): Promise<string[]> {
  const valueCount = rain.members.length * rain.columns.length * rain.stepCount;
  if (valueCount < VALUES_PER_THREAD || options.threads === 1)
    return writeRainInput(root, options.t0, rain);
  return runInWorker('rain-input-worker', [root, options.t0, rain]);
}
