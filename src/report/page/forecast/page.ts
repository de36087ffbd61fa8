import type { ForecastPage, Live } from '../../shared/data.js';
import { noticeOf } from '../../shared/notices.js';
import { banner } from '../banner.js';
import { h, setChildren } from '../dom.js';
import { say } from '../language.js';
import { NetworkMap } from '../map/network-map.js';
import { backButton, layout, showPanel } from '../parts.js';
import { search } from '../search.js';
import { Clock } from './clock.js';
import { colourMap } from './colouring.js';
import { controls } from './controls.js';
import { Ensemble } from './ensemble.js';
import { heading } from './heading.js';
import { hotSpotList, hotSpotPanel, topSpots } from './hot-spots.js';
import { manholePanel } from './manhole.js';
import { choicesOf, recall, rememberOnLeaving, restore } from './memory.js';
import { radarInset } from './radar.js';
import type { Panel, State } from './state.js';
import { timeline } from './timeline.js';

const PINNED_SPOTS = 5;

export function showForecast(root: HTMLElement, data: ForecastPage, live?: Live): void {
  const { ids } = data.network;
  const clock = new Clock(data.t0Ms, data.leadsMin.at(-1)!);
  const state: State = {
    ensemble: new Ensemble(data),
    clock,
    colouring: 'hazard',
    scenario: 'mean',
    lead: data.leadsMin.length - 1,
  };
  const earlier = recall();
  if (earlier) restore(state, earlier);

  const map = new NetworkMap(data.network, {
    label: say.floodMap,
    describe: (node) => describeNode(state, node),
    onPick: (node) => (node === undefined ? showSpot() : showNode(node)),
    hasBackground: earlier?.hasBackground,
  });
  const [top, title, rain] = [banner(live, clock), heading(state), timeline(state, update)];
  const firstSpots = topSpots(state, goToSpot);
  const radar = data.radar && radarInset(data.radar, clock, earlier?.isRadarLarge);
  const finder = search(ids, goToNode, data.places, (node) =>
    state.ensemble.probability(node, data.leadsMin.length - 1, 'mean'),
  );
  const side = h('div');
  let panel: Panel;
  /** The hot spot to which "Back" leads from a manhole. */
  let openSpot: number | undefined;
  let openNode: number | undefined;

  function update(): void {
    colourMap(state, map);
    for (const part of [top, title, firstSpots, rain, panel]) part.update();
  }

  function show(next: Panel, onBack?: () => void): void {
    panel = next;
    showPanel(side, onBack && backButton(onBack), panel.content);
    panel.update();
  }

  function showNode(node: number): void {
    openNode = node;
    show(manholePanel(state, node, map), () =>
      openSpot === undefined ? showSpot() : goToSpot(openSpot),
    );
  }

  function goToNode(node: number): void {
    map.goTo([node]);
    showNode(node);
  }

  function showSpot(rank?: number): void {
    [openSpot, openNode] = [rank, undefined];
    map.select();
    if (rank === undefined) return show(hotSpotList(state, goToSpot));
    show(hotSpotPanel(state, rank, goToNode), () => {
      map.view.show();
      showSpot();
    });
  }

  function goToSpot(rank: number): void {
    map.goTo(data.hotSpots[rank].nodes);
    showSpot(rank);
  }

  map.pins.set(
    data.hotSpots.slice(0, PINNED_SPOTS).map(({ nodes: [node] }, rank) => ({
      node,
      label: String(rank + 1),
      onclick: () => goToSpot(rank),
    })),
  );
  document.addEventListener(
    'keydown',
    ({ key }) => key === 'Escape' && side.querySelector<HTMLElement>('.back')?.click(),
  );
  const page = layout(
    {
      banner: top.element,
      heading: title.content,
      notices: data.cautions.map((caution) => noticeOf(caution, say)),
      warnings: data.warnings,
      about: `draincast ${data.version}, ${say.about(data.method, ids.length, data.memberIds.length)}`,
    },
    [firstSpots.content, controls(state, update), map.element, rain.element],
    [radar, finder, side],
  );
  setChildren(root, page);

  const [sidebar, searchBox] = [page.querySelector('aside')!, finder.querySelector('input')!];
  showSpot(spotHolding(data, earlier?.spotIds ?? []));
  if (earlier?.nodeId !== undefined && ids.includes(earlier.nodeId))
    showNode(ids.indexOf(earlier.nodeId));
  update();
  clock.onMinute(update);
  if (earlier) {
    if (earlier.position) map.view.moveTo(earlier.position);
    searchBox.value = earlier.searchText;
    sidebar.scrollTo(0, earlier.scroll.sidebarPx);
    scrollTo(0, earlier.scroll.pagePx);
  }
  rememberOnLeaving(() => ({
    ...choicesOf(state),
    nodeId: openNode === undefined ? undefined : ids[openNode],
    spotIds:
      openSpot === undefined ? undefined : data.hotSpots[openSpot].nodes.map((node) => ids[node]),
    position: map.view.position,
    hasBackground: map.hasBackground,
    isRadarLarge: radar?.classList.contains('large') ?? false,
    searchText: searchBox.value,
    scroll: { pagePx: scrollY, sidebarPx: sidebar.scrollTop },
  }));
}

/** The rank of the first hot spot with any of these manholes. */
function spotHolding({ hotSpots, network }: ForecastPage, ids: string[]): number | undefined {
  const wanted = new Set(ids);
  const rank = hotSpots.findIndex(({ nodes }) =>
    nodes.some((node) => wanted.has(network.ids[node])),
  );
  return rank < 0 ? undefined : rank;
}

function describeNode({ ensemble, colouring, lead, scenario }: State, node: number): string {
  const { statuses, statusOf, water, places } = ensemble.data;
  const { name, isPredicted } = statuses[statusOf[node]];
  const value =
    colouring === 'severity'
      ? say.volume(water!.volumeM3[node])
      : say.percent(ensemble.probability(node, lead, scenario));
  return [isPredicted ? value : say.notes[name], places?.[node]].filter(Boolean).join(' · ');
}
