// What every kind of page is made of.
import type { PageData, Table } from '../shared/data.js';
import type { Mark } from '../shared/scales.js';
import { many, whole } from '../shared/words.js';
import { type Child, h, setChildren, svg } from './dom.js';

export function frame(data: PageData, topic: string, stage: Child, sidebar: Child): HTMLElement {
  const { name, headline, subline, notices, warnings, about } = data;
  const title = h(
    'div',
    {},
    h('p', { class: 'topic' }, h('b', {}, name), ` · ${topic}`),
    h('h1', {}, headline),
    h('p', { class: 'subline' }, subline),
  );
  const cautions = notices.map(({ title, text }) => h('li', {}, h('b', {}, `${title}. `), text));
  const warningItems = warnings.map((text) => h('li', {}, text));
  const details =
    warnings.length > 0 &&
    h('details', {}, h('summary', {}, many(warnings.length, 'warning')), h('ul', {}, warningItems));
  return h(
    'div',
    { class: 'page' },
    h('header', {}, title, h('ul', { class: 'notices', 'aria-label': 'Cautions' }, cautions)),
    h('main', {}, stage),
    h('aside', {}, sidebar, h('footer', {}, details, about)),
  );
}

export function section(title: string, ...content: Child[]): HTMLElement {
  return h('section', {}, h('h2', { tabindex: -1 }, title), content);
}

export function backButton(onclick: () => void): HTMLElement {
  return h('button', { class: 'link back', onclick }, '← Back');
}

/** Moves the keyboard to a panel's heading, since what had it may be gone. */
export function showPanel(panel: HTMLElement, ...content: Child[]): void {
  const hadFocus = panel.contains(document.activeElement);
  setChildren(panel, content);
  if (hadFocus) panel.querySelector('h2')?.focus({ preventScroll: true });
  panel.closest('aside')?.scrollTo(0, 0);
}

export function choice(
  label: string,
  options: string[],
  onChange: (index: number) => void,
): HTMLElement {
  const buttons = options.map((text, i) => {
    const radio = { type: 'radio', name: label, checked: i === 0, onchange: () => onChange(i) };
    return h('label', {}, h('input', radio), h('span', {}, text));
  });
  return h('div', { class: 'choice', role: 'radiogroup', 'aria-label': label }, buttons);
}

export function dropdown(
  label: string,
  options: string[],
  onChange: (index: number) => void,
): HTMLSelectElement {
  const select = h(
    'select',
    { 'aria-label': label, onchange: () => onChange(select.selectedIndex) },
    options.map((text) => h('option', {}, text)),
  );
  return select;
}

export function swatch({ colour, radius, shape }: Omit<Mark, 'label'>): SVGElement {
  const r = 1.3 * radius;
  const outline = {
    square: `M${-r},${-r}H${r}V${r}H${-r}Z`,
    triangle: `M0,${-1.2 * r}L${1.2 * r},${r}H${-1.2 * r}Z`,
    circle: `M${-r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`,
  }[shape ?? 'circle'];
  return svg(
    'svg',
    { class: 'swatch', viewBox: '-7 -7 14 14', 'aria-hidden': 'true' },
    svg('path', { d: outline, fill: colour }),
  );
}

/** With the number of nodes in each class, the uppermost first. */
export function legend(title: string, marks: Mark[], classes: ArrayLike<number>): Child {
  const counts = marks.map(() => 0);
  for (let node = 0; node < classes.length; node++) if (classes[node] >= 0) counts[classes[node]]++;
  const items = marks.map((mark, i) =>
    h('li', {}, swatch(mark), h('span', {}, mark.label), h('b', {}, whole(counts[i]))),
  );
  return [h('h3', {}, title), h('ul', {}, items.reverse())];
}

/** A row's first cell becomes a button if `actionOf` gives it something to do. */
export function table(
  [heading, ...rows]: Table,
  actionOf?: (row: number) => (() => void) | undefined,
): HTMLTableElement {
  const bodyRows = rows.map(([first, ...others], row) => {
    const onclick = actionOf?.(row);
    return h(
      'tr',
      {},
      h('th', { scope: 'row' }, onclick ? h('button', { class: 'link', onclick }, first) : first),
      others.map((text) => h('td', {}, text)),
    );
  });
  const headings = heading.map((text) => h('th', { scope: 'col' }, text));
  return h('table', {}, h('thead', {}, h('tr', {}, headings)), h('tbody', {}, bodyRows));
}
