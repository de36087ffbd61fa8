// The radar around the network, as an inset beside the map, where it hides nothing.
import type { Radar } from '../../shared/data.js';
import { NO_RADAR, RAIN } from '../../shared/scales.js';
import { h, svg } from '../dom.js';
import { say } from '../language.js';
import { swatch } from '../parts.js';
import type { Clock } from './clock.js';

const RING_KM = 25;
/** Slower rain has no direction worth naming. */
const LEAST_KM_PER_H = 5;
const UNSEEN_COLOUR = '#c4c4c4';

export function radarInset(radar: Radar, clock: Clock, isLarge = false): HTMLElement {
  const { cellsAcross: size, cellKm, arrows, minute, motion } = radar;
  const [middle, unit] = [size / 2, size / 100];
  const overlay = svg(
    'svg',
    { viewBox: `0 0 ${size} ${size}`, 'stroke-width': 0.6 * unit, 'aria-hidden': 'true' },
    [1, 2].map((ring) =>
      svg('circle', { class: 'ring', cx: middle, cy: middle, r: (ring * RING_KM) / cellKm }),
    ),
    arrows.map((arrow) => svg('path', { d: arrowPath(arrow, 2.5 * unit) })),
    svg('circle', { class: 'network', cx: middle, cy: middle, r: 2 * unit }),
  );
  const key = [
    ...RAIN.map(({ colour, fromMmPerH }) => [
      swatch({ colour, radius: 4, shape: 'square' }),
      `${fromMmPerH.toLocaleString(say.locale)} `,
    ]),
    'mm/h ',
    swatch({ colour: UNSEEN_COLOUR, radius: 4, shape: 'square' }),
    say.noData,
  ];
  const toggle = (): void =>
    button.setAttribute('aria-expanded', String(inset.classList.toggle('large')));
  const button = h(
    'button',
    { 'aria-label': say.enlargeRadar, 'aria-expanded': String(isLarge), onclick: toggle },
    rainCanvas(radar),
    overlay,
  );
  const inset = h(
    'div',
    { class: isLarge ? 'radar large' : 'radar' },
    button,
    h('p', {}, h('b', {}, `${say.radarAt(clock.at(minute))} `), describeMotion(motion)),
    h('p', { class: 'more' }, key),
    h('p', { class: 'more' }, say.radarKey(RING_KM)),
  );
  return inset;
}

function describeMotion(motion: Radar['motion']): string {
  if (!motion) return say.noMotion;
  if (motion.kmPerH < LEAST_KM_PER_H) return say.hardlyMoves;
  return say.moves(say.quarters[motion.towards], 5 * Math.round(motion.kmPerH / 5));
}

function rainCanvas({ cellsAcross: size, classes }: Radar): HTMLCanvasElement {
  const canvas = h('canvas', { width: size, height: size });
  const context = canvas.getContext('2d')!;
  classes.forEach((own, cell) => {
    if (own === 0) return;
    context.fillStyle = own === NO_RADAR ? UNSEEN_COLOUR : RAIN[own - 1].colour;
    context.fillRect(cell % size, Math.floor(cell / size), 1, 1);
  });
  return canvas;
}

/** It ends at its place, so that it shows which rain arrives there. */
function arrowPath([x, y, right, down]: Radar['arrows'][number], barb: number): string {
  const angle = Math.atan2(down, right);
  const barbs = [-0.5, 0.5].map(
    (turn) => `M${x},${y}l${-barb * Math.cos(angle + turn)},${-barb * Math.sin(angle + turn)}`,
  );
  return `M${x - right},${y - down}L${x},${y}${barbs.join('')}`;
}
