// All that the page says about one node.
import { type Curve, DEGREE_DECIMALS, type ForecastPage } from '../../shared/data.js';
import { POSSIBLE } from '../../shared/scales.js';
import { capitalised } from '../../shared/words.js';
import { Chart, PERCENT_AXIS, type Plot } from '../chart.js';
import { type Child, h, setChildren } from '../dom.js';
import { say } from '../language.js';
import type { NetworkMap } from '../map/network-map.js';
import { drainageOf } from './drainage.js';
import { explain } from './reasons.js';
import { cursor, spreadBands, spreadKey } from './spread-chart.js';
import { describeScenario, floodingNow, leadMinutes, type Panel, type State } from './state.js';
import { waterPanel } from './water.js';

const CHART_HEIGHT = 132;
const UPSTREAM = { colour: '#7fc4e8', width: 5 };
const PATH = { colour: '#0b7a62', width: 3.5 };

export function manholePanel(state: State, node: number, map: NetworkMap): Panel {
  const { data } = state.ensemble;
  const { ids, outfalls } = data.network;
  const { name, isPredicted } = data.statuses[data.statusOf[node]];
  const [note, place] = [say.notes[name], data.places?.[node]];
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
      { class: `route ${className}`, title: say.showOnMap, onclick: () => map.goTo(nodes) },
      h('b', {}, label),
      text,
    );
  const describePath = outfalls.includes(end) ? say.toOutfall : say.toDeadEnd;
  const verdict = h('div', { class: 'verdict', 'aria-live': 'polite' });
  const chart = new Chart(CHART_HEIGHT, (width) => coursePlot(state, node, width));
  const water = data.water && waterPanel(state, data.water, node);
  const caution = isPredicted ? `${capitalised(note)}.` : say.noPrediction(note);

  return {
    content: h(
      'section',
      { class: 'manhole' },
      h('h2', { tabindex: -1 }, ids[node]),
      place && h('p', { class: 'place' }, place),
      describeCoordinates(data, node),
      note !== '' && h('p', { class: 'caution' }, caution),
      isPredicted && [
        verdict,
        chart.element,
        data.memberIds.length > 1 && spreadKey('risk'),
        water?.content,
        h('h3', {}, say.why),
        explain(data, node),
      ],
      h('h3', {}, say.drainage),
      route(
        'upstream',
        say.upstream,
        [node, ...upstream],
        say.runoffArea(say.area(data.upstreamAreaM2[node] || 0), upstream.length),
      ),
      path.length > 1 &&
        route('path', say.downstream, path, describePath(say.distance(pathLengthM), ids[end])),
    ),
    update: () => {
      setChildren(verdict, describeVerdict(state, node));
      chart.draw();
      water?.update();
    },
  };
}

/** With decimal points in every language, since that is what a navigation app takes. */
function describeCoordinates({ network, coordinates }: ForecastPage, node: number): Child {
  const [x, y] = [network.x[node], network.y[node]];
  if (Number.isNaN(x + y)) return undefined;
  const degrees = (scaled: Int32Array): string =>
    (scaled[node] / 10 ** DEGREE_DECIMALS).toFixed(DEGREE_DECIMALS);
  const [label, values] =
    'centre' in coordinates
      ? ['x, y', [x, y].map((offset, axis) => (coordinates.centre[axis] + offset).toFixed(1))]
      : [say.latitudeLongitude, [coordinates.latitudes, coordinates.longitudes].map(degrees)];
  return h('p', { class: 'coordinates' }, `${label} `, h('span', {}, values.join(', ')));
}

function describeVerdict(state: State, node: number): Child {
  const { ensemble, lead, scenario, clock } = state;
  const probability = ensemble.probability(node, lead, scenario);
  const last = ensemble.data.leadsMin.length - 1;
  const minute = ensemble.floodMinute(node, last, scenario);
  const spread = ensemble.spread(node, lead);
  return [
    h('strong', {}, say.percent(probability)),
    h(
      'p',
      {},
      floodingNow(state).has(node) && h('b', { class: 'flooding' }, capitalised(say.floodingNow)),
      `${say.byTime(clock.at(leadMinutes(state)))}, ${describeScenario(state)}`,
      spread.length > 1 &&
        h('span', {}, say.members(say.range(say.percent(spread[0]), say.percent(spread.at(-1)!)))),
      ensemble.probability(node, last, scenario) >= POSSIBLE / 4 &&
        h(
          'span',
          {},
          say.ifItFloods(clock.at(minute)),
          !clock.isExpired && ` (${clock.when(minute)})`,
        ),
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
    description: say.courseChart,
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
