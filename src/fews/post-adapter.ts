// A forecast as the files that FEWS imports.
import type { FileToWrite } from '../base/atomic.js';
import { outputPath } from '../nowcast/output/write-run.js';
import type { Run } from '../nowcast/run.js';
import { meshFiles } from './mesh-files.js';
import { encodeOutletNetcdf, encodeStationNetcdf } from './station-files.js';

const STEM = 'predictions_at_nodes';

export function fewsFiles(run: Run): FileToWrite[] {
  return [...stationFiles(run), ...meshFiles(run, STEM)];
}

/** The nodes first. Weirs are no nodes, so the outlets have a file of their own. */
export function stationFiles(run: Run): FileToWrite[] {
  const file = (name: string, encode: (run: Run) => Buffer): FileToWrite => [
    outputPath(run.root, run.options.t0, name),
    (write) => write(encode(run)),
  ];
  const nodes = file(`${STEM}.nc`, encodeStationNetcdf);
  return run.forecast.water?.outlets.length
    ? [nodes, file('predictions_at_outlets.nc', encodeOutletNetcdf)]
    : [nodes];
}
