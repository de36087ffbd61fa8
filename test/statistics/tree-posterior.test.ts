import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../src/base/numbers.js';
import { GridChain } from '../../src/statistics/grid-chain.js';
import { Random } from '../../src/statistics/random.js';
import { visitPosteriors } from '../../src/statistics/tree-posterior.js';

const range = (count) => [...Array(count).keys()];
const closeTo = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));

function normalized(values) {
  const total = sum(values);
  return values.map((value) => value / total);
}

function randomChain(
  size,
  random,
  settings = { reach: random.between(0.3, 4), jump: random.between(0, 0.3) },
) {
  const prior = normalized(new Float64Array(size).map(() => random.between(0.02, 1)));
  return new GridChain(prior, settings);
}

const matrixOf = (chain) =>
  range(chain.size).map((from) => range(chain.size).map((to) => chain.chance(from, to)));

test('a chain is a reversible transition matrix that falls off exponentially', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.nat(), (size, seed) => {
      const random = new Random(seed);
      const [reach, jump] = [random.between(0.3, 4), random.between(0, 0.3)];
      const chain = randomChain(size, random, { reach, jump });
      const [matrix, { prior }] = [matrixOf(chain), chain];
      expect(matrix.map((row) => sum(row))).toEqual(closeTo(Array(size).fill(1), 8));

      // The diagonal gives u, from which the formula gives every other entry.
      const u = range(size).map((i) =>
        Math.sqrt(((matrix[i][i] - jump * prior[i]) * prior[i]) / (1 - jump)),
      );
      const entry = (i, j) =>
        ((1 - jump) * u[i] * Math.exp(-Math.abs(i - j) / reach) * u[j]) / prior[i] +
        jump * prior[j];
      expect(matrix).toEqual(
        range(size).map((i) =>
          closeTo(
            range(size).map((j) => entry(i, j)),
            10,
          ),
        ),
      );
    }),
  );
});

/** Per node, the distribution over the rows and then that over the columns. */
function posteriorsOf(parents, rows, columns, likelihoods) {
  const posteriors = [];
  const addLikelihood = (node, { stride, values }) =>
    likelihoods[node].forEach((value, at) => {
      values[(at % columns.size) * stride + Math.floor(at / columns.size)] = Math.log(value);
    });
  visitPosteriors(
    { parents: Int32Array.from(parents), rows, columns, addLikelihood },
    (node, byRow, byColumn) => (posteriors[node] = [...byRow, ...byColumn]),
  );
  return posteriors;
}

/** Adds up the joint probability of every assignment of a cell to each node. */
function enumerated(parents, rows, columns, likelihoods) {
  const cells = range(rows.size).flatMap((row) =>
    range(columns.size).map((column) => [row, column]),
  );
  const [byRow, byColumn] = [matrixOf(rows), matrixOf(columns)];
  const chance = ([row, column], parent) =>
    parent
      ? byRow[parent[0]][row] * byColumn[parent[1]][column]
      : rows.prior[row] * columns.prior[column];

  const totals = parents.map(() => cells.map(() => 0));
  for (let code = 0; code < cells.length ** parents.length; code++) {
    const chosen = parents.map((_, node) => Math.floor(code / cells.length ** node) % cells.length);
    const joint = chosen.reduce(
      (product, at, node) =>
        product * likelihoods[node][at] * chance(cells[at], cells[chosen[parents[node]]]),
      1,
    );
    chosen.forEach((at, node) => (totals[node][at] += joint));
  }
  return totals
    .map(normalized)
    .map((shares) =>
      [rows, columns].flatMap((chain, axis) =>
        range(chain.size).map((i) => sum(shares.filter((_, at) => cells[at][axis] === i))),
      ),
    );
}

test.each([
  ['a lone node', [-1]],
  ['a chain', [1, 2, 3, 4, -1]],
  ['a star', [4, 4, 4, 4, -1]],
  ['a branched tree', [2, 2, 4, 4, -1]],
  ['a forest', [2, 2, -1, -1, 5, -1]],
])('the posteriors on %s are those of enumeration', (_, parents) => {
  const random = new Random(5);
  for (const [rowCount, columnCount] of [
    [2, 3],
    [3, 2],
    [1, 4],
    [5, 1],
  ]) {
    const [rows, columns] = [randomChain(rowCount, random), randomChain(columnCount, random)];
    const likelihoods = parents.map(() =>
      range(rowCount * columnCount).map(() => Math.exp(3 * random.normal())),
    );
    expect(posteriorsOf(parents, rows, columns, likelihoods)).toEqual(
      enumerated(parents, rows, columns, likelihoods).map((posterior) => closeTo(posterior, 5)),
    );
  }
});

test('a long chain of nodes with sharp, clashing data does not underflow', () => {
  const random = new Random(6);
  const [rows, columns] = [2, 3].map((size) =>
    randomChain(size, random, { reach: 0.3, jump: 0.01 }),
  );
  const parents = range(3000).map((node) => (node < 2999 ? node + 1 : -1));
  const cellOf = (node) => (node % 2 ? 0 : 5);
  const likelihoods = parents.map((_, node) =>
    range(6).map((at) => (at === cellOf(node) ? 1e-20 : 0)),
  );
  const posteriors = posteriorsOf(parents, rows, columns, likelihoods);
  expect(Math.min(...parents.map((_, node) => posteriors[node][node % 2 ? 0 : 1]))).toBeCloseTo(
    1,
    4,
  );
});
