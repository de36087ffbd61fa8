// The classes on the maps. Those of a scale differ in lightness and in size, so no reader depends on hue.
import type { Words } from './words.js';

export interface Look {
  colour: string;
  /** In pixels, on a map of average density. */
  radius: number;
  shape?: 'square' | 'triangle';
}

export interface Mark extends Look {
  label: string;
}

export const NO_MARK = -1;

export function toHalfPercents(probability: number): number {
  return Math.floor(200 * probability) || 0;
}

/** In half percents: 20% and 50%. */
export const POSSIBLE = 40;
export const LIKELY = 100;

/** Later marks are drawn over earlier ones. */
export const HAZARD: Look[] = [
  { colour: '#f7d774', radius: 2.6 },
  { colour: '#f2933c', radius: 3.3 },
  { colour: '#cf3f4b', radius: 4 },
  { colour: '#5a136d', radius: 4.6 },
];
const HAZARD_LIMITS = [10, POSSIBLE, LIKELY, 160];

/** It lies under a manhole's own mark. */
export const FLOODING_NOW: Look = { colour: '#00c4d6', radius: 7, shape: 'square' };

export function hazardMarks(say: Words): Mark[] {
  return labelled(
    HAZARD,
    HAZARD_LIMITS.map((limit) => limit / 2),
    (share) => say.percent(2 * share),
    say,
  );
}

export function hazardOf(halfPercents: number): number {
  return HAZARD_LIMITS.findLastIndex((limit) => halfPercents >= limit);
}

export const SEVERITY: Look[] = [
  { colour: '#7ccbdf', radius: 2.5 },
  { colour: '#3a95c9', radius: 3.3 },
  { colour: '#2254a3', radius: 4.3 },
  { colour: '#1b1454', radius: 5.3 },
];
export const SEVERITY_LIMITS_M3 = [1, 5, 20, 50];

export function severityMarks(say: Words): Mark[] {
  return labelled(SEVERITY, SEVERITY_LIMITS_M3, say.volume, say);
}

/** Each class runs from its limit to the next. */
function labelled(
  looks: Look[],
  limits: number[],
  withUnit: (limit: number) => string,
  say: Words,
): Mark[] {
  return looks.map((look, i) => ({
    ...look,
    label:
      i + 1 < limits.length
        ? `${limits[i]}–${withUnit(limits[i + 1])}`
        : say.orMore(withUnit(limits[i])),
  }));
}

export function severityOf(volumeM3: number): number {
  return SEVERITY_LIMITS_M3.findLastIndex((limitM3) => volumeM3 >= limitM3);
}

interface UrgencyScale {
  marks: Mark[];
  classOf(halfPercents: number, minutes: number): number;
}

/** A longer forecast has wider classes. */
export function urgencyScale(horizonMin: number, say: Words): UrgencyScale {
  const isShort = horizonMin <= 180;
  const limitsMin = isShort ? [Infinity, 60, 30, 15] : [Infinity, 180, 120, 60];
  const between = isShort
    ? ['30–60 min', '15–30 min']
    : [`2–${say.duration(180)}`, `1–${say.duration(120)}`];
  const labels = [say.after(limitsMin[1]), ...between, say.within(limitsMin[3])];
  return {
    marks: ['#9ccc52', '#25a399', '#2260b0', '#141452'].map((colour, i) => ({
      label: labels[i],
      colour,
      radius: 3.1 + i / 2,
    })),
    classOf: (halfPercents, minutes) =>
      halfPercents < POSSIBLE ? NO_MARK : limitsMin.findLastIndex((limit) => minutes <= limit),
  };
}

export const OUTCOMES = ['no record', 'rightly dry', 'hit', 'false alarm', 'miss'] as const;
export const OUTCOME_MARKS: Mark[] = [
  { label: 'hit', colour: '#0072b2', radius: 3.2 },
  { label: 'false alarm', colour: '#f0b429', radius: 3.6, shape: 'square' },
  { label: 'miss', colour: '#a8320a', radius: 4, shape: 'triangle' },
];

/** Okabe and Ito's colours, and two more. */
export const GROUP_COLOURS = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#332288',
  '#999933',
];

/** Sewers by how much drains through them, and then open channels. */
export const LINK_STYLES = [
  { colour: '#bcc5cd', width: 0.8 },
  { colour: '#a3afba', width: 1.3 },
  { colour: '#8796a4', width: 2 },
  { colour: '#8fc1e3', width: 2 },
];
export const CHANNEL_STYLE = 3;

/** Marks shrink where nodes crowd, and grow where they have room. */
export function markScale(pixelsBetweenNodes: number): number {
  return Math.min(Math.max(Math.sqrt(pixelsBetweenNodes / 9), 0.55), 1.9);
}

/** The largest of 1, 2 or 5 times a power of ten that is at most `most`. */
export function roundDown(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
}

export const RAIN = [
  { fromMmPerH: 0.1, colour: '#d3e7f5' },
  { fromMmPerH: 1, colour: '#8fc1e6' },
  { fromMmPerH: 5, colour: '#3f8bcb' },
  { fromMmPerH: 20, colour: '#174a9c' },
  { fromMmPerH: 50, colour: '#2b0a4d' },
];
export const NO_RADAR = 255;
