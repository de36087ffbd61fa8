// The radar sequences of the reference data, and what pysteps' STEPS scores on them.
import type { Grid } from '../../src/formats/series/types.js';
import { MS_PER_MINUTE } from '../../src/formats/text/dates.js';
import { withRadarFrames } from '../../src/rain/radar/frames.js';
import { referenceData } from './reference-data.js';

export interface RadarEvent {
  name: string;
  /** The frames from which forecasts are made. */
  t0Frames: number[];
  /** Whether the ensemble's constants were chosen on it. */
  isSeen: boolean;
  /** The CRPS of the hour's total in mm, and the share of heavy rain that is above all members. */
  steps: { crpsMm: number; above?: number };
}

const HALF_HOURLY = [2, 8, 14, 20, 26];

// prettier-ignore
export const RADAR_EVENTS: RadarEvent[] = [
  { name: 'mch_20160711', t0Frames: HALF_HOURLY, isSeen: false, steps: { crpsMm: 0.394, above: 0.35 } },
  { name: 'mrms_20190610_b', t0Frames: [2], isSeen: false, steps: { crpsMm: 1.555, above: 0.45 } },
  { name: 'opera_20180824', t0Frames: [2, 6, 10, 14, 18], isSeen: false, steps: { crpsMm: 0.697, above: 0.44 } },
  { name: 'fmi_20160928', t0Frames: HALF_HOURLY, isSeen: false, steps: { crpsMm: 0.294, above: 0.89 } },
  { name: 'mch_20150515', t0Frames: HALF_HOURLY, isSeen: true, steps: { crpsMm: 0.592, above: 0.36 } },
  { name: 'mrms_20190610_a', t0Frames: [2], isSeen: true, steps: { crpsMm: 1.39, above: 0.25 } },
  { name: 'mrms_20190610_c', t0Frames: [2], isSeen: true, steps: { crpsMm: 0.839, above: 0.53 } },
  { name: 'fmi_20170509', t0Frames: HALF_HOURLY, isSeen: true, steps: { crpsMm: 0.068 } },
  { name: 'knmi_20100826', t0Frames: [2, 20, 38, 56, 74], isSeen: true, steps: { crpsMm: 0.168 } },
];

export interface Sequence {
  path: string;
  grid: Grid;
  stepMin: number;
  frames: { timeMs: number; mmPerH: Float32Array }[];
}

export function readSequence({ name }: RadarEvent): Promise<Sequence> {
  const path = referenceData(`radar/sequences/${name}.nc`);
  return withRadarFrames([path], {}, (frames) => ({
    path,
    grid: frames[0].grid,
    stepMin: (frames[1].timeMs - frames[0].timeMs) / MS_PER_MINUTE,
    frames: frames.map((frame) => ({ timeMs: frame.timeMs, mmPerH: frame.readMmPerH() })),
  }));
}

/** Brier scores, summed. */
export class Brier {
  count = 0;
  events = 0;
  private squares = 0;

  add(probability: number, isEvent: boolean): void {
    this.count++;
    this.events += Number(isEvent);
    this.squares += (probability - Number(isEvent)) ** 2;
  }

  /** Against always forecasting how often it happened: 1 is perfect, and 0 no better. */
  get skill(): number {
    return 1 - this.squares / (this.events * (1 - this.events / this.count));
  }
}
