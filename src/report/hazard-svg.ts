// The hazard map as a picture, for e-mail and reports.
import { escapeXml } from '../formats/markup/xml-text.js';
import { formatIso } from '../formats/text/dates.js';
import type { ForecastPage, MapNetwork } from './shared/data.js';
import { boundsOf, nodeSpacingM, traceLink } from './shared/geometry.js';
import {
  HAZARD,
  hazardOf,
  LINK_STYLES,
  markScale,
  roundDown,
  toHalfPercents,
} from './shared/scales.js';
import { distance, whole } from './shared/words.js';

const WIDTH = 1000;
const MARGIN = 32;
const MOST_MAP_HEIGHT = 860;
const LEAST_MAP_HEIGHT = 240;
const LINE_HEIGHT = 20;
/** About as many as fit between the margins. */
const SUBLINE_CHARACTERS = 120;
const NUMBERED_SPOTS = 5;
const INK = '#17232e';
const MUTED = '#55636f';

type ToPage = (x: number, y: number) => [number, number];

export function hazardSvg(page: ForecastPage, mean: Float32Array): string {
  const { network, notices } = page;
  const sublines = inLines(page.subline);
  const noticesTop = 96 + LINE_HEIGHT * sublines.length;
  const top = noticesTop + 8 + LINE_HEIGHT * notices.length;
  const [west, south, east, north] = boundsOf(network);
  const pixelsPerM = Math.min(
    (WIDTH - 2 * MARGIN) / (east - west || 1),
    MOST_MAP_HEIGHT / (north - south || 1),
  );
  const mapHeight = Math.max(LEAST_MAP_HEIGHT, Math.round(pixelsPerM * (north - south)));
  const toPage: ToPage = (x, y) => [
    +(WIDTH / 2 + pixelsPerM * (x - (west + east) / 2)).toFixed(1),
    +(top + mapHeight / 2 - pixelsPerM * (y - (south + north) / 2)).toFixed(1),
  ];
  const footer = top + mapHeight + 44;
  const classes = Array.from(mean, (probability) => hazardOf(toHalfPercents(probability)));
  const countOf = (hazard: number): number => classes.filter((own) => own === hazard).length;
  const t0 = formatIso(page.t0Ms).slice(0, 16).replace('T', ' ');
  const barM = roundDown(140 / pixelsPerM);

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${footer + 48}" viewBox="0 0 ${WIDTH} ${footer + 48}" font-family="Segoe UI, Lato, Helvetica, Arial, sans-serif">`,
    `<title>${escapeXml(page.headline)}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(MARGIN, 36, 13, MUTED, `${page.name} · nowcast of ${t0} UTC`),
    text(MARGIN, 66, 23, INK, page.headline, 'font-weight="bold"'),
    ...sublines.map((line, i) => text(MARGIN, 92 + LINE_HEIGHT * i, 16, INK, line)),
    ...notices.map((notice, i) =>
      text(MARGIN, noticesTop + LINE_HEIGHT * i, 13, '#8a4b00', `${notice.title}. ${notice.text}`),
    ),
    '<g fill="none" stroke-linecap="round" stroke-linejoin="round">',
    ...links(network, toPage),
    ...dots(network, classes, toPage, markScale(pixelsPerM * nodeSpacingM(network))),
    '</g>',
    ...page.hotSpots
      .slice(0, NUMBERED_SPOTS)
      .map(({ nodes: [node] }, i) => pin(...toPage(network.x[node], network.y[node]), i + 1)),
    text(MARGIN, footer, 13, INK, 'Probability', 'font-weight="bold"'),
    ...HAZARD.flatMap(({ label, colour, radius }, i) => [
      `<circle cx="${128 + 150 * i}" cy="${footer - 4}" r="${1.4 * radius}" fill="${colour}"/>`,
      text(140 + 150 * i, footer, 13, INK, `${label} (${whole(countOf(i))})`),
    ]),
    `<path d="M${WIDTH - MARGIN},${footer - 5}v5h${(-barM * pixelsPerM).toFixed(1)}v-5" fill="none" stroke="${INK}"/>`,
    text(WIDTH - MARGIN - 6, footer - 6, 12, INK, distance(barM), 'text-anchor="end"'),
    text(
      MARGIN,
      footer + 26,
      11,
      MUTED,
      `The ensemble's mean. Numbers mark the hot spots. ${page.about}`,
    ),
    '</svg>\n',
  ].join('\n');
}

/** SVG does not wrap text, so this breaks it between sentences. */
function inLines(sentences: string): string[] {
  const lines: string[] = [];
  for (const sentence of sentences.split(/(?<=\.) /)) {
    const fits = lines.length > 0 && lines.at(-1)!.length + sentence.length < SUBLINE_CHARACTERS;
    lines.push(fits ? `${lines.pop()} ${sentence}` : sentence);
  }
  return lines;
}

function text(
  x: number,
  y: number,
  size: number,
  colour: string,
  content: string,
  more = '',
): string {
  return `<text x="${x}" y="${y}" font-size="${size}" fill="${colour}" ${more}>${escapeXml(content)}</text>`;
}

function links(network: MapNetwork, toPage: ToPage): string[] {
  const paths = LINK_STYLES.map(() => new Set<string>());
  // On a large network whole pixels do, and let many links fall together.
  const round = network.ids.length > 20_000 ? Math.round : (value: number): number => value;
  network.linkStyles.forEach((style, link) => {
    const points: string[] = [];
    traceLink(network, link, (x, y) => points.push(toPage(x, y).map(round).join()));
    if (points.length > 0) paths[style].add(`M${points.join(' ')}`);
  });
  return LINK_STYLES.map(
    ({ colour, width }, style) =>
      `<path stroke="${colour}" stroke-width="${width}" d="${[...paths[style]].join('')}"/>`,
  );
}

function dots({ x, y }: MapNetwork, classes: number[], toPage: ToPage, scale: number): string[] {
  return HAZARD.map(({ colour, radius }, i) => {
    const nodes = [...x.keys()].filter(
      (node) => classes[node] === i && !Number.isNaN(x[node] + y[node]),
    );
    const points = new Set(nodes.map((node) => `M${toPage(x[node], y[node]).join()}h0`));
    return `<path stroke="${colour}" stroke-width="${(2 * radius * scale).toFixed(1)}" d="${[...points].join('')}"/>`;
  });
}

function pin(x: number, y: number, rank: number): string {
  return (
    `<g transform="translate(${x},${y})"><path d="M0,0L-7,-11A11,11 0 1 1 7,-11Z" fill="white" stroke="${INK}" stroke-width="1.5"/>` +
    `${text(0, -15, 13, INK, String(rank), 'text-anchor="middle" font-weight="bold"')}</g>`
  );
}
