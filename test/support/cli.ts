import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const PROJECT = join(import.meta.dirname, '..', '..');
export const EXAMPLE = join(PROJECT, 'data', 'example');

export function draincast(...args) {
  return spawnSync(process.execPath, [join(PROJECT, 'dist', 'cli.cjs'), ...args], {
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
}
