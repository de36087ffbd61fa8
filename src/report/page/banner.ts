// Across the top: why the page may not be what is true now.
import type { Live } from '../shared/data.js';
import { h, setChildren } from './dom.js';
import { type Clock, dateAndTime } from './forecast/clock.js';
import { say } from './language.js';
import { keepFresh } from './refresh.js';

const DEFAULT_STALE_MIN = 20;

type Line = [className: 'grave' | 'doubt', title: string, text: string];

export function banner(live?: Live, clock?: Clock): { element: HTMLElement; update(): void } {
  const element = h('div', { class: 'banner', role: 'alert' });
  let isReachable = true;
  let shown = '';
  const update = (): void => {
    const lines = clock ? ageLines(clock, live?.staleMin ?? DEFAULT_STALE_MIN) : [];
    if (live?.failure)
      lines.push(['grave', say.runFailed(dateAndTime(live.failure.t0Ms)), live.failure.message]);
    if (!isReachable) lines.push(['doubt', say.unreachable, say.mayBeNewer]);
    // A screen reader announces every change.
    if (shown === lines.join()) return;
    shown = lines.join();
    setChildren(
      element,
      lines.map(([name, title, text]) => h('p', { class: name }, h('b', {}, title), ` ${text}`)),
    );
  };
  if (live)
    keepFresh(live, (hasAnswered) => {
      isReachable = hasAnswered;
      update();
    });
  update();
  return { element, update };
}

function ageLines(clock: Clock, staleMin: number): Line[] {
  if (clock.isExpired) return [['grave', say.expired, say.endedAt(clock.end)]];
  return clock.nowMin > staleMin
    ? [['doubt', say.outOfDate, say.mayHaveChanged(clock.nowMin)]]
    : [];
}
