import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

let scratch;

/** A fresh folder, holding `files` by their relative paths. */
export function folderWith(files = {}) {
  scratch ??= mkdtempSync(join(tmpdir(), 'draincast-test-'));
  return writeFiles(mkdtempSync(join(scratch, 'f')), files);
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function fileWith(name, content) {
  return join(folderWith({ [name]: content }), name);
}

export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
}

export function contentsOf(folder) {
  return Object.fromEntries(
    filesUnder(folder).map((name) => [name, readFileSync(join(folder, name))]),
  );
}

/** A copy that can be written to, whatever the original's permissions. */
export function copyOf(folder) {
  return folderWith(contentsOf(folder));
}

export function edit(path, change) {
  writeFileSync(path, change(readFileSync(path, 'utf8')));
}

export function readJsonFile(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** The rows of a CSV file without quotation marks, as objects. */
export function readRows(path) {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

export function removeScratch() {
  if (scratch) rmSync(scratch, { recursive: true, force: true });
  scratch = undefined;
}
