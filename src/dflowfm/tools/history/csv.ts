import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { refuseToOverwrite, type Write, writeAtomically } from '../../../base/atomic.js';
import { csvCell } from '../../../formats/tables/csv-cells.js';
import { formatIso } from '../../../formats/text/dates.js';
import type { Hosts } from './hosts.js';
import type { Selected } from './select.js';
import { readSteps, summarize } from './steps.js';
import type { TextStream } from './types.js';

const CHARACTERS_PER_WRITE = 1 << 16;

/** A row per time and a column per object. */
export function* seriesRows(selected: Selected): Generator<string> {
  const { variable, ids, timesMs } = selected;
  const format = formatterOf(selected);
  yield ['time', ...(variable.type === 'global' ? [variable.name] : ids)].map(csvCell).join(',');
  for (const [step, values] of readSteps(selected)) {
    let row = formatIso(timesMs[step]);
    for (const value of values) row += `,${format(value)}`;
    yield row;
  }
}

/** A row per object. The columns bear the variable's name, so that several can join one network. */
export function* summaryRows(selected: Selected, hosts?: Hosts): Generator<string> {
  const format = formatterOf(selected);
  const { name, layerCount } = selected.variable;
  const subject = layerCount === undefined ? name : `${name}_layer${selected.layer + 1}`;
  const columns = ['max', 'min', 'mean', 'time_of_max'].map((part) => `${subject}_${part}`);
  yield [...(hosts ? [hosts.column, `${subject}_id`] : ['id']), ...columns].map(csvCell).join(',');
  for (const [i, { id, max, min, mean, timeOfMaxMs }] of summarize(selected).entries()) {
    const labels = (hosts ? [hosts.ids[i], id] : [id]).map(csvCell);
    const time = Number.isNaN(timeOfMaxMs) ? '' : formatIso(timeOfMaxMs);
    yield [...labels, ...[max, min, mean].map(format), time].join(',');
  }
}

/** Writes to a file, all or nothing, or to a stream at its reader's pace, which stays open. */
export async function writeRows(
  target: string | TextStream,
  rows: Iterable<string>,
  sourcePath: string,
): Promise<void> {
  if (typeof target !== 'string')
    return pipeline(inPieces(rows), target as Writable, { end: false });
  refuseToOverwrite(target, [sourcePath]);
  const content = (write: Write): void => {
    for (const piece of inPieces(rows)) write(piece);
  };
  writeAtomically([[target, content]]);
}

function* inPieces(rows: Iterable<string>): Generator<string> {
  let piece = '';
  for (const row of rows) {
    piece += `${row}\n`;
    if (piece.length < CHARACTERS_PER_WRITE) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** Numbers read back as they are stored, without the noise that a float gains as a double. */
function formatterOf({ stored }: Selected): (value: number) => string {
  return (value) => {
    if (Number.isNaN(value)) return '';
    if (stored.type !== 'float') return String(value);
    const short = Number(value.toPrecision(7));
    return String(Math.fround(short) === value ? short : Number(value.toPrecision(9)));
  };
}
