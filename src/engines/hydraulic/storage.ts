import { clamp, highest, sumOf } from '../../base/numbers.js';
import {
  chamberVolumeM3,
  TYPICAL_DEPTH_M,
  TYPICAL_STREET_AREA_M2,
} from '../../hydraulics/chamber.js';
import { heightM, type Profile, wetSection } from '../../hydraulics/profile.js';
import { invertLevelM } from '../../network/link-hydraulics.js';
import type { Topology } from '../../network/topology.js';
import type { NodeAttributes } from '../../network/types.js';

/** A node's storage is this many layers of constant area, of which the last is the street. */
export const LAYER_COUNT = 5;

/** Keeps a level solvable in a node without a chamber whose pipes are full. */
const LEAST_AREA_M2 = 0.3;

/** Wide enough to hold the level at the street while the water runs off. */
const SPILLING_AREA_M2 = 1000;

export function spills({ chambers = [] }: NodeAttributes): boolean {
  return (
    chambers.length > 0 &&
    chambers.every((chamber) => chamber.streetAreaM2 === 0 && !chamber.isSealed)
  );
}

/**
 * The water that a node holds, in its chambers and in the near half of each of its links. Per
 * layer: the depth at which it starts, the volume below that, and its area.
 */
export function storageLayers(topology: Topology, index: number, floorM: number): number[] {
  const node = topology.nodes[index];
  const { chambers = [] } = node;
  const halves: { profile: Profile; lengthM: number; volumeM3: number; invertM: number }[] = [];
  for (const link of topology.linksAt[index]) {
    const { sections, storageM3 } = topology.links[link];
    if (!sections?.length) continue;
    const section = sections[topology.from[link] === index ? 0 : sections.length - 1];
    const { profile } = section;
    const lengthM = storageM3 / 2 / wetSection(profile).totalAreaM2;
    halves.push({
      profile,
      lengthM,
      volumeM3: storageM3 / 2,
      invertM: invertLevelM(section) - floorM,
    });
  }
  const volumeM3 = (depthM: number): number =>
    sumOf(chambers, (chamber) => chamberVolumeM3(chamber, floorM + depthM)) +
    sumOf(
      halves,
      ({ profile, lengthM, invertM }) =>
        lengthM * wetSection(profile, depthM - invertM).totalAreaM2,
    );

  const surchargeM = highest([0, ...chambers.map((chamber) => chamber.surchargeM ?? 0)]);
  const floodDepthM = Math.max(
    (node.streetLevelM ?? floorM + TYPICAL_DEPTH_M) + surchargeM - floorM,
    0.05,
  );
  // The layers are thin where the links fill, or evenly spread in a basin.
  const isBasin = node.storageM3 > 3 * sumOf(halves, (half) => half.volumeM3);
  const crownM = highest(halves.map(({ profile, invertM }) => invertM + heightM(profile)));
  const topM = isBasin ? 0.75 * floodDepthM : clamp(crownM, 0.02, 0.95 * floodDepthM);
  const depthsM = [0, topM / 3, (2 * topM) / 3, topM, floodDepthM];
  const volumesM3 = depthsM.map(volumeM3);

  const layers: number[] = [];
  let belowM3 = 0;
  for (let i = 0; i < LAYER_COUNT - 1; i++) {
    const thicknessM = depthsM[i + 1] - depthsM[i];
    const areaM2 = Math.max((volumesM3[i + 1] - volumesM3[i]) / thicknessM, LEAST_AREA_M2);
    layers.push(depthsM[i], belowM3, areaM2);
    belowM3 += areaM2 * thicknessM;
  }
  layers.push(floodDepthM, belowM3, streetAreaM2(node, layers[layers.length - 1]));
  return layers;
}

function streetAreaM2(node: NodeAttributes, topAreaM2: number): number {
  const { chambers = [] } = node;
  if (chambers.length > 0 && chambers.every((chamber) => chamber.isSealed)) return LEAST_AREA_M2;
  if (spills(node)) return Math.max(SPILLING_AREA_M2, topAreaM2);
  return (
    sumOf(chambers, (chamber) => chamber.streetAreaM2 ?? 0) ||
    Math.max(topAreaM2, TYPICAL_STREET_AREA_M2)
  );
}
