import { expect, test } from 'vitest';
import { precisionRecallCurve, score } from '../../src/statistics/scores.js';

const PROBABILITIES = [0.25, 1, 0.5, 0.75, 0, 0.75, 0.45, 0.95];
const OUTCOMES = [0, 1, 1, 1, 0, 0, 1, 1];

test('scores a worked example, in which exactly one half is no warning', () => {
  expect(score(PROBABILITIES, OUTCOMES)).toMatchObject({
    count: 8,
    hits: 3,
    misses: 2,
    falseAlarms: 1,
    precision: 3 / 4,
    recall: 3 / 5,
    f1: 2 / 3,
    criticalSuccessIndex: 1 / 2,
    averagePrecision: expect.closeTo((1 + 1 + 3 / 4 + 4 / 5 + 5 / 6) / 5, 12),
    brier: expect.closeTo((0.0625 + 0.25 + 0.0625 + 0.5625 + 0.3025 + 0.0025) / 8, 12),
  });
});

test('reliability has ten bins, of which the last includes 1', () => {
  const { reliability } = score(PROBABILITIES, OUTCOMES);
  expect(reliability.map(({ count }) => count)).toEqual([1, 0, 1, 0, 1, 1, 0, 2, 0, 2]);
  expect([reliability[1], reliability[7], reliability[9]]).toEqual([
    { from: 0.1, to: 0.2, count: 0, meanProbability: null, observedShare: null },
    { from: 0.7, to: 0.8, count: 2, meanProbability: 0.75, observedShare: 0.5 },
    { from: 0.9, to: 1, count: 2, meanProbability: 0.975, observedShare: 1 },
  ]);
});

test('equal probabilities make one point of the curve, whatever their order', () => {
  for (const outcomes of [
    [1, 1, 0, 0, 1],
    [0, 1, 1, 1, 0],
  ]) {
    expect(precisionRecallCurve([0.8, 0.8, 0.8, 0.2, 0.2], outcomes)).toEqual([
      { precision: 2 / 3, recall: 2 / 3 },
      { precision: 3 / 5, recall: 1 },
    ]);
  }
});

test.each([
  [
    'nothing floods',
    [0.9, 0.1],
    [0, 0],
    { precision: 0, recall: null, f1: 0, averagePrecision: null },
  ],
  [
    'nothing is warned of',
    [0.4, 0.1],
    [1, 0],
    { precision: null, recall: 0, f1: 0, averagePrecision: 1 },
  ],
  ['all is quiet', [0, 0], [0, 0], { f1: null, criticalSuccessIndex: null, brier: 0 }],
  ['there are no cases', [], [], { count: 0, f1: null, brier: null }],
])('undefined scores are null when %s', (_, probabilities, outcomes, expected) => {
  expect(score(probabilities, outcomes)).toMatchObject(expected);
});
