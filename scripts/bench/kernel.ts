// The routing kernels on generated networks, beside what the machine can do.
import { join } from 'node:path';
import type { KernelName } from '../../src/engines/engine.js';
import type { Method } from '../../src/engines/methods.js';
import { median, report, runNode } from './measure.js';

interface Measurement {
  seconds: number;
  peakMb: number;
  checksum: number;
}

function measureLarge(
  nodes: number,
  steps: number,
  members: number,
  threads: number,
  kernel: KernelName,
  method: Method = 'bottom-up',
): Measurement {
  const script = join(import.meta.dirname, 'large-network.ts');
  const args = [
    '--import',
    'tsx',
    script,
    ...[nodes, steps, members, threads].map(String),
    kernel,
    method,
  ];
  const runs = Array.from(
    { length: kernel === 'simd' ? 3 : 1 },
    () => JSON.parse(runNode(args).stdout) as Measurement,
  );
  const seconds = median(runs.map((run) => run.seconds));
  const peakMb = Math.max(...runs.map((run) => run.peakMb));
  report(
    `${nodes} nodes × ${steps} steps × ${members} members, ${method}, ${kernel}, ${threads} thread${threads > 1 ? 's' : ''}`,
    `${seconds.toFixed(2)} s, ${peakMb.toFixed(0)} MB`,
  );
  return { seconds, peakMb, checksum: runs[0].checksum };
}

export function benchLarge(): void {
  console.log('Routed and scored: time in predict, and peak memory of the process');
  const two = measureLarge(1e6, 36, 50, 2, 'simd');
  const one = measureLarge(1e6, 36, 50, 1, 'simd');
  const plain = measureLarge(1e6, 36, 50, 1, 'plain');
  if (two.checksum !== one.checksum || Math.abs(plain.checksum / one.checksum - 1) > 1e-6) {
    throw new Error('The kernels disagree, so their times cannot be compared');
  }
  measureLarge(1e6, 36, 50, 2, 'simd', 'adaptive');
  measureLarge(1e5, 36, 50, 2, 'simd');
  measureLarge(1e6, 144, 50, 2, 'simd');
  report('SIMD against plain', `${(plain.seconds / one.seconds).toFixed(1)} times as fast`);
  report('2 threads against 1', `${(one.seconds / two.seconds).toFixed(2)} times as fast`);
}

/** The time that one more step adds, which leaves out planning and scoring. */
export function benchKernel(): void {
  console.log('The kernel on one thread');
  const [nodes, members, fewSteps, manySteps] = [100_000, 20, 36, 576];
  for (const method of ['adaptive', 'bottom-up'] as const) {
    const [few, many] = [fewSteps, manySteps].map(
      (steps) => measureLarge(nodes, steps, members, 1, 'simd', method).seconds,
    );
    const stepNs = (1e9 * (many - few)) / (nodes * members * (manySteps - fewSteps));
    report(`${method}: per node, step and member`, `${stepNs.toFixed(2)} ns`);
  }
  process.stdout.write(runNode([join(import.meta.dirname, 'machine.js')]).stdout);
}
