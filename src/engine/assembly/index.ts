// The SIMD kernel, in AssemblyScript. It allocates nothing: the host lays out the memory.
export { routePair } from './route';
export { addBoxCoxTerm, applyLogistic } from './score';
