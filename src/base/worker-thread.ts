import { Worker } from 'node:worker_threads';
import { packageFile } from './wasm.js';

/** Runs one of the build's worker scripts on some data, and gives the message that it posts. */
export function runInWorker<Result>(script: string, workerData: unknown): Promise<Result> {
  return new Promise((resolve, reject) => {
    workerFor(script, workerData)
      .once('message', resolve)
      .once('error', reject)
      .once('exit', (code) => reject(new Error(`A worker thread stopped with code ${code}`)));
  });
}

/** Runs a worker script whose help is welcome but not needed, so that its failure is none. */
export function startHelper(script: string, workerData: unknown): void {
  workerFor(script, workerData)
    .once('error', () => {})
    .unref();
}

function workerFor(script: string, workerData: unknown): Worker {
  return new Worker(packageFile('dist', `${script}.js`), { workerData, execArgv: [] });
}

/** A copy whose arrays reach a worker without being serialised and copied again. */
export function inSharedMemory<T>(value: T): T {
  if (ArrayBuffer.isView(value)) {
    const Type = value.constructor as new (buffer: SharedArrayBuffer) => Float64Array;
    const copy = new Type(new SharedArrayBuffer(value.byteLength));
    copy.set(value as unknown as Float64Array);
    return copy as T;
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [key, inSharedMemory(part)]),
  ) as T;
}
