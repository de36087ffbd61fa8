// Times each operation of a network study at two sizes. Argument: town or chain.
import { typicalSurface } from '../../src/network/surfaces.js';
import type { LinkData, NetworkData, NodeData } from '../../src/network/types.js';
import { Random } from '../../src/statistics/random.js';
import { NetworkModel } from '../../src/study/network-model.js';

const SIZES = [50_000, 200_000];
const shape = process.argv[2];

const OPERATIONS: Record<string, (model: NetworkModel) => unknown> = {
  'loading the graph': (model) => model.graph,
  info: (model) => model.info(),
  'subgraph, patch': (model) => model.subgraph({ edges: 'length > 40', reconnect: 'patch' }),
  'subgraph, mst': (model) => model.subgraph({ nodes: 'runoffarea > 800', reconnect: 'mst' }),
  dag: (model) => model.dag(),
  'partition, flowpath': (model) => model.partition({ method: 'flowpath' }),
  'partition, louvain': (model) => model.partition({ method: 'louvain' }),
  'prune, flowpath': (model) => model.prune({ method: 'flowpath', edges: 'length < 40' }),
  'prune, auto': (model) => model.prune({ limit: 5000 }),
  diagram: (model) => model.diagram(),
  simplify: (model) => model.simplify(),
};

/** A town is streets of 100 manholes, with a loop at every tenth and an outfall for every 20 streets. */
function generate(count: number): NetworkData {
  const random = new Random(1);
  const [width, perOutfall] = shape === 'town' ? [100, 2000] : [count, count];
  const bedM = (i: number): number => 0.05 * ((i % width) + Math.floor((i % perOutfall) / width));
  const nodes = Array.from({ length: count }, (_, i): NodeData => {
    const place = { id: `n${i}`, x: 40 * (i % width), y: 40 * Math.floor(i / width) };
    if (i % perOutfall === 0) return { ...place, outlet: {} };
    return {
      ...place,
      chambers: [
        { id: place.id, levelsM: [bedM(i), bedM(i) + 2], areasM2: [1, 1], interpolation: 'block' },
      ],
      catchments: [{ id: place.id, surfaces: [typicalSurface('roof', random.between(0, 1000))] }],
    };
  });
  const profiles = [0.3, 0.5].map((diameterM) => ({
    id: `${diameterM}`,
    shape: 'circle' as const,
    diameterM,
  }));
  const links: LinkData[] = [];
  const addPipe = (from: number, to: number): void => {
    const [lengthM, profile] = [random.between(20, 60), profiles[Number(random.next() < 0.2)]];
    const sections = [from, to].map((node, end) => ({
      chainageM: end * lengthM,
      shiftM: bedM(node),
      profile,
      friction: { law: 'Manning' as const, value: 0.013 },
    }));
    links.push({ id: `p${links.length}`, from: `n${from}`, to: `n${to}`, lengthM, sections });
  };
  for (let i = 0; i < count; i++) {
    if (i % width > 0) addPipe(i, i - 1);
    if (i % perOutfall >= width && i % 10 === 0) addPipe(i, i - width);
  }
  return { nodes, links };
}

const times = SIZES.map((count) => {
  const model = new NetworkModel(generate(count));
  return Object.values(OPERATIONS).map((operate) => {
    const startMs = performance.now();
    operate(model);
    return `${((performance.now() - startMs) / 1000).toFixed(2)} s for ${count}`;
  });
});
Object.keys(OPERATIONS).forEach((name, i) =>
  console.log(`  ${`${shape}: ${name}`.padEnd(30)} ${times.map((row) => row[i]).join(', ')}`),
);
