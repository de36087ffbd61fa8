import { workerData } from 'node:worker_threads';
import { type SharedWork, takeBatches } from './shared-storms.js';

takeBatches(workerData as SharedWork);
