import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type InputError, inputError, quoted } from '../../base/errors.js';
import { type Allocate, reusedMemory, unreadable } from '../text/files.js';
import { type ClassicVariable, readClassicHeader } from './classic-header.js';
import type { NetcdfAttributes, NetcdfFile, NetcdfVariable, Slab } from './types.js';
import {
  bytesPerValue,
  checkedSlab,
  checkShape,
  decodeNumbers,
  decodeRows,
  notNumeric,
  product,
} from './values.js';

/** A netCDF file in the classic, 64-bit offset or CDF-5 format. */
export class ClassicFile implements NetcdfFile {
  readonly isCheapInParts = true;
  readonly attributes: NetcdfAttributes;
  readonly variables: Map<string, ClassicVariable>;
  private readonly descriptor: number;
  private readonly fileBytes: number;
  private readonly recordBytes: number;
  private readonly memory = reusedMemory();

  constructor(
    readonly path: string,
    diskPath = path,
  ) {
    try {
      this.descriptor = openSync(diskPath, 'r');
    } catch (error) {
      throw unreadable(path, error);
    }
    try {
      this.fileBytes = fstatSync(this.descriptor).size;
      const header = readClassicHeader(path, this.descriptor, this.fileBytes);
      this.attributes = header.attributes;
      this.variables = new Map(header.variables.map((variable) => [variable.name, variable]));
      this.recordBytes = header.recordBytes;
      for (const variable of header.variables) this.checkClaim(variable);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  readNumbers(variable: NetcdfVariable, slab?: Slab, into?: Float64Array): Float64Array {
    const own = this.variables.get(variable.name)!;
    if (own.type === 'char') throw notNumeric(this.path, own);
    return decodeNumbers(this.readSlab(own, slab, into && this.memory), own.type, true, into);
  }

  readStrings(variable: NetcdfVariable): string[] {
    const own = this.variables.get(variable.name)!;
    if (own.type !== 'char') return Array.from(this.readNumbers(own), String);
    return decodeRows(this.readSlab(own), own.shape.at(-1) ?? 1);
  }

  countWholeRecords(variable: NetcdfVariable): number {
    const { isRecord, shape } = this.variables.get(variable.name)!;
    if (!isRecord) return shape[0];
    const first = [...this.variables.values()].find((other) => other.isRecord)!;
    const stored = Math.floor((this.fileBytes - first.offset) / this.recordBytes);
    return Math.max(0, Math.min(shape[0], stored));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** A file that lacks its end still opens, but not with a variable larger than all of it. */
  private checkClaim(variable: ClassicVariable): void {
    const { isRecord, shape, type } = variable;
    if (!isRecord && product(shape) * bytesPerValue(type) > this.fileBytes)
      throw this.cutShort(variable);
    checkShape(this.path, variable);
  }

  private cutShort({ name }: ClassicVariable): InputError {
    return inputError(this.path).cutShort(`the file is cut short in variable ${quoted(name)}`);
  }

  private readSlab(
    variable: ClassicVariable,
    slab?: Slab,
    allocate: Allocate = (size) => new Uint8Array(size),
  ): Buffer {
    const { shape, isRecord } = variable;
    const { start, count } = checkedSlab(this.path, variable, slab);
    if (product(count) === 0) return Buffer.alloc(0);

    const valueBytes = bytesPerValue(variable.type);
    const strides = shape.map((_, i) => valueBytes * product(shape.slice(i + 1)));
    if (isRecord) strides[0] = this.recordBytes;
    const offsetOf = (index: number[]): number =>
      index.reduce((offset, value, i) => offset + value * strides[i], variable.offset);
    if (offsetOf(start.map((first, i) => first + count[i] - 1)) + valueBytes > this.fileBytes)
      throw this.cutShort(variable);

    // The inner dimensions that lie in one piece on disk are read in one go.
    let outer = shape.length;
    while (outer > (isRecord ? 1 : 0)) {
      outer--;
      if (count[outer] !== shape[outer]) break;
    }
    const runBytes = valueBytes * product(count.slice(outer));

    const byteCount = valueBytes * product(count);
    const bytes = Buffer.from(allocate(byteCount).buffer, 0, byteCount);
    const index = [...start];
    for (let done = 0; done < bytes.length; done += runBytes) {
      readSync(this.descriptor, bytes, done, runBytes, offsetOf(index));
      for (let i = outer - 1; i >= 0 && ++index[i] === start[i] + count[i]; i--)
        index[i] = start[i];
    }
    return bytes;
  }
}
