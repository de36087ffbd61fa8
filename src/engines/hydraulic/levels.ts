// Which forecast of a level belongs to which outfall, and what falls short.
import { counted, inputError, quoted, someOf } from '../../base/errors.js';
import { formatIso } from '../../formats/text/dates.js';
import { covers, type Forcing } from '../../hydraulics/forcing.js';
import type { Asked, LevelTable } from '../engine.js';
import type { Device, FlowNetwork, Outfall } from './network.js';

type Column = LevelTable['columns'][number];

/** More than any tide or river strays from its usual level. */
const MOST_DEPARTURE_M = 15;

/** Per outfall. A column goes to the outfall of its name, and a lone one also to all that are not free. */
export function forecastLevels(
  { outfalls }: FlowNetwork,
  table?: LevelTable,
): (Forcing | undefined)[] {
  const byId = new Map(filledColumns(table).map(({ id, series }) => [id, series]));
  const lone = loneColumn(outfalls, table);
  return outfalls.map(({ id, waterLevelM }) => {
    const series = byId.get(id) ?? (waterLevelM === undefined ? undefined : lone?.series);
    return series && { series };
  });
}

function filledColumns(table?: LevelTable): Column[] {
  return table?.columns.filter(({ series }) => series.values.length > 0) ?? [];
}

/** The rain gauges of a shared file have empty columns, which do not count. That of an outfall does. */
function loneColumn(outfalls: Outfall[], table?: LevelTable): Column | undefined {
  const filled = filledColumns(table);
  if (filled.length !== 1) return undefined;
  const others = new Set(table!.columns.filter((own) => own !== filled[0]).map(({ id }) => id));
  return outfalls.some(({ id }) => others.has(id)) ? undefined : filled[0];
}

/** Why a table gives no outfall a level, if it does not. */
export function describeMisfit(flow: FlowNetwork, table: LevelTable): string | undefined {
  if (forecastLevels(flow, table).some(Boolean)) return undefined;
  const ids = filledColumns(table).map(({ id }) => id);
  if (ids.length === 0) return 'all its levels are missing';
  return `its levels apply to no outfall: it has ${someOf(ids)}, and the model ${someOf(flow.outfalls.map(({ id }) => id))}. A free outfall needs a column with its own id`;
}

export function warnOfShortSeries(
  flow: FlowNetwork,
  forecasts: (Forcing | undefined)[],
  { levels: table, warn }: Asked,
  { fromMs, toMs }: { fromMs: number; toMs: number },
): void {
  const { outfalls, inflows, devices } = flow;
  const tell = (ids: string[], about: { code: string }, text: string): void => {
    if (ids.length > 0) warn(`${text}: ${someOf(ids)}`, { ...about, ids });
  };
  const isShort = (forcing?: Forcing): boolean =>
    forcing !== undefined && !covers(forcing, fromMs, toMs);
  const idsWhere = (test: (outfall: Outfall, forecast?: Forcing) => boolean): string[] =>
    outfalls.filter((outfall, i) => test(outfall, forecasts[i])).map(({ id }) => id);
  const run = `the run from ${formatIso(fromMs)} to ${formatIso(toMs)}`;

  if (table) {
    checkFits(table, flow, forecasts, fromMs, toMs);
    const lone = loneColumn(outfalls, table);
    const named = new Set(table.columns.map(({ id }) => id));
    const known = new Set(outfalls.map(({ id }) => id));
    const unknown = filledColumns(table)
      .map(({ id }) => id)
      .filter((id) => !known.has(id) && !lone);
    if (unknown.length > 0)
      warn(
        `${table.source}: left out ${counted(unknown.length, 'column')} that no outfall is named after: ${someOf(unknown)}`,
        { code: 'unknownIds', ids: unknown },
      );
    tell(
      idsWhere(
        (own, forecast) => !forecast && (own.waterLevelM !== undefined || named.has(own.id)),
      ),
      { code: 'levelsMissing' },
      `${table.source}: has no level for some outfalls, which keep the model's own`,
    );
    if (lone && known.has(lone.id))
      tell(
        idsWhere(({ id }, forecast) => forecast !== undefined && id !== lone.id),
        { code: 'levelShared' },
        `${table.source}: has only the level of ${quoted(lone.id)}, which is also used at`,
      );
    tell(
      idsWhere(isFarOff),
      { code: 'levelsFarOff' },
      `${table.source}: check the unit, the datum and the code for a missing value, since a level is over ${MOST_DEPARTURE_M} m from the model's own at`,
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

function isFarOff({ waterLevelM = NaN }: Outfall, forecast?: Forcing): boolean {
  const levelsM = forecast?.series?.values ?? [];
  return levelsM.some((levelM) => Math.abs(levelM - waterLevelM) > MOST_DEPARTURE_M);
}

function checkFits(
  table: LevelTable,
  flow: FlowNetwork,
  forecasts: (Forcing | undefined)[],
  fromMs: number,
  toMs: number,
): void {
  const { source } = table;
  const misfit = describeMisfit(flow, table);
  if (misfit !== undefined)
    throw inputError(source)[filledColumns(table).length > 0 ? 'unknownName' : 'missingData'](
      misfit,
    );
  const used = forecasts.flatMap((forecast) => forecast?.series ?? []);
  // A single row is a constant level, whatever its time.
  const astray = used.find(
    ({ timesMs }) => timesMs.length > 1 && (timesMs[0] > toMs || timesMs.at(-1)! < fromMs),
  );
  if (astray)
    throw inputError(source).badTime(
      `its levels run from ${formatIso(astray.timesMs[0])} to ${formatIso(astray.timesMs.at(-1)!)}, and the forecast from ${formatIso(fromMs)} to ${formatIso(toMs)}; check the dates and their time zone`,
    );
}
