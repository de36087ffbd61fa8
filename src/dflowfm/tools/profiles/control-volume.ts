// The cells nearest to one location, followed as the water rises. The method is in docs/dflowfm-cross-sections.md.
import { inputError, quoted } from '../../../base/errors.js';
import { highest, leastBy, sumOf } from '../../../base/numbers.js';
import { distanceBetween, type Place } from '../../../network/geometry.js';
import { quantile } from '../../../statistics/quantile.js';
import type { PlacedLocation } from './branches.js';
import { type ConveyanceRule, flowingCells } from './conveyance.js';
import { type CellDepths, LAKE_TOLERANCE_M } from './lakes.js';
import type { FlowMap, MapStep } from './map-file.js';

const LAKE_RISE_M = 0.001;

/** A cell that stays dry this far under the water level lies behind a bank. Less is a wave's front passing. */
const LEAST_BANK_M = 0.25;
/** The water behind a bank is added over this rise above its crest. */
const FILLING_RISE_M = 0.5;

/** At a level, the wet area and the flowing area change by so much. */
export interface AreaChange {
  levelM: number;
  totalM2: number;
  flowM2: number;
}

interface Cell extends Place {
  index: number;
  areaM2: number;
  /** A lake's first depth; 0 for any other cell. */
  lakeDepthM: number;
  lastDepthM: number;
  hasJoined: boolean;
  /** Whether it was wet in an earlier step in which water moved. */
  wasJudged: boolean;
  /** The highest level before it joined. */
  dryLevelM: number;
  /** When the level was highest, without `lakeDepthM`. */
  topDepthM: number;
  /** The levels above which it began to flow, stopped, began again, and so on. */
  switchLevelsM: number[];
}

export class ControlVolume {
  /** The highest water level at the location so far. */
  topLevelM = -Infinity;
  private readonly cells: Cell[];
  /** The cells that come to lie in deep water. */
  private readonly deep: Cell[];
  /** The one that gives the location's water level. */
  private readonly gauge?: Cell;

  constructor(
    readonly location: PlacedLocation,
    indices: number[],
    map: FlowMap,
    { firstM, greatestM, lakeM }: CellDepths,
  ) {
    this.cells = indices.map((index) => ({
      index,
      x: map.x[index],
      y: map.y[index],
      areaM2: map.areasM2[index],
      lakeDepthM: lakeM[index],
      lastDepthM: firstM[index],
      hasJoined: false,
      wasJudged: false,
      dryLevelM: -Infinity,
      topDepthM: 0,
      switchLevelsM: [],
    }));

    // The location itself may lie on a bank, so the nearest cell in deep water stands in for it.
    const depthOf = ({ index, lakeDepthM }: Cell): number => greatestM[index] - lakeDepthM;
    const wet = this.cells.filter(
      (cell) => depthOf(cell) > (cell.lakeDepthM > 0 ? LAKE_TOLERANCE_M : 0),
    );
    const deepM = quantile(Float64Array.from(wet, depthOf).sort(), 0.9) / 2;
    this.deep = wet.filter((cell) => depthOf(cell) >= deepM);
    this.gauge = leastBy(this.deep, (cell) => distanceBetween(location, cell));
  }

  get hasWater(): boolean {
    return this.gauge !== undefined;
  }

  get liesInLake(): boolean {
    return Boolean(this.gauge?.lakeDepthM);
  }

  /**
   * The length of channel that the location stands for, where its file gives none: halfway to its
   * neighbours on the branch, and at an end as far as its cells reach.
   */
  lengthAmongM(all: PlacedLocation[], path: string): number {
    const { id, branchId, chainageM, lengthM } = this.location;
    if (lengthM !== undefined) return lengthM;
    const alongBranch = all
      .filter((other) => other.branchId === branchId)
      .sort((a, b) => a.chainageM - b.chainageM);
    const place = alongBranch.indexOf(this.location);
    const neighbours = [alongBranch[place - 1], alongBranch[place + 1]].filter(Boolean);
    const betweenM = sumOf(neighbours, (other) => Math.abs(other.chainageM - chainageM) / 2);
    if (!(betweenM > 0))
      throw inputError(path).missingData(
        `give the length of channel that ${quoted(id)} stands for`,
      );
    return betweenM + (neighbours.length === 1 ? this.reachAwayFromM(neighbours[0]) : 0);
  }

  /** How far the deep water goes on past the location, seen from another place. */
  private reachAwayFromM(other: Place): number {
    const { location } = this;
    const [dx, dy] = [location.x - other.x, location.y - other.y];
    const reachesM = this.deep.map(
      ({ x, y, areaM2 }) =>
        ((x - location.x) * dx + (y - location.y) * dy) / Math.hypot(dx, dy) +
        Math.sqrt(areaM2) / 2,
    );
    return highest([0, ...reachesM]);
  }

  get lakeAreaM2(): number {
    return sumOf(this.cells, (cell) => (cell.lakeDepthM > 0 ? cell.areaM2 : 0));
  }

  /** In the 2D run, at the highest level, without what the lakes held at first. */
  get volumeM3(): number {
    return sumOf(this.cells, ({ areaM2, topDepthM }) => areaM2 * topDepthM);
  }

  /** Takes in the next step. One in which the water does not rise adds nothing. */
  follow({ levelsM, depthsM, speedsMPerS }: MapStep, rule: ConveyanceRule): void {
    const { cells, topLevelM: levelBeforeM } = this;
    const gauge = this.gauge!.index;
    const isRising = depthsM[gauge] > 0 && levelsM[gauge] >= levelBeforeM;
    if (isRising) this.topLevelM = levelsM[gauge];
    const speeds = Float64Array.from(cells, ({ index }) => speedsMPerS[index]);
    // Water at rest, as at a cold start, does not tell conveyance from storage.
    const flows = isRising && speeds.some((speed) => speed > 0) && flowingCells(speeds, rule);

    cells.forEach((cell, i) => {
      const depthM = depthsM[cell.index];
      cell.hasJoined ||= cell.lakeDepthM > 0 ? depthM - cell.lastDepthM > LAKE_RISE_M : depthM > 0;
      cell.lastDepthM = depthM;
      if (!isRising) return;
      cell.topDepthM = cell.hasJoined ? Math.max(0, depthM - cell.lakeDepthM) : 0;
      if (!cell.hasJoined) cell.dryLevelM = this.topLevelM;
      if (!flows || cell.topDepthM === 0) return;
      const wasFlowing = cell.switchLevelsM.length % 2 === 1;
      if (flows[i] !== wasFlowing)
        cell.switchLevelsM.push(cell.wasJudged ? levelBeforeM : -Infinity);
      cell.wasJudged = true;
    });
  }

  /**
   * A cell counts from the level at which it would be just dry if the highest water surface were
   * lowered as a whole. That takes out the channel's slope, and keeps the volume.
   */
  areaChanges(): AreaChange[] {
    const { topLevelM } = this;
    return this.cells
      .filter(({ topDepthM }) => topDepthM > 0)
      .flatMap(({ areaM2, topDepthM, lakeDepthM, dryLevelM, switchLevelsM }) => {
        const bedM = topLevelM - topDepthM;
        const isHeldBack =
          dryLevelM < topLevelM && dryLevelM - bedM > (lakeDepthM > 0 ? LAKE_RISE_M : LEAST_BANK_M);
        const joinM = isHeldBack ? dryLevelM : bedM;
        const riseM = Math.min(FILLING_RISE_M, (topLevelM - joinM) / 2);
        const fillingM2 = isHeldBack ? (areaM2 * (joinM - bedM)) / riseM : 0;
        return [
          { levelM: joinM, totalM2: areaM2 + fillingM2, flowM2: 0 },
          ...(isHeldBack ? [{ levelM: joinM + riseM, totalM2: -fillingM2, flowM2: 0 }] : []),
          ...switchLevelsM.map((levelM, i) => ({
            levelM: Math.max(levelM, joinM),
            totalM2: 0,
            flowM2: i % 2 === 0 ? areaM2 : -areaM2,
          })),
        ];
      });
  }
}
