import { counted, someOf } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import { distanceBetween } from '../../network/geometry.js';
import type { SourceNetwork } from '../../network/source.js';
import type { LinkData, Point } from '../../network/types.js';
import { SwmmContext } from './context.js';
import { readControls } from './controls.js';
import { readInflows } from './inflows.js';
import { capitals, InpFile, type InpRow } from './inp-file.js';
import { readLinks } from './links.js';
import { readNodes } from './nodes.js';
import { placeSubcatchments } from './subcatchments.js';
import { parseHoursMs } from './times.js';
import { FOOT_M } from './units.js';

const UNREAD_SECTIONS = [
  ['LID_USAGE', 'LID controls'],
  ['INLET_USAGE', 'street inlets'],
  ['GROUNDWATER', 'groundwater'],
  ['RDII', 'RDII'],
];

/** How far a conduit's drawn length may be from its stated one, as a share. */
const LENGTH_TOLERANCE = 0.2;

interface SwmmOptions {
  /** No projection will say what the map's unit is, so a map in feet is brought to metres. */
  isUnprojected?: boolean;
}

/** Reads an EPA SWMM `.inp` file, in SI or US units, with depth or elevation offsets. */
export function readSwmm(
  path: string,
  warn: Warn,
  { isUnprojected }: SwmmOptions = {},
): SourceNetwork {
  const file = new InpFile(path);
  const context = new SwmmContext(file, warn);
  readNodes(context);
  readInflows(context);
  const links = readLinks(context);
  readControls(context, links);
  placeSubcatchments(context);
  placeOnMap(context, links);
  file.faults.throwIfAny();
  if (isUnprojected && isMapInFeet(context, links)) scaleMapFromFeet(context, links);

  const unread = unreadParts(context);
  if (unread.length > 0)
    warn(`${path}: left out: ${unread.join(', ')}`, { code: 'notModelled', place: path });
  const unknown = file.unknownSections();
  if (unknown.length > 0)
    warn(`${path}: left out the unknown sections ${someOf(unknown)}`, {
      code: 'unreadSections',
      place: path,
    });
  return {
    crs: mapUnit(file) === 'DEGREES' ? 'EPSG:4326' : undefined,
    nodes: [...context.nodes.values()].map(({ data }) => data),
    links,
    read: ['EPA SWMM model'],
    notNeeded: [],
  };
}

function unreadParts({ file, ruleBook }: SwmmContext): string[] {
  const sections = UNREAD_SECTIONS.filter(([section]) => file.rows(section).length > 0);
  const files = file
    .rows('FILE')
    .filter((row) => row.keyword(0) === 'USE' && /^(HOTSTART|INFLOWS|RDII)/.test(row.keyword(1)));
  const hasRuleStep =
    ruleBook.rules.length > 0 && parseHoursMs(file.option('RULE_STEP')?.fields[1]) > 0;
  return [
    ...sections.map(([, what]) => what),
    ...files.map((row) => `the ${row.keyword(1)} file`),
    ...(hasRuleStep ? ['RULE_STEP (rules apply at every step)'] : []),
  ];
}

function mapUnit(file: InpFile): string | undefined {
  return file
    .rows('MAP')
    .findLast((row) => row.keyword(0) === 'UNITS')
    ?.keyword(1);
}

/** A US model whose map has no unit is in feet, unless its conduits are drawn to their length in metres. */
function isMapInFeet({ file, nodes, units }: SwmmContext, links: LinkData[]): boolean {
  const unit = mapUnit(file) ?? 'NONE';
  if (unit !== 'NONE' || !units.isUs) return unit === 'FEET';
  const conduits = links.filter(({ lengthM }) => lengthM > 0);
  const inMetres = conduits.filter(({ from, to, lengthM }) => {
    const [a, b] = [from, to].map((id) => nodes.get(capitals(id))!.data);
    return Math.abs(distanceBetween(a, b) / lengthM - 1) < LENGTH_TOLERANCE;
  });
  return inMetres.length <= conduits.length / 2;
}

function scaleMapFromFeet({ file, nodes, warn }: SwmmContext, links: LinkData[]): void {
  const inMetres = ([x, y]: Point): Point => [x * FOOT_M, y * FOOT_M];
  for (const { data } of nodes.values()) [data.x, data.y] = inMetres([data.x, data.y]);
  for (const link of links) link.vertices = link.vertices?.map(inMetres);
  warn(`${file.path}: its coordinates are taken as feet, and were converted to metres`, {
    code: 'assumedUnit',
    place: file.path,
  });
}

function placeOnMap({ file, nodes, warn }: SwmmContext, links: LinkData[]): void {
  const pointOf = (row: InpRow): Point => [row.number(1, 'x'), row.number(2, 'y')];
  for (const row of file.rows('COORDINATE')) {
    const node = nodes.get(row.keyword(0))?.data;
    if (node) [node.x, node.y] = pointOf(row);
  }
  const vertices = file.grouped('VERTICES');
  for (const link of links) link.vertices = vertices.get(capitals(link.id))?.map(pointOf);

  const all = [...nodes.values()].map(({ data }) => data);
  const lost = all.filter(({ x }) => Number.isNaN(x));
  if (lost.length === 0) return;
  warn(
    `${file.path}: no coordinates for ${counted(lost.length, 'node')}, each put at a neighbour: ${someOf(lost.map(({ id }) => id))}`,
    { code: 'assumedPositions', ids: lost.map(({ id }) => id) },
  );
  const neighbours = new Map(all.map(({ id }) => [id, [] as string[]]));
  for (const { from, to } of links) {
    neighbours.get(from)!.push(to);
    neighbours.get(to)!.push(from);
  }
  const placed = all.filter(({ x }) => !Number.isNaN(x));
  for (const { id, x, y } of placed) {
    for (const other of neighbours.get(id)!.map((name) => nodes.get(capitals(name))!.data)) {
      if (Number.isNaN(other.x)) placed.push(Object.assign(other, { x, y }));
    }
  }
  const [{ x, y } = { x: 0, y: 0 }] = placed;
  for (const node of lost) if (Number.isNaN(node.x)) Object.assign(node, { x, y });
}
