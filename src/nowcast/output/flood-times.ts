import { formatIso, MS_PER_MINUTE } from '../../formats/dates.js';
import type { Forecast } from '../forecast.js';

/** The nodes' expected times of flooding, ready to print. */
export interface FloodTimes {
  /** The times that occur, after an empty one for no time; and which of them each node has. */
  stamps: string[];
  codes: Int32Array;
  /** From T0, so negative for a flood before it. */
  leadTimeMin: Float32Array;
}

export function floodTimes(forecast: Forecast, t0Ms: number): FloodTimes {
  const { startMs, nodeIds } = forecast;
  const stamps = [''];
  const codeByMinute = new Map([[NaN, 0]]);
  const codes = new Int32Array(nodeIds.length);
  const leadTimeMin = new Float32Array(nodeIds.length);
  const startMin = (startMs - t0Ms) / MS_PER_MINUTE;
  for (let row = 0; row < nodeIds.length; row++) {
    const minute = forecast.floodMinute(row);
    if (!codeByMinute.has(minute))
      codeByMinute.set(minute, stamps.push(formatIso(startMs + minute * MS_PER_MINUTE)) - 1);
    codes[row] = codeByMinute.get(minute)!;
    leadTimeMin[row] = startMin + minute;
  }
  return { stamps, codes, leadTimeMin };
}
