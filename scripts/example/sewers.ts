import type { Friction } from '../../src/hydraulics/friction.js';
import { fullBoreFlow } from '../../src/hydraulics/full-bore.js';
import type { Profile } from '../../src/hydraulics/profile.js';
import { distanceBetween } from '../../src/network/geometry.js';
import { createGraph } from '../../src/network/graph.js';
import { NWRW_RELIEFS, nwrwSurface, STANDARD_NWRW } from '../../src/network/nwrw.js';
import { NONE, PathForest } from '../../src/network/path-forest.js';
import { Topology } from '../../src/network/topology.js';
import type { Catchment, LinkData, NetworkData, NodeData } from '../../src/network/types.js';
import { type Random, rounded } from '../../src/statistics/random.js';
import { addOutlets } from './outlets.js';
import {
  AVENUE_SPACING,
  type Corner,
  groundLevelM,
  isAvenueColumn,
  type Street,
} from './streets.js';

const MANHOLE_SPACING_M = 40;
const COVER_M = 1.1;
const LEAST_GRADIENT = 0.001;
const CONCRETE: Friction = { law: 'WhiteColebrook', value: 0.003 };

/** Pipes are sized for 60 l/s per hectare, under the slope of the town. */
const DESIGN_RUNOFF_M_PER_S = 6e-6;
const DESIGN_GRADIENT = 0.003;
const PIPES = [250, 300, 400, 500, 600, 700, 800, 900, 1000, 1250, 1500, 1800, 2000].map((mm) => ({
  id: `round_${mm}`,
  shape: 'circle' as const,
  diameterM: mm / 1000,
})) satisfies Profile[];

/** Two avenues share a drainage district and its pumping station. */
const districtOf = ({ column }: Corner): number => Math.floor(column / (2 * AVENUE_SPACING));

/** A combined sewer under the streets, designed by the rational method. */
export function laySewers(streets: Street[], random: Random): NetworkData {
  const { nodes, links, avenues, avenueFeet } = placeManholes(streets, random);
  const topology = new Topology(createGraph({ nodes, links }));
  const groundM = nodes.map(({ x, y }) =>
    rounded(groundLevelM(x, y) + random.between(-0.05, 0.05), 2),
  );
  const forest = new PathForest(topology, (link, node) => {
    const climbM = Math.max(0, groundM[topology.otherEnd(link, node)] - groundM[node]);
    return links[link].lengthM * (avenues.has(links[link]) ? 0.4 : 1) + 150 * climbM;
  }).growFrom(avenueFeet.map(({ node }) => topology.indexOf.get(node.id)!));

  // From the top ends down: each pipe is wide enough, falls enough, and keeps its cover.
  const upstreamAreasM2 = forest.accumulate(topology.nodes.map((node) => node.runoffAreaM2));
  const pipes = Array.from(upstreamAreasM2, (areaM2) => pipeFor(areaM2 * random.between(0.7, 1.2)));
  const floorsM = groundM.map((levelM, node) => levelM - COVER_M - pipes[node].diameterM);
  for (const node of forest.order.toReversed()) {
    const next = forest.downstream[node];
    if (next === NONE) continue;
    floorsM[next] = Math.min(
      floorsM[next],
      floorsM[node] - LEAST_GRADIENT * links[forest.link[node]].lengthM,
    );
  }

  const pipeByLink = new Map(forest.order.map((node) => [forest.link[node], pipes[node]]));
  links.forEach((link, i) => {
    const profile = pipeByLink.get(i) ?? PIPES[0];
    link.sections = [topology.from[i], topology.to[i]].map((node, end) => ({
      chainageM: end * link.lengthM,
      shiftM: rounded(floorsM[node], 2),
      profile,
      friction: CONCRETE,
    }));
  });
  nodes.forEach((node, i) => {
    const areaM2 = rounded(Math.max(0.8, pipes[i].diameterM + 0.4) ** 2, 2);
    const levelsM = [rounded(floorsM[i], 2), groundM[i]];
    node.chambers = [
      {
        id: node.id,
        manholeId: node.id,
        levelsM,
        areasM2: [areaM2, areaM2],
        interpolation: 'block',
        streetAreaM2: 100,
      },
    ];
  });

  const isSewered = (id: string): boolean => forest.hasReached(topology.indexOf.get(id)!);
  const network = {
    nodes: nodes.filter(({ id }) => isSewered(id)),
    links: links.filter(({ from }) => isSewered(from)),
  };
  addOutlets(
    network,
    avenueFeet.map((foot) => ({
      ...foot,
      areaM2: upstreamAreasM2[topology.indexOf.get(foot.node.id)!],
    })),
  );
  return network;
}

function pipeFor(areaM2: number): (typeof PIPES)[number] {
  const flowM3PerS = areaM2 * DESIGN_RUNOFF_M_PER_S;
  return (
    PIPES.find(
      (pipe) => fullBoreFlow(pipe, CONCRETE, DESIGN_GRADIENT).capacityM3PerS >= flowM3PerS,
    ) ?? PIPES.at(-1)!
  );
}

interface Layout extends NetworkData {
  avenues: Set<LinkData>;
  avenueFeet: { node: NodeData; district: number }[];
}

function placeManholes(streets: Street[], random: Random): Layout {
  const layout: Layout = { nodes: [], links: [], avenues: new Set(), avenueFeet: [] };
  const addManhole = (x: number, y: number): NodeData => {
    const id = `M${String(layout.nodes.length + 1).padStart(4, '0')}`;
    const node = {
      id,
      x: rounded(x, 1),
      y: rounded(y, 1),
      catchments: [catchmentOf(id, y, random)],
    };
    layout.nodes.push(node);
    return node;
  };
  const byCorner = new Map<Corner, NodeData>();
  const manholeAt = (corner: Corner): NodeData => {
    if (byCorner.has(corner)) return byCorner.get(corner)!;
    const node = addManhole(corner.x, corner.y);
    byCorner.set(corner, node);
    if (corner.row === 0 && isAvenueColumn(corner.column))
      layout.avenueFeet.push({ node, district: districtOf(corner) });
    return node;
  };

  for (const { from, to, isAvenue } of streets) {
    const count = Math.round(distanceBetween(to, from) / MANHOLE_SPACING_M);
    const run = [manholeAt(from)];
    for (let i = 1; i < count; i++) {
      run.push(
        addManhole(from.x + ((to.x - from.x) * i) / count, from.y + ((to.y - from.y) * i) / count),
      );
    }
    // A sewer stops short of the next district's.
    if (districtOf(from) === districtOf(to)) run.push(manholeAt(to));

    for (let i = 1; i < run.length; i++) {
      const [a, b] = [run[i - 1], run[i]];
      const id = `P${String(layout.links.length + 1).padStart(4, '0')}`;
      const link = {
        id,
        from: a.id,
        to: b.id,
        lengthM: rounded(distanceBetween(b, a), 1),
      };
      layout.links.push(link);
      if (isAvenue) layout.avenues.add(link);
    }
  }
  return layout;
}

/** Flat asphalt, flat brick paving and sloping roofs; densest by the canal. */
function catchmentOf(id: string, northM: number, random: Random): Catchment {
  const density = random.between(0.6, 1.4) * (0.8 + 0.5 * Math.exp(-Math.abs(northM) / 600));
  const areaByClass = [
    [1, 190],
    [NWRW_RELIEFS + 1, 210],
    [2 * NWRW_RELIEFS, 380],
  ];
  return {
    id,
    surfaces: areaByClass.map(([i, areaM2]) =>
      nwrwSurface(STANDARD_NWRW, i, Math.round(areaM2 * density)),
    ),
  };
}
