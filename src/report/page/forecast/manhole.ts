// All that the page says about one node.
import type { Curve } from '../../shared/data.js';
import { POSSIBLE } from '../../shared/scales.js';
import { area, capitalised, distance, fromNow, many, percent } from '../../shared/words.js';
import { Chart, PERCENT_AXIS, type Plot } from '../chart.js';
import { type Child, h, setChildren } from '../dom.js';
import type { NetworkMap } from '../map/network-map.js';
import { drainageOf } from './drainage.js';
import { explain } from './reasons.js';
import { cursor, spreadBands, spreadKey } from './spread-chart.js';
import { describeScenario, leadMinutes, type Panel, type State } from './state.js';
import { waterPanel } from './water.js';

const CHART_HEIGHT = 132;
const UPSTREAM = { colour: '#7fc4e8', width: 5 };
const PATH = { colour: '#0b7a62', width: 3.5 };

export function manholePanel(state: State, node: number, map: NetworkMap): Panel {
  const { data } = state.ensemble;
  const { ids, outfalls } = data.network;
  const { note, isPredicted } = data.notes[data.noteOf[node]];
  const { upstream, path, pathLengthM, isUpstreamLink, isPathLink } = drainageOf(data, node);
  map.select({
    node,
    traces: [
      { ...UPSTREAM, isWanted: isUpstreamLink },
      { ...PATH, isWanted: isPathLink },
    ],
  });

  const end = path.at(-1)!;
  const route = (className: string, label: string, nodes: number[], text: string): Child =>
    h(
      'button',
      { class: `route ${className}`, title: 'Show on the map', onclick: () => map.goTo(nodes) },
      h('b', {}, label),
      text,
    );
  const destination = outfalls.includes(end)
    ? `outfall ${ids[end]}`
    : `${ids[end]}, which is no outfall`;
  const verdict = h('div', { class: 'verdict', 'aria-live': 'polite' });
  const chart = new Chart(CHART_HEIGHT, (width) => coursePlot(state, node, width));
  const water = data.water && waterPanel(state, data.water, node);
  const caution = isPredicted ? `${capitalised(note)}.` : `No prediction: ${note}.`;

  return {
    content: h(
      'section',
      { class: 'manhole' },
      h('h2', { tabindex: -1 }, ids[node]),
      note !== '' && h('p', { class: 'caution' }, caution),
      isPredicted && [
        verdict,
        chart.element,
        data.memberIds.length > 1 && spreadKey('risk'),
        water?.content,
        h('h3', {}, 'Why'),
        explain(data, node),
      ],
      h('h3', {}, 'Drainage'),
      route(
        'upstream',
        'Upstream',
        [node, ...upstream],
        `${area(data.upstreamAreaM2[node] || 0)} of runoff area, ${many(upstream.length, 'node')}`,
      ),
      path.length > 1 &&
        route('path', 'Downstream', path, `${distance(pathLengthM)} to ${destination}`),
    ),
    update: () => {
      setChildren(verdict, describeVerdict(state, node));
      chart.draw();
      water?.update();
    },
  };
}

function describeVerdict(state: State, node: number): Child {
  const { ensemble, lead, scenario, clock } = state;
  const probability = ensemble.probability(node, lead, scenario);
  const last = ensemble.data.leadsMin.length - 1;
  const minute = ensemble.floodMinute(node, last, scenario);
  const spread = ensemble.spread(node, lead);
  return [
    h('strong', {}, percent(probability)),
    h(
      'p',
      {},
      `by ${clock.at(leadMinutes(state))}, ${describeScenario(state)}`,
      spread.length > 1 &&
        h('span', {}, `Members: ${percent(spread[0])} to ${percent(spread.at(-1)!)}`),
      ensemble.probability(node, last, scenario) >= POSSIBLE / 4 &&
        h('span', {}, `If it floods, at about ${clock.at(minute)} (${fromNow(minute)})`),
    ),
  ];
}

function coursePlot(state: State, node: number, width: number): Plot {
  const { ensemble, scenario } = state;
  const { leadsMin } = ensemble.data;
  const course = (of: State['scenario']): Curve =>
    leadsMin.map((minutes, lead) => [minutes, ensemble.probability(node, lead, of) / 200]);
  const sortedAt = leadsMin.map((_, lead) =>
    ensemble.spread(node, lead).map((value) => value / 200),
  );
  return {
    description: 'The probability of having flooded, over time',
    x: state.clock.axis(leadsMin[0], leadsMin.at(-1)!, width),
    y: PERCENT_AXIS,
    traces: [
      ...spreadBands('risk', leadsMin, sortedAt),
      { className: 'risk line', points: course('mean') },
      { className: 'member line', points: scenario === 'mean' ? [] : course(scenario) },
      cursor(leadMinutes(state), 1),
    ],
  };
}
