import { isAbsolute, join, resolve } from 'node:path';
import { type FileToWrite, writeAtomically } from '../base/atomic.js';
import { inputError, messageOf } from '../base/errors.js';
import type { Method } from '../engines/methods.js';
import { readJson } from '../formats/text/files.js';
import { recordOf } from './earlier-runs.js';
import { nowcast } from './nowcast.js';
import { checksumOf, type RunSettings, withPaths } from './output/run-record.js';
import { type NowcastResult, outputPath } from './output/write-run.js';
import type { NowcastOptions, Run } from './run.js';

export function hasRun(root: string, t0: string): boolean {
  const record = recordOf(root, t0);
  return record !== undefined && record.status !== 'failed';
}

/**
 * Writes more files for a finished nowcast. Making it again from its record, with every member's
 * course, takes less time than storing and reading that much would.
 */
export async function replayRun(
  root: string,
  given: NowcastOptions,
  filesOf: (run: Run) => FileToWrite[],
): Promise<NowcastResult> {
  const { t0, name, crs, threads } = given;
  const path = outputPath(root, t0, 'run.json');
  if (!hasRun(root, t0))
    throw inputError(path).noFile(`no such file; run the nowcast for ${t0} first`);
  const record = (readJson(path) ?? {}) as {
    settings?: RunSettings;
    checksum?: string;
    method?: Method;
  };
  let settings: RunSettings;
  try {
    settings = withPaths(record.settings!, (input) =>
      isAbsolute(input) ? input : join(root, input),
    );
  } catch (error) {
    throw inputError(path).damaged(`is damaged (${messageOf(error)}); run the nowcast again`);
  }
  const other = otherSetting(given, { ...settings, method: record.method });
  if (other !== undefined)
    throw inputError(path).mismatch(`the nowcast did not run with this ${other}; run it again`);
  const options = {
    ...settings,
    // Levels that have come in since are no part of that run.
    levels: settings.levels ?? [],
    t0,
    threads,
    force: true,
    name: name ?? settings.name,
    crs: crs ?? settings.crs,
  };
  const write = (run: Run): string[] => {
    if (checksumOf(run.forecast) !== record.checksum)
      throw inputError(path).changedMeanwhile(
        'the model or the input has changed since this nowcast; run it again',
      );
    const files = filesOf(run);
    writeAtomically(files, { isDurable: false });
    return files.map(([path]) => path);
  };
  return nowcast(root, options, { course: 'members', write });
}

/** The flag that asks for something else than the run had, which a replay cannot give. */
function otherSetting(given: RunSettings, ran: RunSettings): string | undefined {
  const filesOf = ({ levels }: RunSettings): string | undefined =>
    levels &&
    [levels]
      .flat()
      .map((path) => resolve(path))
      .join('\n');
  const pairs = {
    '--method': [given.method, ran.method],
    '--levels': [filesOf(given), filesOf(ran) ?? ''],
    '--tolerance': [given.tolerance, ran.tolerance],
    '--serious-m3': [given.seriousM3, ran.seriousM3],
  };
  return Object.entries(pairs).find(
    ([, [asked, had]]) => asked !== undefined && asked !== had,
  )?.[0];
}
