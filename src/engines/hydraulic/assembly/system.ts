// The linear system of one Newton iteration, for the change of every active node's level.
// `couplings` holds, per entry (row, column), the water that `row` gets per metre that `column` rises.
// A node's diagonal is its `storageRates` plus the couplings in its column.
import { Ints, Vectors } from '../../../base/assembly/arrays';
import { add, all, div, isOver, mul, sub, where } from './lanes';
import {
  activeNodes,
  changes,
  couplings,
  heldVolumes,
  isActive,
  neighbours,
  pairEntries,
  pairStarts,
  starts,
  storageRates,
  volumes,
} from './memory';

/**
 * Gaussian elimination in the form of Grassmann, Taksar and Heyman. It never subtracts, so single
 * precision serves even where a wide pipe joins two tiny manholes. A node at rest has no couplings,
 * so passing it over leaves the others' elimination as it is.
 */
export function solve(activeCount: i32, damping: f32): void {
  eliminate(activeCount, damping, couplings, changes, storageRates, neighbours, pairEntries);
  substitute(activeCount, couplings, changes, neighbours);
}

// These take the arrays as arguments, since a module's variable is read anew after every store.
function eliminate(
  activeCount: i32,
  damping: f32,
  couplings: Vectors,
  changes: Vectors,
  storageRates: Vectors,
  neighbours: Ints,
  pairEntries: Ints,
): void {
  for (let k = 0; k < activeCount; k++) {
    const node = activeNodes[k];
    const start = starts[node];
    const end = starts[node + 1];
    const ownRate = storageRates[node];
    let diagonal = ownRate;
    for (let i = start; i < end; i++) diagonal = add(diagonal, couplings[2 * i + 1]);
    const inverse = div(all(1), diagonal);
    const surplus = mul(sub(volumes[node], heldVolumes[node]), all(damping));
    const ownChange = mul(add(changes[node], surplus), inverse);
    changes[node] = ownChange;

    let pair = pairStarts[node];
    for (let i = start; i < end; i++) {
      const other = neighbours[i];
      if (!isActive[other]) {
        pair += end - i - 1;
        continue;
      }
      const own = 2 * i;
      const inward = mul(couplings[own], inverse);
      const outward = couplings[own + 1];
      const passed = mul(outward, inverse);
      couplings[own] = inward;
      storageRates[other] = add(storageRates[other], mul(inward, ownRate));
      changes[other] = add(changes[other], mul(outward, ownChange));
      for (let j = i + 1; j < end; j++) {
        const entry = pairEntries[pair++];
        const next = 2 * j;
        couplings[entry] = add(couplings[entry], mul(passed, couplings[next]));
        couplings[entry ^ 1] = add(couplings[entry ^ 1], mul(couplings[next + 1], inward));
      }
    }
  }
}

/** It also clears the couplings for the next iteration. */
function substitute(
  activeCount: i32,
  couplings: Vectors,
  changes: Vectors,
  neighbours: Ints,
): void {
  for (let k = activeCount - 1; k >= 0; k--) {
    const node = activeNodes[k];
    let change = changes[node];
    for (let i = starts[node], end = starts[node + 1]; i < end; i++) {
      const entry = 2 * i;
      change = add(change, mul(couplings[entry], changes[neighbours[i]]));
      couplings[entry] = all(0);
      couplings[entry ^ 1] = all(0);
    }
    // A change fades along a pipe towards subnormal numbers, which are slow.
    changes[node] = where(isOver(f32x4.abs(change), all(1e-9)), change);
  }
}
