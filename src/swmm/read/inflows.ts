import { type Forcing, meanOfForcing } from '../../hydraulics/forcing.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';
import { swmmNumber } from './numbers.js';

/** As in SWMM, a node has one direct inflow and one of dry weather: the last of each. */
export function readInflows(context: SwmmContext): void {
  const { file, nodes } = context;
  const pollutants = file.grouped('POLLUT');
  const isWater = (row: InpRow): boolean => row.is(1, 'FLOW') && !pollutants.has(row.keyword(1));

  for (const [section, suffix, read] of [
    ['INFLOW', '', directInflow],
    ['DWF', '_dry_weather', dryWeatherFlow],
  ] as const) {
    for (const [key, rows] of file.grouped(section)) {
      const row = rows.findLast(isWater);
      if (!row) continue;
      const node = nodes.get(key)?.data;
      const discharges = node && read(context, row);
      if (!discharges) {
        const why = node ? 'its flow or factor is not a number' : 'there is no such node';
        row.warn(`is left out: ${why}`, { code: 'inflowLeftOut' });
        continue;
      }
      (node.inflows ??= []).push({
        id: node.id + suffix,
        dischargeM3PerS: meanOfForcing(discharges),
        ...((discharges.series ?? discharges.patterns) && { discharges }),
      });
    }
  }
}

/** The factor scales only the series, and the pattern only the baseline. */
function directInflow({ forcings, units }: SwmmContext, row: InpRow): Forcing | undefined {
  const [scale, base] = [flowAt(row, 5, 1), flowAt(row, 6, 0)].map((q) => q * units.flowM3PerS);
  if (Number.isNaN(scale + base)) return undefined;
  const series = row.keyword(2) === '' ? undefined : forcings.series(row, 2, scale);
  const patterns = forcings.patterns(row, 7, 1);
  return { base, patterns, series: series && { ...series, outside: 0 } };
}

function dryWeatherFlow({ forcings, units }: SwmmContext, row: InpRow): Forcing | undefined {
  const base = flowAt(row, 2, NaN) * units.flowM3PerS;
  return Number.isNaN(base) ? undefined : { base, patterns: forcings.patterns(row, 3, 4) };
}

function flowAt({ fields }: InpRow, index: number, fallback: number): number {
  return index < fields.length ? swmmNumber(fields[index]) : fallback;
}
