import { instantiate } from '../base/wasm.js';
import type { MemberResult } from './engine.js';

export const STATISTICS = ['mean', 'spread', 'min', 'p10', 'p50', 'p90', 'max'] as const;

/** Per node, over the members; NaN where there is no prediction. The minute is a median, weighted by probability. */
export type EnsembleStatistics = Record<(typeof STATISTICS)[number] | 'floodMinute', Float32Array>;

/** In the order of `assembly/ensemble.ts`. */
const OUTPUTS = ['mean', 'spread', 'floodMinute', 'min', 'p10', 'p50', 'p90', 'max'] as const;
const SHARES = Float64Array.of(0, 0.1, 0.5, 0.9, 1);

const LANES = 4;
const BLOCK_NODES = 1024;

export function ensembleStatistics(members: MemberResult[]): EnsembleStatistics {
  const nodeCount = members[0].probability.length;
  const { call, arrays } = instantiate('ensemble', {
    memberCount: members.length,
    blockSize: BLOCK_NODES / LANES,
    probabilities: [Float32Array, members.length * BLOCK_NODES],
    floodMinutes: [Float32Array, members.length * BLOCK_NODES],
    shares: SHARES,
    shareCount: SHARES.length,
    sorted: [Float32Array, members.length * LANES],
    statistics: [Float32Array, OUTPUTS.length * BLOCK_NODES],
  });

  const columns = OUTPUTS.map(() => new Float32Array(nodeCount));
  for (let start = 0; start < nodeCount; start += BLOCK_NODES) {
    const end = Math.min(start + BLOCK_NODES, nodeCount);
    members.forEach(({ probability, floodMinute }, member) => {
      arrays.probabilities.set(probability.subarray(start, end), member * BLOCK_NODES);
      arrays.floodMinutes.set(floodMinute.subarray(start, end), member * BLOCK_NODES);
    });
    call.summarizeBlock();
    columns.forEach((column, k) =>
      column.set(arrays.statistics.subarray(k * BLOCK_NODES, k * BLOCK_NODES + end - start), start),
    );
  }
  return Object.fromEntries(OUTPUTS.map((name, k) => [name, columns[k]])) as EnsembleStatistics;
}

/** The mean of the members' courses: per lead time, a value per node. */
export function meanCourse(members: MemberResult[], leadCount: number): Float32Array[] {
  const nodeCount = members[0].probability.length;
  const totals = new Float64Array(nodeCount);
  return Array.from({ length: leadCount }, (_, lead) => {
    totals.fill(0);
    for (const { course } of members) {
      for (let row = 0; row < nodeCount; row++)
        totals[row] += course![lead * nodeCount + row] / members.length;
    }
    return new Float32Array(totals);
  });
}

/** The same for any quantity, given an array of it per member. */
export function spreadOf(byMember: Float32Array<ArrayBuffer>[]): EnsembleStatistics {
  const floodMinute = new Uint16Array(byMember[0].length);
  return ensembleStatistics(byMember.map((probability) => ({ probability, floodMinute })));
}
