// What the last radar frames say about the rain: where it moves, and how long each scale of it lives.
import { clamp, highest, lowest, mean } from '../../base/numbers.js';
import { boxCox } from '../../statistics/box-cox.js';
import { P } from './constants.js';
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

const BANDS_PER_OCTAVE = 2;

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
  const toRain = distancesTo(rain, (mmPerH) => mmPerH >= P.wet).values;
  return fieldOf(rain, (_x, _y, at) => {
    const mmPerH = rain.values[at];
    if (mmPerH >= P.wet) return boxCox(mmPerH / P.wet, P.power);
    return Number.isNaN(mmPerH)
      ? NaN
      : (-P.dryDepth * toRain[at]) / (toRain[at] + P.dryKm / cellKm);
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
    const usualMin = P.life10 * (wavelengthKm / 10) ** P.lifePower;
    const correlation = clamp(1 - changed[band] / (2 * total), 0.05, 0.9999);
    const seenMin = -spanMin / Math.log(correlation);
    return seenMin > 0 ? usualMin ** (1 - P.trust) * seenMin ** P.trust : usualMin;
  });
  // The first wave is the mean, which stays.
  return Float32Array.from(bands, (band, at) => (at === 0 ? Infinity : byBand[band]));
}

/** Rain changes most where it is uneven. */
function livelinessOf(scores: Field, cellKm: number): Float32Array {
  const sigma = P.livelyKm / cellKm;
  const around = smoothed(scores, sigma).values;
  const variance = smoothed(
    fieldOf(scores, (_x, _y, at) => (scores.values[at] - around[at]) ** 2),
    sigma,
  ).values;
  const overall = mean(variance) || 1;
  return variance.map((own) => P.noise * Math.sqrt(1 - P.lively + (P.lively * own) / overall));
}
