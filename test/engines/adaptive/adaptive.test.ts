import fc from 'fast-check';
import { expect, test } from 'vitest';
import { syntheticModel, syntheticRain } from '../../../scripts/lib/synthetic.js';
import { SCALE } from '../../../src/engines/adaptive/totals.js';
import { planJob, runJob } from '../../../src/engines/job.js';
import { predict } from '../../../src/index.js';
import { Random } from '../../../src/statistics/random.js';
import { rainOf, randomRainWeights, scaled, SHOWER, T0, T0_MS } from '../../support/rain.js';

/** A random forest whose thresholds lie among the loads of `syntheticRain`. */
function adaptiveModel(size, random, lambda = 0.3) {
  const column = (least, most) =>
    new Float64Array(size.nodes).map(() => random.between(least, most));
  return {
    ...syntheticModel(size, random),
    method: 'adaptive',
    coefficients: {
      spread: random.between(1, 4),
      burstShare: random.between(0.1, 0.9),
      areaShare: random.between(0, 0.6),
      lambda,
    },
    responseTimeMin: column(3, 120),
    thresholdMmPerH: column(3, 40),
    slope: column(1, 8),
    thresholdError: column(0.02, 0.5),
    seenLoadMmPerH: column(5, 50),
  };
}

const anyCase = fc.record({
  size: fc.record({
    nodes: fc.integer({ min: 2, max: 300 }),
    nodesPerOutfall: fc.integer({ min: 2, max: 300 }),
    columns: fc.integer({ min: 1, max: 6 }),
    steps: fc.integer({ min: 1, max: 30 }),
    members: fc.integer({ min: 1, max: 7 }),
  }),
  lambda: fc.constantFrom(-1, -0.1, 0, 1e-9, 0.3, 1),
  pastShare: fc.constantFrom(0, 0, 0.2, 0.5, 0.77, 1),
  seed: fc.nat(),
});

/** Runs `check` on random models and rain. T0 falls on any minute from the rain's start to its end. */
function forAnyCase(check) {
  const property = fc.asyncProperty(anyCase, async ({ size, lambda, pastShare, seed }) => {
    const random = new Random(seed);
    const model = adaptiveModel(size, random, lambda);
    const rain = { ...syntheticRain(size, random), startMs: T0_MS };
    rain.startMs -= 60_000 * Math.round(5 * size.steps * pastShare);
    await check({ size, random, model, rain });
  });
  return fc.assert(property, { numRuns: 60 });
}

const predictedNodes = (forecast) =>
  forecast.nodeIds.map((id) => forecast.node(id)).filter(({ mean }) => mean !== undefined);

const countUncertain = (probabilities) => probabilities.filter((p) => p > 0.01 && p < 0.99).length;

/** NaN where only one of the two has a value. */
function largestGap(values, others) {
  expect(values.length).toBe(others.length);
  return values.reduce(
    (most, value, i) =>
      Object.is(value, others[i]) ? most : Math.max(most, Math.abs(value - others[i])),
    0,
  );
}

test('SIMD gives the probabilities, times, courses and totals of the plain kernel', async () => {
  let compared = 0;
  await forAnyCase(({ size, random, model, rain }) => {
    const weights = randomRainWeights(size, random);
    const [fast, reference] = ['simd', 'plain'].map((kernel) =>
      runJob(
        planJob(model, rain, weights, { t0Ms: T0_MS, course: 'members', kernel }).job,
        rain.members.map((member) => ({ rainMmPerH: member.intensityMmPerH })),
      ),
    );
    expect(fast.members).toHaveLength(size.members);
    reference.members.forEach(({ probability, floodMinute, course }, i) => {
      expect(largestGap(fast.members[i].probability, probability)).toBeLessThan(1e-6);
      expect(largestGap(fast.members[i].course, course)).toBeLessThan(1e-6);
      expect(largestGap(fast.members[i].floodMinute, floodMinute)).toBe(0);
      compared += countUncertain(probability);
    });
    expect(largestGap(fast.totals, reference.totals) / SCALE / size.members).toBeLessThan(1e-6);
  });
  expect(compared).toBeGreaterThan(5000);
});

test.each([3, 7])('the number of threads changes no bit for %i members', async (members) => {
  const size = { nodes: 300, nodesPerOutfall: 70, columns: 4, steps: 12, members };
  const model = adaptiveModel(size, new Random(1));
  const rain = { ...syntheticRain(size, new Random(2)), startMs: T0_MS - 7 * 60_000 };
  const [one, ...others] = await Promise.all(
    [1, 2, 3].map((threads) => predict(model, rain, { threads, t0: T0, course: 'members' })),
  );
  expect(countUncertain(one.results.at(-1).probability)).toBeGreaterThan(50);
  for (const other of others) {
    expect(other.results).toEqual(one.results);
    expect(other.details).toEqual(one.details);
  }
});

test('rain that is added at any time and place never lowers a probability', async () => {
  let raised = 0;
  await forAnyCase(async ({ random, model, rain }) => {
    const members = [rain.members[0]];
    for (let i = 2; i <= 6; i++) {
      const intensityMmPerH = members.at(-1).intensityMmPerH.slice();
      intensityMmPerH[Math.floor(random.between(0, intensityMmPerH.length))] +=
        10 ** random.between(-2, 2);
      members.push({ id: String(i), intensityMmPerH });
    }
    const { results } = await predict(model, { ...rain, members }, { t0: T0, course: 'members' });
    results.slice(1).forEach(({ probability, course }, i) => {
      const drier = results[i];
      expect(probability.filter((p, row) => p < drier.probability[row])).toHaveLength(0);
      expect(course.filter((p, at) => p < drier.course[at])).toHaveLength(0);
      raised += probability.filter((p, row) => p > drier.probability[row]).length;
    });
  });
  expect(raised).toBeGreaterThan(5000);
});

test('the probability by lead time never falls, and ends at that of the forecast', async () => {
  let rising = 0;
  await forAnyCase(async ({ model, rain }) => {
    const forecast = await predict(model, rain, { t0: T0, course: 'mean' });
    const nodes = predictedNodes(forecast);
    expect(nodes.filter(({ course }) => course.some((p, i) => p < course[i - 1]))).toEqual([]);
    expect(nodes.filter(({ course, mean }) => !(Math.abs(course.at(-1) - mean) < 1e-6))).toEqual(
      [],
    );
    rising += nodes.filter(({ course, mean }) => mean > course[0] + 0.01).length;
  });
  expect(rising).toBeGreaterThan(1000);
});

test('the interval holds the probability', async () => {
  let wide = 0;
  const rounding = 1e-6;
  await forAnyCase(async ({ model, rain }) => {
    const nodes = predictedNodes(await predict(model, rain, { t0: T0 }));
    const holds = ({ low, mean, high }) =>
      low >= 0 && low <= mean + rounding && mean <= high + rounding && high <= 1;
    expect(nodes.filter((node) => !holds(node))).toEqual([]);
    wide += nodes.filter(({ low, mean, high }) => low < mean - 0.01 && high > mean + 0.01).length;
  });
  expect(wide).toBeGreaterThan(1000);
});

const SIZE = { nodes: 200, nodesPerOutfall: 60, columns: 1 };
const DRY_SPELL = Array(72).fill(0);
const forecastOf = (members, options = {}, startMs = T0_MS) =>
  predict(adaptiveModel(SIZE, new Random(3)), { ...rainOf(members), startMs }, options);

test('rain at the very end of the window counts as much as at its start', async () => {
  const burst = [20, 60, 120];
  const { results } = await forecastOf([
    [...burst, ...DRY_SPELL],
    [...DRY_SPELL, ...burst],
  ]);
  const [early, late] = results;
  expect(countUncertain(early.probability)).toBeGreaterThan(50);
  expect(late.probability).toEqual(early.probability);
  const delaysMin = early.floodMinute
    .map((minute, row) => late.floodMinute[row] - minute)
    .filter((_, row) => early.probability[row] > 0);
  expect(new Set(delaysMin)).toEqual(new Set([5 * DRY_SPELL.length]));
});

test('rain before T0 adds to the load that follows, but a flood that is over is not forecast', async () => {
  const loadsAfter = async (past, future) => {
    const startMs = T0_MS - 300_000 * past.length;
    const forecast = await forecastOf([[...past, ...future]], { t0: T0 }, startMs);
    return predictedNodes(forecast).map(({ loadMmPerH }) => loadMmPerH);
  };
  const [onDry, onWet, longAfter] = await Promise.all([
    loadsAfter(scaled(SHOWER, 0), SHOWER),
    loadsAfter(SHOWER, SHOWER),
    loadsAfter([...SHOWER, ...DRY_SPELL], [0]),
  ]);
  expect(onDry.length).toBeGreaterThan(150);
  expect(onDry).toEqual(await loadsAfter([], SHOWER));
  expect(onWet.filter((load, i) => !(load > onDry[i]))).toEqual([]);
  expect(longAfter.filter((load, i) => !(load < 0.25 * onDry[i]))).toEqual([]);
});

test('under steady rain the load is its intensity, and the probability a closed form', async () => {
  const model = adaptiveModel(SIZE, new Random(4), 0);
  model.slope.fill(2);
  const nodes = predictedNodes(await predict(model, rainOf([Array(2000).fill(20)])));
  expect(nodes.length).toBeGreaterThan(150);
  for (const { loadMmPerH, thresholdMmPerH, mean } of nodes) {
    expect(loadMmPerH).toBeCloseTo(20, 4);
    expect(mean).toBeCloseTo(1 / (1 + (thresholdMmPerH / 20) ** 2), 5);
  }
});
