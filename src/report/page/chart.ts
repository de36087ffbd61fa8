import type { Curve } from '../shared/data.js';
import { h, setChildren, svg } from './dom.js';
import { say } from './language.js';

export interface Axis {
  from: number;
  to: number;
  ticks: number[];
  label(value: number): string;
  title?: string;
}

/** A line, a filled outline or dots. Its look is that of its class in the style sheet. */
export interface Trace {
  className: string;
  points: Curve;
  hasDots?: boolean;
}

export interface Plot {
  description: string;
  x: Axis;
  y: Axis;
  traces: Trace[];
}

/** The slider under the rain chart has the same margins, so that the two line up. */
const [LEFT, RIGHT, TOP, BOTTOM, TITLE] = [40, 16, 8, 20, 16];

export const PERCENT_AXIS: Axis = {
  from: 0,
  to: 1,
  ticks: [0, 0.5, 1],
  label: (share) => say.percent(200 * share),
};

/** A chart that is drawn afresh to fit its width, so that its text keeps its size. */
export class Chart {
  readonly element = h('div', { class: 'chart' });

  constructor(
    private readonly height: number,
    private readonly plot: (width: number) => Plot,
  ) {
    this.element.style.height = `${height}px`;
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  draw(): void {
    const { height } = this;
    const width = this.element.clientWidth;
    if (width === 0) return;
    const { description, x, y, traces } = this.plot(width);
    const [top, bottom] = [TOP + (y.title ? TITLE : 0), height - BOTTOM - (x.title ? TITLE : 0)];
    const across = (value: number): number =>
      LEFT + ((width - LEFT - RIGHT) * (value - x.from)) / (x.to - x.from || 1);
    const up = (value: number): number =>
      bottom - ((bottom - top) * (value - y.from)) / (y.to - y.from || 1);
    const label = (atX: number, atY: number, anchor: string, text?: string): SVGElement =>
      svg('text', { x: atX, y: atY, 'text-anchor': anchor }, text);

    const lines = traces.flatMap(({ className, points, hasDots }) => [
      svg('polyline', {
        class: className,
        points: points.map(([a, b]) => `${across(a).toFixed(1)},${up(b).toFixed(1)}`).join(' '),
      }),
      hasDots &&
        points.map(([a, b]) =>
          svg('circle', { class: className, cx: across(a), cy: up(b), r: 2.5 }),
        ),
    ]);
    setChildren(
      this.element,
      svg(
        'svg',
        { width, height, role: 'img', 'aria-label': description },
        y.ticks.map((tick) => [
          svg('line', { class: 'grid', x1: LEFT, x2: width - RIGHT, y1: up(tick), y2: up(tick) }),
          label(LEFT - 6, up(tick) + 4, 'end', y.label(tick)),
        ]),
        x.ticks.map((tick) => label(across(tick), bottom + 15, 'middle', x.label(tick))),
        label(0, 11, 'start', y.title),
        label(width - RIGHT, height - 3, 'end', x.title),
        lines,
      ),
    );
  }
}

export function key(items: [className: string, label: string][]): HTMLElement {
  const sample = (className: string): SVGElement =>
    svg(
      'svg',
      { width: 16, height: 10, 'aria-hidden': 'true' },
      svg('polyline', {
        class: className,
        points: className.includes('band') ? '0,1 16,1 16,9 0,9' : '0,5 16,5',
      }),
    );
  return h(
    'p',
    { class: 'key' },
    items.map(([className, label]) => h('span', {}, sample(className), label)),
  );
}
