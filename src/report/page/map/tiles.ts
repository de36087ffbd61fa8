// The background map. Nothing is fetched until the reader switches it on.
import type { Background } from '../../shared/data.js';
import { toScreen, type Viewport } from './view.js';

type Pair = [number, number];

const TILE_PIXELS = 256;
const MOST_ZOOM = 19;
const MOST_TILES = 150;

export class Tiles {
  private readonly images = new Map<string, HTMLImageElement>();

  constructor(
    private readonly background: Background,
    private readonly onLoad: () => void,
    private readonly onError: () => void,
  ) {}

  draw(context: CanvasRenderingContext2D, viewport: Viewport): void {
    const { x, y, pixelsPerM, width, height } = viewport;
    const worldPixels = Math.hypot(this.background.x[0], this.background.y[0]) * pixelsPerM;
    const zoom = Math.min(Math.max(Math.round(Math.log2(worldPixels / TILE_PIXELS)), 0), MOST_ZOOM);
    const count = 2 ** zoom;
    const corners = [-0.5, 0.5].flatMap((across) =>
      [-0.5, 0.5].map((up) =>
        this.toMercator([x + (across * width) / pixelsPerM, y + (up * height) / pixelsPerM]),
      ),
    );
    const [columns, rows] = [0, 1].map((axis) => {
      const tiles = corners.map((corner) => Math.floor(count * corner[axis]));
      return Array.from(
        { length: Math.min(Math.max(...tiles) - Math.min(...tiles) + 1, MOST_TILES) },
        (_, i) => Math.min(...tiles) + i,
      );
    });
    if (columns.length * rows.length > MOST_TILES) return;

    const onScreen = (column: number, row: number): Pair =>
      toScreen(viewport, ...this.toMap([column / count, row / count]));
    for (const column of columns) {
      for (const row of rows) {
        const image = this.imageOf(zoom, column, row);
        if (!image.complete || image.naturalWidth === 0) continue;
        const origin = onScreen(column, row);
        const [right, below] = [onScreen(column + 1, row), onScreen(column, row + 1)];
        context.save();
        context.transform(
          right[0] - origin[0],
          right[1] - origin[1],
          below[0] - origin[0],
          below[1] - origin[1],
          ...origin,
        );
        // A little overlap hides the seams.
        context.drawImage(image, 0, 0, 1.003, 1.003);
        context.restore();
      }
    }
  }

  private imageOf(zoom: number, column: number, row: number): HTMLImageElement {
    const src = this.background.url
      .replace('{z}', String(zoom))
      .replace('{x}', String(column))
      .replace('{y}', String(row));
    if (!this.images.has(src))
      this.images.set(
        src,
        Object.assign(new Image(), { onload: this.onLoad, onerror: this.onError, src }),
      );
    return this.images.get(src)!;
  }

  private toMap([east, south]: Pair): Pair {
    const { centre, x, y } = this.background;
    const [u, v] = [east - centre[0], south - centre[1]];
    const valueOf = ([a, b, c, d, e]: number[]): number =>
      a * u + b * v + c * u * u + d * u * v + e * v * v;
    return [valueOf(x), valueOf(y)];
  }

  /** The inverse, by a few steps along the linear part. */
  private toMercator([east, north]: Pair): Pair {
    const { centre, x, y } = this.background;
    const determinant = x[0] * y[1] - x[1] * y[0];
    let [u, v] = centre;
    for (let step = 0; step < 3; step++) {
      const reached = this.toMap([u, v]);
      const [dx, dy] = [east - reached[0], north - reached[1]];
      [u, v] = [
        u + (y[1] * dx - x[1] * dy) / determinant,
        v + (x[0] * dy - y[0] * dx) / determinant,
      ];
    }
    return [u, v];
  }
}
