import { Faults, quoted } from '../base/errors.js';
import { findFile } from '../base/paths.js';
import { readGraphModel } from './graph-model.js';
import { readCoefficients } from './stats-model.js';

const FILE_NAMES = ['GraphModel.gpickle', 'StatsModel.pickle', 'LambdaModel.pickle'];

type HybridUrbModel = ReturnType<typeof readGraphModel> & ReturnType<typeof readCoefficients>;

export function hasHybridUrbModel(folder: string): boolean {
  return hybridUrbFiles(folder).length > 0;
}

export function hybridUrbFiles(folder: string): string[] {
  return FILE_NAMES.flatMap((name) => findFile(folder, name) ?? []);
}

/** Reads the three pickles of a HybridUrb `model` folder, as data only. */
export function readHybridUrbModel(folder: string): HybridUrbModel {
  const paths = FILE_NAMES.map((name) => findFile(folder, name));
  const faults = new Faults();
  FILE_NAMES.forEach((name, i) => paths[i] ?? faults.at(folder).noFile(`${name} is missing`));
  faults.throwIfAny();
  const [graphPath, statsPath, lambdaPath] = paths as string[];
  const graph = faults.attempt(() => readGraphModel(graphPath));
  const regression = faults.attempt(() => readCoefficients(statsPath, lambdaPath));
  graph?.categories.forEach((category, row) => {
    if (!regression || category in regression.coefficients.categoryOffsets) return;
    faults
      .at(graphPath)
      .unknownName(
        `node ${quoted(graph.table.ids[row])} has Cat ${category}, which ${statsPath} does not know`,
      );
  });
  faults.throwIfAny();
  return { ...graph!, ...regression! };
}
