import { floodingAt } from '../../shared/headline.js';
import type { Child } from '../dom.js';
import { say } from '../language.js';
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
  if (scenario === 'mean') return say.ensembleMean;
  return scenario === 'worst' ? say.worstMember : say.member(ensemble.data.memberIds[scenario]);
}

export function leadMinutes({ ensemble, lead }: State): number {
  return ensemble.data.leadsMin[lead];
}

/** The manholes with water on the street by the reader's clock. An expired forecast knows of none. */
export function floodingNow({ ensemble, clock }: State): Set<number> {
  const floods = clock.isExpired ? [] : floodingAt(ensemble.data, clock.nowMin);
  return new Set(floods.map(({ node }) => node));
}

/** Part of the page. `update` follows the clock, the slider and the choice of member. */
export interface Panel {
  content: Child;
  update(): void;
}
