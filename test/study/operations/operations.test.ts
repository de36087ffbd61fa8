import fc from 'fast-check';
import { dijkstra } from 'graphology-shortest-path';
import { describe, expect, test } from 'vitest';
import { sum } from '../../../src/base/numbers.js';
import { NetworkModel } from '../../../src/index.js';
import { anyNetwork, manhole, outfall, pipe, pump, street, weir } from '../../support/networks.js';

const LOADS = ['runoffAreaM2', 'storageM3', 'lengthM'];
const totalOf = (graph, name) =>
  sum([
    ...graph.mapNodes((_, node) => node[name] ?? 0),
    ...graph.mapEdges((_, edge) => edge[name] ?? 0),
  ]);
const expectSameLoads = (graph, original, names = LOADS) => {
  for (const name of names)
    expect(totalOf(graph, name), name).toBeCloseTo(totalOf(original, name), 6);
};
const forAnyModel = (check) =>
  fc.assert(fc.property(anyNetwork, (network) => check(new NetworkModel(network))));

/** a → b → c → pump → d → out, with a loop b → e → c, a pipe drawn from b to f, and an overflow from c. */
function town() {
  const beds = { a: 3, b: 2, c: 1, d: 2, e: 1.5, f: 3 };
  const link = (from, to, options) => pipe(from, to, beds[from], beds[to] ?? 0, options);
  return new NetworkModel({
    nodes: [
      ...Object.entries(beds).map(([id, bedM], i) => manhole(id, 100 * i, bedM)),
      outfall('out', 700),
      outfall('river', 200, 100),
    ],
    links: [
      link('a', 'b'),
      link('b', 'c'),
      link('b', 'e'),
      link('e', 'c', { diameterM: 0.2 }),
      link('b', 'f'),
      pump('c', 'd'),
      link('d', 'out'),
      weir('c', 'river', 4),
    ],
  });
}

describe('dag', () => {
  test.each(['simple', 'flowpath'])(
    '%s is acyclic, ends at targets and loses no load',
    (method) => {
      forAnyModel((model) => {
        const dag = model.dag({ method }).graph;
        dag.forEachNode((start, { target, isDrained }) => {
          let node = start;
          for (let steps = 0; dag.outDegree(node) > 0; steps++) {
            expect(dag.outDegree(node)).toBe(1);
            expect(steps).toBeLessThan(dag.order);
            [node] = dag.outNeighbors(node);
          }
          expect(node).toBe(target ?? start);
          if (method === 'simple' && isDrained)
            expect(dag.getNodeAttribute(node, 'kind')).toBe('outfall');
        });
        const ends = dag
          .filterNodes((id) => dag.outDegree(id) === 0)
          .map((id) => dag.getNodeAttributes(id));
        expect(sum(ends.map((node) => node.upstreamNodes))).toBe(model.graph.order);
        expect(sum(ends.map((node) => node.upstreamEdges))).toBe(model.graph.size);
        expect(sum(ends.map((node) => node.upstreamLengthM))).toBeCloseTo(
          totalOf(model.graph, 'lengthM'),
          6,
        );
        expectSameLoads(dag, model.graph);
        if (method === 'flowpath')
          dag.forEachEdge((id, _, from) => expect(model.graph.source(id)).toBe(from));
      });
    },
  );

  test("its paths are as short as graphology's own", () => {
    forAnyModel((model) => {
      const dag = model.dag({ method: 'flowpath', targets: ['n0'], weight: 'length' }).graph;
      const lengthOf = (graph, path) =>
        path &&
        sum(
          path
            .slice(1)
            .map((to, i) => Math.min(...graph.mapOutEdges(path[i], to, (_, edge) => edge.lengthM))),
        );
      for (const node of dag.nodes())
        expect(lengthOf(dag, dijkstra.bidirectional(dag, node, 'n0', 'lengthM'))).toBe(
          lengthOf(model.graph, model.path(node, 'n0')),
        );
    });
  });

  test('turns edges only when it may, and counts the edge that it drops', () => {
    const simple = town().dag({ superTarget: 'sea' }).graph;
    expect(simple.getEdgeAttributes('b-f')).toMatchObject({
      from: 'f',
      isTurned: true,
      gradient: 0.01,
    });
    expect(simple.getNodeAttributes('c')).toMatchObject({
      upstreamNodes: 5,
      upstreamEdges: 5,
      upstreamLengthM: 500,
      upstreamRunoffAreaM2: 5000,
    });
    expect(simple.getNodeAttributes('sea')).toMatchObject({ upstreamNodes: 8, upstreamEdges: 8 });
    expect(town().dag({ method: 'flowpath' }).graph.getNodeAttribute('f', 'target')).toBe('f');
  });

  test('no path runs against a pump', () => {
    const model = town();
    expect(
      model.dag({ targets: "id == 'a'" }).graph.getNodeAttribute('d', 'target'),
    ).toBeUndefined();
    expect(model.warnings[0]).toContain("No path to a target from 2 nodes: 'd', 'out'");
  });
});

describe('partition', () => {
  test.each(['simple', 'flowpath', 'louvain'])(
    '%s covers every node once, the same each time',
    (method) => {
      forAnyModel((model) => {
        const partsOf = (graph) => graph.mapNodes((id, { part }) => [id, part]);
        const parts = partsOf(model.partition({ method }).graph);
        expect(parts.map(([id]) => id)).toEqual(model.graph.nodes());
        expect(partsOf(model.partition({ method }).graph)).toEqual(parts);
        const contracted = model.partition({ method, contract: true }).graph;
        contracted.forEachNode((_, { part, nodeCount }) =>
          expect(parts.filter(([, own]) => own === part)).toHaveLength(nodeCount),
        );
        expect(totalOf(contracted, 'nodeCount')).toBe(model.graph.order);
        expectSameLoads(contracted, model.graph);
        if (method === 'simple') expect(contracted.size).toBe(0);
      });
    },
  );

  test('louvain parts two dense districts at the one pipe between them', () => {
    const pairs = [0, 5].flatMap((first) =>
      [0, 1, 2, 3].flatMap((a) =>
        [1, 2, 3, 4].filter((b) => b > a).map((b) => [first + a, first + b]),
      ),
    );
    const model = new NetworkModel({
      nodes: Array.from({ length: 10 }, (_, i) => manhole(`${i}`, i, 0)),
      links: [...pairs, [4, 5]].map(([a, b]) => pipe(`${a}`, `${b}`, 0, 0)),
    });
    expect(model.partition({ method: 'louvain' }).graph.mapNodes((_, { part }) => part)).toEqual([
      1, 1, 1, 1, 1, 2, 2, 2, 2, 2,
    ]);
  });
});

describe('prune', () => {
  test.each([
    { edges: 'area < 0.2' },
    { nodes: 'runoffarea < 1000' },
    { nodes: 'true' },
    { method: 'flowpath', edges: 'area < 0.2', nodes: 'x < 300' },
    { limit: 3000 },
    { limit: 1e9, by: 'length' },
  ])('%j conserves every load, and maps all that it removes', (options) => {
    forAnyModel((model) => {
      const { graph, removed } = model.prune({ ...options, loads: ['capacity'] });
      expectSameLoads(graph, model.graph, [...LOADS, 'capacityM3PerS']);
      const gone = (kind) => removed.filter((one) => one.kind === kind).map(({ id }) => id);
      expect([...graph.nodes(), ...gone('node')].sort()).toEqual(model.graph.nodes().sort());
      expect([...graph.edges(), ...gone('edge')].sort()).toEqual(model.graph.edges().sort());
      expect(removed.filter(({ into }) => !graph.hasNode(into))).toEqual([]);
    });
  });

  test('auto takes dead ends under the limit, and cuts no loop', () => {
    const { graph } = town().prune({ limit: 1e9 });
    expect(graph.nodes()).toEqual(['b', 'c', 'd', 'e', 'out', 'river']);
    expect(graph.getNodeAttributes('b')).toMatchObject({ runoffAreaM2: 3000, lengthM: 200 });
    expect(new NetworkModel(street()).prune({ limit: 2000 }).graph.nodes()).toEqual([
      'b',
      '007',
      'out',
    ]);
  });

  test('flowpath moves a load downstream, where simple takes the nearest node', () => {
    const network = street();
    network.links[0].lengthM = 5;
    const into = (method) =>
      new NetworkModel(network).prune({ method, nodes: "id == 'b'" }).removed[0].into;
    expect([into('simple'), into('flowpath')]).toEqual(['a', '007']);
  });
});

describe('subgraph', () => {
  test('by query and by component', () => {
    const model = town();
    expect(model.subgraph({ edges: "structuretype == 'weir'" }).graph.nodes()).toEqual([
      'c',
      'river',
    ]);
    expect(model.subgraph({ nodes: 'bedlevel >= 2' }).graph.edges()).toEqual(['a-b', 'b-f']);
    expect(
      model.subgraph({ edges: "kind == 'pipe'", withEdge: 'd-out', name: 'low' }).graph.nodes(),
    ).toEqual(['d', 'out']);
    expect(model.subgraph({ of: 'low', withNode: 'out' }).graph.size).toBe(1);
    expect(() => model.subgraph({ of: 'high' }).graph).toThrow("'subgraph', 'low'");
  });

  test('reconnects', () => {
    const edgesBy = (reconnect) =>
      town()
        .subgraph({ nodes: "id in ['a', 'f']", reconnect, weight: 'length', targets: ['out'] })
        .graph.edges()
        .sort();
    expect(edgesBy('none')).toEqual([]);
    expect(edgesBy('mst')).toEqual(['a-b', 'b-f']);
    expect(edgesBy('patch')).toEqual(['a-b', 'b-c', 'b-f', 'c-d-pump', 'd-out']);
    expect(edgesBy('dag')).toEqual(edgesBy('patch'));
  });

  test('mst is a tree that joins all that the network joins', () => {
    forAnyModel((model) => {
      const tree = model.subgraph({ nodes: 'x < 400', reconnect: 'mst' }).graph;
      const whole = model.partition().graph;
      const parts = new Set(
        whole.filterNodes((_, { x }) => x < 400).map((id) => whole.getNodeAttribute(id, 'part')),
      );
      expect(model.partition({ of: 'subgraph', contract: true }).graph.order).toBe(parts.size);
      expect(tree.size).toBe(tree.order - parts.size);
    });
  });
});

test('the diagram shows which area drains through what', () => {
  const { areas } = town().diagram();
  const [out, river, pumped] = ['out', 'river', 'c-d-pump'].map((id) =>
    areas.findIndex((area) => area.id === id),
  );
  expect(areas[pumped]).toMatchObject({
    exit: 'pump',
    parent: out,
    nodeCount: 5,
    overflows: [{ type: 'weir', to: river }],
  });
  expect([areas[out].loads.runoffAreaM2, areas[out].upstreamLoads.runoffAreaM2]).toEqual([
    1000, 6000,
  ]);
});

test('the audit finds islands, adverse slopes, bottlenecks and missing values', () => {
  const { audit } = new NetworkModel({
    nodes: [
      manhole('a', 0, 3),
      manhole('b', 1, 2),
      manhole('c', 2, 2.2),
      outfall('out', 3),
      { id: 'x', x: 0, y: 1 },
      manhole('y', 1, 0),
    ],
    links: [
      pipe('a', 'b', 3, 2, { diameterM: 0.5 }),
      pipe('b', 'c', 2, 2.2),
      pipe('out', 'c', 0, 2.2),
      { id: 'x-y', from: 'x', to: 'y', lengthM: 1 },
    ],
  }).info();
  expect(audit).toEqual({
    undrained: ['x', 'y'],
    adverseSlopes: ['b-c'],
    bottlenecks: ['b-c'],
    incompleteNodes: ['x'],
    incompleteLinks: ['x-y'],
  });
});

// Recursion overflows at about 10,000 calls, and spread arguments at about 125,000. The benchmark has 200,000.
test('a long chain of pipes overflows no stack', () => {
  const count = 20_000;
  const model = new NetworkModel({
    nodes: Array.from({ length: count + 1 }, (_, i) =>
      i > 0 ? manhole(`${i}`, i, i / 100) : outfall('0', 0),
    ),
    links: Array.from({ length: count }, (_, i) =>
      pipe(`${i + 1}`, `${i}`, (i + 1) / 100, i / 100),
    ),
  });
  expect(model.dag().graph.getNodeAttribute('0', 'upstreamEdges')).toBe(count);
  expect(model.subgraph({ nodes: `x in [0, ${count}]`, reconnect: 'mst' }).graph.size).toBe(count);
  expect(model.prune({ limit: 1e12 }).graph.order).toBe(1);
  expect(model.simplify({ keep: 10 / count }).model.graph.order).toBe(10);
});
