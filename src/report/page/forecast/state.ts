import type { Child } from '../dom.js';
import type { Clock } from './clock.js';
import type { Ensemble, Scenario } from './ensemble.js';

/** What the reader has chosen, and what every part of the page reads it from. */
export interface State {
  readonly ensemble: Ensemble;
  readonly clock: Clock;
  colouring: 'hazard' | 'severity' | 'urgency';
  scenario: Scenario;
  lead: number;
}

export function describeScenario({ ensemble, scenario }: State): string {
  if (scenario === 'mean') return 'ensemble mean';
  return scenario === 'worst' ? 'worst member' : `member ${ensemble.data.memberIds[scenario]}`;
}

export function leadMinutes({ ensemble, lead }: State): number {
  return ensemble.data.leadsMin[lead];
}

/** Part of the sidebar. `update` follows the slider and the choice of member. */
export interface Panel {
  content: Child;
  update(): void;
}
