import { existsSync, readdirSync, statSync } from 'node:fs';
import { isAbsolute, join, parse, resolve } from 'node:path';
import { findName } from './lists.js';

/** Also through links, and on disks that ignore letter case. */
export function isSameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => existsSync(path) && statSync(path, { bigint: true }));
  return one && other && one.dev === other.dev && one.ino === other.ino;
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** Sorted; none if there is no such folder. */
export function namesIn(folder: string): string[] {
  return isFolder(folder) ? readdirSync(folder).sort() : [];
}

/**
 * Finds the file that a model refers to, as Windows would: with either slash, in any letter case.
 * Of an absolute path from another machine, the longest tail that exists under `folder` is taken.
 */
export function findFile(folder: string, reference: string): string | undefined {
  const path = reference.replaceAll('\\', '/');
  const parts = path.split('/').filter((part) => part !== '');
  if (!isAbsolute(path) && !/^[a-z]:\//i.test(path)) return descend(folder, parts);

  if (existsSync(path)) return path;
  for (let first = 0; first < parts.length; first++) {
    const found = descend(first === 0 ? parse(path).root || folder : folder, parts.slice(first));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The same for an input that a setting names, perhaps as `city.gpkg#zones`. A missing one is left to its reader. */
export function locateInput(folder: string, reference: string): string {
  const [, file = reference, layer = ''] = /^(.*\.(?:gpkg|zip|xlsx))(#.+)$/i.exec(reference) ?? [];
  return (findFile(resolve(folder), file) ?? resolve(folder, file.replaceAll('\\', '/'))) + layer;
}

function descend(folder: string, parts: string[]): string | undefined {
  let path = folder;
  for (const part of parts) {
    if (!isFolder(path)) return undefined;
    const name = existsSync(join(path, part)) ? part : findName(readdirSync(path), part);
    if (name === undefined) return undefined;
    path = join(path, name);
  }
  return path;
}
