import { join } from 'node:path';
import fc from 'fast-check';
import { flowFmFiles } from '../../src/dflowfm/write/model.js';
import { build, loadModel } from '../../src/index.js';
import { readNetworkFile } from '../../src/model/store/stored-network.js';
import { drain } from '../../src/network/drainage.js';
import { createGraph } from '../../src/network/graph.js';
import { parseNetwork } from '../../src/network/serialize.js';
import { typicalSurface } from '../../src/network/surfaces.js';
import { Topology } from '../../src/network/topology.js';
import { folderWith } from './files.js';

export function manhole(id, x, bedM, { y = 0, areaM2 = 1000, depthM = 2 } = {}) {
  return {
    id,
    x,
    y,
    chambers: [
      {
        id,
        levelsM: [bedM, bedM + depthM],
        areasM2: [1, 1],
        interpolation: 'block',
        streetAreaM2: 100,
      },
    ],
    catchments:
      areaM2 > 0 ? [{ id, surfaces: [typicalSurface('closedPaved', areaM2)] }] : undefined,
  };
}

export const outfall = (id, x, y = 0) => ({ id, x, y, outlet: {} });

export function pipe(
  from,
  to,
  fromM,
  toM,
  { id = `${from}-${to}`, diameterM = 0.3, lengthM = 100 } = {},
) {
  const profile = { id: `d${diameterM}`, shape: 'circle', diameterM };
  const friction = { law: 'Manning', value: 0.013 };
  const sections = [fromM, toM].map((shiftM, end) => ({
    chainageM: end * lengthM,
    shiftM,
    profile,
    friction,
  }));
  return { id, from, to, lengthM, sections };
}

export function structure(from, to, properties) {
  const id = `${from}-${to}-${properties.type}`;
  return {
    id,
    from,
    to,
    lengthM: 1,
    structures: [{ id, chainageM: 0.5, direction: 'both', ...properties }],
  };
}

export const pump = (from, to, capacityM3PerS = 0.05) =>
  structure(from, to, { type: 'pump', direction: 'forward', capacityM3PerS });
export const weir = (from, to, crestLevelM) =>
  structure(from, to, { type: 'weir', crestLevelM, crestWidthM: 2, dischargeCoefficient: 1 });

/** Three manholes in a row, 100 m apart, falling to an outfall. */
export function street() {
  return {
    crs: 'EPSG:28992',
    nodes: [manhole('a', 0, 3), manhole('b', 100, 2), manhole('007', 200, 1), outfall('out', 300)],
    links: [pipe('a', 'b', 3, 2), pipe('b', '007', 2, 1), pipe('007', 'out', 1, 0)],
  };
}

/** The same street with five times the paved area, which a heavy shower floods. */
export function overloadedStreet() {
  const network = street();
  for (const { catchments } of network.nodes) if (catchments) catchments[0].surfaces[0].areaM2 *= 5;
  return network;
}

export function drained(network) {
  const graph = createGraph(network);
  const topology = new Topology(graph);
  return { graph, topology, forest: drain(topology), node: (id) => graph.getNodeAttributes(id) };
}

/** The network as a D-Flow FM model in a fresh folder. */
export function flowFmFolder(network) {
  return folderWith(Object.fromEntries(flowFmFiles(network, () => {}, { name: 'm' })));
}

export async function builtRoot(network = street(), options = {}) {
  const root = folderWith();
  await build(join(flowFmFolder(network), 'dimr_config.xml'), root, options);
  return root;
}

export const loadNetwork = (root) =>
  parseNetwork(root, readNetworkFile(root, loadModel(root)).text);

/** Any tangle: loops, self-loops, parallel and adverse pipes, pumps, weirs, islands, maybe no outfall. */
export const anyNetwork = fc.integer({ min: 2, max: 40 }).chain((count) => {
  const index = fc.nat(count - 1);
  const node = fc.record({
    bedDm: fc.nat(40),
    areaM2: fc.constantFrom(0, 300, 2500),
    kind: fc.nat(9),
    x: fc.nat(999),
    y: fc.nat(999),
  });
  const link = fc.record({
    from: index,
    to: index,
    kind: fc.nat(9),
    diameterM: fc.constantFrom(0.2, 0.4, 1),
  });
  return fc
    .tuple(
      fc.array(node, { minLength: count, maxLength: count }),
      fc.array(link, { minLength: 1, maxLength: 2 * count, size: 'max' }),
    )
    .map(([nodes, links]) => ({
      nodes: nodes.map(({ bedDm, areaM2, kind, x, y }, i) =>
        kind === 5 ? outfall(`n${i}`, x, y) : manhole(`n${i}`, x, bedDm / 10, { y, areaM2 }),
      ),
      links: links.map(({ from, to, kind, diameterM }, i) => {
        const [a, b, id] = [`n${from}`, `n${to}`, `l${i}`];
        if (kind !== 4 && kind !== 5)
          return pipe(a, b, nodes[from].bedDm / 10, nodes[to].bedDm / 10, { id, diameterM });
        const special =
          kind === 4
            ? pump(a, b)
            : weir(a, b, Math.max(nodes[from].bedDm, nodes[to].bedDm) / 10 + 0.5);
        return { ...special, id, structures: [{ ...special.structures[0], id }] };
      }),
    }));
});
