import { type Content, writeAtomically } from '../../../base/atomic.js';
import { Faults, InputError, inputError, messageOf } from '../../../base/errors.js';
import { isFolder } from '../../../base/paths.js';
import type { Warned } from '../../../base/warnings.js';
import type { LogLine } from '../../../formats/pi/diagnostics.js';
import { readRunFile, type RunFile } from '../../../formats/pi/run-file.js';
import { formatIso } from '../../../formats/text/dates.js';
import { findDomains } from './domains.js';
import { convertGrid, gridsToConvert } from './grids.js';
import { Log } from './log.js';
import { updateMdu } from './mdu.js';

interface PreAdapterResult extends Warned {
  /** The MDU and meteo files that were written. */
  files: string[];
}

/**
 * Prepares a D-Flow FM model for the run that a Delft-FEWS run file describes: sets the period and
 * restart file in its MDU files, and converts wind and pressure grids. It logs failures too.
 */
export async function runDflowfmPreAdapter(runFile: string): Promise<PreAdapterResult> {
  const log = new Log();
  let run: RunFile | undefined;
  try {
    run = await readRunFile(runFile);
    log.info(`${runFile}: a run from ${formatIso(run.startMs)} to ${formatIso(run.endMs)}`);
    const outputs = await prepare(run, log);
    const logs = log.files(runFile, run, [{ level: 'info', text: 'The model is ready to run' }]);
    const blocked = [...outputs, ...logs].find(([path]) => isFolder(path));
    if (blocked)
      throw inputError(blocked[0]).wouldOverwrite("a folder stands in this file's way; move it");
    writeAtomically([...outputs, ...logs]);
    return { files: [...outputs.keys()], ...log.warnings.result };
  } catch (error) {
    const faults = error instanceof InputError ? error.faults : [messageOf(error)];
    const ending: LogLine[] = [
      ...faults.map((text) => ({ level: 'error' as const, text })),
      { level: 'fatal', text: 'The model is not ready to run' },
    ];
    for (const file of log.files(runFile, run, ending)) {
      try {
        writeAtomically([file]);
      } catch {
        // A log that cannot be written must not hide the failure that it tells of.
      }
    }
    throw error;
  }
}

async function prepare(run: RunFile, log: Log): Promise<Map<string, Content>> {
  const faults = new Faults();
  const outputs = new Map<string, Content>();
  for (const domain of faults.attempt(() => findDomains(run, log.warn)) ?? [])
    faults.attempt(() => outputs.set(domain.mduPath, updateMdu(domain, run, log)));
  for (const path of gridsToConvert(run)) {
    const output = await convertGrid(path, run, log).catch((error) => faults.absorb(error));
    if (output) outputs.set(...output);
  }
  faults.throwIfAny();
  return outputs;
}
