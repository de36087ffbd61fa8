// The choice of what the map shows.
import { capitalised } from '../../shared/words.js';
import { h } from '../dom.js';
import { say } from '../language.js';
import { choice, dropdown } from '../parts.js';
import type { Scenario } from './ensemble.js';
import type { State } from './state.js';

export function controls(state: State, onChange: () => void): HTMLElement {
  const { memberIds, water } = state.ensemble.data;
  const scenarios: Scenario[] = ['mean', 'worst', ...memberIds.keys()];
  const labels = [say.ensembleMean, say.worstMemberEach, ...memberIds.map(say.member)];
  const views: State['colouring'][] = water
    ? ['hazard', 'severity', 'urgency']
    : ['hazard', 'urgency'];
  const choose = (change: Partial<State>): void => {
    Object.assign(state, change);
    // An expected volume is the ensemble's mean, so no member may seem to be shown.
    if (state.colouring === 'severity') state.scenario = 'mean';
    showScenario();
    onChange();
  };
  const members = dropdown(say.rainForecast, labels.map(capitalised), (i) =>
    choose({ scenario: scenarios[i] }),
  );
  const showScenario = (): void => {
    members.disabled = state.colouring === 'severity';
    members.selectedIndex = scenarios.indexOf(state.scenario);
  };
  showScenario();
  return h(
    'div',
    { class: 'controls' },
    choice(
      say.colourBy,
      views.map((view) => say.views[view]),
      views.indexOf(state.colouring),
      (i) => choose({ colouring: views[i] }),
    ),
    memberIds.length > 1 && members,
  );
}
