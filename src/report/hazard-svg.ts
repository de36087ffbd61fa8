// The hazard map as a picture, for e-mail and reports.
import { escapeXml } from '../formats/markup/xml-text.js';
import type { ForecastPage, MapNetwork } from './shared/data.js';
import { boundsOf, nodeSpacingM, traceLink } from './shared/geometry.js';
import { describeForRecord, floodingAt } from './shared/headline.js';
import { noticeOf } from './shared/notices.js';
import { PIN_RADIUS, type Pixel, placePins, threadPath } from './shared/pins.js';
import {
  FLOODING_NOW,
  HAZARD,
  hazardMarks,
  hazardOf,
  LINK_STYLES,
  markScale,
  roundDown,
  toHalfPercents,
} from './shared/scales.js';
import { distance, ENGLISH, whole } from './shared/words.js';

const WIDTH = 1000;
const MARGIN = 32;
const MOST_MAP_HEIGHT = 860;
const LEAST_MAP_HEIGHT = 240;
const LINE_HEIGHT = 20;
const HEADLINE_HEIGHT = 26;
/** About as many as fit between the margins. */
const SUBLINE_CHARACTERS = 120;
const HEADLINE_CHARACTERS = 76;
const NUMBERED_SPOTS = 5;
const INK = '#17232e';
const MUTED = '#55636f';

type ToPage = (x: number, y: number) => [number, number];

export function hazardSvg(page: ForecastPage, mean: Float32Array): string {
  const { network } = page;
  const { t0, headline, subline } = describeForRecord(page);
  const notices = page.cautions.map((caution) => noticeOf(caution, ENGLISH));
  const headlines = inLines(headline, HEADLINE_CHARACTERS);
  const sublines = inLines(subline, SUBLINE_CHARACTERS);
  const sublinesTop = 66 + HEADLINE_HEIGHT * headlines.length;
  const noticesTop = sublinesTop + 4 + LINE_HEIGHT * sublines.length;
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
  const pixelOf = (node: number): Pixel => toPage(network.x[node], network.y[node]);
  const scale = markScale(pixelsPerM * nodeSpacingM(network));
  const flooding = floodingAt(page, 0).map(({ node }) => pixelOf(node));
  const anchors = page.hotSpots.slice(0, NUMBERED_SPOTS).map(({ nodes }) => pixelOf(nodes[0]));
  const pins = placePins(
    anchors,
    [...classes.keys()].filter((node) => classes[node] >= 0).map(pixelOf),
    ([x, y]) =>
      x > PIN_RADIUS && x < WIDTH - PIN_RADIUS && y > top && y < top + mapHeight + PIN_RADIUS,
  );
  const about = ENGLISH.about(page.method, network.ids.length, page.memberIds.length);
  const barM = roundDown(140 / pixelsPerM);

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${footer + 48}" viewBox="0 0 ${WIDTH} ${footer + 48}" font-family="Segoe UI, Lato, Helvetica, Arial, sans-serif">`,
    `<title>${escapeXml(headline)}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(
      MARGIN,
      36,
      13,
      MUTED,
      `${page.name} · ${ENGLISH.nowcastOf(t0)} · ${ENGLISH.status[page.status]}`,
    ),
    ...headlines.map((line, i) =>
      text(MARGIN, 66 + HEADLINE_HEIGHT * i, 23, INK, line, 'font-weight="bold"'),
    ),
    ...sublines.map((line, i) => text(MARGIN, sublinesTop + LINE_HEIGHT * i, 16, INK, line)),
    ...notices.map((notice, i) =>
      text(MARGIN, noticesTop + LINE_HEIGHT * i, 13, '#8a4b00', `${notice.title}. ${notice.text}`),
    ),
    '<g fill="none" stroke-linecap="round" stroke-linejoin="round">',
    ...links(network, toPage),
    squares(flooding, scale),
    ...dots(network, classes, toPage, scale),
    '</g>',
    ...pins.flatMap((pixel, i) => (pixel ? pin(anchors[i], pixel, i + 1) : [])),
    text(MARGIN, footer, 13, INK, 'Probability', 'font-weight="bold"'),
    ...hazardMarks(ENGLISH).flatMap(({ label, colour, radius }, i) => [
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
      `The ensemble's mean. Numbers mark the hot spots${flooding.length > 0 ? `, and blue squares the flooding at ${t0}` : ''}. draincast ${page.version}, ${about}`,
    ),
    '</svg>\n',
  ].join('\n');
}

/** SVG does not wrap text, so this breaks it between sentences, and a long sentence between words. */
function inLines(sentences: string, mostCharacters: number): string[] {
  const pieces = sentences
    .split(/(?<=\.) /)
    .flatMap((sentence) => (sentence.length > mostCharacters ? sentence.split(' ') : sentence));
  const lines: string[] = [];
  for (const piece of pieces) {
    const fits = lines.length > 0 && lines.at(-1)!.length + piece.length < mostCharacters;
    lines.push(fits ? `${lines.pop()} ${piece}` : piece);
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

function squares(pixels: Pixel[], scale: number): string {
  const { colour, radius } = FLOODING_NOW;
  const points = pixels
    .filter(([x, y]) => !Number.isNaN(x + y))
    .map((pixel) => `M${pixel.join()}h0`);
  return `<path stroke="${colour}" stroke-linecap="square" stroke-width="${(1.8 * radius * scale).toFixed(1)}" d="${points.join('')}"/>`;
}

function pin(anchor: Pixel, pixel: Pixel, rank: number): string {
  const [x, y] = pixel.map(Math.round);
  return (
    `<path d="${threadPath(anchor, pixel)}" fill="none" stroke="${INK}" stroke-width="1.5"/>` +
    `<circle cx="${x}" cy="${y}" r="${PIN_RADIUS - 1}" fill="white" stroke="${INK}" stroke-width="1.5"/>` +
    text(x, y + 5, 13, INK, String(rank), 'text-anchor="middle" font-weight="bold"')
  );
}
