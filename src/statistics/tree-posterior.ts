import type { GridChain } from './grid-chain.js';

/** Each node has two unknowns. Its tables hold a row of the second for each value of the first. */
export interface TreeModel {
  /** Each node's parent, or -1. Each tree is one run of nodes, with every node before its parent. */
  parents: Int32Array;
  rows: GridChain;
  columns: GridChain;
  /** Fills a table with the likelihood of the node's own data, up to a factor. */
  likelihood: (node: number, table: Float64Array) => void;
}

/** Keeps a product of many messages from vanishing. */
const LEAST = 1e-30;

/**
 * The exact posterior of every node given the data of all, where neighbours are alike by two
 * Markov chains along the tree. It is Pearl's belief propagation: one sweep down, and one back up.
 */
export function visitPosteriors(
  { parents, rows, columns, likelihood }: TreeModel,
  visit: (node: number, posterior: Float64Array) => void,
): void {
  const size = rows.size * columns.size;
  const prior = new Float64Array(size).map(
    (_, at) => rows.prior[Math.floor(at / columns.size)] * columns.prior[at % columns.size],
  );
  const passOn = (table: Float64Array): void => {
    for (let row = 0; row < rows.size; row++) columns.apply(table, row * columns.size, 1);
    for (let column = 0; column < columns.size; column++) rows.apply(table, column, columns.size);
  };

  const roots = [...parents.keys()].filter((node) => parents[node] < 0);
  const largest = roots.reduce((most, root, i) => Math.max(most, root - (roots[i - 1] ?? -1)), 0);
  // Per node: the evidence at and above it (later, all evidence), and what it tells its parent.
  const evidence = new Float32Array(largest * size);
  const messages = new Float32Array(largest * size);
  const table = new Float64Array(size);

  roots.forEach((root, tree) => {
    const first = (roots[tree - 1] ?? -1) + 1;
    const tableOf = (tables: Float32Array, node: number): Float32Array =>
      tables.subarray((node - first) * size, (node - first + 1) * size);
    evidence.fill(1, 0, (root + 1 - first) * size);

    for (let node = first; node <= root; node++) {
      likelihood(node, table);
      multiplyScaled(tableOf(evidence, node), table);
      if (node === root) break;
      table.set(tableOf(evidence, node));
      passOn(table);
      tableOf(messages, node).set(table);
      multiplyScaled(tableOf(evidence, parents[node]), table);
    }

    for (let node = root; node >= first; node--) {
      const own = tableOf(evidence, node);
      if (node !== root) {
        const [all, told] = [tableOf(evidence, parents[node]), tableOf(messages, node)];
        for (let at = 0; at < size; at++) table[at] = all[at] / told[at];
        passOn(table);
        multiplyScaled(own, table);
      }
      let total = 0;
      for (let at = 0; at < size; at++) total += table[at] = own[at] * prior[at];
      for (let at = 0; at < size; at++) table[at] /= total;
      visit(node, table);
    }
  });
}

/** target ← target·factor, scaled to a largest value of 1. */
function multiplyScaled(target: Float32Array, factor: Float64Array): void {
  let largest = 0;
  for (let at = 0; at < target.length; at++) {
    const product = target[at] * factor[at];
    if (product > largest) largest = product;
  }
  const scale = 1 / largest;
  for (let at = 0; at < target.length; at++) target[at] = target[at] * factor[at] * scale + LEAST;
}
