import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { InputError, messageOf } from '../base/errors.js';
import { parseT0 } from '../formats/text/dates.js';
import { readJson } from '../formats/text/files.js';
import { checksumOf, type RunSettings, withPaths } from './output/run-record.js';
import { outputPath } from './output/write-run.js';
import { forecastRun, type NowcastOptions, readRunInput, type Run } from './run.js';

export function hasRun(root: string, t0: string): boolean {
  parseT0(t0);
  return existsSync(outputPath(root, t0, 'run.json'));
}

/**
 * A finished nowcast, with every member's course. Making it again from its record takes less time
 * than storing and reading that much would.
 */
export async function replayRun(
  root: string,
  { t0, name, crs, threads }: NowcastOptions,
): Promise<Run> {
  const path = outputPath(root, t0, 'run.json');
  if (!hasRun(root, t0))
    throw new InputError(`${path}: no such file; run the nowcast for ${t0} first`);
  const record = (readJson(path) ?? {}) as { settings?: RunSettings; checksum?: string };
  let settings: RunSettings;
  try {
    settings = withPaths(record.settings!, (input) =>
      isAbsolute(input) ? input : join(root, input),
    );
  } catch (error) {
    throw new InputError(`${path}: is damaged (${messageOf(error)}); run the nowcast again`);
  }
  const options = {
    ...settings,
    t0,
    threads,
    name: name ?? settings.name,
    crs: crs ?? settings.crs,
  };
  const run = await forecastRun(await readRunInput(root, options), 'members');
  if (checksumOf(run.forecast) === record.checksum) return run;
  throw new InputError(
    `${path}: the model or the input has changed since this nowcast; run it again`,
  );
}
