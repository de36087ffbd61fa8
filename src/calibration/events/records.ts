import { extname } from 'node:path';
import { inputError, someOf } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import { readFlowFmRecord } from '../../dflowfm/read/output/read.js';
import {
  type FloodRecord,
  type FloodThreshold,
  type RecordNodes,
  UNKNOWN,
} from '../../network/flood-record.js';
import { checkThreshold } from '../../network/flood-threshold.js';
import { readSwmmReport } from '../../swmm/read/report.js';
import { readRecordCsv } from './record-csv.js';

const READERS = new Map(
  Object.entries({ '.csv': readRecordCsv, '.rpt': readSwmmReport, '.nc': readFlowFmRecord }),
);

/** Reads which nodes flooded in a storm. A node that the file does not mention is unknown. */
export async function readFloodRecord(
  path: string,
  nodes: RecordNodes,
  threshold: FloodThreshold,
  warn: Warn,
): Promise<FloodRecord> {
  checkThreshold(threshold);
  const read = READERS.get(extname(path).toLowerCase());
  if (!read) {
    throw inputError(path).wrongFormat(
      'expected a .csv, a SWMM .rpt, or a D-Flow FM _map.nc, _fou.nc or _his.nc',
    );
  }

  const record = await read(path, nodes, threshold, warn);
  if (record.flooded.some((state) => state !== UNKNOWN)) return record;
  const inFile = record.unknownIds.length > 0 ? `; the file has ${someOf(record.unknownIds)}` : '';
  throw inputError(path).missingData(
    `has a result for none of the model's nodes (${someOf(nodes.ids)})${inFile}`,
  );
}
