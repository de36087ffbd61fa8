import { join } from 'node:path';
import { asJson, type FileToWrite, writeAtomically } from '../base/atomic.js';
import { type Warned, Warnings } from '../base/warnings.js';
import { PROBABILITY_DECIMALS } from '../engines/engine.js';
import { csvCells } from '../formats/tables/csv-cells.js';
import type { Piece } from '../formats/tables/print-rows.js';
import { warnOfLimits } from '../model/model.js';
import { loadModel } from '../model/store/load.js';
import { withMethod } from '../model/with-method.js';
import { findRainFiles } from '../rain/read/storm-files.js';
import { provenanceOf } from './output/provenance.js';
import { writeCsv } from './output/tables.js';
import { readStorms, runStorms, type StormOptions, worstChecks } from './storms.js';

export type HindcastOptions = StormOptions;

/** Turns each `rainfall_<E>.csv` of a folder into `floodprobability_<E>.csv` in `out`, and by the hydraulic method also `floodvolume_<E>.csv`. */
export async function hindcast(
  root: string,
  rain: string,
  out: string,
  options: HindcastOptions = {},
): Promise<{ files: string[] } & Warned> {
  const warnings = new Warnings();
  const model = await withMethod(root, loadModel(root), options.method, warnings.warn);
  warnOfLimits(model, warnings.warn);
  const folders = [rain, join(rain, '..'), join(root, 'input')];
  const storms = await readStorms(model, findRainFiles(rain), folders, options, warnings);
  const results = await runStorms(model, storms, options, warnings.warn);

  const ids = csvCells(model.table.ids);
  const table = (name: string, columns: [string, Piece][]): FileToWrite => [
    join(out, name),
    (write) => writeCsv(write, ids.length, [['node_id', { texts: ids }], ...columns]),
  ];
  const files = results.flatMap(({ probability, water }, i) => [
    table(`floodprobability_${storms[i].event}.csv`, [
      ['flood_probability_predicted', { numbers: probability, decimals: PROBABILITY_DECIMALS }],
    ]),
    ...(water
      ? [
          table(`floodvolume_${storms[i].event}.csv`, [
            ['flood_volume_m3', { numbers: water.volumeM3, decimals: 2 }],
            ['peak_level_m', { numbers: water.peakLevelM, decimals: 3 }],
          ]),
        ]
      : []),
  ]);
  const inputs = storms.flatMap((storm) => storm.files);
  const record = asJson({
    ...provenanceOf(root, model, inputs),
    ...worstChecks(results),
    ...warnings.result,
  });
  writeAtomically([...files, [join(out, 'hindcast.json'), record]], { isDurable: false });
  return { files: files.map(([path]) => path), ...warnings.result };
}
