// What the outside world does to the network: its levels, and its inflows.
import { type Forcing, forcingAt, meanOfForcing } from '../../hydraulics/forcing.js';
import { dischargeM3PerS, sillLevelM } from '../../hydraulics/structure.js';
import { Conduit, Link, NodeKind } from './layout.js';
import type { Loops } from './loops.js';
import type { Device, FlowNetwork } from './network.js';

export class Boundaries {
  /**
   * `levels` has, per outfall, a forecast that replaces its own. With `isSteady`, all that varies
   * stands at its mean, for storms that have no date.
   */
  constructor(
    private readonly network: FlowNetwork,
    private readonly loops: Loops,
    private readonly options: { levels?: (Forcing | undefined)[]; isSteady?: boolean },
  ) {}

  setLevels(timeS: number): void {
    const { lanes, vectors } = this.loops;
    this.network.outfalls.forEach(({ node, levels, waterLevelM = -Infinity }, i) => {
      const forcing = this.options.isSteady ? undefined : (this.options.levels?.[i] ?? levels);
      const levelM = forcing ? forcingAt(forcing, 1000 * timeS) : waterLevelM;
      const depthM = Math.max(levelM - this.network.arrays.floorsM[node], 0);
      vectors.depths.fill(depthM, lanes * node, lanes * (node + 1));
    });
  }

  setInflows(timeS: number): void {
    const { inflows } = this.loops;
    inflows.fill(0);
    for (const { forcing, nodes, scales } of this.network.inflows) {
      const value = this.options.isSteady
        ? meanOfForcing(forcing)
        : forcingAt(forcing, 1000 * timeS);
      for (let i = 0; i < nodes.length; i++) inflows[nodes[i]] += value * scales[i];
    }
  }

  /** The depths of a cold start: outside water stands in the network as far as it can run back in. */
  stillDepthsM(timeS: number): Float32Array {
    const { outfalls, arrays } = this.network;
    const { floorsM, linkStarts, linksAt, linkEnds, kinds } = arrays;
    const depthsM = arrays.initialDepthsM.slice();
    this.setLevels(timeS);
    for (const { node } of outfalls)
      depthsM[node] = this.loops.vectors.depths[this.loops.lanes * node];
    const levelOf = (node: number): number => floorsM[node] + depthsM[node];
    const reached = new Set(
      outfalls.map(({ node }) => node).sort((a, b) => levelOf(a) - levelOf(b)),
    );
    for (const node of reached) {
      if (depthsM[node] === 0) continue;
      for (const link of linksAt.subarray(linkStarts[node], linkStarts[node + 1])) {
        const [from, to] = linkEnds.subarray(Link.Size * link);
        const other = from + to - node;
        if (reached.has(other) || !this.letsThrough(link, node === from, levelOf(node))) continue;

        const mostM =
          (kinds[other] as NodeKind) === NodeKind.Spills ? arrays.streetDepthsM[other] : Infinity;
        depthsM[other] = Math.max(depthsM[other], Math.min(levelOf(node) - floorsM[other], mostM));
        reached.add(other);
      }
    }
    return depthsM;
  }

  private letsThrough(link: number, isForward: boolean, levelM: number): boolean {
    const { conduits, linkEnds, floorsM } = this.network.arrays;
    const device = this.network.devices[link - conduits.length / Conduit.Size] as
      Device | undefined;
    if (device) {
      const { structure } = device;
      const isOpen = ['both', isForward ? 'forward' : 'backward'].includes(structure.direction);
      return (
        isOpen &&
        structure.type !== 'pump' &&
        levelM > sillLevelM(structure) &&
        dischargeM3PerS(structure, 1) > 0
      );
    }
    const own = conduits.subarray(Conduit.Size * link);
    const invertM = floorsM[linkEnds[Link.Size * link]] + own[Conduit.OffsetFrom];
    const sillM = Math.max(invertM, invertM - own[Conduit.FallM]);
    return levelM > sillM && own[isForward ? Conduit.LimitForward : Conduit.LimitBackward] > 0;
  }
}
