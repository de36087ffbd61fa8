import fc from 'fast-check';
import { expect, test } from 'vitest';
import { syntheticModel, syntheticRain } from '../../scripts/lib/synthetic.js';
import { ensembleStatistics } from '../../src/engines/ensemble-statistics.js';
import { plainPublished } from '../../src/engines/published/plain.js';
import { planPublished } from '../../src/engines/published/plan.js';
import { simdBottomUp } from '../../src/engines/published/simd.js';
import { predict } from '../../src/index.js';
import { routingOrder, stackMoves } from '../../src/network/routing-order.js';
import { quantile } from '../../src/statistics/quantile.js';
import { Random } from '../../src/statistics/random.js';
import { randomRainWeights } from '../support/rain.js';

const anySize = fc.record({
  nodes: fc.integer({ min: 1, max: 400 }),
  nodesPerOutfall: fc.integer({ min: 1, max: 400 }),
  columns: fc.integer({ min: 1, max: 6 }),
  steps: fc.integer({ min: 1, max: 30 }),
  members: fc.integer({ min: 1, max: 2 }),
});

test('bottom-up: SIMD gives what the plain kernel does, for any forest, rain mix and lambda', () => {
  let compared = 0;
  fc.assert(
    fc.property(
      anySize,
      fc.nat(),
      fc.constantFrom(-1.5, -0.1, 0, 1e-9, 0.06, 1, 2.5),
      (size, seed, lambda) => {
        const random = new Random(seed);
        const model = syntheticModel(size, random);
        model.coefficients.terms.PS.lambda = lambda;
        const plan = planPublished(
          model,
          randomRainWeights(size, random),
          {
            stepS: 300,
            stepCount: size.steps + 4,
            columnCount: size.columns,
          },
          Int32Array.from({ length: seed % 2 ? size.steps + 4 : 0 }, (_, lead) => lead + 1),
        );
        const rain = syntheticRain(size, random).members.map((member) => ({
          rainMmPerH: member.intensityMmPerH,
        }));

        const simd = simdBottomUp(plan);
        simd.forecast(rain.map(({ rainMmPerH }) => ({ rainMmPerH: rainMmPerH.map(() => 99) })));
        const [fast, reference] = [simd.forecast(rain), plainPublished(plan).forecast(rain)];
        reference.forEach(({ probability, floodMinute, course = [] }, member) => {
          expect(course.length).toBe(plan.leadSteps.length * size.nodes);
          const isAlike = (p, at) =>
            Object.is(p, fast[member].course[at]) || Math.abs(p - fast[member].course[at]) < 2e-7;
          expect(course.every(isAlike)).toBe(true);
          expect(fast[member].floodMinute).toEqual(floodMinute);
          expect(fast[member].probability.map(Number.isNaN)).toEqual(probability.map(Number.isNaN));
          expect(
            Math.max(
              ...probability.map((p, row) => Math.abs(p - fast[member].probability[row]) || 0),
            ),
          ).toBeLessThan(1e-7);
          compared += probability.filter((p) => p > 0.01 && p < 0.99).length;
        });
      },
    ),
  );
  expect(compared).toBeGreaterThan(5000);
});

test('the number of threads changes no bit', async () => {
  const size = { nodes: 500, nodesPerOutfall: 90, columns: 4, steps: 12, members: 7 };
  const [model, rain] = [syntheticModel(size, new Random(1)), syntheticRain(size, new Random(2))];
  const [one, ...others] = await Promise.all(
    [1, 2, 3, 16].map((threads) => predict(model, rain, { threads })),
  );
  for (const other of others) expect(other.results).toEqual(one.results);
});

test.each([
  ['a chain', (node) => node - 1, 1],
  ['a comb', (node) => (node % 2 ? node - 1 : Math.max(node - 2, -1)), 2],
  ['a binary tree', (node) => Math.floor((node - 1) / 2), 18],
])('routing %s of 200,000 nodes keeps few hydrographs waiting', (_, next, mostWaiting) => {
  const downstream = Int32Array.from({ length: 200_000 }, (__, node) => next(node));
  const order = routingOrder(downstream);
  const placeOf = new Int32Array(order.length);
  order.forEach((node, place) => (placeOf[node] = place));
  const byPlace = order.map((node) => placeOf[downstream[node]] ?? -1);
  expect(byPlace.every((place, i) => place > i || i === order.length - 1)).toBe(true);
  expect(stackMoves(byPlace).depth).toBeLessThanOrEqual(mostWaiting);
});

test('ensemble statistics are those of the members', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 30 }),
      fc.constantFrom(1, 5, 1030),
      fc.nat(),
      (count, nodes, seed) => {
        const random = new Random(seed);
        const members = Array.from({ length: count }, () => ({
          probability: new Float32Array(nodes).map(() => random.next()),
          floodMinute: new Uint16Array(nodes).map(() => random.between(0, 50)),
        }));
        const row = nodes - 1;
        const values = members.map(({ probability }) => probability[row]).sort((a, b) => a - b);
        const total = (term) =>
          members.reduce(
            (sum, { probability, floodMinute }) => sum + term(probability[row], floodMinute[row]),
            0,
          );
        const mean = total((p) => p) / count;
        const expected = {
          mean,
          spread: Math.sqrt(total((p) => (p - mean) ** 2) / count),
          floodMinute: Math.min(
            ...members
              .map(({ floodMinute }) => floodMinute[row])
              .filter(
                (minute) => total((p, own) => (own <= minute ? p : 0)) >= total((p) => p) / 2,
              ),
          ),
          min: values[0],
          p10: quantile(values, 0.1),
          p50: quantile(values, 0.5),
          p90: quantile(values, 0.9),
          max: values.at(-1),
        };
        const statistics = ensembleStatistics(members);
        for (const [name, value] of Object.entries(expected))
          expect(statistics[name][row], name).toBeCloseTo(value, 4);
      },
    ),
  );
});
