import { expect, test } from 'vitest';
import { covers, forcingAt, meanOfForcing } from '../../src/hydraulics/forcing.js';

const RAMP = { timesMs: [10, 20, 40], values: [1, 3, 7] };

test.each([
  [{}, [1, 1, 2, 3, 7, 7]],
  [{ isStepped: true }, [1, 1, 1, 3, 7, 7]],
  [{ outside: 0 }, [0, 1, 2, 3, 7, 0]],
  [{ periodMs: 40 }, [7, 1, 2, 3, 7, 2]],
])('a series with %j gives %j', (options, values) => {
  const forcing = { series: { ...RAMP, ...options } };
  expect([0, 10, 15, 20, 40, 55].map((timeMs) => forcingAt(forcing, timeMs))).toEqual(values);
});

test.each([
  ['2024-02-05T01:30Z', 2 * 3 * 5],
  ['2024-02-04T01:30Z', 2 * 0.5 * 7],
  ['2024-03-05T02:00Z', 1],
])('at %s the patterns multiply to %d', (time, factor) => {
  const patterns = { monthly: [1, 2], daily: [0.5, 3], hourly: [1, 5], weekend: [1, 7] };
  expect(forcingAt({ base: 10, patterns }, Date.parse(time))).toBe(10 * factor);
});

test('the base, the series and the waves add up', () => {
  const waves = [{ periodS: 4, amplitude: 2, phaseRad: Math.PI / 2 }];
  expect(forcingAt({ base: 0.5, series: RAMP, waves }, 1000)).toBeCloseTo(0.5 + 7 + 2, 12);
});

test.each([
  [RAMP, (10 * 2 + 20 * 5) / 30],
  [{ ...RAMP, isStepped: true }, (10 * 1 + 20 * 3) / 30],
  [{ ...RAMP, periodMs: 40 }, (10 * 2 + 20 * 5 + 10 * 7) / 40],
  [{ ...RAMP, periodMs: 20 }, (10 * 2 + 10 * 4) / 20],
  [{ timesMs: [5], values: [3] }, 3],
])('the mean of %j is %d', (series, mean) => {
  expect(meanOfForcing({ base: 1, series })).toBeCloseTo(1 + mean, 12);
});

test('the mean of a patterned flow is that of the hours of a week, times that of the months', () => {
  const patterns = { daily: [0.5, 3], hourly: [1, 5], weekend: [0, 7, 2] };
  const hours = Array.from({ length: 168 }, (_, i) =>
    forcingAt({ base: 2, patterns }, 3_600_000 * i),
  );
  const mean = hours.reduce((a, b) => a + b) / 168;
  expect(meanOfForcing({ base: 2, patterns: { ...patterns, monthly: [13] } })).toBeCloseTo(
    2 * mean,
    12,
  );
});

test('a series covers its own span, or all time if it repeats', () => {
  expect(covers({ series: RAMP }, 10, 40)).toBe(true);
  expect(covers({ series: RAMP }, 10, 41)).toBe(false);
  expect(covers({ series: RAMP }, 9, 40)).toBe(false);
  expect(covers({ series: { ...RAMP, periodMs: 40 } }, 0, 99)).toBe(true);
  expect(covers({ base: 1 }, 0, 99)).toBe(true);
});
