// The water that has come and gone in one member's run, in double precision.
import { Conduit, NodeKind, Sum } from './layout.js';
import type { Loops } from './loops.js';
import type { FlowNetwork } from './network.js';

export class Ledger {
  /** Per outfall and then per device: the net volume and the highest flow, outwards or in the drawn direction. */
  readonly volumesM3: Float64Array;
  readonly peakFlowsM3PerS: Float64Array;
  private readonly startM3: number;
  private inM3 = 0;
  private outM3 = 0;

  constructor(
    private readonly network: FlowNetwork,
    private readonly loops: Loops,
    private readonly lane: number,
  ) {
    this.volumesM3 = new Float64Array(network.outfalls.length + network.devices.length);
    this.peakFlowsM3PerS = this.volumesM3.slice();
    this.startM3 = this.storedM3();
  }

  /** Also empties the outfalls, whose volumes gather what reached them. */
  addStep(stepS: number): void {
    const { lane, network } = this;
    const {
      lanes,
      vectors: { volumes, flows, sums },
    } = this.loops;
    const firstDevice = network.arrays.conduits.length / Conduit.Size - network.outfalls.length;
    this.inM3 += sums[lanes * Sum.InflowM3 + lane];
    this.outM3 += sums[lanes * Sum.LostM3 + lane];
    for (let i = 0; i < this.volumesM3.length; i++) {
      let volumeM3: number;
      if (i < network.outfalls.length) {
        const at = lanes * network.outfalls[i].node + lane;
        volumeM3 = volumes[at];
        volumes[at] = 0;
        if (volumeM3 > 0) this.outM3 += volumeM3;
        else this.inM3 -= volumeM3;
      } else volumeM3 = flows[lanes * (firstDevice + i) + lane] * stepS;
      this.volumesM3[i] += volumeM3;
      this.peakFlowsM3PerS[i] = Math.max(this.peakFlowsM3PerS[i], volumeM3 / stepS);
    }
  }

  /**
   * What the levels do not account for, as a share of all that came in or was there at the start.
   * Under a cubic metre of that counts as one.
   */
  get balanceError(): number {
    const givenM3 = this.startM3 + this.inM3;
    return (givenM3 - this.outM3 - this.storedM3()) / Math.max(givenM3, 1);
  }

  private storedM3(): number {
    const { kinds } = this.network.arrays;
    const { lanes, vectors } = this.loops;
    let totalM3 = 0;
    for (let node = 0; node < kinds.length; node++)
      if ((kinds[node] as NodeKind) !== NodeKind.Outfall)
        totalM3 += vectors.heldVolumes[lanes * node + this.lane];
    return totalM3;
  }
}
