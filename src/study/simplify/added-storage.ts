import { clamp } from '../../base/numbers.js';
import { type Chamber, chamberVolumeM3 } from '../../hydraulics/chamber.js';
import { heightM, wetSection } from '../../hydraulics/profile.js';
import { invertLevelM, reachLengthsM } from '../../network/link-hydraulics.js';
import type { LinkAttributes, NodeAttributes } from '../../network/types.js';

const LAYER_COUNT = 10;

/** The storage that a node takes over from what is removed, in equal layers from its floor to its street. */
export class AddedStorage {
  private readonly volumesM3: number[] = new Array<number>(LAYER_COUNT).fill(0);
  private readonly floorM: number;
  private readonly layerM: number;

  constructor(private readonly node: NodeAttributes) {
    this.floorM = node.bedLevelM!;
    this.layerM = (node.streetLevelM! - this.floorM) / LAYER_COUNT;
  }

  /** Spreads a volume evenly between two levels. What lies beyond the node's own goes to its end layers. */
  add(bottomM: number, topM: number, volumeM3: number): void {
    const isKnown = Number.isFinite(bottomM + topM);
    const bottom = isKnown ? (bottomM - this.floorM) / this.layerM : 0;
    const thickness = isKnown ? Math.max((topM - bottomM) / this.layerM, 1e-9) : 1;
    let below = 0;
    for (let layer = 0; layer < LAYER_COUNT && below < 1; layer++) {
      const share = layer + 1 === LAYER_COUNT ? 1 : clamp((layer + 1 - bottom) / thickness, 0, 1);
      this.volumesM3[layer] += (share - below) * volumeM3;
      below = share;
    }
  }

  addChamber(chamber: Chamber): void {
    const { levelsM } = chamber;
    for (let i = 1; i < levelsM.length; i++)
      this.add(
        levelsM[i - 1],
        levelsM[i],
        chamberVolumeM3(chamber, levelsM[i]) - chamberVolumeM3(chamber, levelsM[i - 1]),
      );
  }

  /** A volume with the shape of an open channel, whose width may vary much with level. */
  addChannel(
    { sections = [], lengthM, storageM3, barrelCount = 1 }: LinkAttributes,
    volumeM3: number,
  ): void {
    const reachesM = reachLengthsM(sections, lengthM);
    sections.forEach((section, i) => {
      const [invertM, scaledM] = [
        invertLevelM(section),
        (barrelCount * reachesM[i] * volumeM3) / storageM3,
      ];
      const sliceM = heightM(section.profile) / LAYER_COUNT;
      const areaM2 = (slices: number): number =>
        wetSection(section.profile, slices * sliceM).totalAreaM2;
      for (let slice = 0; slice < LAYER_COUNT; slice++)
        this.add(
          invertM + slice * sliceM,
          invertM + (slice + 1) * sliceM,
          scaledM * (areaM2(slice + 1) - areaM2(slice)),
        );
    });
  }

  addAll({ volumesM3, floorM, layerM }: AddedStorage): void {
    volumesM3.forEach((volumeM3, layer) => {
      if (volumeM3 > 0) this.add(floorM + layer * layerM, floorM + (layer + 1) * layerM, volumeM3);
    });
  }

  /** One chamber that holds this and the node's own chambers, as a table of areas by level. */
  toChamber(): Chamber {
    const { id, chambers = [], streetLevelM } = this.node;
    const bounds = this.volumesM3.map((_, layer) => this.floorM + layer * this.layerM);
    const own = chambers.flatMap((chamber) => chamber.levelsM);
    const isNew = (levelM: number): boolean =>
      own.every((other) => Math.abs(other - levelM) > 1e-6);
    const levelsM = [...new Set([...bounds.filter(isNew), ...own, streetLevelM!])].sort(
      (a, b) => a - b,
    );

    const areasM2 = levelsM.slice(1).map((topM, i) => {
      const bottomM = levelsM[i];
      const layer = Math.min(
        Math.floor(((bottomM + topM) / 2 - this.floorM) / this.layerM),
        LAYER_COUNT - 1,
      );
      let areaM2 = this.volumesM3[layer] / this.layerM;
      for (const chamber of chambers)
        areaM2 +=
          (chamberVolumeM3(chamber, topM) - chamberVolumeM3(chamber, bottomM)) / (topM - bottomM);
      return areaM2;
    });
    const isStep = (_: number, i: number): boolean =>
      i === 0 || i === areasM2.length || Math.abs(areasM2[i] - areasM2[i - 1]) > 1e-9;
    return {
      id,
      ...(chambers.find((chamber) => !chamber.isSealed) ?? chambers.at(0)),
      levelsM: levelsM.filter(isStep),
      areasM2: [...areasM2, areasM2[areasM2.length - 1]].filter(isStep),
      interpolation: 'block',
    };
  }
}

/** Whether the node has a floor and a street between which to hold water. */
export function canStore({ outlet, bedLevelM = NaN, streetLevelM = NaN }: NodeAttributes): boolean {
  return !outlet && streetLevelM > bedLevelM;
}
