import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crps } from '../../../scripts/lib/rain-scores.js';
import { showersAt } from '../../../scripts/lib/showers.js';
import { highest, mean, sum } from '../../../src/base/numbers.js';
import { instantiate } from '../../../src/base/wasm.js';
import { analyse } from '../../../src/rain/forecast/analysis.js';
import { distancesTo, fieldOf, smoothed, valueAt } from '../../../src/rain/forecast/field.js';
import { Fourier, transformMemory } from '../../../src/rain/forecast/kernel.js';
import { motionAt } from '../../../src/rain/forecast/motion.js';
import { Random } from '../../../src/statistics/random.js';

const SEED = { seed: 16, numRuns: 20 };
const anySide = fc.constantFrom(4, 8, 32);

test('one wave has two lines in the spectrum, at its frequency and with half its height each', () => {
  fc.assert(
    fc.property(anySide, anySide, fc.nat(), fc.nat(), (width, height, a, b) => {
      const [across, down] = [1 + (a % (width / 2 - 1)), b % (height / 2)];
      const wave = fieldOf(
        { width, height },
        (x, y) => 3 * Math.cos(2 * Math.PI * ((across * x) / width + (down * y) / height) + 1),
      );
      const fourier = new Fourier(wave);
      const [spectrum, frequencies] = [fourier.spectrumOf(wave.values), fourier.frequencies()];
      const heights = frequencies.map((_, at) =>
        Math.hypot(spectrum[at], spectrum[frequencies.length + at]),
      );
      const lines = [...heights.keys()].filter((at) => heights[at] > 1e-4);
      expect(lines).toHaveLength(2);
      for (const at of lines) {
        expect(heights[at]).toBeCloseTo(1.5, 4);
        expect(frequencies[at]).toBeCloseTo(Math.hypot(across / width, down / height), 6);
      }
    }),
    SEED,
  );
});

test('a field comes back from its spectrum', () => {
  fc.assert(
    fc.property(anySide, anySide, fc.nat(), (width, height, seed) => {
      const random = new Random(seed);
      const field = fieldOf({ width, height }, () => random.normal());
      const { call, arrays } = instantiate('showers', {
        ...transformMemory(field),
        remains: new Fourier(field).spectrumOf(field.values),
        persistence: new Float32Array(width * height).fill(1),
        expected: [Float32Array, width * height],
      });
      call.decay();
      expect(
        highest(arrays.expected.map((value, at) => Math.abs(value - field.values[at]))),
      ).toBeLessThan(1e-5);
    }),
    SEED,
  );
});

test('smoothing spreads a point to the standard deviation asked for', () => {
  const { values } = smoothed(
    fieldOf({ width: 201, height: 1 }, (x) => Number(x === 100)),
    7,
  );
  expect(sum(values)).toBeCloseTo(1, 5);
  expect(Math.sqrt(sum(values.map((share, x) => share * (x - 100) ** 2)))).toBeCloseTo(7, 2);
});

test('distances go by straight and diagonal steps, in every direction', () => {
  const point = fieldOf({ width: 9, height: 7 }, (x, y) => Number(x === 4 && y === 3));
  const distances = distancesTo(point, (value) => value > 0);
  for (const [x, y] of [
    [0, 0],
    [8, 0],
    [0, 6],
    [8, 6],
  ])
    expect(valueAt(distances, x, y)).toBeCloseTo(1 + 3 * Math.SQRT2, 5);
});

test('the motion of showers is found to within 3 km/h, up to 100 km/h and 15 minutes between frames', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 100 }),
      fc.integer({ min: 0, max: 359 }),
      fc.constantFrom(2, 5, 15),
      fc.nat(),
      (kmPerH, degrees, stepMin, seed) => {
        const random = new Random(seed);
        const showers = Array.from({ length: 60 }, () => [
          random.between(-50, 180),
          random.between(-50, 180),
          random.between(2, 40),
          random.between(5, 25),
        ]);
        const wind = [Math.cos, Math.sin].map(
          (wave) => (kmPerH / 60) * wave((degrees * Math.PI) / 180),
        );
        const frames = [0, 1, 2].map((back) => ({
          ...showersAt(-back * stepMin, showers, wind, 128),
          ageMin: back * stepMin,
        }));
        const found = motionAt(analyse(frames, 1).motion, 64, 64);
        expect(60 * Math.hypot(found[0] - wind[0], found[1] - wind[1])).toBeLessThan(3);
      },
    ),
    SEED,
  );
});

test('the CRPS of sorted members is that of its definition', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(99), { minLength: 1 }), fc.nat(99), (members, observed) => {
      const apart = (from) => mean(members.map((x) => Math.abs(x - from)));
      expect(crps(Float64Array.from(members).sort(), observed)).toBeCloseTo(
        apart(observed) - mean(members.map(apart)) / 2,
        9,
      );
    }),
    SEED,
  );
});
