// What earlier runs in the same folder say about this one.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Faults, inputError } from '../base/errors.js';
import { namesIn } from '../base/paths.js';
import type { Warn } from '../base/warnings.js';
import { formatT0, MS_PER_HOUR, MS_PER_MINUTE, parseT0 } from '../formats/text/dates.js';
import { readJson } from '../formats/text/files.js';
import { endOf } from '../rain/period.js';
import type { Run, RunInput, Usual } from './run.js';

/** Of the parts of `<T0>_run.json` that a later run reads, any may be absent. */
interface Recorded {
  status?: string;
  usual?: Usual;
  settings?: { stateFiles?: { read?: string } };
}

/** An ensemble that has stayed smaller for this long is the new usual one. */
const USUAL_FOR_MS = 24 * MS_PER_HOUR;
const MOST_RECORDS_TRIED = 12;

/** Undefined where there is none, or none that can be read. */
export function recordOf(root: string, t0: string): Recorded | undefined {
  const path = join(root, 'output', `${t0}_run.json`);
  return existsSync(path)
    ? (new Faults().attempt(() => readJson(path) as Recorded | null) ?? {})
    : undefined;
}

/** Warns if far less rain has come than usually does, and gives what is usual from now on. */
export function checkDelivery(
  { root, options, t0Ms, rain, warmStart }: RunInput,
  warn: Warn,
): Usual | undefined {
  if (options.radar !== undefined) return undefined;
  const own = {
    members: rain.members.length,
    leadMin: (endOf(rain) - t0Ms) / MS_PER_MINUTE,
    t0: options.t0,
  };
  const before = usualBefore(root, options.t0);
  const members = options.members ?? before?.members ?? warmStart?.state?.memberIds.length ?? 0;
  // A run over the past alone has one member, and no lead.
  const isForecast = own.leadMin > 0;
  const lacksMembers = isForecast && own.members < members;
  const isShort =
    isForecast && !options.period && before !== undefined && own.leadMin < before.leadMin / 2;
  if (lacksMembers)
    warn(
      `Only ${own.members} of the usual ${members} members came, so a flood that the others hold is missed; --members says how many to expect`,
      {
        code: 'membersMissing',
        count: members - own.members,
      },
    );
  if (isShort)
    warn(
      `The rain reaches ${own.leadMin} min ahead, and usually ${before.leadMin}; a later flood is missed`,
      { code: 'forecastShort' },
    );
  if (lacksMembers || isShort) return before ?? { ...own, members };
  return isForecast ? own : before;
}

function usualBefore(root: string, t0: string): Usual | undefined {
  const oldest = formatT0(parseT0(t0) - USUAL_FOR_MS);
  const times = namesIn(join(root, 'output')).flatMap(
    (name) => /^(\d{12})_run\.json$/.exec(name)?.[1] ?? [],
  );
  for (const time of times
    .filter((own) => own < t0 && own >= oldest)
    .slice(-MOST_RECORDS_TRIED)
    .reverse()) {
    const usual = recordOf(root, time)?.usual;
    if (usual) return usual.t0 >= oldest ? usual : undefined;
  }
  return undefined;
}

/** The state from which an old T0 ran is soon gone, and a run without it would lose the right results. */
export function refuseColdRerun({ root, options, forecast }: Run): void {
  const isCold = forecast.statusReasons.some(({ code }) =>
    ['coldStart', 'startsInRain'].includes(code),
  );
  if (
    isCold &&
    !options.force &&
    recordOf(root, options.t0)?.settings?.stateFiles?.read !== undefined
  )
    throw inputError(root).wouldOverwrite(
      `its results for ${options.t0} came from a warm state, and this run would start cold; give the rain before T0 too, or --force to replace them`,
    );
}
