import { crc32 } from 'node:zlib';
import type { Write } from '../../base/atomic.js';
import { transposeInto } from '../../base/numbers.js';
import { VERSION } from '../../base/version.js';
import { asBuffer } from '../../base/wasm.js';
import { ENGINES } from '../../engines/methods.js';
import type { VariableToWrite } from '../../formats/netcdf/description.js';
import { appendFloats, encodeNetcdf } from '../../formats/netcdf/writer.js';
import type { RainEnsemble } from '../../rain/ensemble.js';
import { FORMAT_NAME, FORMAT_VERSION, type StoredMemory, type WarmState } from './file.js';

const TIME_UNITS = 'seconds since 1970-01-01 00:00:00 +0000';

const RAIN_UNITS = 'mm h-1';

export function writeState(write: Write, state: WarmState): void {
  const { timeMs, settledMs, memberIds, placement, memory } = state;
  const rain = state.rain(-Infinity, Infinity);
  const dimensions: Record<string, number> = { member: memberIds.length };
  const variables = [
    timeVariable('state_time', timeMs),
    timeVariable('settled_time', settledMs),
    idVariable('member', memberIds),
  ];
  if (memory) {
    dimensions.node = memory.nodeIds.length;
    variables.push(...memoryVariables(memory), ...wholeVariables(memory, dimensions));
  }
  if (rain?.stepCount) {
    dimensions.column = rain.columns.length;
    dimensions.step = rain.stepCount;
    variables.push(...rainVariables(rain));
  }
  const attributes = {
    format: FORMAT_NAME,
    format_version: FORMAT_VERSION,
    written_by: VERSION,
    placement,
    method: memory?.method,
    fingerprint: memory?.fingerprint,
  };
  write(encodeNetcdf({ dimensions, attributes, variables }));
  if (rain) appendFloats(write, bySteps(rain));
}

function memoryVariables({ method, nodeIds, byMember }: StoredMemory): VariableToWrite[] {
  const columns = Object.entries(ENGINES[method].memory!.columns).map(
    ([key, [name, , units]]): VariableToWrite => {
      const values = new Float64Array(byMember.length * nodeIds.length);
      byMember.forEach((own, member) => values.set(own[key], member * nodeIds.length));
      return {
        name,
        type: 'double',
        dimensions: ['member', 'node'],
        attributes: { units },
        values,
      };
    },
  );
  return [idVariable('node', nodeIds), ...columns];
}

function rainVariables({ startMs, stepS, columns }: RainEnsemble): VariableToWrite[] {
  return [
    timeVariable('rain_start', startMs),
    scalarVariable('rain_step', 's', stepS),
    idVariable('column', columns),
    {
      name: 'rain',
      type: 'float',
      dimensions: ['member', 'step', 'column'],
      attributes: { units: RAIN_UNITS },
      values: 'appended',
    },
  ];
}

function scalarVariable(name: string, units: string, value: number): VariableToWrite {
  return { name, type: 'double', dimensions: [], attributes: { units }, values: [value] };
}

function timeVariable(name: string, timeMs: number): VariableToWrite {
  return scalarVariable(name, TIME_UNITS, timeMs / 1000);
}

function idVariable(dimension: string, ids: string[]): VariableToWrite {
  return { name: `${dimension}_id`, type: 'char', dimensions: [dimension], values: ids };
}

/** A step after the other, so that the next run can read the few that it needs. */
function* bySteps({ members, columns, stepCount }: RainEnsemble): Generator<Float32Array> {
  const floats = new Float32Array(columns.length * stepCount);
  for (const { intensityMmPerH } of members) {
    transposeInto(floats, intensityMmPerH, columns.length);
    yield floats;
  }
}

/** Members that have had the same rain share a row. Sets the dimensions that they need. */
function wholeVariables(
  { method, byMember }: StoredMemory,
  dimensions: Record<string, number>,
): VariableToWrite[] {
  const key = ENGINES[method].memory!.whole?.key;
  if (key === undefined) return [];
  const distinct = [...new Set(byMember.map((own) => own[key]))];
  const { length } = distinct[0];
  Object.assign(dimensions, { distinct_state: distinct.length, state_value: length });
  const values = new Float64Array(distinct.length * length);
  distinct.forEach((own, row) => values.set(own, row * length));
  return [
    {
      name: 'state_of_member',
      type: 'int',
      dimensions: ['member'],
      values: byMember.map((own) => distinct.indexOf(own[key])),
    },
    { name: 'state_checksum', type: 'double', dimensions: [], values: [crc32(asBuffer(values))] },
    { name: key, type: 'double', dimensions: ['distinct_state', 'state_value'], values },
  ];
}
