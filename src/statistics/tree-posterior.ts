import { instantiate } from '../base/wasm.js';
import type { GridChain } from './grid-chain.js';

/** A log-likelihood, up to a constant. The cell of a row and a column is at `column * stride + row`. */
export interface LogTable {
  stride: number;
  /** What holds in one cell. */
  values: Float32Array;
  /** What holds from a cell on, in all the later columns of its row. */
  steps: Float32Array;
}

/** Each node has two unknowns, one along the rows of a table and one along its columns. */
interface TreeModel {
  /** Each node's parent, or -1. Each tree is one run of nodes, with every node before its parent. */
  parents: Int32Array;
  rows: GridChain;
  columns: GridChain;
  /** Adds the log-likelihood of the node's own data to an empty table. */
  addLikelihood: (node: number, table: LogTable) => void;
}

const LANES = 4;

/**
 * The exact posterior of every node given the data of all, where neighbours are alike by two
 * Markov chains along the tree. It is Pearl's belief propagation: one sweep down, and one back up.
 * `visit` gets each unknown's distribution.
 */
export function visitPosteriors(
  { parents, rows, columns, addLikelihood }: TreeModel,
  visit: (node: number, byRow: Float32Array, byColumn: Float32Array) => void,
): void {
  const roots = [...parents.keys()].filter((node) => parents[node] < 0);
  const largest = roots.reduce((most, root, i) => Math.max(most, root - (roots[i - 1] ?? -1)), 0);
  const stride = LANES * Math.ceil(rows.size / LANES);
  const perRow = (valueOf: (row: number) => number, spare: number): number[] =>
    Array.from({ length: stride }, (_, row) => (row < rows.size ? valueOf(row) : spare));
  const table = [Float32Array, stride * columns.size] as const;
  const { call, arrays } = instantiate('posterior', {
    rowCount: rows.size,
    columnCount: columns.size,
    height: stride / LANES,
    // A spare lane follows row 0, so that no message is zero.
    rowMatrix: Float32Array.from(
      [...rows.prior.keys()].flatMap((j) => perRow((i) => rows.chance(i, j), rows.chance(0, j))),
    ),
    rowPrior: Float32Array.from(perRow((row) => rows.prior[row], 0)),
    rowLogMask: Float32Array.from(perRow(() => 0, -Infinity)),
    decay: columns.decay,
    jump: columns.jump,
    balance: Float32Array.from(columns.balance),
    gain: Float32Array.from(columns.gain),
    columnPrior: Float32Array.from(columns.prior),
    logValues: table,
    logSteps: table,
    rowShares: [Float32Array, stride],
    columnShares: [Float32Array, columns.size],
    work: table,
    mixed: table,
    tables: [Float32Array, 2 * largest * stride * columns.size],
  });
  const logTable = { stride, values: arrays.logValues, steps: arrays.logSteps };
  const [byRow, byColumn] = [arrays.rowShares.subarray(0, rows.size), arrays.columnShares];

  roots.forEach((root, tree) => {
    // Two tables per node: the evidence at and above it (later, all evidence), and what it tells its parent.
    const first = (roots[tree - 1] ?? -1) + 1;
    const evidence = (node: number): number => 2 * (node - first);
    const message = (node: number): number => evidence(node) + 1;
    const isFilled = new Uint8Array(root + 1 - first);
    const filled = (node: number): number => {
      if (!isFilled[node - first]) call.fillWithOnes(evidence(node));
      isFilled[node - first] = 1;
      return evidence(node);
    };

    for (let node = first; node <= root; node++) {
      addLikelihood(node, logTable);
      call.weigh(filled(node));
      if (node !== root) call.tellParent(evidence(node), message(node), filled(parents[node]));
    }
    for (let node = root; node >= first; node--) {
      if (node !== root) call.tellChild(evidence(node), message(node), evidence(parents[node]));
      const total = call.marginalize(evidence(node));
      for (const shares of [byRow, byColumn])
        for (let i = 0; i < shares.length; i++) shares[i] /= total;
      visit(node, byRow, byColumn);
    }
  });
}
