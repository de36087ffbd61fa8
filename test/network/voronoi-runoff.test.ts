import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addVoronoiRunoff } from '../../src/network/voronoi-runoff.js';

function cellAreasM2(points) {
  const nodes = points.map(([x, y], i) => ({ id: String(i), x, y }));
  addVoronoiRunoff(nodes, { pavedShare: 1, reachM: 50 });
  return nodes.map(({ catchments }) => catchments[0].surfaces[0].areaM2);
}

test('nodes on a slanting line, far apart, each get their whole square', () => {
  const points = Array.from({ length: 6 }, (_, i) => [304.8 + 152.4 * i, 609.6 + 30.48 * i]);
  for (const areaM2 of cellAreasM2(points)) expect(areaM2).toBeCloseTo(1e4, 6);
});

test('nodes on a line get strips as wide as their spacing, at any angle', () => {
  fc.assert(
    fc.property(
      fc.double({ min: 0, max: 0.7, noNaN: true }),
      fc.integer({ min: 1, max: 10 }),
      (angle, stepM) => {
        const points = Array.from({ length: 40 }, (_, i) =>
          [Math.cos(angle), Math.sin(angle)].map((v) => v * stepM * i),
        );
        expect(cellAreasM2(points)[20]).toBeCloseTo((stepM * 100) / Math.cos(angle), 6);
      },
    ),
    { seed: 15 },
  );
});

test('a node amid a ring of others gets the regular polygon between them', () => {
  fc.assert(
    fc.property(fc.integer({ min: 4, max: 90 }), (count) => {
      const ring = Array.from({ length: count }, (_, i) =>
        [Math.cos, Math.sin].map((wave) => 40 * wave((2 * Math.PI * i) / count)),
      );
      expect(cellAreasM2([[0, 0], ...ring])[0]).toBeCloseTo(
        count * 20 ** 2 * Math.tan(Math.PI / count),
        6,
      );
    }),
    { seed: 15 },
  );
});
