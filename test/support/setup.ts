import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeScratch } from './files.js';

fc.configureGlobal({ seed: 20240618, numRuns: 100 });
afterAll(removeScratch);
