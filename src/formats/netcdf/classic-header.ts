import { readSync } from 'node:fs';
import { inputError, withThousands } from '../../base/errors.js';
import {
  MOST_NETCDF_HEADER_BYTES,
  MOST_NETCDF_LIST_ITEMS,
  MOST_NETCDF_RANK,
} from '../../base/limits.js';
import { sumOf } from '../../base/numbers.js';
import { decodeNarrowText } from '../text/encodings.js';
import type { FixedType, NetcdfAttributes, NetcdfVariable } from './types.js';
import { bytesPerValue, CLASSIC_TYPES, decodeNumbers, product } from './values.js';

export const DIMENSION_TAG = 0x0a;
export const VARIABLE_TAG = 0x0b;
export const ATTRIBUTE_TAG = 0x0c;

const FIRST_READ_BYTES = 1 << 16;

export interface ClassicVariable extends NetcdfVariable {
  type: FixedType;
  /** Where its data starts in the file. */
  offset: number;
  /** Whether its first dimension is the unlimited one, along which variables are interleaved. */
  isRecord: boolean;
}

interface ClassicHeader {
  attributes: NetcdfAttributes;
  variables: ClassicVariable[];
  recordBytes: number;
}

export function padded(bytes: number): number {
  return Math.ceil(bytes / 4) * 4;
}

/** Reads the header of a CDF-1, CDF-2 (64-bit offset) or CDF-5 file. */
export function readClassicHeader(
  path: string,
  descriptor: number,
  fileBytes: number,
): ClassicHeader {
  const cursor = new HeaderCursor(path, descriptor, fileBytes);
  const statedRecords = cursor.size();
  const dimensions = cursor.list(DIMENSION_TAG, () => ({
    name: cursor.name(),
    size: cursor.size(),
  }));
  const attributes = cursor.attributes();
  const variables = cursor.list(VARIABLE_TAG, (): ClassicVariable => {
    const name = cursor.name();
    const own = cursor.repeat(
      () => dimensions.at(cursor.size()) ?? cursor.fail('no such dimension'),
      MOST_NETCDF_RANK,
    );
    if (own.slice(1).some(({ size }) => size === 0))
      cursor.fail('an unlimited dimension does not come first');
    const ownAttributes = cursor.attributes();
    const type = cursor.type();
    cursor.size(); // The stated size overflows for large variables, so it is worked out instead.
    return {
      name,
      type,
      dimensions: own.map((dimension) => dimension.name),
      shape: own.map((dimension) => dimension.size),
      attributes: ownAttributes,
      offset: cursor.offset(),
      isRecord: own.at(0)?.size === 0,
    };
  });

  const inRecords = variables.filter((variable) => variable.isRecord);
  const sliceBytes = inRecords.map(
    ({ shape, type }) => product(shape.slice(1)) * bytesPerValue(type),
  );
  // A lone record variable is stored without padding.
  const recordBytes = sliceBytes.length === 1 ? sliceBytes[0] : sumOf(sliceBytes, padded);
  const isStreamed = statedRecords === (cursor.version === 5 ? 2 ** 64 : 2 ** 32 - 1);
  for (const variable of inRecords) {
    variable.shape[0] = isStreamed
      ? Math.max(0, Math.floor((fileBytes - inRecords[0].offset) / (recordBytes || 1)))
      : statedRecords;
  }
  return { attributes, variables, recordBytes };
}

class HeaderCursor {
  readonly version: number;
  private loaded = Buffer.alloc(0);
  private position = 0;

  constructor(
    private readonly path: string,
    private readonly descriptor: number,
    private readonly fileBytes: number,
  ) {
    this.version = this.take(4)[3];
    if (![1, 2, 5].includes(this.version)) this.fail(`unknown format version ${this.version}`);
  }

  size(): number {
    return this.integer(this.version === 5 ? 8 : 4);
  }

  offset(): number {
    return this.integer(this.version === 1 ? 4 : 8);
  }

  name(): string {
    return decodeNarrowText(this.take(this.size()));
  }

  type(): FixedType {
    return CLASSIC_TYPES[this.integer(4) - 1] ?? this.fail('unknown data type');
  }

  repeat<T>(read: () => T, most = MOST_NETCDF_LIST_ITEMS): T[] {
    const count = this.size();
    if (count > this.fileBytes) this.fail('a list is longer than the file');
    if (count > most) this.fail(`a list is over the limit of ${withThousands(most)} items`);
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  list<T>(tag: number, read: () => T): T[] {
    if (![tag, 0].includes(this.integer(4))) this.fail('the header is out of order');
    return this.repeat(read);
  }

  attributes(): NetcdfAttributes {
    const entries = this.list(ATTRIBUTE_TAG, (): [string, string | number[]] => {
      const name = this.name();
      const type = this.type();
      const bytes = this.take(this.size() * bytesPerValue(type));
      if (type === 'char') return [name, decodeNarrowText(bytes).replaceAll('\0', '')];
      const aligned = Buffer.from(new Uint8Array(bytes).buffer);
      return [name, Array.from(decodeNumbers(aligned, type, true))];
    });
    return new Map(entries);
  }

  fail(cause: string): never {
    throw inputError(this.path).damaged(`damaged netCDF header: ${cause} at byte ${this.position}`);
  }

  private integer(bytes: 4 | 8): number {
    const field = this.take(bytes);
    return bytes === 4 ? field.readUInt32BE() : Number(field.readBigUInt64BE());
  }

  private take(length: number): Buffer {
    const start = this.position;
    const end = start + length;
    if (end > this.fileBytes) this.fail('the file is cut short');
    if (end > MOST_NETCDF_HEADER_BYTES)
      this.fail(`it is over the limit of ${MOST_NETCDF_HEADER_BYTES / 2 ** 20} MB`);
    if (end > this.loaded.length) {
      this.loaded = Buffer.alloc(Math.min(this.fileBytes, Math.max(2 * end, FIRST_READ_BYTES)));
      readSync(this.descriptor, this.loaded, 0, this.loaded.length, 0);
    }
    this.position = padded(end);
    return this.loaded.subarray(start, end);
  }
}
