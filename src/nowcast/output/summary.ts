// A run in brief, for `--json` and for `latest.json`.
import { sumOf } from '../../base/numbers.js';
import { formatIso, MS_PER_MINUTE, parseT0 } from '../../formats/text/dates.js';
import { rowsById } from '../../network/node-table.js';
import { rounded } from '../../statistics/random.js';
import type { Forecast } from '../forecast.js';
import type { RunStatus } from '../status.js';
import type { NowcastResult } from './write-run.js';

export interface RunSummary {
  name: string;
  /** In ISO 8601, as is `until`, the end of the forecast. */
  t0: string;
  until: string;
  status: RunStatus['status'];
  /** Why it is degraded. */
  reasons: string[];
  members: number;
  /** How many manholes have a probability of 0.5 or more, and of 0.2 or more. */
  likely: number;
  possible: number;
  /** The members' mean, over all manholes, if the method gives volumes. */
  floodVolumeM3?: number;
  mostAtRisk: NodeAtRisk[];
  warnings: string[];
}

export interface NodeAtRisk {
  id: string;
  place?: string;
  longitude?: number;
  latitude?: number;
  probability: number;
  floodTime?: string;
  floodVolumeM3?: number;
}

export function summarizeRun(
  { t0, forecast }: Pick<NowcastResult, 't0' | 'forecast'>,
  top = 10,
): RunSummary {
  const { model, statistics, originMs, leadTimesMin } = forecast;
  const reaching = (least: number): number =>
    statistics.mean.filter((mean) => mean >= least).length;
  const volumesM3 = forecast.detail('meanFloodVolumeM3');
  const rows = rowsById(model.table);
  return {
    name: model.name,
    t0: formatIso(parseT0(t0)),
    until: formatIso(originMs + MS_PER_MINUTE * (leadTimesMin.at(-1) ?? 0)),
    status: forecast.status,
    reasons: forecast.statusReasons.map(({ message }) => message),
    members: forecast.memberIds.length,
    likely: reaching(0.5),
    possible: reaching(0.2),
    floodVolumeM3:
      volumesM3 &&
      rounded(
        sumOf(Array.from(volumesM3), (own) => own || 0),
        1,
      ),
    mostAtRisk: forecast
      .mostAtRisk(top)
      .filter(({ mean = 0 }) => mean >= 0.005)
      .map(({ id }) => nodeAtRisk(forecast, rows.get(id)!)),
    warnings: forecast.warnings,
  };
}

export function nodeAtRisk(forecast: Forecast, row: number): NodeAtRisk {
  const { table, placeNames, longitude, latitude } = forecast.model;
  const known = (value: number | undefined, decimals: number): number | undefined =>
    Number.isFinite(value) ? rounded(value!, decimals) : undefined;
  const minute = forecast.floodMinute(row);
  return {
    id: table.ids[row],
    place: placeNames?.[row] || undefined,
    longitude: known(longitude?.[row], 6),
    latitude: known(latitude?.[row], 6),
    probability: rounded(forecast.statistics.mean[row], 3),
    floodTime: Number.isNaN(minute)
      ? undefined
      : formatIso(forecast.originMs + minute * MS_PER_MINUTE),
    floodVolumeM3: known(forecast.detail('meanFloodVolumeM3')?.[row], 1),
  };
}
