import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findHotSpots } from '../../src/report/hot-spots.js';
import { mapNetwork } from '../../src/report/map-network.js';

const networkOf = (points) =>
  mapNetwork({ nodes: points.map(([x, y], i) => ({ id: `n${i}`, x, y })), links: [] }, {});

test('neighbours form a spot, and the spot with the most expected floods comes first', () => {
  const network = networkOf([
    [0, 0],
    [80, 0],
    [160, 0],
    [3000, 3000],
    [3050, 3000],
    [1500, 1500],
  ]);
  const spots = findHotSpots(
    network,
    Float32Array.of(0.3, 0.6, 0.3, 0.9, 0.95, 0.1),
    (node) => 10 * node,
  );
  expect(spots).toEqual([
    { nodes: [4, 3], likelyCount: 2, where: 'north-east', firstMin: 30 },
    { nodes: [1, 0, 2], likelyCount: 1, where: 'south-west', firstMin: 10 },
  ]);
});

test('with volumes, the spot and the manhole with the most water come first', () => {
  const network = networkOf([
    [0, 0],
    [80, 0],
    [3000, 3000],
    [3050, 3000],
  ]);
  const spots = findHotSpots(
    network,
    Float32Array.of(0.6, 0.3, 0.9, 0.95),
    () => 0,
    Float32Array.of(5, 40, 3, 2),
  );
  expect(spots).toMatchObject([
    { nodes: [1, 0], volumeM3: 45 },
    { nodes: [2, 3], volumeM3: 5 },
  ]);
});

test('every manhole of 20% or more is in one spot, which is at most a kilometre across', () => {
  const node = fc.tuple(fc.nat(1500), fc.nat(300), fc.nat(9));
  fc.assert(
    fc.property(fc.array(node, { minLength: 1, maxLength: 150, size: 'max' }), (nodes) => {
      const spots = findHotSpots(
        networkOf(nodes),
        Float32Array.from(nodes, ([, , tenths]) => tenths / 10 + 0.01),
        () => 0,
      );
      expect(spots.flatMap((spot) => spot.nodes).sort((a, b) => a - b)).toEqual(
        [...nodes.keys()].filter((i) => nodes[i][2] >= 2),
      );
      for (const spot of spots) {
        const xs = spot.nodes.map((i) => nodes[i][0]);
        expect(Math.max(...xs) - Math.min(...xs)).toBeLessThanOrEqual(1000);
      }
    }),
  );
});
