import { join } from 'node:path';
import { counted, Faults, someOf, type Warn } from '../../base/errors.js';
import type { ModelBase } from '../../model/model.js';
import type { FloodRecord, FloodThreshold } from '../../network/flood-record.js';
import type { RainEnsemble } from '../../rain/ensemble.js';
import { assignRain } from '../../rain/place/assignment.js';
import { readRainMapping } from '../../rain/place/mapping-csv.js';
import { findMappingFile } from '../../rain/place/mapping-files.js';
import type { RainWeights } from '../../rain/place/weights.js';
import { isTableFile, readRainTables } from '../../rain/read/files.js';
import { type RainFormatOptions, readRain } from '../../rain/read/read.js';
import { findEvents, type RainFile } from './folder.js';
import { readFloodRecord } from './records.js';

export interface StormOptions extends RainFormatOptions {
  /** A file of polygons, each with the `rg_id` of its rain column. */
  zones?: string;
  /** Pass over mapping rows for nodes that the model lacks, instead of refusing them. */
  ignoreUnknownNodes?: boolean;
}

export type EventOptions = StormOptions & FloodThreshold;

export interface Storm {
  event: string;
  rain: RainEnsemble;
  weights: RainWeights;
  /** The files that it was read from. */
  files: (string | undefined)[];
}

export interface RecordedStorm extends Storm {
  record: FloodRecord;
}

/** Reads storms and finds each node's rain. A mapping file may lie in any of `folders`. */
export async function readStorms(
  model: ModelBase,
  files: RainFile[],
  folders: string[],
  options: StormOptions,
  warn: Warn,
): Promise<Storm[]> {
  const mappingPath = folders.map(findMappingFile).find((path) => path !== undefined);
  const faults = new Faults();
  const rains: (RainEnsemble | undefined)[] = [];
  for (const { path } of files) {
    rains.push(
      isTableFile(path)
        ? faults.attempt(() => readRainTables([path]))
        : await readRain([path], { ...options, model, mapping: mappingPath }).catch((error) =>
            faults.absorb(error),
          ),
    );
  }
  faults.throwIfAny();

  const mapping = mappingPath === undefined ? undefined : readRainMapping(mappingPath);
  const weightsByColumns = new Map<string, RainWeights>();
  const storms: Storm[] = [];
  for (const [i, { event, path }] of files.entries()) {
    const rain = rains[i]!;
    rain.warnings?.forEach((message) => warn(message));
    const key = [rain.mapping?.path, ...rain.columns].join('\n');
    const sources = rain.mapping ? { mapping: rain.mapping } : { ...options, mapping };
    if (!weightsByColumns.has(key))
      weightsByColumns.set(key, await assignRain(model, rain.columns, sources, warn));
    storms.push({
      event,
      rain,
      weights: weightsByColumns.get(key)!,
      files: [path, mappingPath, options.zones],
    });
  }
  return storms;
}

/** Reads an events folder: its storms, and which nodes flooded in each. */
export async function readEvents(
  model: ModelBase,
  root: string,
  folder: string,
  options: EventOptions,
  warn: Warn,
): Promise<RecordedStorm[]> {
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
  const storms = await readStorms(model, files, [folder, join(root, 'input')], options, warn).catch(
    (error) => faults.absorb(error),
  );
  faults.throwIfAny();

  const unknown = [...new Set(records.flatMap((record) => record!.unknownIds))];
  if (unknown.length > 0 && !model.isPartial) {
    warn(
      `${folder}: the records name ${counted(unknown.length, 'node')} that the model lacks, which are left out: ${someOf(unknown)}`,
    );
  }
  return storms!.map((storm, i) => ({
    ...storm,
    record: records[i]!,
    files: [...storm.files, events[i].recordPath],
  }));
}
