import { MS_PER_HOUR } from '../../formats/text/dates.js';
import { meanOfForcing, type TimeSeries } from '../../hydraulics/forcing.js';
import type { Outlet } from '../../network/types.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';

const OUTFALL_TYPES = ['FREE', 'NORMAL', 'FIXED', 'TIDAL', 'TIMESERIES'] as const;

/** One whose time series cannot be read is free. */
export function outlet(context: SwmmContext, row: InpRow): Outlet {
  const { units, forcings } = context;
  const type = row.choice(2, 'the type', OUTFALL_TYPES);
  const isFree = type === 'FREE' || type === 'NORMAL';
  const [answer = '', returnsTo] = row.keywords(isFree ? 3 : 4);
  // SWMM reads the gate only where it ends the line.
  const gate = answer.startsWith('YES') && returnsTo === undefined && { hasFlapGate: true };
  if (returnsTo !== undefined) context.returningOutfalls.push(row);
  if (isFree) return { ...gate };
  if (type === 'FIXED') return { waterLevelM: row.number(3, 'the stage') * units.lengthM, ...gate };
  const series =
    type === 'TIDAL' ? dailyTide(context, row) : forcings.series(row, 3, units.lengthM);
  return { ...(series && { waterLevelM: meanOfForcing({ series }), levels: { series } }), ...gate };
}

/** SWMM counts the hours of a tidal curve from the start of its run. */
function dailyTide(context: SwmmContext, row: InpRow): TimeSeries {
  const { xs, ys } = context.curveNamed(row, 3);
  return {
    timesMs: xs.map((hours) => context.forcings.startMs + (hours - xs[0]) * MS_PER_HOUR),
    values: ys.map((stage) => stage * context.units.lengthM),
    periodMs: 24 * MS_PER_HOUR,
  };
}
