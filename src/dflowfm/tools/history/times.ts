import { counted, inputError } from '../../../base/errors.js';
import type { Warn } from '../../../base/warnings.js';
import { readTimesMs, readUnpacked } from '../../../formats/netcdf/cf.js';
import type { NetcdfFile, NetcdfVariable } from '../../../formats/netcdf/types.js';
import { formatIso } from '../../../formats/text/dates.js';

/** The times of the steps that are there: a run may still be writing, or have been stopped. */
export function readWrittenTimesMs(file: NetcdfFile, time: NetcdfVariable, warn: Warn): number[] {
  const [statedCount] = time.shape;
  const stored = (step: number): number =>
    readUnpacked(file, time, { start: [step], count: [1] })[0];
  // Room that was made for a step, but never filled, holds fill values or zeros.
  const isBlank = (step: number): boolean =>
    Number.isNaN(stored(step)) || (step > 0 && stored(step) === 0 && !(stored(step - 1) < 0));

  let count = file.countWholeRecords?.(time) ?? statedCount;
  while (count > 0 && isBlank(count - 1)) count--;
  if (count < statedCount) {
    warn(
      `${file.path}: holds ${count} of its ${counted(statedCount, 'time step')}; ` +
        'the run is still writing, or the file was cut short',
      { code: 'historyUnfinished', place: file.path },
    );
  }

  const timesMs = readTimesMs(file, time, time, { start: [0], count: [count] });
  const back = timesMs.findIndex((timeMs, step) => timeMs < timesMs[step - 1]);
  if (back < 0) return timesMs;
  throw inputError(file.path).badTime(
    `time runs back to ${formatIso(timesMs[back])} at step ${back + 1}; ` +
      'if the files of several runs were joined, read them one by one',
  );
}
