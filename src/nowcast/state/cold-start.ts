// A run without a state takes the sewer as empty where its rain begins.
import type { Warn } from '../../base/warnings.js';
import { formatIso, MS_PER_MINUTE } from '../../formats/text/dates.js';
import type { Model } from '../../model/model.js';
import { meanOf, within } from '../../rain/period.js';
import type { PlacedRain } from '../../rain/place/place.js';
import { meanRainOverAll, mixRain } from '../../rain/place/weights.js';
import type { WarmState } from './file.js';

/** After this much rain, what was in the sewer before matters little. */
const ENOUGH_PAST_MS = 60 * MS_PER_MINUTE;
/** Over the network. Drizzle below this does not fill a sewer. */
const RAINING_MM_PER_H = 1;

export function warnOfColdStart(
  { table }: Model,
  { rain, weights }: PlacedRain,
  t0Ms: number,
  warmStart: { state?: WarmState } | undefined,
  warn: Warn,
): void {
  if (warmStart?.state || t0Ms - rain.startMs >= ENOUGH_PAST_MS) return;
  const first = within(rain, rain.startMs, rain.startMs + 1);
  const series = new Float64Array(1);
  const overNetwork = meanRainOverAll(weights, rain.columns.length, table.runoffAreaM2);
  mixRain(
    overNetwork,
    0,
    meanOf(first.members.map((own) => own.intensityMmPerH)),
    rain.columns.length,
    series,
  );
  const [mmPerH] = series;
  const start = formatIso(rain.startMs);
  if (mmPerH >= RAINING_MM_PER_H)
    warn(
      `It rains ${mmPerH.toPrecision(2)} mm/h at ${start}, and there is no warm state or earlier rain, so the sewer starts empty and flooding is understated; give the last hours of rain too, or --state`,
      { code: 'startsInRain' },
    );
  else if (warmStart)
    warn(
      `No warm state was found, and the rain is known only from ${start}, so the sewer starts empty`,
      { code: 'coldStart' },
    );
}
