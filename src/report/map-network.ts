import { highest, lowest } from '../base/numbers.js';
import { isClosed } from '../hydraulics/profile.js';
import type { Model } from '../model/model.js';
import { readNetworkFile } from '../model/store/stored-network.js';
import { NO_NODE, statusCode } from '../network/node-table.js';
import { parseNetwork } from '../network/serialize.js';
import type { LinkData, Point } from '../network/types.js';
import { backgroundAt, type BackgroundOptions } from './background.js';
import type { MapNetwork } from './shared/data.js';
import { CHANNEL_STYLE } from './shared/scales.js';

type DrawnLink = Pick<LinkData, 'from' | 'to' | 'vertices'> & { isChannel?: boolean };

export interface DrawnNetwork {
  crs?: string;
  nodes: { id: string; x: number; y: number; isOutfall: boolean; upstreamAreaM2?: number }[];
  links: DrawnLink[];
}

/** The shares of the links that are drawn thinner than the next style. */
const TRUNK_QUANTILES = [0.8, 0.95];

export function centreOf({ nodes }: DrawnNetwork): Point {
  const middle = (values: number[]): number => (lowest(values) + highest(values)) / 2 || 0;
  return [middle(nodes.map(({ x }) => x)), middle(nodes.map(({ y }) => y))];
}

export function mapNetwork(
  network: DrawnNetwork,
  options: BackgroundOptions,
  centre = centreOf(network),
): MapNetwork {
  const { nodes, links } = network;
  const rows = new Map(nodes.map(({ id }, row) => [id, row]));
  const linkEnds = new Int32Array(2 * links.length);
  const bendStarts = new Int32Array(links.length + 1);
  const bends: number[] = [];
  links.forEach(({ from, to, vertices = [] }, link) => {
    linkEnds.set([rows.get(from)!, rows.get(to)!], 2 * link);
    for (const [x, y] of vertices) bends.push(x - centre[0], y - centre[1]);
    bendStarts[link + 1] = bends.length;
  });

  const areaAt = (end: number): number => nodes[linkEnds[end]].upstreamAreaM2 || 0;
  const areasM2 = Float64Array.from(links, (_, link) =>
    Math.min(areaAt(2 * link), areaAt(2 * link + 1)),
  );
  const sorted = areasM2.toSorted();
  const limitsM2 = TRUNK_QUANTILES.map((share) => sorted[Math.floor(share * sorted.length)]);
  return {
    ids: nodes.map(({ id }) => id),
    x: Float32Array.from(nodes, ({ x }) => x - centre[0]),
    y: Float32Array.from(nodes, ({ y }) => y - centre[1]),
    outfalls: Int32Array.from(nodes.flatMap(({ isOutfall }, row) => (isOutfall ? row : []))),
    linkEnds,
    linkStyles: Uint8Array.from(links, ({ isChannel }, link) =>
      isChannel ? CHANNEL_STYLE : limitsM2.filter((limitM2) => areasM2[link] > limitM2).length,
    ),
    bendStarts,
    bends: Float32Array.from(bends),
    background: backgroundAt(centre, network.crs, options),
  };
}

/** A model's nodes, with all its links, or where those are not stored, the drainage graph. */
export function drawnModel(root: string, model: Model): DrawnNetwork {
  const { table, crs } = model;
  const { ids, x, y, status, downstream, upstreamAreaM2 } = table;
  const outfall = statusCode('outfall');
  const nodes = ids.map((id, row) => ({
    id,
    x: x[row],
    y: y[row],
    isOutfall: status[row] === outfall,
    upstreamAreaM2: upstreamAreaM2[row],
  }));
  if (model.stored?.networkPath === undefined)
    return {
      crs,
      nodes,
      links: ids.flatMap((from, row) =>
        downstream[row] === NO_NODE ? [] : { from, to: ids[downstream[row]] },
      ),
    };
  const { path, text } = readNetworkFile(root, model);
  return { crs, nodes, links: parseNetwork(path, text).links.map(drawnLink) };
}

export function drawnLink({ from, to, vertices, sections }: LinkData): DrawnLink {
  return { from, to, vertices, isChannel: sections?.some(({ profile }) => !isClosed(profile)) };
}
