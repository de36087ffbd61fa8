import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clipNetwork } from '../../src/network/clip.js';
import { runoffAreaM2 } from '../../src/network/graph.js';
import { addVoronoiRunoff } from '../../src/network/voronoi-runoff.js';
import {
  anyNetwork,
  drained,
  manhole,
  outfall,
  pipe,
  pump,
  street,
  weir,
} from '../support/networks.js';

const manning = (diameterM, gradient) =>
  (Math.PI * diameterM ** (8 / 3) * Math.sqrt(gradient)) / 4 ** (5 / 3) / 0.013;

test('links carry their hydraulic attributes', () => {
  const link = drained(street()).graph.getEdgeAttributes('a-b');
  const areaM2 = Math.PI * 0.15 ** 2;
  const velocityMPerS = manning(0.3, 0.01) / areaM2;
  const expected = {
    areaM2,
    perimeterM: 0.3 * Math.PI,
    gradient: 0.01,
    velocityMPerS,
    capacityM3PerS: manning(0.3, 0.01),
    reynoldsNumber: 0.3e6 * velocityMPerS,
    frictionFactor: (2 * 9.81 * 0.3 * 0.01) / velocityMPerS ** 2,
    headLossM: 1,
    storageM3: 100 * areaM2,
  };
  for (const [name, value] of Object.entries(expected))
    expect(link[name] / value, name).toBeCloseTo(1, 10);
});

test('nodes get their outfall, upstream area, concentration time and capacity', () => {
  const network = street();
  network.links[0] = pipe('a', 'b', 3, 2, { lengthM: 400 });
  const { node } = drained(network);
  // 400 m at 0.68 m/s is 9.7 min, and the next 100 m at 1.37 m/s another 1.2.
  expect(['a', 'b', '007'].map((id) => node(id).concentrationTimeMin)).toEqual([5, 10, 15]);
  expect(node('007')).toMatchObject({ outfall: 'out', isDrained: true, upstreamAreaM2: 3000 });
  // From the street at 4 m down to the outfall at 0 m, over 200 m.
  expect(node('b').capacityM3PerS).toBeCloseTo(manning(0.3, 4 / 200), 10);
});

test('parallel pipes add up, whichever way they are drawn', () => {
  const network = street();
  network.links.push(pipe('007', 'b', 1, 2));
  expect(drained(network).node('b').capacityM3PerS).toBeCloseTo(2 * manning(0.3, 4 / 200), 10);
});

test('water takes the low pipe before the high weir, and never runs back through a pump', () => {
  const network = street();
  network.nodes.push(outfall('river', 100, 50), outfall('intake', 0, 50));
  network.links.push(weir('007', 'river', 2.5), pump('intake', 'a'));
  expect(['a', '007'].map((id) => drained(network).node(id).outfall)).toEqual(['out', 'out']);
});

test("a structure's node takes its capacity from the path", () => {
  const network = street();
  network.links[1] = pump('b', '007');
  const { node } = drained(network);
  expect(node('b').capacityM3PerS).toBeCloseTo(
    (node('a').capacityM3PerS + node('007').capacityM3PerS) / 2,
    12,
  );
});

test('an island drains to its lowest end, and is marked', () => {
  const { node } = drained({
    nodes: [manhole('low', 0, 1), manhole('high', 100, 2)],
    links: [pipe('low', 'high', 1, 2)],
  });
  expect(node('low')).toMatchObject({ outfall: 'low', isDrained: false, upstreamAreaM2: 2000 });
});

test('in any network the DAG is acyclic, loses no area, and drains all that can reach an outfall', () => {
  fc.assert(
    fc.property(anyNetwork, (network) => {
      const {
        topology: { nodes, links },
        node,
      } = drained(network);
      const canDrain = new Set(nodes.filter(({ outlet }) => outlet).map(({ id }) => id));
      for (let round = 0; round < nodes.length; round++) {
        for (const { from, to, direction } of links) {
          if (canDrain.has(to)) canDrain.add(from);
          if (canDrain.has(from) && direction === 'both') canDrain.add(to);
        }
      }
      for (const start of nodes) {
        let [end, hops] = [start, 0];
        while (end.downstreamNode !== undefined && hops++ <= nodes.length)
          end = node(end.downstreamNode);
        expect([end.id, start.isDrained]).toEqual([start.outfall, canDrain.has(start.id)]);
        expect(start.capacityM3PerS ?? 1).toBeGreaterThan(0);
      }
      const ends = nodes.filter(({ downstreamNode }) => downstreamNode === undefined);
      expect(ends.reduce((total, end) => total + end.upstreamAreaM2, 0)).toBe(
        nodes.reduce((total, one) => total + one.runoffAreaM2, 0),
      );
    }),
  );
});

test('a clip opens an outfall where water leaves, and reports the area cut off above', () => {
  const warnings = [];
  const clipped = clipNetwork(street(), new Set(['b', '007']), (message) => warnings.push(message));
  expect(clipped.nodes.map(({ id, outlet }) => [id, outlet])).toEqual([
    ['b', undefined],
    ['007', {}],
  ]);
  expect(clipped.links.map(({ id }) => id)).toEqual(['b-007']);
  expect(warnings.join()).toMatch(/leaves the region at 1 node.*1,000 m² outside.*below 'b'/);
});

test('Voronoi cells tile a grid, reach only so far at its edge, and are shared by nodes in one place', () => {
  const nodes = [0, 1, 2].flatMap((i) =>
    [0, 1, 2].map((j) => manhole(`${i}${j}`, 5e5 + 40 * i, 0, { y: 40 * j, areaM2: 0 })),
  );
  nodes.push(manhole('twin', 5e5, 0, { areaM2: 0 }));
  addVoronoiRunoff(nodes, { pavedShare: 0.5, reachM: 50 });
  expect([4, 1, 8, 0, 9].map((i) => Math.round(runoffAreaM2(nodes[i])))).toEqual([
    800, 1400, 2450, 1225, 1225,
  ]);
});
