// Draws a network on a canvas. What is off the screen, or hidden under its like, is passed over.
import type { MapNetwork } from '../../shared/data.js';
import { traceLink } from '../../shared/geometry.js';
import type { Look } from '../../shared/scales.js';
import { toScreen, toScreenX, toScreenY, type Viewport } from './view.js';

export interface Scene {
  context: CanvasRenderingContext2D;
  viewport: Viewport;
  network: MapNetwork;
}

const INK = '#17232e';

/** A canvas slows down on long paths. */
const SHAPES_PER_PATH = 200;

/** Tells of each square of the screen whether it is still free, and takes it. */
function squareTaker(
  { width, height }: Viewport,
  size: number,
): (left: number, top: number) => boolean {
  const columns = Math.ceil(width / size) + 1;
  const isTaken = new Uint8Array(columns * (Math.ceil(height / size) + 1));
  return (left, top) => {
    const square = Math.floor(top / size) * columns + Math.floor(left / size);
    if (isTaken[square]) return false;
    isTaken[square] = 1;
    return true;
  };
}

export function drawLinks(
  { context, viewport, network }: Scene,
  style: { colour: string; width: number },
  isWanted: (link: number) => boolean,
): void {
  const { x, y, linkEnds, bendStarts } = network;
  const take = squareTaker(viewport, 1.5);
  const visit = (east: number, north: number, isFirst: boolean): void =>
    context[isFirst ? 'moveTo' : 'lineTo'](toScreenX(viewport, east), toScreenY(viewport, north));
  Object.assign(context, { strokeStyle: style.colour, lineWidth: style.width, lineJoin: 'round' });
  context.beginPath();
  for (let link = 0, count = 0; link < linkEnds.length / 2; link++) {
    if (!isWanted(link)) continue;
    const [from, to] = [linkEnds[2 * link], linkEnds[2 * link + 1]];
    const [left, top] = [toScreenX(viewport, x[from]), toScreenY(viewport, y[from])];
    if (bendStarts[link] === bendStarts[link + 1]) {
      const length = (Math.abs(x[to] - x[from]) + Math.abs(y[to] - y[from])) * viewport.pixelsPerM;
      if (!isOnScreen(viewport, left, top, length) || (length < 2 && !take(left, top))) continue;
    }
    traceLink(network, link, visit);
    if (++count % SHAPES_PER_PATH > 0) continue;
    context.stroke();
    context.beginPath();
  }
  context.stroke();
}

function isOnScreen(
  { width, height }: Viewport,
  left: number,
  top: number,
  margin: number,
): boolean {
  return left > -margin && left < width + margin && top > -margin && top < height + margin;
}

export function drawMarks(
  { context, viewport, network }: Scene,
  mark: Look,
  scale: number,
  nodes: Iterable<number>,
): void {
  const r = mark.radius * scale;
  const take = squareTaker(viewport, Math.max(1, r));
  const hasRim = r > 3.5;
  Object.assign(context, { fillStyle: mark.colour, strokeStyle: 'white', lineWidth: 1 });
  for (const node of nodes) {
    const left = toScreenX(viewport, network.x[node]);
    const top = toScreenY(viewport, network.y[node]);
    if (!isOnScreen(viewport, left, top, r) || !take(left, top)) continue;
    context.beginPath();
    if (mark.shape === 'square') context.rect(left - 0.9 * r, top - 0.9 * r, 1.8 * r, 1.8 * r);
    else if (mark.shape === 'triangle') traceTriangle(context, left, top, -r);
    else context.arc(left, top, r, 0, 2 * Math.PI);
    context.fill();
    if (hasRim) context.stroke();
  }
}

/** It points down, or with a negative size, up. */
function traceTriangle(
  context: CanvasRenderingContext2D,
  left: number,
  top: number,
  size: number,
): void {
  context.moveTo(left, top + 1.2 * size);
  context.lineTo(left - 1.2 * size, top - size);
  context.lineTo(left + 1.2 * size, top - size);
  context.closePath();
}

export function drawOutfalls({ context, viewport, network }: Scene, scale: number): void {
  Object.assign(context, { fillStyle: 'white', strokeStyle: '#55636f', lineWidth: 1.2 });
  for (const node of network.outfalls) {
    context.beginPath();
    traceTriangle(context, ...toScreen(viewport, network.x[node], network.y[node]), 3.2 * scale);
    context.fill();
    context.stroke();
  }
}

export function drawRing(
  { context, viewport, network }: Scene,
  node: number,
  radius: number,
): void {
  for (const [strokeStyle, lineWidth] of [
    ['white', 5],
    [INK, 2.5],
  ]) {
    Object.assign(context, { strokeStyle, lineWidth });
    context.beginPath();
    context.arc(...toScreen(viewport, network.x[node], network.y[node]), radius, 0, 2 * Math.PI);
    context.stroke();
  }
}
