// The summary of a table that may hold rain.
import { basename } from 'node:path';
import { InputError } from '../base/errors.js';
import { Warnings } from '../base/warnings.js';
import { parseStamp } from '../formats/text/dates.js';
import { openRainTable } from '../rain/read/table/open.js';
import type { TableOptions } from '../rain/read/table/options.js';
import { readRainTables } from '../rain/read/tables.js';
import { describeTimes, type FileSummary, statisticsOf } from './summary.js';

/** Undefined if it has no times, or has them further on and is no rain: a table of pipes may date them. */
export async function inspectIfRain(path: string): Promise<FileSummary | undefined> {
  let mustBeRain = false;
  try {
    const { firstCells } = await openRainTable(path, false);
    // A serial date looks like a numeric id.
    if (/^\d{5}$/.test(firstCells.at(0) ?? '') && !/\d{12}/.test(firstCells.join()))
      return undefined;
    mustBeRain = !Number.isNaN(parseStamp(firstCells.at(0) ?? ''));
    return await inspectRainTable(path);
  } catch (error) {
    if (mustBeRain || !(error instanceof InputError)) throw error;
    return undefined;
  }
}

/** A T0 in the file's name settles its dates. */
export async function inspectRainTable(path: string, options?: TableOptions): Promise<FileSummary> {
  const t0Ms = parseStamp(/\d{12}/.exec(basename(path))?.[0] ?? '') || undefined;
  const warnings = new Warnings();
  const { sources } = await readRainTables([path], { ...options, t0Ms, warn: warnings.warn });
  const { startMs, stepS, stepCount, columns, members } = sources[0].rain;
  const { sum, max, missing } = statisticsOf([members[0].intensityMmPerH]);
  return {
    kind: 'rain-table',
    ...describeTimes(Array.from({ length: stepCount }, (_, step) => startMs + 1000 * stepS * step)),
    stations: columns.length,
    stationIds: columns,
    meanDepthMm: (sum * stepS) / 3600 / columns.length,
    peakMmPerH: max,
    ...(missing > 0 && { missing }),
    ...(warnings.result.warnings.length > 0 && { warnings: warnings.result.warnings }),
  };
}
