import { interpolate } from '../../base/numbers.js';
import { type Banks, bottomLevelM, heightM, type Profile } from '../../hydraulics/profile.js';
import type { Output } from './plan.js';
import type { Field } from './text.js';

/** SWMM takes fewer than 1,500. */
const MOST_STATIONS = 1400;

type Table = Extract<Profile, { shape: 'table' }>;
type Station = [offsetM: number, levelM: number];

/** A custom shape is always closed, so an open one that is no trapezoid must be a transect. */
export function isTransect(profile: Profile): boolean {
  if (profile.shape !== 'table') return profile.shape === 'survey';
  const { isClosed, flowWidthsM } = profile;
  return !isClosed && (flowWidthsM.length !== 2 || flowWidthsM[1] < flowWidthsM[0]);
}

/** Writes the curve or transect of each profile once. */
export class ShapeWriter {
  private readonly names = new Map<string, string>();

  constructor(private readonly output: Output) {}

  /** The shape and its four sizes, for [XSECTIONS]. */
  fieldsOf(profile: Profile, manning: number, linkId: string): Field[] {
    const depthM = heightM(profile);
    if (profile.shape === 'circle') return ['CIRCULAR', depthM, 0, 0, 0];
    if (profile.shape === 'rectangle')
      return [profile.isClosed ? 'RECT_CLOSED' : 'RECT_OPEN', depthM, profile.widthM, 0, 0];
    if (profile.shape === 'survey') {
      const stations = profile.offsetsM.map((offsetM, i): Station => [offsetM, profile.levelsM[i]]);
      return this.transect(stations, bottomLevelM(profile), manning, linkId, profile.banks);
    }

    const { levelsM, flowWidthsM, totalWidthsM } = profile;
    if (totalWidthsM.some((widthM, i) => widthM > flowWidthsM[i]))
      this.output.notes.add('storageWidth', linkId);
    if (isTransect(profile)) return this.transect(bedLine(profile), levelsM[0], manning, linkId);
    if (!profile.isClosed) {
      const sideSlope = (flowWidthsM[1] - flowWidthsM[0]) / 2 / depthM;
      return ['TRAPEZOIDAL', depthM, flowWidthsM[0], sideSlope, sideSlope];
    }
    const xs = levelsM.map((levelM) => (levelM - levelsM[0]) / depthM);
    const ys = flowWidthsM.map((widthM) => widthM / depthM);
    const name = this.once('shape', [xs, ys], (fresh) =>
      this.output.text.addCurve(fresh, 'Shape', xs, ys),
    );
    return ['CUSTOM', depthM, name, 0, 0];
  }

  private transect(
    all: Station[],
    bottomM: number,
    manning: number,
    linkId: string,
    banks?: Banks,
  ): Field[] {
    const { text, notes } = this.output;
    const stride = Math.ceil(all.length / MOST_STATIONS);
    const stations = all.filter(
      ([, levelM], i) => i % stride === 0 || i === all.length - 1 || levelM === bottomM,
    );
    if (all[0][0] > all.at(-1)![0]) stations.reverse();
    if (stride > 1) notes.add('reshapedBed', linkId);
    stations.forEach((station, i) => {
      if (i === 0 || station[0] >= stations[i - 1][0]) return;
      station[0] = stations[i - 1][0];
      notes.add('reshapedBed', linkId);
    });
    const name = this.once('transect', [stations, manning, banks], (fresh) => {
      const offsetAt = (point: number): number =>
        interpolate(
          [...all.keys()],
          all.map(([offsetM]) => offsetM),
          point,
        );
      const [leftM, rightM] = banks?.points.map(offsetAt) ?? [stations[0][0], stations.at(-1)![0]];
      const [left, right] = banks?.roughnessRatios ?? [1, 1];
      text.add('TRANSECTS', 'NC', left * manning, right * manning, manning);
      text.add('TRANSECTS', 'X1', fresh, stations.length, leftM, rightM, 0, 0, 0, 0, 0);
      for (const [offsetM, levelM] of stations)
        text.add('TRANSECTS', 'GR', levelM - bottomM, offsetM);
    });
    return ['IRREGULAR', name, 0, 0, 0];
  }

  private once(kind: string, content: unknown, write: (name: string) => void): string {
    const key = JSON.stringify(content);
    if (!this.names.has(key)) {
      this.names.set(key, `${kind}_${this.names.size + 1}`);
      write(this.names.get(key)!);
    }
    return this.names.get(key)!;
  }
}

/** Down the left bank and up the right. */
function bedLine({ levelsM, flowWidthsM }: Table): Station[] {
  const side = (sign: number): Station[] =>
    levelsM.map((levelM, i) => [(sign * flowWidthsM[i]) / 2, levelM]);
  return [...side(-1).reverse(), ...side(1)];
}
