import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Content,
  type FileToWrite,
  refuseToOverwrite,
  writeAtomically,
} from '../../base/atomic.js';
import type { Forecast } from '../forecast.js';
import type { Run } from '../run.js';
import { removeOldStates } from '../state/folder.js';
import { writeState } from '../state/write.js';
import { writeNodesGeoJson } from './geojson.js';
import { nodeColumns } from './node-columns.js';
import { runRecord } from './run-record.js';
import { writeLeadTimesCsv, writeNodesCsv, writeOutletsCsv, writeSummaryCsv } from './tables.js';

const OPTIONAL_RESULTS = String.raw`(lead_times|outlets)\.csv|report\.html|hazard\.svg|predictions_at_outlets\.nc|predictions_at_nodes(_\d+|_ensemble)?\.(nc|xml)`;

export interface NowcastResult {
  /** The forecast time, `yyyymmddHHMM` in UTC. */
  t0: string;
  forecast: Forecast;
  /** The paths written. */
  files: string[];
}

export function outputPath(root: string, t0: string, name: string): string {
  return join(root, 'output', `${t0}_${name}`);
}

/** Writes a run's results and state, with any other files, all or none. Gives their paths. */
export function writeRun(run: Run, others: FileToWrite[] = []): string[] {
  const { root, options, t0Ms, forecast } = run;
  const columns = nodeColumns(forecast, t0Ms);
  const hasCourse = forecast.leadTimesMin.length > 0;
  const contents: Record<string, Content> = {
    'ypred_summary.csv': (write) => writeSummaryCsv(write, forecast),
    'nodes.csv': (write) => writeNodesCsv(write, forecast, columns),
    'nodes.geojson': (write) => writeNodesGeoJson(write, forecast, columns),
    ...(hasCourse && { 'lead_times.csv': (write) => writeLeadTimesCsv(write, forecast, t0Ms) }),
    ...(forecast.water && {
      'outlets.csv': (write) => writeOutletsCsv(write, forecast.water!.outlets),
    }),
    'run.json': runRecord(run),
  };
  const files = [
    ...Object.entries(contents).map(([name, content]): FileToWrite => [
      outputPath(root, options.t0, name),
      content,
    ]),
    ...others,
  ];
  const statePath = options.stateFiles?.write;
  if (statePath !== undefined)
    files.push([statePath, (write) => writeState(write, forecast.nextState!)]);
  const paths = files.map(([path]) => path);
  for (const path of paths) refuseToOverwrite(path, options.rain);
  const tidy = (): void => {
    // What an earlier run of this T0 made, and this one does not, would pass for this run's.
    const folder = join(root, 'output');
    const optional = new RegExp(`^${options.t0}_(${OPTIONAL_RESULTS})$`);
    for (const path of readdirSync(folder)
      .filter((name) => optional.test(name))
      .map((name) => join(folder, name)))
      if (!paths.includes(path)) rmSync(path, { force: true });
    if (options.state !== undefined)
      removeOldStates(options.state, options.t0, options.keepsStatesMs);
  };
  writeAtomically(files, { isDurable: false, tidy });
  return paths;
}
