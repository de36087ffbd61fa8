// A simplification or a partition as a page: the network before and after.
import { sum } from '../base/numbers.js';
import { VERSION } from '../base/version.js';
import type { Elements } from '../network/topology.js';
import type { BackgroundOptions } from '../report/background.js';
import { pageHtml } from '../report/html.js';
import { centreOf, drawnLink, type DrawnNetwork, mapNetwork } from '../report/map-network.js';
import type { ComparedSide, ComparisonPage, MapNetwork } from '../report/shared/data.js';
import { GROUP_COLOURS } from '../report/shared/scales.js';
import { area, many, whole } from '../report/shared/words.js';
import { valueOf } from './operations/attributes.js';
import { costTable } from './simplify/cost-table.js';
import { type Change, doubtsAbout, type SimplificationCost } from './simplify/cost.js';

const [KEPT, REMOVED] = GROUP_COLOURS;
const NEUTRAL = '#6b7a88';
const MOST_LISTED_PARTS = 100;

interface Compared extends BackgroundOptions {
  name: string;
  crs?: string;
  before: Elements;
  after: Elements;
}

export function simplificationPage(compared: Compared, cost: SimplificationCost): string {
  const [before, after] = networksOf(compared);
  const kept = new Set(after.ids);
  const change = ({ full, simplified }: Change): string =>
    full > 0
      ? `${simplified < full ? '−' : '+'}${Math.abs(100 * (simplified / full - 1)).toFixed(1)}%`
      : `${whole(simplified)} m³`;
  const { storm, nodes } = cost;
  return page({
    name: compared.name,
    headline: `The simplified model keeps ${whole(nodes.simplified)} of ${many(nodes.full, 'node')}.`,
    subline: storm
      ? `In a storm of ${storm.depthMm} mm its outfall volume changes by ${change(storm.outfallVolumeM3)}, and its flood volume by ${change(storm.floodVolumeM3)}.`
      : 'Without sizes and levels, the two cannot be compared in a storm.',
    notices: doubtsAbout(cost).map((text) => ({ title: 'Check this', text })),
    before: {
      ...plainSide('Full', before),
      groupOf: Int32Array.from(before.ids, (id) => Number(kept.has(id))),
      groups: [
        { label: 'removed', colour: REMOVED },
        { label: 'kept', colour: KEPT },
      ],
    },
    after: { ...plainSide('Simplified', after), groups: [{ label: 'kept', colour: KEPT }] },
    tableTitle: 'What it costs',
    table: costTable(cost),
  });
}

export function partitionPage(compared: Compared): string {
  const [before, after] = networksOf(compared);
  const { nodes } = compared.after;
  const groupOf = Int32Array.from(nodes, (node) => Number(valueOf(node, 'part')) - 1);
  const parts: (typeof nodes)[] = [];
  groupOf.forEach((part, node) => (parts[part] ??= []).push(nodes[node]));
  // A contracted part is one node, which knows how many it stands for.
  const sizes = parts.map((part) =>
    sum(part.map((node) => Number(valueOf(node, 'nodeCount') ?? 1))),
  );
  const bySize = [...parts.keys()].sort((a, b) => sizes[b] - sizes[a]);
  const colours = coloursApart(after, groupOf, bySize);
  const rowGroups = bySize.slice(0, MOST_LISTED_PARTS);
  return page({
    name: compared.name,
    headline: `The network falls into ${many(parts.length, 'part')}.`,
    subline: `The largest has ${whole(sizes[bySize[0]] ?? 0)} of its ${many(before.ids.length, 'node')}.`,
    notices: [],
    before: plainSide('Before', before),
    after: {
      title: 'In parts',
      network: after,
      groupOf,
      groups: colours.map((colour, part) => ({ label: `part ${part + 1}`, colour })),
    },
    tableTitle: rowGroups.length < parts.length ? `The ${rowGroups.length} largest parts` : 'Parts',
    table: [
      ['Part', 'Nodes', 'Runoff area'],
      ...rowGroups.map((part) => [
        `part ${part + 1}`,
        whole(sizes[part]),
        area(sum(parts[part].map((node) => node.runoffAreaM2))),
      ]),
    ],
    rowGroups,
  });
}

/** Each part takes the next colour that no part linked to it has, if there is one. */
function coloursApart({ linkEnds }: MapNetwork, groupOf: Int32Array, order: number[]): string[] {
  const neighbours = order.map(() => new Set<number>());
  linkEnds.forEach((node, end) => neighbours[groupOf[node]].add(groupOf[linkEnds[end ^ 1]]));
  const colours: string[] = [];
  order.forEach((part, rank) => {
    const taken = [...neighbours[part]].map((other) => colours[other]);
    const choices = GROUP_COLOURS.map((_, i) => GROUP_COLOURS[(rank + i) % GROUP_COLOURS.length]);
    colours[part] = choices.find((colour) => !taken.includes(colour)) ?? choices[0];
  });
  return colours;
}

function page(content: Omit<ComparisonPage, 'kind' | 'warnings' | 'about'>): string {
  return pageHtml({ kind: 'comparison', warnings: [], about: `draincast ${VERSION}`, ...content });
}

function plainSide(title: string, network: MapNetwork): ComparedSide {
  return {
    title,
    network,
    groupOf: new Int32Array(network.ids.length),
    groups: [{ label: 'node', colour: NEUTRAL }],
  };
}

/** Around one centre, so that the two maps can move together. */
function networksOf(compared: Compared): MapNetwork[] {
  const drawn = [compared.before, compared.after].map(({ nodes, links }): DrawnNetwork => ({
    crs: compared.crs,
    nodes: nodes.map(({ id, x, y, kind, upstreamAreaM2 }) => ({
      id,
      x,
      y,
      upstreamAreaM2,
      isOutfall: kind === 'outfall',
    })),
    links: links.map(drawnLink),
  }));
  const centre = centreOf(drawn[0]);
  return drawn.map((network) => mapNetwork(network, compared, centre));
}
