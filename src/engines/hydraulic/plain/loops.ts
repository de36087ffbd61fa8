// The reference: the solver's loops for one member, in double precision.
import { mixRain, type RainWeights } from '../../../rain/place/weights.js';
import {
  Conduit,
  Layer,
  LEAST_FLOW_M3_PER_S,
  Link,
  NEAR_STREET_M,
  NodeKind,
  Patch,
  Shape,
  Sum,
} from '../layout.js';
import { type Loops, vectorCounts, type VectorCounts } from '../loops.js';
import type { FlowArrays, FlowNetwork } from '../network.js';
import { conduitFlow } from './conduit.js';
import { runOffPatch } from './runoff.js';

export function plainLoops(network: FlowNetwork, weights: RainWeights, columnCount: number): Loops {
  return new PlainLoops(network.arrays, vectorCounts(network, columnCount), weights);
}

class PlainLoops implements Loops {
  readonly lanes = 1;
  readonly vectors: Record<keyof VectorCounts, Float64Array>;
  readonly inflows: Float64Array;
  readonly isActive: Uint8Array;
  private readonly nodes: number[];
  private readonly links: { link: number; from: number; to: number; entry: number; row: number }[];

  constructor(
    private readonly arrays: FlowArrays,
    counts: VectorCounts,
    private readonly weights: RainWeights,
  ) {
    const empty = Object.entries(counts).map(([name, count]) => [name, new Float64Array(count)]);
    this.vectors = Object.fromEntries(empty) as PlainLoops['vectors'];
    this.nodes = [...arrays.rows.keys()];
    this.inflows = new Float64Array(counts.depths);
    this.isActive = new Uint8Array(counts.depths);
    this.links = Array.from({ length: counts.flows }, (_, link) => {
      const [from, to, entry, row] = arrays.linkEnds.subarray(Link.Size * link);
      return { link, from, to, entry, row };
    });
  }

  fill(): void {
    for (const node of this.nodes) this.setDepth(node, this.vectors.depths[node]);
    this.vectors.volumes.set(this.vectors.heldVolumes);
  }

  runOff(): void {
    const { patchStarts, patches, wayStarts, wayTargets, wayGains } = this.arrays;
    const { rain, runoffs, waters, soakeds, worns } = this.vectors;
    const rainMm = new Float64Array(1);
    for (const node of this.nodes) {
      mixRain(this.weights, node, rain, rain.length, rainMm);
      runoffs[node] = 0;
      for (let i = patchStarts[node]; i < patchStarts[node + 1]; i++) {
        const patch = { waterMm: waters[i], soakedMm: soakeds[i], wornMm: worns[i] };
        const runoffMm = runOffPatch(patches.subarray(Patch.Size * i), patch, rainMm[0]);
        [waters[i], soakeds[i], worns[i]] = [patch.waterMm, patch.soakedMm, patch.wornMm];
        for (let way = wayStarts[i]; way < wayStarts[i + 1]; way++) {
          if (wayTargets[way] < 0) runoffs[node] += (runoffMm * wayGains[way]) / 60;
          else waters[wayTargets[way]] += runoffMm * wayGains[way];
        }
      }
    }
  }

  beginStep(stepS: number): void {
    const { volumes, runoffs, sums, flows, oldFlows, depths, oldDepths } = this.vectors;
    sums.fill(0);
    for (const node of this.nodes) {
      // A sink takes no more than there is.
      const addedM3 = Math.max(
        (runoffs[node] + this.inflows[node]) * stepS,
        Math.min(-volumes[node], 0),
      );
      volumes[node] += addedM3;
      sums[Sum.InflowM3] += addedM3;
      this.activate(node);
    }
    for (const { link, from, to } of this.links) this.move(from, to, flows[link] * stepS);
    oldFlows.set(flows);
    oldDepths.set(depths);
  }

  iterate(stepS: number, toleranceM: number, damping: number, keepsActive: number): number {
    const { isActive } = this;
    const { volumes, heldVolumes, areas, changes, flows, fromGains, toGains } = this.vectors;
    const nodes = this.nodes.filter((node) => isActive[node]);
    const links = this.links.filter(({ from, to }) => isActive[from] || isActive[to]);
    this.linearize(nodes, links, stepS);
    this.solve(nodes, damping);

    const unsettled = new Set<number>();
    const checkResting = (node: number, gain: number): void => {
      const allowedM3 = toleranceM * (areas[node] + gain * stepS);
      if (
        !isActive[node] &&
        !this.isOutfall(node) &&
        Math.abs(volumes[node] - heldVolumes[node]) > allowedM3
      )
        unsettled.add(node);
    };
    for (const { link, from, to } of links) {
      const change = fromGains[link] * changes[from] - toGains[link] * changes[to];
      flows[link] += change;
      this.move(from, to, change * stepS);
      checkResting(from, fromGains[link]);
      checkResting(to, toGains[link]);
    }
    for (const node of nodes) if (this.raise(node, toleranceM, damping)) unsettled.add(node);

    if (!keepsActive) isActive.fill(0);
    for (const { from, to } of this.links)
      if (unsettled.has(from) || unsettled.has(to))
        for (const node of [from, to]) this.activate(node);
    for (const node of unsettled) this.activate(node);
    return unsettled.size;
  }

  endStep(stepS: number, timeS: number): void {
    const { vectors, arrays } = this;
    const { sums, flows, oldFlows, depths, volumes, spilledVolumes, pondedVolumes } = vectors;
    for (const { link } of this.links) {
      sums[Sum.Flow] += Math.abs(flows[link]) + LEAST_FLOW_M3_PER_S;
      sums[Sum.FlowChange] += Math.abs(flows[link] - oldFlows[link]);
    }
    for (const node of this.nodes.filter((own) => !this.isOutfall(own))) {
      const [streetM, belowM3] = arrays.layers.subarray(
        Layer.Size * (arrays.layerStarts[node + 1] - 1),
      );
      const surplusM3 = Math.max(Math.min(volumes[node], vectors.heldVolumes[node]) - belowM3, 0);
      spilledVolumes[node] += Math.max(surplusM3 - pondedVolumes[node], 0);
      if ((arrays.kinds[node] as NodeKind) === NodeKind.Ponds) pondedVolumes[node] = surplusM3;
      else if (surplusM3 > 0) {
        volumes[node] -= surplusM3;
        sums[Sum.LostM3] += surplusM3;
        this.setDepth(node, streetM);
      }
      const isHigher = surplusM3 > 0 || depths[node] > vectors.highestDepths[node];
      if (isHigher && vectors.floodDurations[node] === 0) vectors.floodStarts[node] = timeS;
      if (surplusM3 > 0) vectors.floodDurations[node] += stepS;
      if (depths[node] > streetM - NEAR_STREET_M) vectors.nearDurations[node] += stepS;
      vectors.highestDepths[node] = Math.max(vectors.highestDepths[node], depths[node]);
      vectors.fastestRises[node] = Math.max(
        vectors.fastestRises[node],
        (depths[node] - vectors.oldDepths[node]) / stepS,
      );
    }
  }

  /** A node that rests is a fixed level to its neighbours. */
  private linearize(nodes: number[], links: PlainLoops['links'], stepS: number): void {
    const { conduits, shapes } = this.arrays;
    const {
      depths,
      flows,
      oldFlows,
      trialFlows,
      fromGains,
      toGains,
      couplings,
      storageRates,
      areas,
    } = this.vectors;
    for (const node of nodes) storageRates[node] = areas[node];
    for (const { link, from, to, entry, row } of links) {
      if (link < conduits.length / Conduit.Size)
        [trialFlows[link], fromGains[link], toGains[link]] = conduitFlow(
          conduits.subarray(Conduit.Size * link),
          shapes.subarray(Shape.Size * row),
          [depths[from], depths[to]],
          { guessM3PerS: flows[link], oldM3PerS: oldFlows[link], stepS },
        );
      this.move(from, to, (trialFlows[link] - flows[link]) * stepS);
      flows[link] = trialFlows[link];
      if (!this.isActive[to]) storageRates[from] += fromGains[link] * stepS;
      else if (!this.isActive[from]) storageRates[to] += toGains[link] * stepS;
      else {
        couplings[entry ^ 1] += fromGains[link] * stepS;
        couplings[entry] += toGains[link] * stepS;
      }
    }
  }

  /** Gaussian elimination, as in `assembly/system.ts`. */
  private solve(nodes: number[], damping: number): void {
    const { starts, neighbours, pairStarts, pairEntries } = this.arrays;
    const { couplings, storageRates, changes, volumes, heldVolumes } = this.vectors;
    for (const node of nodes) {
      const own = Array.from(
        { length: starts[node + 1] - starts[node] },
        (_, i) => 2 * (starts[node] + i),
      );
      const diagonal = own.reduce(
        (total, entry) => total + couplings[entry ^ 1],
        storageRates[node],
      );
      changes[node] = (changes[node] + damping * (volumes[node] - heldVolumes[node])) / diagonal;
      for (const entry of own) couplings[entry] /= diagonal;
      let pair = pairStarts[node];
      own.forEach((entry, i) => {
        const other = neighbours[starts[node] + i];
        storageRates[other] += couplings[entry] * storageRates[node];
        changes[other] += couplings[entry ^ 1] * changes[node];
        for (const next of own.slice(i + 1)) {
          couplings[pairEntries[pair]] += couplings[entry ^ 1] * couplings[next];
          couplings[pairEntries[pair++] ^ 1] += couplings[next ^ 1] * couplings[entry];
        }
      });
    }
    for (const node of nodes.toReversed())
      for (let i = starts[node]; i < starts[node + 1]; i++)
        changes[node] += couplings[2 * i] * changes[neighbours[i]];
    couplings.fill(0);
  }

  /** Moves a node's level, and says whether it has yet to settle. */
  private raise(node: number, toleranceM: number, damping: number): boolean {
    const { depths, volumes, heldVolumes, areas, changes } = this.vectors;
    const byLevelM = changes[node];
    const staysDry = depths[node] === 0 && byLevelM <= 0;
    // Where the area changes on the way, the smaller of the two estimates does not overshoot.
    const volumeM3 = heldVolumes[node] + areas[node] * byLevelM;
    const [bottomM, belowM3, areaM2] = this.layerWith(node, Layer.VolumeBelowM3, volumeM3);
    const byVolumeM = bottomM + (volumeM3 - belowM3) / areaM2 - depths[node];
    this.setDepth(
      node,
      Math.max(depths[node] + (Math.abs(byVolumeM) < Math.abs(byLevelM) ? byVolumeM : byLevelM), 0),
    );
    changes[node] = 0;
    const doubtM = Math.max(
      Math.abs(byLevelM) / damping,
      Math.abs(volumes[node] - heldVolumes[node]) / areas[node],
    );
    return !staysDry && doubtM > toleranceM;
  }

  private setDepth(node: number, depthM: number): void {
    const [bottomM, belowM3, areaM2] = this.layerWith(node, Layer.DepthM, depthM);
    this.vectors.depths[node] = depthM;
    this.vectors.areas[node] = areaM2;
    this.vectors.heldVolumes[node] = belowM3 + areaM2 * (depthM - bottomM);
  }

  private layerWith(node: number, by: Layer, value: number): Float32Array {
    const { layerStarts, layers } = this.arrays;
    let layer = layerStarts[node];
    while (layer + 1 < layerStarts[node + 1] && value >= layers[Layer.Size * (layer + 1) + by])
      layer++;
    return layers.subarray(Layer.Size * layer);
  }

  private move(from: number, to: number, volumeM3: number): void {
    this.vectors.volumes[from] -= volumeM3;
    this.vectors.volumes[to] += volumeM3;
  }

  private activate(node: number): void {
    this.isActive[node] = Number(!this.isOutfall(node));
  }

  private isOutfall(node: number): boolean {
    return (this.arrays.kinds[node] as NodeKind) === NodeKind.Outfall;
  }
}
