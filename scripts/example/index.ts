// Writes the example district to data/example. The same seed gives the same bytes.
import { join } from 'node:path';
import { writeAtomically } from '../../src/base/atomic.js';
import { districtFiles } from './district.js';

const folder = join(import.meta.dirname, '..', '..', 'data', 'example');
const files = districtFiles();
writeAtomically(files.map(([path, content]) => [join(folder, path), content]));
console.log(`Wrote ${files.length} files to ${folder}`);
