import type { Bounds } from '../../shared/geometry.js';

/** What a map shows: its centre in metres, its scale, and its size in pixels. */
export interface Viewport {
  x: number;
  y: number;
  pixelsPerM: number;
  width: number;
  height: number;
}

export type Position = Pick<Viewport, 'x' | 'y' | 'pixelsPerM'>;

const MOST_PIXELS_PER_M = 12;
const LEAST_SPAN_M = 200;
const PADDING = 20;

export function toScreenX({ x, pixelsPerM, width }: Viewport, east: number): number {
  return width / 2 + (east - x) * pixelsPerM;
}

export function toScreenY({ y, pixelsPerM, height }: Viewport, north: number): number {
  return height / 2 - (north - y) * pixelsPerM;
}

export function toScreen(viewport: Viewport, east: number, north: number): [number, number] {
  return [toScreenX(viewport, east), toScreenY(viewport, north)];
}

/** A viewport that can be moved. Maps that share one move together. */
export class View {
  current: Viewport = { x: 0, y: 0, pixelsPerM: 1, width: 0, height: 0 };
  private readonly listeners: (() => void)[] = [];
  /** What it was last asked to show, until the reader moves it. */
  private shown?: Bounds;

  constructor(private readonly whole: Bounds) {
    this.shown = whole;
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** None, while it shows everything. */
  get position(): Position | undefined {
    const { x, y, pixelsPerM } = this.current;
    return this.shown === this.whole ? undefined : { x, y, pixelsPerM };
  }

  moveTo(position: Position): void {
    this.set(position);
  }

  resize(width: number, height: number): void {
    this.current = { ...this.current, width, height };
    if (this.shown) this.show(this.shown);
    else this.set({});
  }

  show(bounds = this.whole): void {
    const [west, south, east, north] = bounds;
    this.set({ x: (west + east) / 2, y: (south + north) / 2, pixelsPerM: this.scaleToFit(bounds) });
    this.shown = bounds;
  }

  pan(rightPx: number, downPx: number): void {
    const { x, y, pixelsPerM } = this.current;
    this.set({ x: x - rightPx / pixelsPerM, y: y + downPx / pixelsPerM });
  }

  /** The point under the given pixel stays there. */
  zoom(factor: number, left = this.current.width / 2, top = this.current.height / 2): void {
    const { x, y, pixelsPerM: before, width, height } = this.current;
    const pixelsPerM = Math.min(
      Math.max(before * factor, this.scaleToFit(this.whole) / 4),
      MOST_PIXELS_PER_M,
    );
    const shift = 1 / before - 1 / pixelsPerM;
    this.set({ x: x + (left - width / 2) * shift, y: y - (top - height / 2) * shift, pixelsPerM });
  }

  private scaleToFit([west, south, east, north]: Bounds): number {
    const fit = (pixels: number, spanM: number): number =>
      Math.max(pixels - 2 * PADDING, 1) / Math.max(spanM, LEAST_SPAN_M);
    return Math.min(fit(this.current.width, east - west), fit(this.current.height, north - south));
  }

  private set(change: Partial<Viewport>): void {
    this.current = { ...this.current, ...change };
    this.shown = undefined;
    for (const listener of this.listeners) listener();
  }
}
