// The water that a node holds: in its chambers, and in the near half of each of its pipes.
import { highest, sumOf } from '../../base/numbers.js';
import {
  type Chamber,
  chamberVolumeM3,
  TYPICAL_DEPTH_M,
  TYPICAL_STREET_AREA_M2,
} from '../../hydraulics/chamber.js';
import { heightM, type Profile, wetSection } from '../../hydraulics/profile.js';
import type { NodeAttributes, NodeData } from '../../network/types.js';
import { Layer } from './layout.js';

export interface HalfPipe {
  profile: Profile;
  /** Times the number of barrels. */
  lengthM: number;
  invertM: number;
}

/** Keeps a level solvable in a node without a chamber whose pipes are full. */
const LEAST_AREA_M2 = 0.1;

/** Wide enough to hold the level at the street while the water runs off. */
const SPILLING_AREA_M2 = 1e4;

/** A sealed node holds this head. */
const SEALED_HEAD_M = 1000;

/** Where a layer starts, as shares of a pipe's height. */
const PIPE_SHARES = [0, 0.1, 0.3, 0.7, 0.9, 1];
const THINNEST_LAYER_M = 0.02;

/** A basin's sloping side is cut into layers of at most this share of its depth. */
const THICKEST_SHARE = 1 / 8;

/** Layers whose areas differ by less than this share become one. */
const SAME_AREA = 0.1;

export function spills({ chambers = [] }: NodeData): boolean {
  return (
    chambers.length > 0 &&
    chambers.every((chamber) => chamber.streetAreaM2 === 0 && !chamber.isSealed)
  );
}

/** In the order of `Layer`, from the floor up to the street. A joint has no node of its own. */
export function storageLayers(
  node: NodeAttributes | undefined,
  floorM: number,
  halves: HalfPipe[],
): number[] {
  const chambers = node?.chambers ?? [];
  const isSealed = !node || (chambers.length > 0 && chambers.every((chamber) => chamber.isSealed));
  const lidM =
    (node?.streetLevelM ?? floorM + TYPICAL_DEPTH_M) +
    highest([0, ...chambers.map((own) => own.surchargeM ?? 0)]);
  const topM = Math.max(isSealed ? floorM + SEALED_HEAD_M : lidM, floorM + THINNEST_LAYER_M);

  const inChambersM3 = (levelM: number): number =>
    sumOf(chambers, (chamber) => chamberVolumeM3(chamber, levelM));
  const inPipesM3 = (levelM: number): number =>
    sumOf(
      halves,
      ({ profile, lengthM, invertM }) =>
        lengthM * wetSection(profile, levelM - invertM).totalAreaM2,
    );
  const isLeastArea = chambers.at(0)?.isLeastArea;
  const crownM = highest(halves.map(({ profile, invertM }) => invertM + heightM(profile)));
  const chamberTopM = isLeastArea === 'belowCrowns' && halves.length > 0 ? crownM : Infinity;

  const layers: number[] = [];
  const levelsM = layerLevelsM(floorM, topM, chambers, halves);
  const [chambersM3, pipesM3] = [
    levelsM.map((levelM) => inChambersM3(Math.min(levelM, chamberTopM))),
    levelsM.map(inPipesM3),
  ];
  let belowM3 = 0;
  for (let i = 1; i < levelsM.length; i++) {
    const [own, pipes] = [chambersM3[i] - chambersM3[i - 1], pipesM3[i] - pipesM3[i - 1]];
    const thicknessM = levelsM[i] - levelsM[i - 1];
    const volumeM3 = Math.max(
      isLeastArea ? Math.max(own, pipes) : own + pipes,
      LEAST_AREA_M2 * thicknessM,
    );
    const last = layers.length - Layer.Size;
    if (!(Math.abs(volumeM3 / thicknessM / layers[last + Layer.AreaM2] - 1) < SAME_AREA))
      layers.push(levelsM[i - 1] - floorM, belowM3, 0);
    belowM3 += volumeM3;
    const [depthM, startM3] = layers.slice(-Layer.Size);
    layers[layers.length - 1] = (belowM3 - startM3) / (levelsM[i] - floorM - depthM);
  }
  const streetM2 =
    node && spills(node) ? SPILLING_AREA_M2 : sumOf(chambers, (own) => own.streetAreaM2 ?? 0);
  layers.push(topM - floorM, belowM3, streetM2 || Math.max(layers.at(-1)!, TYPICAL_STREET_AREA_M2));
  return layers;
}

/** The levels at which the area may change, from the floor to the top. */
function layerLevelsM(
  floorM: number,
  topM: number,
  chambers: Chamber[],
  halves: HalfPipe[],
): number[] {
  const marksM = halves.flatMap(({ profile, invertM }) =>
    PIPE_SHARES.map((share) => invertM + share * heightM(profile)),
  );
  for (const { levelsM, areasM2, interpolation } of chambers) {
    marksM.push(...levelsM);
    if (interpolation === 'block' || areasM2.every((areaM2) => areaM2 === areasM2[0])) continue;
    const depthM = levelsM.at(-1)! - levelsM[0];
    for (let share = THICKEST_SHARE; share < 1; share += THICKEST_SHARE)
      marksM.push(levelsM[0] + share * depthM);
  }
  const levelsM = [floorM];
  for (const markM of marksM.sort((a, b) => a - b))
    if (Math.min(markM - levelsM.at(-1)!, topM - markM) >= THINNEST_LAYER_M) levelsM.push(markM);
  return [...levelsM, topM];
}
