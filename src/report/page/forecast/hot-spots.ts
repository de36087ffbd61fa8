import type { HotSpot } from '../../shared/data.js';
import { spotName } from '../../shared/headline.js';
import { FLOODING_NOW, HAZARD, hazardOf } from '../../shared/scales.js';
import { capitalised } from '../../shared/words.js';
import { type Child, h, setChildren } from '../dom.js';
import { say } from '../language.js';
import { section, swatch, table } from '../parts.js';
import { describeScenario, floodingNow, leadMinutes, type Panel, type State } from './state.js';

const MOST_LISTED_MANHOLES = 100;
const TOP_SPOTS = 3;

function describeCount({ nodes, likelyCount }: HotSpot, flooding: Set<number>): string {
  const nowCount = nodes.filter((node) => flooding.has(node)).length;
  return [
    nowCount > 0 && say.countNow(nowCount),
    likelyCount > nowCount && say.countLikely(likelyCount - nowCount),
    nodes.length > likelyCount && say.countPossible(nodes.length - likelyCount),
  ]
    .filter(Boolean)
    .join(', ');
}

function spotRow({ ensemble, clock }: State, rank: number, flooding: Set<number>): Child {
  const { data } = ensemble;
  const spot = data.hotSpots[rank];
  const likeliest = spot.nodes.reduce(
    (most, node) => Math.max(most, ensemble.probability(node, data.leadsMin.length - 1, 'mean')),
    0,
  );
  const isFlooding = spot.nodes.some((node) => flooding.has(node));
  const mark = isFlooding ? { ...FLOODING_NOW, radius: 4.6 } : HAZARD[hazardOf(likeliest)];
  const start = clock.at(spot.firstMin);
  const [main, rest] =
    spot.volumeM3 === undefined
      ? [start, !clock.isExpired && clock.when(spot.firstMin)]
      : [say.volume(spot.volumeM3), say.fromTime(start)];
  return [
    h('span', { class: 'rank' }, String(rank + 1)),
    h(
      'span',
      {},
      h('b', {}, spotName(data, spot, say)),
      h('small', { class: isFlooding && 'flooding' }, swatch(mark), describeCount(spot, flooding)),
    ),
    h('span', { class: 'when' }, h('b', {}, main), h('small', {}, rest)),
  ];
}

/** The buttons stay while their text follows the clock, so that the keyboard keeps its place. */
function spotButtons(state: State, mostCount: number, onChoose: (rank: number) => void): Panel {
  const buttons = state.ensemble.data.hotSpots
    .slice(0, mostCount)
    .map((_, rank) => h('button', { class: 'spot', onclick: () => onChoose(rank) }));
  let shownMin: number | undefined;
  return {
    content: buttons.map((button) => h('li', {}, button)),
    update: () => {
      if (shownMin === state.clock.nowMin) return;
      shownMin = state.clock.nowMin;
      const flooding = floodingNow(state);
      buttons.forEach((button, rank) => setChildren(button, spotRow(state, rank, flooding)));
    },
  };
}

/** On a phone the sidebar lies below the map, so the first few come above it too. */
export function topSpots(state: State, onChoose: (rank: number) => void): Panel {
  const rows = spotButtons(state, TOP_SPOTS, onChoose);
  return {
    ...rows,
    content: h('ol', { class: 'top-spots', 'aria-label': say.hotSpots }, rows.content),
  };
}

export function hotSpotList(state: State, onChoose: (rank: number) => void): Panel {
  const { hotSpots, water, status } = state.ensemble.data;
  const rows = spotButtons(state, Infinity, onChoose);
  const hint = h('p', { class: 'hint' });
  return {
    content: section(say.hotSpots, hint, h('ol', { class: 'spots' }, rows.content)),
    update: () => {
      const none = status === 'good' && !state.clock.isExpired ? say.noHotSpots : say.noneKnown;
      setChildren(
        hint,
        hotSpots.length > 0 ? [water && `${say.rankedByVolume} `, say.likelyMeans] : none,
      );
      rows.update();
    },
  };
}

export function hotSpotPanel(state: State, rank: number, onChoose: (node: number) => void): Panel {
  const { ensemble, clock } = state;
  const { hotSpots, network, leadsMin, water } = ensemble.data;
  const spot = hotSpots[rank];
  const nodes = spot.nodes.slice(0, MOST_LISTED_MANHOLES);
  const [summary, list] = [h('p'), h('div')];
  const update = (): void => {
    const flooding = floodingNow(state);
    const rows = nodes.map((node) => [
      network.ids[node],
      say.percent(ensemble.probability(node, state.lead, state.scenario)),
      flooding.has(node)
        ? say.now
        : clock.at(ensemble.floodMinute(node, leadsMin.length - 1, state.scenario)),
      ...(water ? [say.volume(water.volumeM3[node])] : []),
    ]);
    const by = capitalised(say.byTime(clock.at(leadMinutes(state))));
    setChildren(
      summary,
      say.spotSummary(describeCount(spot, flooding), clock.when(spot.firstMin)),
      spot.volumeM3 !== undefined && ` ${say.spotVolume(say.volume(spot.volumeM3))}`,
    );
    setChildren(
      list,
      table(
        [[say.manhole, by, say.time, ...(water ? [say.views.severity] : [])], ...rows],
        (row) => () => onChoose(nodes[row]),
      ),
      h(
        'p',
        { class: 'hint' },
        say.shownFor(describeScenario(state)),
        water && ` ${say.volumesAreMeans}`,
        nodes.length < spot.nodes.length && ` ${say.worstOf(nodes.length, spot.nodes.length)}`,
      ),
    );
  };
  return {
    content: section(say.hotSpot(rank + 1, spotName(ensemble.data, spot, say)), summary, list),
    update,
  };
}
