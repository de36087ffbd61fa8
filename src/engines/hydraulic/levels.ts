// Which forecast of a level belongs to which outfall, and what falls short.
import { counted, inputError, someOf } from '../../base/errors.js';
import { formatIso } from '../../formats/text/dates.js';
import { covers, type Forcing } from '../../hydraulics/forcing.js';
import type { Asked, LevelTable } from '../engine.js';
import type { Device, FlowNetwork, Outfall } from './network.js';

/** Per outfall. A column goes to the outfall of its name, and a lone one also to all that are not free. */
export function forecastLevels(
  { outfalls }: FlowNetwork,
  table?: LevelTable,
): (Forcing | undefined)[] {
  const columns = table?.columns ?? [];
  const byId = new Map(columns.map(({ id, series }) => [id, series]));
  return outfalls.map(({ id, waterLevelM }) => {
    const series =
      byId.get(id) ??
      (columns.length === 1 && waterLevelM !== undefined ? columns[0].series : undefined);
    return series && { series };
  });
}

export function warnOfShortSeries(
  { outfalls, inflows, devices }: FlowNetwork,
  forecasts: (Forcing | undefined)[],
  { levels: table, warn }: Asked,
  { fromMs, toMs }: { fromMs: number; toMs: number },
): void {
  const tell = (ids: string[], about: { code: string }, text: string): void => {
    if (ids.length > 0) warn(`${text}: ${someOf(ids)}`, { ...about, ids });
  };
  const isShort = (forcing?: Forcing): boolean =>
    forcing !== undefined && !covers(forcing, fromMs, toMs);
  const idsWhere = (test: (outfall: Outfall, forecast?: Forcing) => boolean): string[] =>
    outfalls.filter((outfall, i) => test(outfall, forecasts[i])).map(({ id }) => id);
  const run = `the run from ${formatIso(fromMs)} to ${formatIso(toMs)}`;

  if (table) {
    checkFits(table, outfalls, forecasts, fromMs, toMs);
    const known = new Set(outfalls.map(({ id }) => id));
    const unknown = table.columns
      .map(({ id }) => id)
      .filter((id) => !known.has(id) && table.columns.length > 1);
    if (unknown.length > 0)
      warn(
        `${table.source}: left out ${counted(unknown.length, 'column')} that no outfall is named after: ${someOf(unknown)}`,
        { code: 'unknownIds', ids: unknown },
      );
    tell(
      idsWhere((own, forecast) => !forecast && own.waterLevelM !== undefined),
      { code: 'levelsMissing' },
      `${table.source}: has no level for some outfalls, which keep the model's own`,
    );
    tell(
      idsWhere((_, forecast) => isShort(forecast)),
      { code: 'levelsEndEarly' },
      `${table.source}: the levels do not cover ${run}, so the nearest one holds at`,
    );
  }
  tell(
    idsWhere(({ levels }, forecast) => !forecast && isShort(levels)),
    { code: 'seriesOutOfDate' },
    `The model's own levels do not cover ${run}; give --levels. The nearest one holds at`,
  );
  tell(
    inflows.flatMap(({ forcing, ids }) => (isShort(forcing) ? ids : [])),
    { code: 'seriesOutOfDate' },
    `The model's series of inflow do not cover ${run}, at`,
  );
  const followsShort = ({ controls }: Device): boolean =>
    controls.some(({ to }) => typeof to === 'object' && 'forcing' in to && isShort(to.forcing));
  tell(
    devices.filter(followsShort).map(({ structure }) => structure.id),
    { code: 'seriesOutOfDate' },
    `The model's time rules do not cover ${run}, so the nearest setting holds at`,
  );
}

function checkFits(
  { source, columns }: LevelTable,
  outfalls: Outfall[],
  forecasts: (Forcing | undefined)[],
  fromMs: number,
  toMs: number,
): void {
  const used = forecasts.flatMap((forecast) => forecast?.series ?? []);
  if (used.length === 0)
    throw inputError(source).unknownName(
      `its levels apply to no outfall: it has ${someOf(columns.map(({ id }) => id))}, and the model ${someOf(outfalls.map(({ id }) => id))}. A free outfall needs a column with its own id`,
    );
  const astray = used.find(({ timesMs }) => timesMs[0] > toMs || timesMs.at(-1)! < fromMs);
  if (astray && astray.timesMs.length > 1)
    throw inputError(source).badTime(
      `its levels run from ${formatIso(astray.timesMs[0])} to ${formatIso(astray.timesMs.at(-1)!)}, and the forecast from ${formatIso(fromMs)} to ${formatIso(toMs)}; check the dates and their time zone`,
    );
}
