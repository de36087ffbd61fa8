import { join } from 'node:path';
import { counted, Faults, someOf } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import type { ModelBase } from '../../model/model.js';
import type { FloodRecord, FloodThreshold } from '../../network/flood-record.js';
import { readStorms, type Storm, type StormOptions } from '../../nowcast/storms.js';
import { findEvents } from './folder.js';
import { readFloodRecord } from './records.js';

export type EventOptions = StormOptions & FloodThreshold;

export interface RecordedStorm extends Storm {
  record: FloodRecord;
}

/** Reads an events folder: its storms, and which nodes flooded in each. */
export async function readEvents(
  model: ModelBase,
  root: string,
  folder: string,
  options: EventOptions,
  warnings: Warnings,
): Promise<RecordedStorm[]> {
  const { warn } = warnings;
  const events = findEvents(folder, warn);
  const { minDepthM, minVolumeM3 } = options;
  const nodes = { ...model.table, streetLevelM: model.streetLevelM };
  const faults = new Faults();
  const records: (FloodRecord | undefined)[] = [];
  for (const { recordPath } of events) {
    records.push(
      await readFloodRecord(recordPath, nodes, { minDepthM, minVolumeM3 }, warn).catch((error) =>
        faults.absorb(error),
      ),
    );
  }
  const files = events.map(({ event, rainPath }) => ({ event, path: rainPath }));
  const storms = await readStorms(
    model,
    files,
    [folder, join(root, 'input')],
    options,
    warnings,
  ).catch((error) => faults.absorb(error));
  faults.throwIfAny();

  const unknown = [...new Set(records.flatMap((record) => record!.unknownIds))];
  if (unknown.length > 0 && !model.isPartial) {
    warn(
      `${folder}: the records name ${counted(unknown.length, 'node')} that the model lacks, which are left out: ${someOf(unknown)}`,
      { code: 'unknownIds', ids: unknown },
    );
  }
  return storms!.map((storm, i) => ({
    ...storm,
    record: records[i]!,
    files: [...storm.files, events[i].recordPath],
  }));
}
