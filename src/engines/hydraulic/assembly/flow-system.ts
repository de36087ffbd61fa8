// The linear system of one Newton iteration, for the change of every node's level.
import { Ints, unset, Vectors } from '../../../base/assembly/arrays';

export let nodeCount = 0;
export let entryCount = 0;

/** Per node: the flow that is left over, and after `solve` the change of level that takes it up. */
export let imbalances = unset<Vectors>();
/** Per node: its area over the time step. Its diagonal is this plus the couplings in its column. */
export let storageRates = unset<Vectors>();
/** Per entry (row, column): the flow into `row` per metre that `column` rises. */
export let couplings = unset<Vectors>();

// The arrays of Elimination, for nodes that are numbered in its order.
export let starts = unset<Ints>();
export let neighbours = unset<Ints>();
export let entries = unset<Ints>();
export let pairEntries = unset<Ints>();

/**
 * Gaussian elimination in the form of Grassmann, Taksar and Heyman. It never subtracts, so single
 * precision serves even where a wide pipe joins two tiny manholes. It uses up its input.
 */
export function solve(): void {
  eliminate(couplings, imbalances, storageRates, entries, neighbours, pairEntries);
  substitute(couplings, imbalances, entries, neighbours);
  memory.fill(changetype<usize>(couplings), 0, usize(entryCount) * sizeof<v128>());
}

// These take the arrays as arguments, since a module's variable is read anew after every store.

function eliminate(
  couplings: Vectors,
  imbalances: Vectors,
  storageRates: Vectors,
  entries: Ints,
  neighbours: Ints,
  pairEntries: Ints,
): void {
  let pair = 0;
  for (let node = 0, start = 0; node < nodeCount; node++) {
    const end = starts[node + 1];
    const ownRate = storageRates[node];
    let diagonal = ownRate;
    for (let i = start; i < end; i++) diagonal = f32x4.add(diagonal, couplings[entries[i] ^ 1]);
    const inverse = f32x4.div(f32x4.splat(1), diagonal);
    const ownChange = f32x4.mul(imbalances[node], inverse);
    imbalances[node] = ownChange;

    for (let i = start; i < end; i++) {
      const other = neighbours[i];
      const own = entries[i];
      const inward = f32x4.mul(couplings[own], inverse);
      const outward = couplings[own ^ 1];
      couplings[own] = inward;
      storageRates[other] = f32x4.add(storageRates[other], f32x4.mul(inward, ownRate));
      imbalances[other] = f32x4.add(imbalances[other], f32x4.mul(outward, ownChange));
      for (let j = i + 1; j < end; j++) {
        const entry = pairEntries[pair++];
        const next = entries[j];
        const onward = f32x4.mul(couplings[next], inverse);
        couplings[entry] = f32x4.add(couplings[entry], f32x4.mul(outward, onward));
        couplings[entry ^ 1] = f32x4.add(
          couplings[entry ^ 1],
          f32x4.mul(couplings[next ^ 1], inward),
        );
      }
    }
    start = end;
  }
}

function substitute(
  couplings: Vectors,
  imbalances: Vectors,
  entries: Ints,
  neighbours: Ints,
): void {
  for (let node = nodeCount - 1; node >= 0; node--) {
    let change = imbalances[node];
    for (let i = starts[node], end = starts[node + 1]; i < end; i++)
      change = f32x4.add(change, f32x4.mul(couplings[entries[i]], imbalances[neighbours[i]]));
    imbalances[node] = change;
  }
}
