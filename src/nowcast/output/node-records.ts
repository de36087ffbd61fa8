import { formatIso, MS_PER_MINUTE } from '../../formats/dates.js';
import type { Forecast, NodeForecast } from '../forecast.js';

/** As many as single precision holds. */
export const PROBABILITY_DECIMALS = 7;

export const STATISTICS = ['mean', 'spread', 'min', 'p10', 'p50', 'p90', 'max'] as const;

export interface TimedNode {
  node: NodeForecast;
  floodTime?: string;
  /** From T0; negative if the flood comes before it. */
  leadTimeMin?: number;
}

export function timedNodes(forecast: Forecast, t0Ms: number): TimedNode[] {
  const stamps = new Map<number, string>();
  return forecast.nodeIds.map((_, row) => {
    const node = forecast.nodeAt(row);
    const timeMs = node.floodTimeMs;
    if (timeMs === undefined) return { node, floodTime: undefined, leadTimeMin: undefined };
    if (!stamps.has(timeMs)) stamps.set(timeMs, formatIso(timeMs));
    return { node, floodTime: stamps.get(timeMs), leadTimeMin: (timeMs - t0Ms) / MS_PER_MINUTE };
  });
}
