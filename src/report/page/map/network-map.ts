import type { MapNetwork } from '../../shared/data.js';
import { boundsOf, nodeSpacingM } from '../../shared/geometry.js';
import { LINK_STYLES, type Look, markScale, roundDown } from '../../shared/scales.js';
import { type Child, h, setChildren } from '../dom.js';
import { say } from '../language.js';
import { drawLinks, drawMarks, drawOutfalls, drawRing, type Scene } from './draw.js';
import { listen, ZOOM_STEP } from './gestures.js';
import { Layer } from './layer.js';
import { Pins } from './pins.js';
import { Tiles } from './tiles.js';
import { toScreenX, toScreenY, View } from './view.js';

const PICK_PIXELS = 14;
const SCALE_BAR_PIXELS = 110;
/** With this much room between them, the nodes without a mark are drawn too. */
const ROOMY_PIXELS = 14;
const PLAIN_NODE = { colour: '#8796a4', radius: 1.4 };
/** What is shown around a single node, in node spacings. */
const SURROUNDINGS = 8;

interface MapOptions {
  label: string;
  describe(node: number): string;
  onPick(node?: number): void;
  /** That of another map, to move with it. */
  view?: View;
  /** Whether the background map starts switched on. */
  hasBackground?: boolean;
}

interface Marked {
  mark: Look;
  nodes: number[];
}

interface Selection {
  node: number;
  /** Links to stand out, the last on top. */
  traces?: { colour: string; width: number; isWanted(link: number): boolean }[];
}

/** A network with marks on its nodes, to pan, zoom and point at. */
export class NetworkMap {
  readonly element: HTMLElement;
  readonly view: View;
  readonly pins: Pins;
  hasBackground: boolean;
  private readonly spacingM: number;
  private readonly legend = h('div', { class: 'legend' });
  private readonly scaleBar = h('div', { class: 'scale-bar' });
  private readonly tip = h('div', { class: 'tip', hidden: true });
  private readonly lines: Layer;
  private readonly dots: Layer;
  private marks: Marked[] = [];
  private classes: ArrayLike<number> = [];
  private selection?: Selection;

  constructor(
    private readonly network: MapNetwork,
    private readonly options: MapOptions,
  ) {
    const view = (this.view = options.view ?? new View(boundsOf(network)));
    this.spacingM = nodeSpacingM(network);
    this.pins = new Pins(network);
    this.hasBackground = options.hasBackground ?? false;
    this.lines = new Layer('lines', view, (context, viewport) =>
      this.drawLines({ context, viewport, network }),
    );
    this.dots = new Layer('dots', view, (context, viewport) =>
      this.drawDots({ context, viewport, network }),
    );
    const surface = h(
      'div',
      {
        class: 'surface',
        tabindex: 0,
        role: 'application',
        'aria-label': `${options.label}. ${say.mapKeys}`,
      },
      this.lines.canvas,
      this.dots.canvas,
    );
    const button = (sign: string, label: string, onclick: () => void): Child =>
      h('button', { 'aria-label': label, title: label, onclick }, sign);
    const [credit, backgroundSwitch] = this.backgroundSwitch(surface);
    const area = h(
      'div',
      { class: 'area' },
      surface,
      this.pins.element,
      h(
        'div',
        { class: 'zoom' },
        button('+', say.zoomIn, () => view.zoom(ZOOM_STEP)),
        button('−', say.zoomOut, () => view.zoom(1 / ZOOM_STEP)),
        button('⤢', say.showAll, () => view.show()),
      ),
      h('div', { class: 'corner' }, this.scaleBar, credit),
      this.tip,
    );
    this.element = h(
      'div',
      { class: 'map' },
      area,
      h('div', { class: 'strip' }, this.legend, backgroundSwitch),
    );

    listen(surface, view, {
      onTap: (pixel) =>
        options.onPick(
          pixel
            ? this.nodeAt(...pixel)
            : this.nodeAt(view.current.width / 2, view.current.height / 2, Infinity),
        ),
      onHover: (pixel) => this.showTip(pixel),
    });
    view.onChange(() => this.placeFurniture());
    new ResizeObserver(() => view.resize(surface.clientWidth, surface.clientHeight)).observe(
      surface,
    );
  }

  /** `classes` gives each node a position in `marks`, or a negative number for none. `beneath` lies under them. */
  setMarks(marks: Look[], classes: ArrayLike<number>, legend: Child, beneath?: Marked): void {
    this.classes = classes;
    this.marks = marks.map((mark) => ({ mark, nodes: [] }));
    for (let node = 0; node < classes.length; node++)
      if (classes[node] >= 0) this.marks[classes[node]].nodes.push(node);
    if (beneath) this.marks.unshift(beneath);
    setChildren(
      this.legend,
      legend,
      this.network.outfalls.length > 0 && h('p', {}, `▽ ${say.outfall}`),
    );
    this.dots.redraw();
  }

  select(selection?: Selection): void {
    this.selection = selection;
    this.pins.element.hidden = selection !== undefined;
    this.dots.redraw();
  }

  goTo(nodes: number[]): void {
    if (nodes.every((node) => Number.isNaN(this.network.x[node]))) return;
    // On a phone the map may be off the screen.
    this.element.scrollIntoView({ block: 'nearest' });
    const [west, south, east, north] = boundsOf(this.network, nodes);
    const marginM = Math.max(
      SURROUNDINGS * this.spacingM - Math.max(east - west, north - south) / 2,
      2 * this.spacingM,
    );
    this.view.show([west - marginM, south - marginM, east + marginM, north + marginM]);
  }

  private get markScale(): number {
    return markScale(this.spacingM * this.view.current.pixelsPerM);
  }

  private drawLines(scene: Scene): void {
    const { linkStyles, x } = this.network;
    LINK_STYLES.forEach(({ colour, width }, style) =>
      drawLinks(
        scene,
        { colour, width: width * Math.max(this.markScale, 0.8) },
        (link) => linkStyles[link] === style,
      ),
    );
    if (this.spacingM * scene.viewport.pixelsPerM > ROOMY_PIXELS)
      drawMarks(scene, PLAIN_NODE, this.markScale, x.keys());
    drawOutfalls(scene, this.markScale);
  }

  private drawDots(scene: Scene): void {
    const { selection, markScale: scale } = this;
    for (const trace of selection?.traces ?? [])
      drawLinks(scene, trace, (link) => trace.isWanted(link));
    for (const { mark, nodes } of this.marks) drawMarks(scene, mark, scale, nodes);
    if (selection) drawRing(scene, selection.node, 5 * scale + 4);
    else
      this.pins.place(
        scene.viewport,
        this.marks.flatMap(({ nodes }) => nodes),
      );
    this.pins.element.classList.remove('adrift');
  }

  /** The nearest node in reach. One with a mark counts as a little nearer. */
  private nodeAt(left: number, top: number, reach = PICK_PIXELS): number | undefined {
    const { x, y } = this.network;
    const viewport = this.view.current;
    let nearest: number | undefined;
    let least = reach ** 2;
    for (let node = 0; node < x.length; node++) {
      const square =
        (toScreenX(viewport, x[node]) - left) ** 2 + (toScreenY(viewport, y[node]) - top) ** 2;
      const counted = this.classes[node] >= 0 ? square / 2 : square;
      if (counted < least) [nearest, least] = [node, counted];
    }
    return nearest;
  }

  private showTip(pixel?: [number, number]): void {
    const node = pixel && this.nodeAt(...pixel);
    this.tip.hidden = node === undefined;
    this.element.classList.toggle('pointing', node !== undefined);
    if (node === undefined) return;
    setChildren(this.tip, h('b', {}, this.network.ids[node]), ` ${this.options.describe(node)}`);
    this.place(this.tip, node);
  }

  private place({ style }: HTMLElement, node: number): void {
    style.left = `${toScreenX(this.view.current, this.network.x[node])}px`;
    style.top = `${toScreenY(this.view.current, this.network.y[node])}px`;
  }

  private placeFurniture(): void {
    const { pixelsPerM } = this.view.current;
    const lengthM = roundDown(SCALE_BAR_PIXELS / pixelsPerM);
    this.scaleBar.style.width = `${lengthM * pixelsPerM}px`;
    this.scaleBar.textContent = say.distance(lengthM);
    this.tip.hidden = true;
    // The pins find new room when the marks are next drawn.
    this.pins.element.classList.add('adrift');
  }

  private backgroundSwitch(surface: HTMLElement): Child[] {
    const { background } = this.network;
    if (!background) return [];
    const credit = h('span', { class: 'credit', role: 'status' });
    const tiles = new Tiles(
      background,
      () => layer.redraw(),
      () => (credit.textContent = input.checked ? say.noBackground : ''),
    );
    const layer: Layer = new Layer(
      'tiles',
      this.view,
      (context, viewport) => input.checked && tiles.draw(context, viewport),
    );
    const onchange = (): void => {
      this.hasBackground = input.checked;
      credit.textContent = input.checked ? background.credit : '';
      layer.redraw();
    };
    const input = h('input', {
      type: 'checkbox',
      autocomplete: 'off',
      checked: this.hasBackground,
      onchange,
    });
    onchange();
    surface.prepend(layer.canvas);
    return [credit, h('label', { title: say.fetchesTiles }, input, say.background)];
  }
}
