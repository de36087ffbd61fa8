import { parse } from 'node:path';
import { findFile } from '../../base/paths.js';
import { readBytes, readText } from '../text/files.js';

/** Where files are read from: the disk, or an archive. */
export interface FileStore {
  bytes(path: string): Buffer;
  /** In any common encoding, with every line ending as `\n`. */
  text(path: string): string;
  /** The file beside `path` that has its name with another extension, in any letter case. */
  companion(path: string, extension: string): string | undefined;
}

export const DISK: FileStore = {
  bytes: (path) => readBytes(path),
  text: (path) => readText(path),
  companion(path, extension) {
    const { dir, name } = parse(path);
    return findFile(dir || '.', `${name}.${extension}`);
  },
};
