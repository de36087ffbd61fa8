import { parentPort, workerData } from 'node:worker_threads';
import { drawGroups } from './members.js';

drawGroups(...(workerData as Parameters<typeof drawGroups>));
parentPort!.postMessage('done');
