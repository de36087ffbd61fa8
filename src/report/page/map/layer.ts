import { h } from '../dom.js';
import { toScreenX, toScreenY, type View, type Viewport } from './view.js';

/** A drawing that takes longer is only shifted while the map moves, and made anew once it rests. */
const QUICK_MS = 12;
const REST_MS = 140;

/** One canvas of a map. */
export class Layer {
  readonly canvas: HTMLCanvasElement;
  private drawn?: Viewport;
  private costMs = 0;
  private frame = 0;
  private timer = 0;

  constructor(
    name: string,
    private readonly view: View,
    private readonly paint: (context: CanvasRenderingContext2D, viewport: Viewport) => void,
  ) {
    this.canvas = h('canvas', { class: name });
    view.onChange(() => this.follow());
  }

  redraw(): void {
    window.clearTimeout(this.timer);
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  private follow(): void {
    const { drawn } = this;
    const now = this.view.current;
    if (
      !drawn ||
      this.costMs < QUICK_MS ||
      drawn.width !== now.width ||
      drawn.height !== now.height
    )
      return this.redraw();
    const right = toScreenX(now, drawn.x) - now.width / 2;
    const down = toScreenY(now, drawn.y) - now.height / 2;
    this.canvas.style.transform = `translate(${right}px, ${down}px) scale(${now.pixelsPerM / drawn.pixelsPerM})`;
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.redraw(), REST_MS);
  }

  private draw(): void {
    this.frame = 0;
    const viewport = this.view.current;
    if (viewport.width === 0) return;
    const startMs = performance.now();
    const { canvas } = this;
    canvas.width = viewport.width * devicePixelRatio;
    canvas.height = viewport.height * devicePixelRatio;
    canvas.style.transform = '';
    const context = canvas.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    this.paint(context, viewport);
    [this.drawn, this.costMs] = [viewport, performance.now() - startMs];
  }
}
