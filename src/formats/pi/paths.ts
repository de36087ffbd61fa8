import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { findFile, isFolder } from '../../base/paths.js';

/** Turns a path as FEWS wrote it into one on this machine, whether or not the file exists yet. */
export type Locate = (reference: string) => string;

const withSlashes = (path: string): string =>
  path.replace(/(?<!^)[\\/]+/g, '/').replace(/^\\/, '/');
const isRooted = (path: string): boolean => /^([a-z]:)?\//i.test(path);

/**
 * Paths count from the work folder. Where that is another machine's, the run file's own folder
 * stands in for it, or the nearest above it that has the same name.
 */
export function pathsOfRun(runPath: string, statedWorkDir: string, someInput?: string): Locate {
  const stated = withSlashes(statedWorkDir).replace(/(.)\/$/, '$1');
  const workDir = findWorkDir(resolve(dirname(runPath)), stated, someInput);
  const statedParts = stated.split('/');
  return (reference) => {
    const path = withSlashes(reference);
    if (!isRooted(path)) return inAnyCase(resolve(workDir, path));
    const parts = path.split('/');
    let shared = 0;
    while (
      shared < parts.length &&
      parts[shared].toLowerCase() === statedParts[shared]?.toLowerCase()
    )
      shared++;
    const isMoved = isRooted(stated) && resolve(stated) !== workDir;
    if (isMoved && shared > 1 && !existsSync(path)) {
      const up = statedParts.slice(shared).map(() => '..');
      return inAnyCase(join(workDir, ...up, ...parts.slice(shared)));
    }
    if (isAbsolute(path)) return inAnyCase(resolve(path));
    return findFile(workDir, path) ?? join(workDir, basename(path));
  };
}

function findWorkDir(runFolder: string, stated: string, someInput?: string): string {
  if (!isRooted(stated)) {
    // FEWS starts a module in its work folder, which need not be the run file's.
    const folders = [resolve(runFolder, stated), resolve(stated)];
    return folders.find((folder) => someInput && findFile(folder, someInput)) ?? folders[0];
  }
  if (isAbsolute(stated) && isFolder(stated)) return resolve(stated);
  for (let folder = runFolder; folder !== dirname(folder); folder = dirname(folder))
    if (basename(folder).toLowerCase() === basename(stated).toLowerCase()) return folder;
  return runFolder;
}

/** With the letter case of as much of it as exists. */
function inAnyCase(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const folder = inAnyCase(dirname(path));
  return findFile(folder, basename(path)) ?? join(folder, basename(path));
}
