// Which MDU files make up the model, and which state each starts from.
import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Faults, inputError, quoted, someOf } from '../../../base/errors.js';
import { isFolder, namesIn } from '../../../base/paths.js';
import type { Warn } from '../../../base/warnings.js';
import type { RunFile } from '../../../formats/pi/run-file.js';
import { readStateDescription } from '../../../formats/pi/state-description.js';

/** The whole model, or one partition of it. */
export interface Domain {
  mduPath: string;
  /** Undefined for a cold start. */
  restartPath?: string;
}

const RESTART_SUFFIX = /(?:_(\d{8})_(\d{6}))?_rst\.nc$/i;

export function findDomains(run: RunFile, warn: Warn): Domain[] {
  const mduPaths = findMdus(run, warn);
  const restarts = findStates(run).filter((path) => RESTART_SUFFIX.test(path));
  const own = mduPaths.map((mduPath) =>
    restarts.filter((path) => nameOf(path, RESTART_SUFFIX) === nameOf(mduPath, /\.mdu$/i)),
  );
  const isFilled = (path: string): boolean => statSync(path).size > 0;

  // A restart file that FEWS exported must not turn into a cold start by its name alone.
  const offered = namesStates(run) ? restarts : own.flat();
  if (offered.length === 0)
    warn(`${run.path}: no restart file (*_rst.nc) was found, so the model starts cold`, {
      code: 'coldStart',
      place: run.path,
    });
  if (!offered.some(isFilled)) return mduPaths.map((mduPath) => ({ mduPath }));

  const faults = new Faults();
  mduPaths.forEach((mduPath, i) => {
    if (own[i].length === 1 && isFilled(own[i][0])) return;
    const name = `${basename(mduPath).slice(0, -'.mdu'.length)}[_yyyymmdd_hhmmss]_rst.nc`;
    const found = someOf((own[i].length > 0 ? own[i] : restarts).map((path) => basename(path)));
    faults
      .at(mduPath)
      .mismatch(
        `a warm start needs exactly one ${name}, not empty, and found ${found}; export one for each MDU and remove any others`,
      );
  });
  faults.throwIfAny();
  return mduPaths.map((mduPath, i) => ({ mduPath, restartPath: own[i][0] }));
}

/** The `yyyymmddhhmmss` in a restart file's name, if it has one. */
export function stampOfRestart(path: string): string | undefined {
  return RESTART_SUFFIX.exec(path)?.slice(1).join('') || undefined;
}

function nameOf(path: string, suffix: RegExp): string {
  return basename(path).replace(suffix, '').toLowerCase();
}

function findMdus({ path, workDir, properties }: RunFile, warn: Warn): string[] {
  const modelId = properties.get('model_id')?.trim();
  if (!modelId) {
    throw inputError(path).missingData(
      "the property model_id is missing; set it to the MDU file's name without .mdu",
    );
  }
  if (properties.has('mdu_file'))
    warn(`${path}: mdu_file is ignored; model_id finds the MDU`, {
      code: 'unusedSetting',
      place: path,
    });
  if (!isFolder(workDir))
    throw inputError(path).noFile(`the work folder ${workDir} does not exist; correct workDir`);

  const mdus = filesIn(workDir).filter((file) => /\.mdu$/i.test(file));
  const id = modelId.toLowerCase();
  const whole = mdus.find((file) => nameOf(file, /\.mdu$/i) === id);
  const parts = mdus.filter((file) => nameOf(file, /_\d+\.mdu$/i) === id && file !== whole);
  const numbers = parts.map((file) => Number(/(\d+)\.mdu$/i.exec(file)![1]));
  // Partitions count from 0, so a lone town_2030.mdu beside town.mdu is another model.
  if (whole && !numbers.includes(0)) return [whole];
  if (parts.length === 0) {
    const found = someOf(mdus.map((file) => basename(file))) || 'no MDU file';
    throw inputError(path).mismatch(
      `model_id ${quoted(modelId)} needs ${modelId}.mdu or ${modelId}_0000.mdu in ${workDir}, which has ${found}`,
    );
  }
  const absent = numbers.findIndex((_, number) => !numbers.includes(number));
  if (absent >= 0) {
    throw inputError(workDir).noFile(
      `partition ${absent} of ${quoted(modelId)} has no MDU; partition the model again, or remove stray MDU files`,
    );
  }
  if (whole)
    warn(`${whole} is left as it is, because the model has partitions`, {
      code: 'unusedFile',
      place: whole,
    });
  return parts;
}

function namesStates({ files }: RunFile): boolean {
  return files.inputState.length + files.inputStateDescription.length > 0;
}

/** The files that the run file names as states; if it names none, those in the work folder. */
function findStates(run: RunFile): string[] {
  const described = run.files.inputStateDescription
    .flatMap((path) => readStateDescription(path).locations)
    .map(({ read }) => run.locate(read));
  const places = namesStates(run) ? [...run.files.inputState, ...described] : [run.workDir];
  const paths = places.flatMap((place) => (isFolder(place) ? filesIn(place) : place));
  return [...new Set(paths)].filter((path) => existsSync(path));
}

function filesIn(folder: string): string[] {
  return namesIn(folder).map((name) => join(folder, name));
}
