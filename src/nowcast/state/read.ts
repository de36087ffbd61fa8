import { crc32 } from 'node:zlib';
import { type InputError, inputError } from '../../base/errors.js';
import { transposeInto } from '../../base/numbers.js';
import { asBuffer } from '../../base/wasm.js';
import type { MemberState } from '../../engines/engine.js';
import { ENGINES, type Method, METHODS } from '../../engines/methods.js';
import { readTimesMs } from '../../formats/netcdf/cf.js';
import { ClassicFile } from '../../formats/netcdf/classic-reader.js';
import { isNetcdf } from '../../formats/netcdf/open.js';
import {
  type NetcdfAttributes,
  type NetcdfVariable,
  numberAttribute,
  type Slab,
  textAttribute,
} from '../../formats/netcdf/types.js';
import { isIntensity, type RainEnsemble } from '../../rain/ensemble.js';
import { stepsWithin } from '../../rain/period.js';
import { FORMAT_NAME, FORMAT_VERSION, type StoredMemory, type WarmState } from './file.js';

export function isStateFile(file: { attributes: NetcdfAttributes }): boolean {
  return textAttribute(file, 'format') === FORMAT_NAME;
}

export function readState(path: string): WarmState {
  return withState(path, (file) => {
    const memberIds = file.texts('member_id');
    // A file that is cut short must fail now, not when its rain is wanted.
    const shape = file.variables.get('rain')?.shape;
    if (shape?.every((size) => size > 0))
      file.intensities('rain', { start: shape.map((size) => size - 1), count: shape.map(() => 1) });

    return {
      timeMs: file.timeMs('state_time'),
      settledMs: file.timeMs('settled_time'),
      placement: textAttribute(file, 'placement') ?? '',
      memberIds,
      memory: file.has('node_id') ? readMemory(file, memberIds.length) : undefined,
      rain: (fromMs, toMs) =>
        withState(path, (again) =>
          again.has('rain') ? readRain(again, memberIds, fromMs, toMs) : undefined,
        ),
    };
  });
}

function readRain(
  file: StateFile,
  memberIds: string[],
  fromMs: number,
  toMs: number,
): RainEnsemble {
  const columns = file.texts('column_id');
  const { shape } = file.variable('rain');
  const [stepS] = file.readNumbers(file.variable('rain_step'));
  if (!(stepS >= 1 && stepS <= 86_400)) throw file.damaged('rain_step');
  if (shape.join() !== [memberIds.length, shape[1], columns.length].join())
    throw file.damaged('rain');
  const stored = { startMs: file.timeMs('rain_start'), stepS, stepCount: shape[1] };
  const steps = stepsWithin(stored, fromMs, toMs);
  const first = (steps.startMs - stored.startMs) / (1000 * stepS);
  const members = memberIds.map((id, member) => {
    const values = file.intensities('rain', {
      start: [member, first, 0],
      count: [1, steps.stepCount, columns.length],
    });
    const intensityMmPerH = new Float64Array(values.length);
    transposeInto(intensityMmPerH, values, steps.stepCount);
    return { id, intensityMmPerH };
  });
  return { ...steps, columns, members };
}

/** Version 1 names no method, since only the adaptive one had a memory. */
function readMemory(file: StateFile, memberCount: number): StoredMemory {
  const nodeIds = file.texts('node_id');
  const method = (textAttribute(file, 'method') ?? 'adaptive') as Method;
  const memory = METHODS.includes(method) ? ENGINES[method].memory : undefined;
  if (!memory) throw file.damaged('method');
  const byMember = Array.from({ length: memberCount }, (): MemberState => ({}));
  for (const [key, [name]] of Object.entries(memory.columns)) {
    const values = file.readNumbers(file.variable(name));
    const isSound = values.every(memory.isPossible);
    if (!isSound || values.length !== memberCount * nodeIds.length) throw file.damaged(name);
    byMember.forEach(
      (own, i) => (own[key] = values.subarray(i * nodeIds.length, (i + 1) * nodeIds.length)),
    );
  }
  const key = memory.whole?.key;
  if (key !== undefined)
    readWholes(file, key, memberCount).forEach((whole, i) => (byMember[i][key] = whole));
  return { method, fingerprint: textAttribute(file, 'fingerprint'), nodeIds, byMember };
}

function readWholes(file: StateFile, name: string, memberCount: number): Float64Array[] {
  const [values, rows, [checksum]] = [name, 'state_of_member', 'state_checksum'].map((own) =>
    file.readNumbers(file.variable(own)),
  );
  const [count, length] = file.variable(name).shape;
  const distinct = Array.from({ length: count }, (_, row) =>
    values.subarray(row * length, (row + 1) * length),
  );
  if (
    crc32(asBuffer(values)) !== checksum ||
    rows.length !== memberCount ||
    !rows.every((row) => row in distinct)
  )
    throw file.damaged(name);
  return Array.from(rows, (row) => distinct[row]);
}

function withState<T>(path: string, use: (file: StateFile) => T): T {
  const foreign = inputError(path).wrongFormat(
    'not a draincast state; remove it, or make it empty, for a cold start',
  );
  if (!isNetcdf(path)) throw foreign;
  const file = new StateFile(path);
  try {
    if (!isStateFile(file)) throw foreign;
    const version = numberAttribute(file, 'format_version');
    if (version === 1 || version === FORMAT_VERSION) return use(file);
    throw inputError(path)[version! > FORMAT_VERSION ? 'newerFormat' : 'damaged'](
      `has format version ${version}, from draincast ${textAttribute(file, 'written_by')}; ` +
        `this one reads up to version ${FORMAT_VERSION}, so upgrade it`,
    );
  } finally {
    file.close();
  }
}

class StateFile extends ClassicFile {
  has(name: string): boolean {
    return this.variables.has(name);
  }

  variable(name: string): NetcdfVariable {
    if (!this.has(name)) throw this.damaged(name);
    return this.variables.get(name)!;
  }

  texts(name: string): string[] {
    const texts = this.readStrings(this.variable(name));
    if (texts.length === 0) throw this.damaged(name);
    return texts;
  }

  timeMs(name: string): number {
    return readTimesMs(this, this.variable(name))[0];
  }

  intensities(name: string, slab?: Slab): Float64Array {
    const values = this.readNumbers(this.variable(name), slab);
    if (values.every(isIntensity)) return values;
    throw this.damaged(name);
  }

  damaged(name: string): InputError {
    return inputError(this.path).damaged(
      `${name} is missing or damaged; remove the file for a cold start`,
    );
  }
}
