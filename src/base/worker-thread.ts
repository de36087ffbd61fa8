import { parentPort, Worker } from 'node:worker_threads';
import { appended } from './lists.js';
import { packageFile } from './wasm.js';

/** By script, while a long-running job wants them kept. */
let idleWorkers: Map<string, Worker[]> | undefined;

/** Has one of the build's worker scripts, which calls `serve`, do a task. */
export async function runInWorker<Result>(script: string, task: unknown): Promise<Result> {
  const worker = idleWorkers?.get(script)?.pop() ?? workerFor(script);
  try {
    const result = await new Promise<Result>((resolve, reject) => {
      worker
        .once('message', resolve)
        .once('error', reject)
        .once('exit', (code) => reject(new Error(`A worker thread stopped with code ${code}`)))
        .postMessage(task);
    });
    for (const event of ['error', 'exit']) worker.removeAllListeners(event);
    if (idleWorkers) idleWorkers.set(script, appended(idleWorkers.get(script), worker));
    else void worker.terminate();
    return result;
  } catch (error) {
    void worker.terminate();
    throw error;
  }
}

/** In a worker script. The buffers that `work` names are handed over instead of copied. */
export function serve<Task>(
  work: (task: Task) => { result?: unknown; buffers?: ArrayBuffer[] },
): void {
  parentPort!.on('message', (task: Task) => {
    const { result, buffers } = work(task);
    parentPort!.postMessage(result, buffers);
  });
}

/** During `job`, a worker waits for the next task with its code loaded. */
export async function keepingWorkers<T>(job: () => Promise<T>): Promise<T> {
  if (idleWorkers) return job();
  const kept = (idleWorkers = new Map<string, Worker[]>());
  try {
    return await job();
  } finally {
    idleWorkers = undefined;
    await Promise.all([...kept.values()].flat().map((worker) => worker.terminate()));
  }
}

/** Runs a worker script whose help is welcome but not needed, so that its failure is none. */
export function startHelper(script: string, workerData: unknown): void {
  workerFor(script, workerData)
    .once('error', () => {})
    .unref();
}

export function workerFor(script: string, workerData?: unknown): Worker {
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
