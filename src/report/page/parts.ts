// What every kind of page is made of.
import type { StudyPage, Table } from '../shared/data.js';
import type { Look, Mark } from '../shared/scales.js';
import { type Child, h, setChildren, svg } from './dom.js';
import { say } from './language.js';

interface Surround extends Pick<StudyPage, 'notices' | 'warnings' | 'about'> {
  banner?: Child;
  heading: Child;
}

export function frame(data: StudyPage, topic: string, stage: Child, sidebar: Child): HTMLElement {
  const heading = [
    h('p', { class: 'topic' }, h('b', {}, data.name), ` · ${topic}`),
    h('h1', {}, data.headline),
    h('p', { class: 'subline' }, data.subline),
  ];
  return layout({ ...data, heading }, stage, sidebar);
}

export function layout(surround: Surround, stage: Child, sidebar: Child): HTMLElement {
  const { banner, heading, notices, warnings, about } = surround;
  // A phone has room for the titles only, until they are tapped.
  const cautions: HTMLElement = h(
    'ul',
    {
      class: 'notices',
      'aria-label': say.cautions,
      onclick: () => cautions.classList.toggle('open'),
    },
    notices.map(({ title, text }) => h('li', {}, h('b', {}, `${title}. `), h('span', {}, text))),
  );
  const warningItems = warnings.map((text) => h('li', {}, text));
  const details =
    warnings.length > 0 &&
    h('details', {}, h('summary', {}, say.warnings(warnings.length)), h('ul', {}, warningItems));
  return h(
    'div',
    { class: 'page' },
    banner,
    h('header', {}, h('div', {}, heading), cautions),
    h('main', {}, stage),
    h('aside', {}, sidebar, h('footer', {}, details, about)),
  );
}

export function section(title: string, ...content: Child[]): HTMLElement {
  return h('section', {}, h('h2', { tabindex: -1 }, title), content);
}

export function backButton(onclick: () => void): HTMLElement {
  return h('button', { class: 'link back', onclick }, `← ${say.back}`);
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
  chosen: number,
  onChange: (index: number) => void,
): HTMLElement {
  const buttons = options.map((text, i) => {
    const radio = {
      type: 'radio',
      name: label,
      checked: i === chosen,
      onchange: () => onChange(i),
    };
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

export function swatch({ colour, radius, shape }: Look): SVGElement {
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
    h('li', {}, swatch(mark), h('span', {}, mark.label), h('b', {}, say.whole(counts[i]))),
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
