// Keeps a page that `watch` wrote the latest.
import type { Live } from '../shared/data.js';

const LEAST_PATIENCE_MS = 10_000;

export function readLive(): Live | undefined {
  const element = document.getElementById('live');
  return element ? (JSON.parse(element.textContent) as Live) : undefined;
}

/** A page on disk cannot fetch, so it reloads. A served one asks first, and stays if there is no answer. */
export function keepFresh(live: Live, onAnswer: (isReachable: boolean) => void): void {
  const everyMs = 1000 * live.refreshS;
  const refresh = async (): Promise<void> => {
    if (!location.protocol.startsWith('http')) return location.reload();
    const revision = await latestRevision(Math.max(everyMs, LEAST_PATIENCE_MS));
    onAnswer(revision !== undefined);
    if (revision !== undefined && revision !== live.revision) location.reload();
  };
  setInterval(() => void refresh(), everyMs);
  // A browser slows the timers of a page that is out of sight.
  document.addEventListener('visibilitychange', () => document.hidden || void refresh());
}

async function latestRevision(patienceMs: number): Promise<string | undefined> {
  try {
    const signal = AbortSignal.timeout(patienceMs);
    const response = await fetch('latest.json', { cache: 'no-store', signal });
    const { revision } = (await response.json()) as { revision?: unknown };
    return typeof revision === 'string' ? revision : undefined;
  } catch {
    return undefined;
  }
}
