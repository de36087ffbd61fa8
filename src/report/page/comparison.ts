import type { ComparedSide, ComparisonPage } from '../shared/data.js';
import { many } from '../shared/words.js';
import { h, setChildren } from './dom.js';
import { NetworkMap } from './map/network-map.js';
import type { View } from './map/view.js';
import { frame, legend, section, table } from './parts.js';
import { search } from './search.js';

const RADIUS = 2.4;
/** More groups than this are named by the table and by pointing. */
const MOST_LEGEND_ITEMS = 4;

export function comparisonPage(data: ComparisonPage): HTMLElement {
  const sides = [data.before, data.after];
  const details = h('div', { 'aria-live': 'polite' });
  const before = sideMap(data.before, showNode);
  const after = sideMap(data.after, showNode, before.view);

  function showNode(id?: string): void {
    const nodes = sides.map(({ network }) => (id === undefined ? -1 : network.ids.indexOf(id)));
    [before, after].forEach((map, i) => map.select(nodes[i] < 0 ? undefined : { node: nodes[i] }));
    const lines = sides.map((side, i) =>
      h('p', {}, `${side.title}: ${nodes[i] < 0 ? 'not there' : groupLabel(side, nodes[i])}`),
    );
    setChildren(details, id !== undefined && section(id, lines));
  }

  const goToNode = (node: number): void => {
    before.goTo([node]);
    showNode(data.before.network.ids[node]);
  };
  const { groupOf } = data.after;
  const goToRow = (row: number): void =>
    after.goTo([...groupOf.keys()].filter((node) => groupOf[node] === data.rowGroups![row]));
  const figures = [before, after].map(({ element }, i) => {
    const { title, network } = sides[i];
    const caption = [h('b', {}, title), ` ${many(network.ids.length, 'node')}`];
    return h('figure', {}, h('figcaption', {}, caption), element);
  });
  return frame(data, 'before and after', h('div', { class: 'pair' }, figures), [
    search(data.before.network.ids, goToNode),
    details,
    section(
      data.tableTitle,
      table(data.table, (row) => data.rowGroups && (() => goToRow(row))),
    ),
  ]);
}

function groupLabel({ groups, groupOf }: ComparedSide, node: number): string {
  return groups[groupOf[node]].label;
}

function sideMap(side: ComparedSide, onPick: (id?: string) => void, view?: View): NetworkMap {
  const { title, network, groups, groupOf } = side;
  const map = new NetworkMap(network, {
    label: title,
    describe: (node) => groupLabel(side, node),
    onPick: (node) => onPick(node === undefined ? undefined : network.ids[node]),
    view,
  });
  const colours = [...new Set(groups.map(({ colour }) => colour))];
  const classes = groupOf.map((group) => colours.indexOf(groups[group].colour));
  const hasLegend = groups.length > 1 && groups.length <= MOST_LEGEND_ITEMS;
  map.setMarks(
    colours.map((colour) => ({ colour, radius: RADIUS })),
    classes,
    hasLegend &&
      legend(
        'Nodes',
        groups.map((group) => ({ ...group, radius: 1.5 * RADIUS })),
        groupOf,
      ),
  );
  return map;
}
