// Numbered buttons beside the marks, each with a thread to its node.
import type { MapNetwork } from '../../shared/data.js';
import { PIN_RADIUS, type Pixel, placePins, threadPath } from '../../shared/pins.js';
import { h, setChildren, svg } from '../dom.js';
import { toScreen, type Viewport } from './view.js';

export interface Pin {
  node: number;
  label: string;
  onclick(): void;
}

/** What the zoom buttons and the scale bar take of the map's right corners. */
const ZOOM_PIXELS = { width: 62, height: 130 };
const SCALE_PIXELS = { width: 136, height: 46 };

export class Pins {
  readonly element = h('div', { class: 'pins' });
  private pins: { node: number; button: HTMLElement; thread: SVGElement }[] = [];

  constructor(private readonly network: MapNetwork) {}

  /** The keyboard has the same buttons in a list, so it passes these by. */
  set(pins: Pin[]): void {
    this.pins = pins.map(({ node, label, ...rest }) => ({
      node,
      button: h('button', { tabindex: -1, 'aria-hidden': 'true', hidden: true, ...rest }, label),
      thread: svg('path'),
    }));
    setChildren(
      this.element,
      svg(
        'svg',
        { 'aria-hidden': 'true' },
        this.pins.map(({ thread }) => thread),
      ),
      this.pins.map(({ button }) => button),
    );
  }

  place(viewport: Viewport, markedNodes: number[]): void {
    const { width, height } = viewport;
    const pixelOf = (node: number): Pixel =>
      toScreen(viewport, this.network.x[node], this.network.y[node]);
    const isInside = ([left, top]: Pixel, margin: number): boolean =>
      left >= margin && top >= margin && left <= width - margin && top <= height - margin;
    const isAllowed = ([left, top]: Pixel): boolean =>
      isInside([left, top], PIN_RADIUS) &&
      !(left > width - ZOOM_PIXELS.width && top < ZOOM_PIXELS.height) &&
      !(left > width - SCALE_PIXELS.width && top > height - SCALE_PIXELS.height);

    const anchors = this.pins.map(({ node }) => pixelOf(node));
    const marks = markedNodes.map(pixelOf).filter((pixel) => isInside(pixel, -PIN_RADIUS));
    placePins(anchors, marks, isAllowed).forEach((pixel, i) => {
      const { button, thread } = this.pins[i];
      const isShown = pixel !== undefined && isInside(anchors[i], 0);
      button.hidden = !isShown;
      thread.setAttribute('d', isShown ? threadPath(anchors[i], pixel) : '');
      if (isShown) Object.assign(button.style, { left: `${pixel[0]}px`, top: `${pixel[1]}px` });
    });
  }
}
