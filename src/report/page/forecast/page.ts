import type { ForecastPage } from '../../shared/data.js';
import {
  HAZARD,
  hazardOf,
  NO_MARK,
  SEVERITY,
  severityOf,
  urgencyScale,
} from '../../shared/scales.js';
import { percent, volume } from '../../shared/words.js';
import { h } from '../dom.js';
import { NetworkMap } from '../map/network-map.js';
import { backButton, choice, dropdown, frame, legend, showPanel } from '../parts.js';
import { search } from '../search.js';
import { Clock } from './clock.js';
import { Ensemble, type Scenario } from './ensemble.js';
import { hotSpotList, hotSpotPanel } from './hot-spots.js';
import { manholePanel } from './manhole.js';
import { radarInset } from './radar.js';
import { leadMinutes, type Panel, type State } from './state.js';
import { timeline } from './timeline.js';

const PINNED_SPOTS = 5;
const VIEW_LABELS = { hazard: 'Probability', severity: 'Volume', urgency: 'Time to flooding' };

export function forecastPage(data: ForecastPage): HTMLElement {
  const ensemble = new Ensemble(data);
  const state: State = {
    ensemble,
    clock: new Clock(data.t0Ms, data.leadsMin.at(-1)!),
    colouring: 'hazard',
    scenario: 'mean',
    lead: data.leadsMin.length - 1,
  };
  const describe = (node: number): string => {
    const { note, isPredicted } = data.notes[data.noteOf[node]];
    if (!isPredicted) return note;
    return state.colouring === 'severity'
      ? volume(data.water!.volumeM3[node])
      : percent(ensemble.probability(node, state.lead, state.scenario));
  };
  const map = new NetworkMap(data.network, {
    label: 'Flood map',
    describe,
    onPick: (node) => (node === undefined ? showSpot() : showNode(node)),
  });
  if (data.radar) map.element.querySelector('.area')!.append(radarInset(data.radar, state.clock));
  const rain = timeline(state, update);
  const side = h('div');
  let panel: Panel;
  /** The hot spot to which "Back" leads from a manhole. */
  let openSpot: number | undefined;

  function update(): void {
    if (state.colouring === 'severity') colourByVolume(state, map);
    else colourMap(state, map);
    rain.update();
    panel.update();
  }

  function show(next: Panel, onBack?: () => void): void {
    panel = next;
    showPanel(side, onBack && backButton(onBack), panel.content);
    panel.update();
  }

  function showNode(node: number): void {
    show(manholePanel(state, node, map), () => showSpot(openSpot));
  }

  function goToNode(node: number): void {
    map.goTo([node]);
    showNode(node);
  }

  function showSpot(rank?: number): void {
    openSpot = rank;
    map.select();
    if (rank === undefined) return show(hotSpotList(state, showSpot));
    map.goTo(data.hotSpots[rank].nodes);
    show(hotSpotPanel(state, rank, goToNode), () => {
      map.view.show();
      showSpot();
    });
  }

  map.setPins(
    data.hotSpots.slice(0, PINNED_SPOTS).map(({ nodes: [node] }, rank) => ({
      node,
      label: String(rank + 1),
      onclick: () => showSpot(rank),
    })),
  );
  document.addEventListener(
    'keydown',
    ({ key }) => key === 'Escape' && side.querySelector<HTMLElement>('.back')?.click(),
  );
  showSpot();
  update();
  return frame(
    data,
    `nowcast of ${state.clock.t0}`,
    [controls(state, update), map.element, rain.element],
    [search(data.network.ids, goToNode), side],
  );
}

function controls(state: State, onChange: () => void): HTMLElement {
  const { memberIds, water } = state.ensemble.data;
  const scenarios: Scenario[] = ['mean', 'worst', ...memberIds.keys()];
  const labels = [
    'Ensemble mean',
    'Worst member at each manhole',
    ...memberIds.map((id) => `Member ${id}`),
  ];
  const choose = (change: Partial<State>): void => {
    Object.assign(state, change);
    onChange();
  };
  const members = dropdown('Rain forecast', labels, (i) => choose({ scenario: scenarios[i] }));
  const views: State['colouring'][] = water
    ? ['hazard', 'severity', 'urgency']
    : ['hazard', 'urgency'];
  const chooseView = (i: number): void => {
    // An expected volume is the ensemble's mean, so no member may seem to be shown.
    members.disabled = views[i] === 'severity';
    if (members.disabled) members.selectedIndex = 0;
    choose({ colouring: views[i], scenario: scenarios[members.selectedIndex] });
  };
  return h(
    'div',
    { class: 'controls' },
    choice(
      'Colour by',
      views.map((view) => VIEW_LABELS[view]),
      chooseView,
    ),
    memberIds.length > 1 && members,
  );
}

function colourByVolume({ ensemble }: State, map: NetworkMap): void {
  const classes = Int8Array.from(ensemble.data.water!.volumeM3, severityOf);
  // The slider does not apply, which the title must make plain.
  map.setMarks(SEVERITY, classes, legend('Expected, whole forecast', SEVERITY, classes));
}

function colourMap(state: State, map: NetworkMap): void {
  const { ensemble, lead, scenario } = state;
  const urgency = urgencyScale(ensemble.data.leadsMin.at(-1)!);
  const isHazard = state.colouring === 'hazard';
  const classes = new Int8Array(ensemble.data.network.ids.length).fill(NO_MARK);
  for (const node of ensemble.data.atRisk) {
    const probability = ensemble.probability(node, lead, scenario);
    classes[node] = isHazard
      ? hazardOf(probability)
      : urgency.classOf(probability, ensemble.floodMinute(node, lead, scenario));
  }
  const marks = isHazard ? HAZARD : urgency.marks;
  const title = isHazard
    ? `Flooded by ${state.clock.at(leadMinutes(state))}`
    : 'Floods (20% or more)';
  map.setMarks(marks, classes, legend(title, marks, classes));
}
