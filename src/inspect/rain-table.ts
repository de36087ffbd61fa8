// The summary of a table that may hold rain.
import { basename } from 'node:path';
import { InputError } from '../base/errors.js';
import { Warnings } from '../base/warnings.js';
import { isStamp, parseStamp } from '../formats/text/dates.js';
import { openRainTable } from '../rain/read/table/open.js';
import type { TableOptions } from '../rain/read/table/options.js';
import { namesRain } from '../rain/read/table/words.js';
import { readRainTables } from '../rain/read/tables.js';
import { describeTimes, type FileSummary, statisticsOf } from './summary.js';

/** A table with times need not be rain: one of pipes may date them. `asOther` then sums it up, with the reason. */
export async function inspectTable(
  path: string,
  asOther: (path: string) => FileSummary | Promise<FileSummary>,
): Promise<FileSummary> {
  let [hasTimes, mustBeRain] = [false, false];
  try {
    const { header, firstCells } = await openRainTable(path, false);
    const [first = ''] = firstCells;
    // A serial date looks like a numeric id.
    if (/^\d{5}$/.test(first) && !/\d{12}/.test(firstCells.join())) return asOther(path);
    hasTimes = true;
    mustBeRain = !Number.isNaN(parseStamp(first)) || (isStamp(first) && header.some(namesRain));
    return await inspectRainTable(path);
  } catch (error) {
    if (mustBeRain || !(error instanceof InputError)) throw error;
    const summary = await asOther(path);
    return hasTimes ? { ...summary, notReadAsRain: error.faults[0] } : summary;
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
