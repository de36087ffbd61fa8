import { clamp } from '../base/numbers.js';
import { escapeXml } from '../formats/markup/xml-text.js';
import { drawnLine } from '../network/geometry.js';
import type { LinkAttributes, NetworkGraph, Point } from '../network/types.js';
import { GROUP_COLOURS } from '../report/shared/scales.js';
import { valueOf } from './operations/attributes.js';

const SIZE = 1200;
const MARGIN = 40;

const FADED = '#d4d4d4';

/** A map of a graph as SVG, over the network that it came from. Each part or target has a colour. */
export function picture(title: string, graph: NetworkGraph, background?: NetworkGraph): string {
  const { toPage, width, height } = pageFor([graph, background ?? graph]);
  const pathOf = (owner: NetworkGraph, link: LinkAttributes): string => {
    const [from, to] = [link.from, link.to].map((id) => owner.getNodeAttributes(id));
    return `M${drawnLine(link, from, to).map(toPage).join(' ')}`;
  };
  const groups = new Map<unknown, number>();
  const colourOf = (id: string): string => {
    const node = graph.getNodeAttributes(id);
    const group = valueOf(node, 'part') ?? valueOf(node, 'target');
    if (!groups.has(group)) groups.set(group, groups.size);
    return GROUP_COLOURS[groups.get(group)! % GROUP_COLOURS.length];
  };

  const dotWidth = clamp(200 / Math.sqrt(graph.order), 1.5, 10);
  const strokes = new Map<string, string[]>();
  const draw = (colour: string, strokeWidth: number, path: string): void => {
    const style = `stroke="${colour}" stroke-width="${strokeWidth.toFixed(1)}"`;
    if (!strokes.has(style)) strokes.set(style, []);
    strokes.get(style)!.push(path);
  };
  background?.forEachEdge((_, link) => draw(FADED, 1, pathOf(background, link)));
  graph.forEachEdge((_, link) => draw(colourOf(link.from), dotWidth / 3, pathOf(graph, link)));
  graph.forEachNode((id, { x, y }) => draw(colourOf(id), dotWidth, `M${toPage([x, y])}h0`));
  const outfalls = graph
    .filterNodes((_, { kind }) => kind === 'outfall')
    .map((id) => graph.getNodeAttributes(id))
    .map(
      ({ id, x, y }) =>
        `<path d="M${toPage([x, y])}m-6-5h12l-6 11z"><title>${escapeXml(id)}</title></path>`,
    );

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    `<text x="12" y="24" font-size="16">${escapeXml(title)}: ${graph.order} nodes, ${graph.size} edges; ▼ outfall</text>`,
    '<g fill="none" stroke-linecap="round" stroke-linejoin="round">',
    ...[...strokes].map(([style, paths]) => `<path ${style} d="${paths.join('')}"/>`),
    '</g>',
    ...outfalls,
    '</svg>\n',
  ].join('\n');
}

function pageFor(graphs: NetworkGraph[]): {
  toPage: (point: Point) => string;
  width: number;
  height: number;
} {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const graph of graphs) {
    graph.forEachNode((_, { x, y }) => {
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [bottom, top] = [Math.min(bottom, y), Math.max(top, y)];
    });
  }
  const [across, up] = [Math.max(right - left, 0), Math.max(top - bottom, 0)];
  const scale = SIZE / (Math.max(across, up) || 1);
  const onPage = (distance: number): number => Math.round(10 * (MARGIN + scale * distance)) / 10;
  return {
    toPage: ([x, y]) => `${onPage(x - left)},${onPage(top - y)}`,
    width: Math.max(onPage(across) + MARGIN, SIZE / 2),
    height: onPage(up) + MARGIN,
  };
}
