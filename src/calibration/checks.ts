import { counted, inputError, someOf } from '../base/errors.js';
import { median } from '../base/numbers.js';
import type { Warn } from '../base/warnings.js';
import { levelsOf } from '../engines/adaptive/response.js';
import { expectedResponse, hasProbes } from '../model/defaults.js';
import { hasAdaptivePart, type Model, type ModelBase } from '../model/model.js';
import { DRY, FLOODED, UNKNOWN } from '../network/flood-record.js';
import { isPredicted } from '../network/node-table.js';
import { LEAST_STORMS_TO_TUNE } from './cross-validation.js';
import type { RecordedStorm } from './events/read.js';

const MOST_LIKELY_FACTOR = 3;

export function checkRecords(
  { table }: ModelBase,
  storms: RecordedStorm[],
  folder: string,
  warn: Warn,
): void {
  const ensembles = storms.filter(({ rain }) => rain.members.length > 1).map(({ event }) => event);
  if (ensembles.length > 0)
    throw inputError(folder).wrongFormat(
      `the rain of ${someOf(ensembles)} is an ensemble; calibration needs the one rain that fell`,
    );
  const rainless = storms.filter(({ rain }) =>
    rain.members[0].intensityMmPerH.every((value) => value === 0),
  );
  if (rainless.length === storms.length)
    throw inputError(folder).missingRain('no storm has any rain');
  const unexplained = rainless
    .filter(({ record }) => record.flooded.includes(FLOODED))
    .map(({ event }) => event);
  if (unexplained.length > 0)
    warn(
      `${folder}: nodes flood without any rain in ${someOf(unexplained)}; is a gauge dead, or a record misnamed?`,
      { code: 'floodWithoutRain', ids: unexplained },
    );

  const hasAny = (state: number): boolean =>
    storms.some(({ record }) => record.flooded.includes(state));
  if (!hasAny(FLOODED))
    warn(
      `${folder}: no node floods in any storm, so thresholds can only rise, and the model may miss more floods than an uncalibrated one`,
      { code: 'noFloodsRecorded' },
    );
  if (!hasAny(DRY))
    warn(
      `${folder}: no node is recorded as dry. A node that a record leaves out is unknown, so list the dry ones too`,
      { code: 'noDryRecorded' },
    );
  const unseen = table.ids.filter(
    (_, row) =>
      isPredicted(table, row) && storms.every(({ record }) => record.flooded[row] === UNKNOWN),
  );
  if (unseen.length > 0)
    warn(`No record covers ${counted(unseen.length, 'node')}, which will follow their neighbours`, {
      code: 'unrecordedNodes',
      ids: unseen,
    });
  if (storms.length < LEAST_STORMS_TO_TUNE) {
    warn(
      `With ${counted(storms.length, 'storm')}, the default settings are kept: tuning them takes ${LEAST_STORMS_TO_TUNE}`,
      { code: 'fewStorms' },
    );
  }
}

/** Thresholds far from what the hydraulics give point to rain in another unit. */
export function checkThresholds(model: Model, folder: string, warn: Warn): void {
  if (!hasAdaptivePart(model) || !hasProbes(model)) return;
  const expected = expectedResponse(model, model.coefficients).level;
  const shifts = Array.from(
    levelsOf(model, model.coefficients),
    (level, row) => level - expected[row],
  );
  const factor = Math.exp(median(shifts.filter(Number.isFinite)) ?? 0);
  if (factor < 1 / MOST_LIKELY_FACTOR || factor > MOST_LIKELY_FACTOR)
    warn(
      `${folder}: nodes flood at ${factor.toPrecision(2)} times the rain that their hydraulics suggest; check that the rain is in mm/h`,
      { code: 'unlikelyThresholds', factor },
    );
}
