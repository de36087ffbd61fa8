// Carries the reader's choices over a reload. They go by ids and clock times, since the forecast may be another.
import type { Position } from '../map/view.js';
import type { State } from './state.js';

export interface Choices {
  colouring: State['colouring'];
  scenario: 'mean' | 'worst' | { memberId: string };
  /** None, while the slider is at its end. */
  sliderMs?: number;
  nodeId?: string;
  /** The manholes of the open hot spot. */
  spotIds?: string[];
  position?: Position;
  hasBackground: boolean;
  isRadarLarge: boolean;
  searchText: string;
  scroll: { pagePx: number; sidebarPx: number };
}

const KEY = `draincast ${location.pathname}`;

/** A browser may refuse its storage, and the page then starts afresh. */
export function recall(): Choices | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as Choices | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function rememberOnLeaving(choices: () => Choices): void {
  addEventListener('pagehide', () => {
    try {
      sessionStorage.setItem(KEY, JSON.stringify(choices()));
    } catch {
      // As in `recall`.
    }
  });
}

export function choicesOf({
  ensemble,
  clock,
  colouring,
  scenario,
  lead,
}: State): Pick<Choices, 'colouring' | 'scenario' | 'sliderMs'> {
  const { memberIds, leadsMin } = ensemble.data;
  return {
    colouring,
    scenario: typeof scenario === 'number' ? { memberId: memberIds[scenario] } : scenario,
    sliderMs: lead < leadsMin.length - 1 ? clock.timeMs(leadsMin[lead]) : undefined,
  };
}

/** What this forecast no longer has keeps its default: a past time on the slider would hide the flood. */
export function restore(state: State, { colouring, scenario, sliderMs }: Choices): void {
  const { memberIds, leadsMin, water } = state.ensemble.data;
  if (colouring !== 'severity' || water) state.colouring = colouring;
  if (typeof scenario === 'string') state.scenario = scenario;
  else if (memberIds.includes(scenario.memberId))
    state.scenario = memberIds.indexOf(scenario.memberId);
  if (sliderMs === undefined || sliderMs < state.clock.timeMs(leadsMin[0])) return;
  const lead = leadsMin.findIndex((minutes) => state.clock.timeMs(minutes) >= sliderMs);
  if (lead >= 0) state.lead = lead;
}
