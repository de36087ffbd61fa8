import { counted, someOf, type Warn } from '../formats/errors.js';
import { heightM } from '../hydraulics/profile.js';
import { isWeir } from '../hydraulics/structure.js';
import { invertLevelM } from '../network/link-hydraulics.js';
import type { LinkData, NetworkData, Point } from '../network/types.js';
import { SwmmContext } from './context.js';
import { InpFile, type InpRow } from './inp-file.js';
import { readLinks } from './links.js';
import { readNodes } from './nodes.js';
import { placeSubcatchments } from './subcatchments.js';

const UNREAD_SECTIONS = [
  ['CONTROL', 'control rules'],
  ['LID_USAGE', 'LID controls'],
  ['INLET_USAGE', 'street inlets'],
  ['GROUNDWATER', 'groundwater'],
  ['RDII', 'RDII'],
  ['INFLOW', 'direct inflows'],
  ['DWF', 'dry-weather flow'],
];

/** Reads an EPA SWMM `.inp` file, in SI or US units, with depth or elevation offsets. */
export function readSwmm(path: string, warn: Warn): NetworkData {
  const file = new InpFile(path);
  const context = new SwmmContext(file, warn);
  readNodes(context);
  const links = readLinks(context);
  placeSubcatchments(context);
  placeOnMap(context, links);
  file.faults.throwIfAny();
  raiseLidsToCrowns(context, links);

  const unread = UNREAD_SECTIONS.filter(([section]) => file.rows(section).length > 0).map(
    ([, what]) => what,
  );
  if (unread.length > 0) warn(`${path}: left out: ${unread.join(', ')}`);
  const isInDegrees = file
    .rows('MAP')
    .some((row) => row.keyword(0) === 'UNITS' && row.keyword(1) === 'DEGREES');
  return {
    crs: isInDegrees ? 'EPSG:4326' : undefined,
    nodes: [...context.nodes.values()].map(({ data }) => data),
    links,
  };
}

/** As in SWMM, a junction is at least as deep as the top of its links. Many files rely on that. */
function raiseLidsToCrowns({ nodes, file }: SwmmContext, links: LinkData[]): void {
  const basins = file.grouped('STORAGE');
  const raise = (id: string, crownM: number): void => {
    const levelsM = nodes.get(id.toUpperCase())!.data.chambers?.[0].levelsM;
    if (levelsM && !basins.has(id.toUpperCase())) levelsM[1] = Math.max(levelsM[1], crownM);
  };
  for (const { from, to, sections = [], structures = [] } of links) {
    sections.forEach((section, end) =>
      raise(end === 0 ? from : to, invertLevelM(section) + heightM(section.profile)),
    );
    for (const weir of structures.filter(isWeir)) raise(from, weir.gateLevelM ?? weir.crestLevelM);
  }
}

function placeOnMap({ file, nodes, warn }: SwmmContext, links: LinkData[]): void {
  const pointOf = (row: InpRow): Point => [row.number(1, 'x'), row.number(2, 'y')];
  for (const row of file.rows('COORDINATE')) {
    const node = nodes.get(row.keyword(0))?.data;
    if (node) [node.x, node.y] = pointOf(row);
  }
  const vertices = file.grouped('VERTICES');
  for (const link of links) link.vertices = vertices.get(link.id.toUpperCase())?.map(pointOf);

  const all = [...nodes.values()].map(({ data }) => data);
  const lost = all.filter(({ x }) => Number.isNaN(x));
  if (lost.length === 0) return;
  warn(
    `${file.path}: no coordinates for ${counted(lost.length, 'node')}, each put at a neighbour: ${someOf(lost.map(({ id }) => id))}`,
  );
  const neighbours = new Map(all.map(({ id }) => [id, [] as string[]]));
  for (const { from, to } of links) {
    neighbours.get(from)!.push(to);
    neighbours.get(to)!.push(from);
  }
  const placed = all.filter(({ x }) => !Number.isNaN(x));
  for (const { id, x, y } of placed) {
    for (const other of neighbours.get(id)!.map((name) => nodes.get(name.toUpperCase())!.data)) {
      if (Number.isNaN(other.x)) placed.push(Object.assign(other, { x, y }));
    }
  }
  const [{ x, y } = { x: 0, y: 0 }] = placed;
  for (const node of lost) if (Number.isNaN(node.x)) Object.assign(node, { x, y });
}
