// What the last radar frames say about the rain: where it moves, and how long each scale of it lives.
import { clamp, highest, lowest, mean } from '../../base/numbers.js';
import { boxCox } from '../../statistics/box-cox.js';
import { distancesTo, type Field, fieldOf, filled, smoothed } from './field.js';
import { Fourier } from './kernel.js';
import { findMotion, type Motion, movedOn, type Picture } from './motion.js';

/** On the radar's grid, widened to powers of two. */
export interface Analysis {
  width: number;
  height: number;
  cellKm: number;
  motion: Motion;
  /** Whether there was more than one frame to tell it. */
  hasMotion: boolean;
  /** Of the latest frame's scores. */
  spectrum: Float32Array;
  /** Per wave: the time in which it loses all but 1/e of its likeness. */
  lifetimesMin: Float32Array;
  /** Per cell: the strength of the noise, and the distance in cells to the radar's coverage. */
  liveliness: Float32Array;
  gaps: Float32Array;
  scores: { least: number; mean: number; most: number };
  /** The latest frame's intensities, ascending. */
  sortedMmPerH: Float32Array;
}

// docs/radar.md says on which storms these constants were chosen.
const WET_MM_PER_H = 0.1;
const BOX_COX_LAMBDA = 0.16;
/** A dry cell's score falls towards this with its distance from rain, and is half-way there at this distance. */
const [DRIEST_SCORE, HALF_DRY_KM] = [-3.2, 13];

const BANDS_PER_OCTAVE = 2;
/** The usual lifetime of a wave grows as a power of its length. */
const [LIFETIME_AT_10_KM_MIN, LIFETIME_EXPONENT] = [98, 0.59];
/** Ten minutes of frames tell a lifetime only roughly, so what they show has this weight. */
const SEEN_WEIGHT = 0.19;

/** The noise over what decays. Above 1, it also stands for growth that the frames cannot show. */
const NOISE_STRENGTH = 1.5;
/** This share of its variance follows how uneven the field is within this distance. */
const [LOCAL_SHARE, LOCAL_KM] = [0.98, 6.3];

/** `frames` are in mm/h, the latest first. */
export function analyse(frames: Picture[], cellKm: number): Analysis {
  const pictures = frames.map((frame) => ({ ...frame, ...scoresOf(frame, cellKm) }));
  const motion = findMotion(pictures, cellKm);
  const latest = widened(pictures[0]);
  const whole = filled(latest);
  const fourier = new Fourier(whole);
  const spectrum = fourier.spectrumOf(whole.values);

  const oldest = pictures.at(-1)!;
  const spanMin = oldest.ageMin - pictures[0].ageMin;
  const before = widened(movedOn(oldest, motion, spanMin)).values;
  const change = latest.values.map((score, at) => score - before[at] || 0);
  const known = pictures[0].values.filter((score) => !Number.isNaN(score));
  return {
    width: whole.width,
    height: whole.height,
    cellKm,
    motion,
    hasMotion: frames.length > 1,
    spectrum,
    lifetimesMin: lifetimesMin(
      spectrum,
      fourier.spectrumOf(change),
      spanMin,
      fourier.frequencies(),
      cellKm,
    ),
    liveliness: livelinessOf(whole, cellKm),
    gaps: distancesTo(latest, (score) => !Number.isNaN(score)).values,
    scores: { least: lowest(known), mean: mean(known), most: highest(known) },
    sortedMmPerH: frames[0].values.filter((mmPerH) => mmPerH >= 0).sort(),
  };
}

/** Rain as a smooth, nearly normal field: about its logarithm, and where it is dry, lower with the distance to rain. */
function scoresOf(rain: Field, cellKm: number): Field {
  const toRain = distancesTo(rain, (mmPerH) => mmPerH >= WET_MM_PER_H).values;
  return fieldOf(rain, (_x, _y, at) => {
    const mmPerH = rain.values[at];
    if (mmPerH >= WET_MM_PER_H) return boxCox(mmPerH / WET_MM_PER_H, BOX_COX_LAMBDA);
    return Number.isNaN(mmPerH)
      ? NaN
      : (DRIEST_SCORE * toRain[at]) / (toRain[at] + HALF_DRY_KM / cellKm);
  });
}

function widened({ width, height, values }: Field): Field {
  const [wide, high] = [width, height].map(
    (count) => 2 ** Math.ceil(Math.log2(Math.max(count, 4))),
  );
  return fieldOf({ width: wide, height: high }, (x, y) =>
    x < width && y < height ? values[y * width + x] : NaN,
  );
}

/** Each band of scales is given a lifetime between its usual one and that which its recent change shows. */
function lifetimesMin(
  spectrum: Float32Array,
  change: Float32Array,
  spanMin: number,
  frequencies: Float32Array,
  cellKm: number,
): Float32Array {
  const count = frequencies.length;
  const bands = Uint8Array.from(
    frequencies,
    (frequency) => -BANDS_PER_OCTAVE * Math.log2(frequency),
  );
  const [power, changed] = [spectrum, change].map((waves) => {
    const totals = new Float64Array(256);
    for (let at = 1; at < count; at++) totals[bands[at]] += waves[at] ** 2 + waves[count + at] ** 2;
    return totals;
  });
  const byBand = power.map((total, band) => {
    const wavelengthKm = cellKm * 2 ** ((band + 0.5) / BANDS_PER_OCTAVE);
    const usualMin = LIFETIME_AT_10_KM_MIN * (wavelengthKm / 10) ** LIFETIME_EXPONENT;
    const correlation = clamp(1 - changed[band] / (2 * total), 0.05, 0.9999);
    const seenMin = -spanMin / Math.log(correlation);
    return seenMin > 0 ? usualMin ** (1 - SEEN_WEIGHT) * seenMin ** SEEN_WEIGHT : usualMin;
  });
  // The first wave is the mean, which stays.
  return Float32Array.from(bands, (band, at) => (at === 0 ? Infinity : byBand[band]));
}

/** Rain changes most where it is uneven. */
function livelinessOf(scores: Field, cellKm: number): Float32Array {
  const sigma = LOCAL_KM / cellKm;
  const around = smoothed(scores, sigma).values;
  const variance = smoothed(
    fieldOf(scores, (_x, _y, at) => (scores.values[at] - around[at]) ** 2),
    sigma,
  ).values;
  const overall = mean(variance) || 1;
  return variance.map(
    (own) => NOISE_STRENGTH * Math.sqrt(1 - LOCAL_SHARE + (LOCAL_SHARE * own) / overall),
  );
}
