import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { quantile } from '../../src/statistics/quantile.js';

export const CLI = join(import.meta.dirname, '..', '..', 'dist', 'cli.cjs');

/** Runs Node with some arguments, and returns the wall time and what it printed. */
export function runNode(args: string[]): { seconds: number; stdout: string } {
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stderr}`);
  return { seconds: (performance.now() - startMs) / 1000, stdout };
}

export function median(values: number[]): number {
  return quantile(
    values.toSorted((a, b) => a - b),
    0.5,
  );
}

/** The whole process's wall time over several runs, after one to warm the file cache. */
export function timeProcess(args: string[], runs = 11): string {
  runNode(args);
  const seconds = Array.from({ length: runs }, () => runNode(args).seconds);
  const [least, most] = [Math.min(...seconds), Math.max(...seconds)];
  return `${median(seconds).toFixed(3)} s (${least.toFixed(3)} to ${most.toFixed(3)})`;
}
