import { join } from 'node:path';
import { asJson, type FileToWrite, writeAtomically } from '../base/atomic.js';
import { type Warned, Warnings } from '../base/warnings.js';
import { PROBABILITY_DECIMALS } from '../engines/engine.js';
import { csvCells } from '../formats/tables/csv-cells.js';
import { warnIfUncalibrated } from '../model/model.js';
import { loadModel } from '../model/store/load.js';
import { findRainFiles } from '../rain/read/storm-files.js';
import { provenanceOf } from './output/provenance.js';
import { writeCsv } from './output/tables.js';
import { readStorms, runStorms, type StormOptions } from './storms.js';

export type HindcastOptions = StormOptions;

/** Turns each `rainfall_<E>.csv` of a folder into `floodprobability_<E>.csv` in `out`. */
export async function hindcast(
  root: string,
  rain: string,
  out: string,
  options: HindcastOptions = {},
): Promise<{ files: string[] } & Warned> {
  const model = loadModel(root);
  const warnings = new Warnings();
  warnIfUncalibrated(model, warnings.warn);
  const folders = [rain, join(rain, '..'), join(root, 'input')];
  const storms = await readStorms(model, findRainFiles(rain), folders, options, warnings);
  const results = await runStorms(model, storms, options.onProgress);

  const ids = csvCells(model.table.ids);
  const files = results.map(({ probability }, i): FileToWrite => [
    join(out, `floodprobability_${storms[i].event}.csv`),
    (write) =>
      writeCsv(write, ids.length, [
        ['node_id', { texts: ids }],
        ['flood_probability_predicted', { numbers: probability, decimals: PROBABILITY_DECIMALS }],
      ]),
  ]);
  const inputs = storms.flatMap((storm) => storm.files);
  const record = asJson({ ...provenanceOf(root, model, inputs), ...warnings.result });
  writeAtomically([...files, [join(out, 'hindcast.json'), record]], { isDurable: false });
  return { files: files.map(([path]) => path), ...warnings.result };
}
