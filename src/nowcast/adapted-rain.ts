import { inputError } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import { findSeriesFiles, isTableFile } from '../rain/read/files.js';
import type { InputOptions } from './level-files.js';

/**
 * CSV files beside an export are the pre-adapter's, in mm/h and UTC. Each step may be given the same
 * options, and those that describe the export must not act twice.
 */
export function optionsForRain(
  folder: string,
  paths: string[],
  given: InputOptions,
  withoutRain: string[],
  warn: Warn,
): InputOptions {
  if (given.period && given.variable !== undefined && paths.every(isTableFile)) {
    // A FEWS configuration may name the variable of its usual export.
    warn('The property variable is not used for CSV files', { code: 'unusedSetting' });
    return optionsForRain(folder, paths, { ...given, variable: undefined }, withoutRain, warn);
  }
  const { t0, rain, units, variable, timeZone, stamp, values, tipMm } = given;
  const describesTable = (timeZone ?? stamp ?? values ?? tipMm) !== undefined;
  if (rain || !paths.every(isTableFile) || (!describesTable && (units ?? variable) === undefined))
    return given;
  const exported = findSeriesFiles(folder, t0).find((path) => !withoutRain.includes(path));
  if (exported === undefined) return given;

  const finding = `the CSV files of ${t0} are taken to be the pre-adapter's, from ${exported}, in mm/h and UTC`;
  if (describesTable)
    throw inputError(folder).badOption(
      `${finding}; to read them in another way, give them by --rain`,
    );
  warn(
    `${folder}: ${finding}, so --units and --variable are not used; if they are not, give them by --rain`,
    {
      code: 'unusedSetting',
      place: folder,
    },
  );
  return { ...given, units: undefined, variable: undefined };
}
