import { counted, withThousands } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { highest } from '../base/numbers.js';
import { escapeXml } from '../formats/markup/xml-text.js';
import type { DrainageArea } from './operations/diagram.js';

const ROW = 26;
const INDENT = 24;
const CHARACTER = 7.5;
const COLOURS: Record<string, string> = { outfall: '#0072b2', pump: '#d55e00', sink: '#000000' };
const OTHER_COLOUR = '#009e73';

/** An area's place in the tree, written out from the top: the largest first, each above its feeders. */
interface DiagramRow {
  area: DrainageArea;
  depth: number;
  parentRow?: number;
}

export function diagramRows(areas: DrainageArea[]): DiagramRow[] {
  const bySize = areas.toSorted(
    (a, b) => a.upstreamLoads.runoffAreaM2 - b.upstreamLoads.runoffAreaM2,
  );
  const feeders = groupBy(bySize, ({ parent }) => (parent === null ? null : areas[parent]));

  const rows: DiagramRow[] = [];
  const waiting: DiagramRow[] = (feeders.get(null) ?? []).map((area) => ({ area, depth: 0 }));
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    for (const area of feeders.get(next.area) ?? [])
      waiting.push({ area, depth: next.depth + 1, parentRow: rows.length });
    rows.push(next);
  }
  return rows;
}

export function describeArea(
  { nodeCount, loads, upstreamLoads, overflows }: DrainageArea,
  areas: DrainageArea[],
): string {
  const hectares = (areaM2: number): string => `${(areaM2 / 1e4).toFixed(2)} ha`;
  const { runoffAreaM2, storageM3, lengthM, ...others } = loads;
  const own = [
    counted(nodeCount, 'node'),
    `${withThousands(lengthM)} m`,
    `${withThousands(storageM3)} m³`,
    ...Object.entries(others).map(([name, value]) => `${name} ${Number(value.toPrecision(4))}`),
    hectares(runoffAreaM2),
  ];
  return [
    own.join(', '),
    ...(upstreamLoads.runoffAreaM2 > runoffAreaM2
      ? [`${hectares(upstreamLoads.runoffAreaM2)} with upstream`]
      : []),
    ...overflows.map(({ id, type, to }) => `also by ${type} ${id} to ${areas[to].id}`),
  ].join('; ');
}

export function diagramPicture(areas: DrainageArea[]): string {
  const rows = diagramRows(areas);
  const xOf = (depth: number): number => INDENT * (depth + 1);
  const yOf = (row: number): number => ROW * (row + 1);
  const texts = rows.map(({ area }) => [`${area.exit} ${area.id}`, describeArea(area, areas)]);
  const width = highest([
    0,
    ...rows.map(({ depth }, row) => xOf(depth + 2) + CHARACTER * texts[row].join(' ').length),
  ]);
  const branches = rows.map(({ depth, parentRow }, row) =>
    parentRow === undefined ? '' : `M${xOf(depth - 1)},${yOf(parentRow)}V${yOf(row)}H${xOf(depth)}`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${yOf(rows.length)}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="white"/>',
    `<path d="${branches.join('')}" fill="none" stroke="#888"/>`,
    ...rows.map(({ area, depth }, row) => {
      const [name, loads] = texts[row].map(escapeXml);
      return (
        `<circle cx="${xOf(depth)}" cy="${yOf(row)}" r="6" fill="${COLOURS[area.exit] ?? OTHER_COLOUR}"/>` +
        `<text x="${xOf(depth) + 12}" y="${yOf(row) + 4}"><tspan font-weight="bold">${name}</tspan><tspan dx="10">${loads}</tspan></text>`
      );
    }),
    '</svg>\n',
  ].join('\n');
}
