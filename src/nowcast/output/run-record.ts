import { relative } from 'node:path';
import { NODE_STATUSES } from '../../engine/node-table.js';
import { formatIso } from '../../formats/dates.js';
import type { Forecast } from '../forecast.js';
import { VERSION } from '../version.js';

/** How many nodes have each note: the reasons for which they have no prediction, or a qualified one. */
export function countNotes({
  model,
}: Forecast): { note: string; isPredicted: boolean; nodes: number }[] {
  const counts = NODE_STATUSES.map(({ note, isPredicted }) => ({ note, isPredicted, nodes: 0 }));
  model.table.status.forEach((status) => counts[status].nodes++);
  return counts.filter(({ note, nodes }) => note !== '' && nodes > 0);
}

/** What made a run's results. */
export function runRecord(
  forecast: Forecast,
  root: string,
  t0Ms: number,
  inputs: string[],
): string {
  const record = {
    draincast: VERSION,
    name: forecast.model.name,
    t0: formatIso(t0Ms),
    method: forecast.method,
    calibrated: forecast.isCalibrated,
    crs: forecast.model.crs ?? null,
    nodes: forecast.nodeIds.length,
    members: forecast.memberIds,
    inputs: inputs.map((path) => relative(root, path).replaceAll('\\', '/')),
    nodesOutsideCalibration: forecast.nodesOutsideCalibration,
    notes: countNotes(forecast),
    warnings: forecast.warnings,
  };
  return `${JSON.stringify(record, null, 2)}\n`;
}
