import { Faults, inputError, quoted } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import { numberIn } from '../../formats/tables/cell-numbers.js';
import { CsvReader } from '../../formats/tables/csv.js';
import { refuseRespeltIds } from '../../formats/tables/respelt-ids.js';
import {
  blankRecord,
  DRY,
  FLOODED,
  type FloodRecord,
  type FloodThreshold,
  type RecordNodes,
  rowFinder,
  UNKNOWN,
} from '../../network/flood-record.js';
import { isOver, type Limit, usableLimits } from '../../network/flood-threshold.js';

const COLUMNS: Record<Limit, string> = {
  minDepthM: 'flood_depth_m',
  minVolumeM3: 'flood_volume_m3',
};

/** An empty cell, and what R, pandas and spreadsheets write for one. */
const MISSING = /^(|na|nan|#?n\/a|#n\/b|null|none)$/i;
const YES = /^(1([.,]0+)?|true|yes|waar|ja|vrai|oui|wahr)$/i;
const NO = /^(0([.,]0+)?|false|no|onwaar|nee|faux|non|falsch|nein)$/i;

/** Reads `node_id,flood_bool` rows. Under a threshold, the depth or volume column decides. */
export function readRecordCsv(
  path: string,
  nodes: RecordNodes,
  threshold: FloodThreshold,
  warn: Warn,
): FloodRecord {
  const csv = CsvReader.open(path, {
    matches: (cells) => cells.some((cell) => /^node[\s_-]*id$/i.test(cell)),
    description: 'a header row with the columns node_id, flood_bool',
  });
  const faults = new Faults();
  const readState = stateReader(csv, threshold, faults, warn);
  const [idCell, minuteCell] = [csv.column('node_id'), csv.column('first_flood_min')];
  csv.requireUnit(minuteCell, 'min', (unit) => unit.startsWith('min'));
  csv.requireUnit(csv.column(COLUMNS.minDepthM), 'm');
  csv.requireUnit(csv.column(COLUMNS.minVolumeM3), 'm3');
  const findRow = rowFinder(nodes);
  const record = blankRecord(nodes);
  const { flooded, floodMinute } = record;
  const [volumeCell, levelCell] = [csv.column(COLUMNS.minVolumeM3), csv.column('peak_level_m')];
  csv.requireUnit(levelCell, 'm');
  // These only add to a record, so text or a code for no data in them is no fault.
  const optional = (cell: number, least: number): number => {
    const value = cell < 0 ? NaN : numberIn(csv.text(cell));
    return value >= least ? value : NaN;
  };
  const unknownIds = new Set<string>();
  const lines = new Int32Array(flooded.length);

  let rowCount = 0;
  for (; csv.next(); rowCount++) {
    const id = csv.text(idCell);
    const state = readState();
    const row = findRow(id);
    if (id === '') faults.at(csv.place).missingData(csv.describe(idCell));
    if (row === undefined) unknownIds.add(id);
    else lines[row] ||= csv.line;
    if (row === undefined || state === UNKNOWN) continue;

    if (flooded[row] !== UNKNOWN && flooded[row] !== state) {
      const [here, there] = state === FLOODED ? ['flooded', 'dry'] : ['dry', 'flooded'];
      faults
        .at(csv.place)
        .duplicate(
          `node ${quoted(id)} is ${here} here and ${there} on line ${lines[row]}; keep one row`,
        );
      continue;
    }
    flooded[row] = state;
    lines[row] = csv.line;
    record.volumeM3[row] = optional(volumeCell, 0);
    record.peakLevelM[row] = optional(levelCell, -500);
    // A negative time, such as -999, stands for none.
    if (state === FLOODED && minuteCell >= 0 && !(csv.number(minuteCell) < 0)) {
      const minute = readAmount(csv, minuteCell, faults);
      if (Number.isNaN(floodMinute[row]) || minute < floodMinute[row]) floodMinute[row] = minute;
    }
  }
  if (rowCount === 0) faults.at(path).missingData('there are no rows below the header');
  faults.throwIfAny();
  if (unknownIds.size > 0)
    refuseRespeltIds(
      path,
      unknownIds,
      nodes.ids.filter((_, row) => lines[row] === 0),
    );
  return { ...record, unknownIds: [...unknownIds] };
}

/** Returns a function that tells whether the current row is flooded, dry or unknown. */
function stateReader(
  csv: CsvReader,
  threshold: FloodThreshold,
  faults: Faults,
  warn: Warn,
): () => number {
  const labelCell = csv.column('flood_bool');
  const lack = (limit: Limit): string | undefined =>
    csv.column(COLUMNS[limit]) < 0 ? `there is no column ${COLUMNS[limit]}` : undefined;
  const obstacles = { minDepthM: lack('minDepthM'), minVolumeM3: lack('minVolumeM3') };
  const labels = labelCell < 0 ? undefined : 'flood_bool';
  const tests = usableLimits(csv.path, threshold, obstacles, warn, labels).map((limit) => ({
    cell: csv.column(COLUMNS[limit]),
    limit: threshold[limit]!,
  }));
  if (tests.length === 0 && labelCell < 0) {
    throw inputError(csv.place).missingData(
      `expected a column flood_bool, or ${COLUMNS.minDepthM} with --min-depth, ` +
        `or ${COLUMNS.minVolumeM3} with --min-volume`,
    );
  }
  if (tests.length === 0) return () => readLabel(csv, labelCell, faults);

  return () => {
    let isComplete = true;
    for (const { cell, limit } of tests) {
      const amount = readAmount(csv, cell, faults);
      if (Number.isNaN(amount)) isComplete = false;
      else if (!isOver(amount, limit)) return DRY;
    }
    if (isComplete) return FLOODED;
    // Many tables give an amount only where there was a flood.
    return readLabel(csv, labelCell, faults) === DRY ? DRY : UNKNOWN;
  };
}

function readLabel(csv: CsvReader, cell: number, faults: Faults): number {
  const text = csv.text(cell);
  if (NO.test(text)) return DRY;
  if (YES.test(text)) return FLOODED;
  if (!MISSING.test(text))
    faults.at(csv.place).badValue(`${csv.describe(cell)}; expected 1, 0, true, false or nothing`);
  return UNKNOWN;
}

/** NaN where the cell is empty. */
function readAmount(csv: CsvReader, cell: number, faults: Faults): number {
  const amount = csv.number(cell);
  if (amount >= 0) return amount;
  if (!MISSING.test(csv.text(cell)))
    faults
      .at(csv.place)
      .badValue(`${csv.describe(cell)}; expected a number of 0 or more, or nothing`);
  return NaN;
}
