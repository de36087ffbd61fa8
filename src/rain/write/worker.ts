import { parentPort, workerData } from 'node:worker_threads';
import { writeRainInput } from './input-folder.js';

parentPort!.postMessage(writeRainInput(...(workerData as Parameters<typeof writeRainInput>)));
