// A forecast as the files that FEWS imports.
import type { FileToWrite } from '../base/atomic.js';
import { outputPath } from '../nowcast/output/write-run.js';
import type { Run } from '../nowcast/run.js';
import { meshFiles } from './mesh-files.js';
import { encodeStationNetcdf } from './station-files.js';

const STEM = 'predictions_at_nodes';

export function fewsFiles(run: Run): FileToWrite[] {
  return [stationFile(run), ...meshFiles(run, STEM)];
}

export function stationFile(run: Run): FileToWrite {
  const path = outputPath(run.root, run.options.t0, `${STEM}.nc`);
  return [path, (write) => write(encodeStationNetcdf(run))];
}
