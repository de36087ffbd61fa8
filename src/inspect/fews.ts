// Summaries of the files that steer a FEWS run.
import { childrenNamed, type XmlElement } from '../formats/markup/xml.js';
import { LOG_LEVELS } from '../formats/pi/diagnostics.js';
import { readRunFile } from '../formats/pi/run-file.js';
import { formatIso } from '../formats/text/dates.js';
import { readState } from '../nowcast/state/read.js';
import { type FileSummary, isoOrNull } from './summary.js';

export async function inspectRunFile(path: string): Promise<FileSummary> {
  const { startMs, endMs, t0Ms, timeZoneHours, workDir, files, properties } =
    await readRunFile(path);
  return {
    kind: 'fews-run',
    start: formatIso(startMs),
    end: formatIso(endMs),
    t0: isoOrNull(t0Ms),
    timeZoneHours,
    workDir,
    ...Object.fromEntries(Object.entries(files).filter(([, paths]) => paths.length > 0)),
    properties: Object.fromEntries(properties),
  };
}

export function inspectDiagnostics(root: XmlElement): FileSummary {
  const lines = childrenNamed(root, 'line').map(({ attributes: { level, description } }) => ({
    level: LOG_LEVELS[Number(level)] ?? 'debug',
    description,
  }));
  return { kind: 'pi-diagnostics', lines };
}

export function inspectState(path: string): FileSummary {
  const { timeMs, memberIds, memory } = readState(path);
  return {
    kind: 'draincast-state',
    time: formatIso(timeMs),
    members: memberIds.length,
    memberIds,
    nodes: memory?.nodeIds.length,
  };
}
