// A forecast as the files that FEWS imports.
import { join } from 'node:path';
import type { FileToWrite } from '../base/atomic.js';
import { outputPath } from '../nowcast/output/write-run.js';
import type { Run } from '../nowcast/run.js';
import { MeshFiles } from './mesh-files.js';
import { encodeStationNetcdf } from './station-files.js';

const STEM = 'predictions_at_nodes';

export function fewsFiles(run: Run): FileToWrite[] {
  return [stationFile(run), ...meshFiles(run)];
}

export function stationFile(run: Run): FileToWrite {
  const path = outputPath(run.root, run.options.t0, `${STEM}.nc`);
  return [path, (write) => write(encodeStationNetcdf(run))];
}

/** The run needs every member's course. */
function meshFiles(run: Run): FileToWrite[] {
  const { root, options, forecast } = run;
  const mesh = new MeshFiles(run);
  const name = forecast.model.name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '_').slice(0, 100);
  return [
    [outputPath(root, options.t0, `${STEM}_ensemble.nc`), (write) => mesh.writeEnsemble(write)],
    ...forecast.memberIds.map((_, member): FileToWrite => [
      outputPath(root, options.t0, `${STEM}_${member}.nc`),
      (write) => mesh.writeMember(write, member),
    ]),
    [join(root, 'output', `${name}_grid.nc`), (write) => mesh.writeGrid(write)],
  ];
}
