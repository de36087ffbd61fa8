import { Bytes, unset, Vectors } from '../../base/assembly/arrays';
import { stepCount, zeros } from './rain';

// Nodes come in depth-first order, so the series still to be joined form a stack. It is at most
// log2(nodes) deep and stays in the processor's cache, whatever the network's size. Its bottom
// serves to mix rain in.
export let stack = unset<Vectors>();
export let stackMoves = unset<Bytes>();
const PUSHES = 1;
const JOINS = 2;
const POPS = 4;

let depth = 0;

/** Returns where the node's sum is to be written. */
export function enter(node: i32): Vectors {
  if (stackMoves[node] & PUSHES) depth++;
  return stack.from(depth * stepCount);
}

/** The sum of all that lies upstream of the node that was entered. */
export function upstreamOf(node: i32): Vectors {
  return stackMoves[node] & PUSHES ? zeros : stack.from(depth * stepCount);
}

/** The first child leaves its sum on the stack for its parent. Later ones join it. */
export function leave(node: i32): void {
  if (stackMoves[node] & JOINS) {
    const own = stack.from(depth * stepCount);
    const joined = own.from(-stepCount);
    for (let step = 0, steps = stepCount; step < steps; step++)
      joined[step] = f64x2.add(joined[step], own[step]);
  }
  if (stackMoves[node] & POPS) depth--;
}
