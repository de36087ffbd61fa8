import { closeSync, openSync, writeFileSync } from 'node:fs';
import { sumOf } from '../../src/base/numbers.js';
import type { VariableToWrite } from '../../src/formats/netcdf/description.js';
import { product } from '../../src/formats/netcdf/values.js';
import { encodeNetcdf } from '../../src/formats/netcdf/writer.js';

/** Where the header has the number of records, and the size of a first dimension called `time`. */
const RECORD_COUNT_OFFSET = 4;
const TIME_SIZE_OFFSET = 24;

interface MadeUpHistory {
  stepCount: number;
  /** Since the start of 2024; a step a minute by default. */
  timeS?: (step: number) => number;
  /** By the name of the id variable. */
  objects: Record<string, { dimension: string; ids: string[] }>;
  otherDimensions?: Record<string, number>;
  series: {
    name: string;
    /** After time. */
    dimensions: string[];
    attributes?: VariableToWrite['attributes'];
    value: (step: number, position: number) => number;
  }[];
}

/** Writes a history file step by step, with its variables interleaved as the kernel does. */
export function writeHistoryFile(path: string, history: MadeUpHistory): void {
  const { stepCount, timeS = (step: number) => 60 * step } = history;
  const objects = Object.entries(history.objects);
  const dimensions: Record<string, number> = { time: 1, ...history.otherDimensions };
  for (const [, { dimension, ids }] of objects) dimensions[dimension] = ids.length;
  const time = {
    name: 'time',
    dimensions: [],
    attributes: { units: 'seconds since 2024-01-01 00:00:00 +00:00' },
    value: timeS,
  };
  const series = [...history.series, time].map((one: MadeUpHistory['series'][number]) => ({
    ...one,
    type: 'double' as const,
    dimensions: ['time', ...one.dimensions],
    values: new Float64Array(product(one.dimensions.map((name) => dimensions[name]))),
  }));

  // A file of one step, with the series last, has the very layout of a file with one record.
  const oneStep = encodeNetcdf({
    dimensions,
    attributes: { source: 'Made up, in the layout of D-Flow FM' },
    variables: [
      ...objects.map(([name, { dimension, ids }]) => ({
        name,
        type: 'char' as const,
        dimensions: [dimension],
        values: ids,
      })),
      ...series,
    ],
  });
  oneStep.writeUInt32BE(stepCount, RECORD_COUNT_OFFSET);
  oneStep.writeUInt32BE(0, TIME_SIZE_OFFSET);
  const record = Buffer.alloc(sumOf(series, ({ values }) => values.byteLength));
  const view = new DataView(record.buffer);

  const descriptor = openSync(path, 'w');
  try {
    writeFileSync(descriptor, oneStep.subarray(0, -record.length));
    for (let step = 0; step < stepCount; step++) {
      let at = 0;
      for (const { values, value } of series)
        for (let i = 0; i < values.length; i++) view.setFloat64(8 * at++, value(step, i));
      writeFileSync(descriptor, record);
    }
  } finally {
    closeSync(descriptor);
  }
}
