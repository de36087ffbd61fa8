import { join } from 'node:path';
import { type Content, writeAtomically } from '../base/atomic.js';
import { type Progress, Warnings } from '../base/errors.js';
import { findRainFiles } from '../calibration/events/folder.js';
import { readStorms, type StormOptions } from '../calibration/events/read.js';
import { csvCells } from '../formats/tables/csv-cells.js';
import { loadModel } from '../model/store/load.js';
import { forecastStorm } from './forecast-storm.js';
import { PROBABILITY_DECIMALS } from './output/node-columns.js';
import { provenanceOf } from './output/provenance.js';
import { writeCsv } from './output/tables.js';
import { modelWarnings } from './predict.js';

export interface HindcastOptions extends StormOptions {
  onProgress?: Progress;
}

/** Turns each `rainfall_<E>.csv` of a folder into `floodprobability_<E>.csv` in `out`. */
export async function hindcast(
  root: string,
  rain: string,
  out: string,
  options: HindcastOptions = {},
): Promise<{ files: string[]; warnings: string[] }> {
  const model = loadModel(root);
  const { warn, messages } = new Warnings(modelWarnings(model));
  const storms = await readStorms(
    model,
    findRainFiles(rain),
    [rain, join(rain, '..'), join(root, 'input')],
    options,
    warn,
  );
  const ids = csvCells(model.table.ids);
  const files = storms.map((storm, i): [string, Content] => [
    join(out, `floodprobability_${storm.event}.csv`),
    (write) => {
      options.onProgress?.('Routing the storms', i, storms.length);
      writeCsv(write, ids.length, [
        ['node_id', { texts: ids }],
        [
          'flood_probability_predicted',
          { numbers: forecastStorm(model, storm).probability, decimals: PROBABILITY_DECIMALS },
        ],
      ]);
    },
  ]);
  const record = {
    ...provenanceOf(
      root,
      model,
      storms.flatMap((storm) => storm.files),
    ),
    warnings: messages,
  };
  writeAtomically(
    [...files, [join(out, 'hindcast.json'), `${JSON.stringify(record, null, 2)}\n`]],
    { isDurable: false },
  );
  return { files: files.map(([path]) => path), warnings: messages };
}
