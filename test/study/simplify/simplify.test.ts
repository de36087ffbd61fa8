import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NetworkModel } from '../../../src/index.js';
import { compileModel } from '../../../src/model/compile-model.js';
import { Topology } from '../../../src/network/topology.js';
import { storageBelowM3 } from '../../../src/study/simplify/cost.js';
import { exposuresOf } from '../../../src/study/simplify/simplify.js';
import { referenceData, testWith } from '../../support/needs.js';
import {
  anyNetwork,
  manhole,
  outfall,
  overloadedStreet,
  pipe,
  street,
} from '../../support/networks.js';

test('any network keeps its area, storage, structures, outfalls and connections', () => {
  fc.assert(
    fc.property(anyNetwork, fc.constantFrom(0.01, 0.3, 0.6, 1), (network, keep) => {
      const full = new NetworkModel(network);
      const { model, removed } = full.simplify({ keep, keepNodes: ['n1'] });
      const [before, after] = [full.info(), model.info()];
      expect(after.runoffAreaM2).toBeCloseTo(before.runoffAreaM2, 6);
      expect(after.storageM3).toBeCloseTo(before.storageM3, 6);
      expect([after.structures, after.outfalls]).toEqual([before.structures, before.outfalls]);
      expect(model.graph.hasNode('n1')).toBe(true);
      expect(after.nodes).toBeGreaterThanOrEqual(Math.round(keep * before.nodes));
      expect(after.nodes + after.links + removed.length).toBe(before.nodes + before.links);
      for (const { intoKind, into } of removed)
        expect(intoKind === 'node' ? model.graph.hasNode(into) : model.graph.hasEdge(into)).toBe(
          true,
        );
      expect(model.partition({ contract: true }).graph.order).toBe(
        full.partition({ contract: true }).graph.order,
      );
      model.graph.forEachNode((id, { isDrained }) =>
        expect(isDrained).toBe(full.graph.getNodeAttribute(id, 'isDrained')),
      );
      if (keep === 1) expect(after).toEqual(before);
    }),
  );
});

test("pipes in series become one with their length, volume and Manning's head loss", () => {
  const full = new NetworkModel({
    nodes: [manhole('a', 0, 2), manhole('b', 100, 1, { y: 30 }), outfall('out', 150)],
    links: [pipe('a', 'b', 2, 1), pipe('out', 'b', 0.5, 1, { diameterM: 0.5, lengthM: 50 })],
  });
  const merged = full
    .simplify({ keep: 0.6, keepNodes: ['a'] })
    .model.graph.getEdgeAttributes('a-b');
  const [{ profile, friction }] = merged.sections;
  const resistance = (n, lengthM, diameterM) => (10.29 * n ** 2 * lengthM) / diameterM ** (16 / 3);
  expect(merged).toMatchObject({
    from: 'a',
    to: 'out',
    lengthM: 150,
    invertFromM: 2,
    invertToM: 0.5,
    vertices: [[100, 30]],
  });
  expect(150 * profile.diameterM ** 2).toBeCloseTo(100 * 0.3 ** 2 + 50 * 0.5 ** 2, 9);
  expect(resistance(friction.value, 150, profile.diameterM)).toBeCloseTo(
    resistance(0.013, 100, 0.3) + resistance(0.013, 50, 0.5),
    6,
  );
});

test('a trimmed branch leaves its storage at its own level, and its runoff comes later', () => {
  const full = new NetworkModel({
    nodes: [manhole('a', 0, 1, { depthM: 1 }), manhole('b', 100, 0), outfall('out', 200)],
    links: [pipe('a', 'b', 1, 1), pipe('b', 'out', 0, 0)],
  });
  const { graph } = full.simplify({ keep: 0.6, keepNodes: "id == 'b'" }).model;
  for (const levelM of [0.5, 1, 1.4, 2])
    expect(storageBelowM3(new Topology(graph), levelM)).toBeCloseTo(
      storageBelowM3(new Topology(full.graph), levelM),
      9,
    );
  const travelTimeMin = 100 / full.graph.getEdgeAttribute('a-b', 'velocityMPerS') / 60;
  const delaysMin = graph
    .getNodeAttribute('b', 'catchments')
    .map(({ surfaces }) => surfaces[0].delayMin);
  expect(delaysMin).toEqual([5, 5 + travelTimeMin]);
});

test('channels in series keep their storage at every level', () => {
  const channel = (from, to, widthM, heightM) => {
    const link = pipe(from, to, 0, 0);
    const profile = { id: `${widthM}`, shape: 'rectangle', widthM, heightM, isClosed: false };
    return { ...link, sections: link.sections.map((section) => ({ ...section, profile })) };
  };
  const full = new NetworkModel({
    nodes: [{ id: 'a', x: 0, y: 0 }, { id: 'b', x: 100, y: 0 }, outfall('out', 200)],
    links: [channel('a', 'b', 2, 1), channel('out', 'b', 10, 4)],
  });
  const { graph } = full.simplify({ keep: 0.6, keepNodes: ['a'] }).model;
  expect(graph.size).toBe(1);
  expect(storageBelowM3(new Topology(graph), 0.5)).toBeCloseTo(600, 6);
  expect(storageBelowM3(new Topology(graph), 3)).toBeCloseTo(3200, 6);
});

test('links without sizes merge too, but a structure without one stays', () => {
  const { nodes, links } = street();
  const bare = links.map(({ id, from, to, lengthM }, i) => ({
    id,
    from,
    to,
    lengthM,
    isStructure: i === 2,
  }));
  const { graph } = new NetworkModel({ nodes, links: bare }).simplify({
    keep: 0.1,
    keepNodes: ['a'],
  }).model;
  expect(graph.mapEdges((_, { lengthM }, from, to) => [from, to, lengthM])).toEqual([
    ['a', '007', 200],
    ['007', 'out', 100],
  ]);
});

test('an observation point stays, and a share that cannot be reached is said', () => {
  const network = street();
  network.nodes[0].observationPoints = ['gauge'];
  const full = new NetworkModel(network);
  expect(full.simplify({ keep: 0.1 }).model.graph.nodes()).toEqual(['a', 'out']);
  expect(full.warnings[0]).toContain('2 nodes must stay');
  expect(() => full.simplify({ keep: 50 })).toThrow('as in 0.5');
  expect(() => full.simplify({ keepNodes: ['z'] })).toThrow("no node 'z'");
});

testWith('data')("Zwolle's dead-end channels leave their storage at its level", async () => {
  const full = await NetworkModel.fromSource(
    referenceData('dflowfm/models/zwolle-1d/dflowfm/FlowFM.mdu'),
  );
  const { storageM3, storageBelow } = await full.compare(full.simplify({ keep: 0.8 }).model);
  expect(storageM3.simplified).toBeCloseTo(storageM3.full, 3);
  for (const { full, simplified } of storageBelow)
    expect(Math.abs(simplified / full - 1)).toBeLessThan(0.1);
});

testWith('data')('half of Korte Woerden passes as much water as the whole', async () => {
  const full = await NetworkModel.fromSource(referenceData('dflowfm/models/korte-woerden'));
  const { nodes, storm } = await full.compare(full.simplify().model);
  expect(nodes).toEqual({ full: 86, simplified: 43 });
  expect(Math.abs(storm.outfallVolumeM3.simplified / storm.outfallVolumeM3.full - 1)).toBeLessThan(
    0.03,
  );
});

test('what controls read or operate stays, and so does a node with an initial level', () => {
  const ids = Array.from({ length: 16 }, (_, i) => `n${i}`);
  const nodes = [...ids.map((id, i) => manhole(id, 100 * i, 16 - i)), outfall('out', 1600)];
  const links = ids.map((id, i) => pipe(id, nodes[i + 1].id, 16 - i, 15 - i));
  const level = (id) => ({ of: 'levelM', id });
  nodes[0].initialLevelM = 17;
  links[2].controls = [
    {
      rule: 'r',
      when: [
        [{ gauge: level('n5'), is: '>', than: level('n7') }],
        [{ gauge: { of: 'flowM3PerS', id: 'n9-n10' }, is: '>', than: 1 }],
      ],
      sets: 'setting',
      otherwise: { gauge: level('n13'), xs: [0], ys: [1] },
    },
  ];
  const { graph } = new NetworkModel({ nodes, links }).simplify({ keep: 0.01 }).model;
  expect(graph.nodes()).toEqual(
    expect.arrayContaining(['n0', 'n2', 'n3', 'n5', 'n7', 'n9', 'n10', 'n13']),
  );
  expect(graph.order).toBeLessThan(11);
  expect(graph.getEdgeAttributes('n2-n3')).toMatchObject(links[2]);
  expect(graph.getEdgeAttributes('n9-n10')).toMatchObject(links[9]);
});

test('catchments that run onto each other move together, and their water is delayed once', () => {
  const network = street();
  const [{ catchments }] = network.nodes;
  catchments.push({ ...catchments[0], id: 'above', runsOnto: 'a' });
  const { graph } = new NetworkModel(network).simplify({
    keep: 0.75,
    keepNodes: ['b', '007'],
  }).model;
  const [, below, above] = graph.getNodeAttribute('b', 'catchments');
  expect(above).toEqual(catchments[1]);
  expect(below.id).toBe('a');
  expect(below.surfaces[0].delayMin).toBeGreaterThan(catchments[0].surfaces[0].delayMin);
});

test.each(['hydraulic', 'adaptive'])('a %s model tells which nodes flood first', (method) => {
  const { model } = compileModel(overloadedStreet(), { method }, () => {});
  const exposures = exposuresOf(['a', 'b', '007'], model);
  expect(new Set(exposures).size).toBe(3);
});
