import { resolve } from 'node:path';
import type * as H5 from 'h5wasm/node';
import type { Attribute, Dataset, File } from 'h5wasm/node';
import { inputError, messageOf } from '../../base/errors.js';
import { checkHeaps } from './hdf5-heaps.js';
import type { NetcdfAttributes, NetcdfFile, NetcdfType, NetcdfVariable, Slab } from './types.js';
import {
  checkedSlab,
  checkShape,
  decodeNumbers,
  decodeRows,
  notNumeric,
  product,
} from './values.js';

const INTEGER_CLASS = 0;
const FLOAT_CLASS = 1;
const STRING_CLASS = 3;
const INTEGER_TYPES = { 1: 'byte', 2: 'short', 4: 'int', 8: 'int64' } as const;

/** How the netCDF library keeps its own books in an HDF5 file. */
const BOOKKEEPING =
  /^(CLASS|NAME|DIMENSION_LIST|REFERENCE_LIST|_Netcdf4\w+|_NCProperties|_nc3_strict)$/;
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';
const RENAMED_PREFIX = '_nc4_non_coord_';

/** Opens a netCDF-4 file. Loading the HDF5 library takes longer than reading most classic files. */
export async function openHdf5(path: string): Promise<NetcdfFile> {
  checkHeaps(path);
  const library = await import('h5wasm/node');
  const hdf5 = await library.ready;
  hdf5.activate_throwing_error_handler();
  return new Hdf5File(path, library, hdf5);
}

class Hdf5File implements NetcdfFile {
  /** Each part would unpack the same compressed chunks again. */
  readonly isCheapInParts = false;
  readonly attributes: NetcdfAttributes;
  readonly variables = new Map<string, NetcdfVariable>();
  private readonly datasets = new Map<string, Dataset>();
  private readonly file: File;

  constructor(
    readonly path: string,
    private readonly library: typeof H5,
    private readonly hdf5: Awaited<typeof H5.ready>,
  ) {
    this.file = this.guarded(() => new library.File(resolve(path), 'r'));
    try {
      this.attributes = this.guarded(() => toAttributes(this.file.attrs));
      this.guarded(() => this.file.keys().forEach((key) => this.index(key)));
      for (const variable of this.variables.values()) checkShape(path, variable);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  readNumbers(variable: NetcdfVariable, slab?: Slab, into?: Float64Array): Float64Array {
    const { type } = variable;
    if (type === 'char' || type === 'string') throw notNumeric(this.path, variable);
    const { littleEndian } = this.datasets.get(variable.name)!.metadata;
    return decodeNumbers(this.readSlab(variable, slab), type, !littleEndian, into);
  }

  readStrings(variable: NetcdfVariable): string[] {
    if (variable.type === 'char') {
      return decodeRows(this.readSlab(variable), variable.shape.at(-1) ?? 1);
    }
    if (variable.type !== 'string') return Array.from(this.readNumbers(variable), String);
    checkedSlab(this.path, variable);
    const value = this.guarded(() => this.datasets.get(variable.name)!.value as string | string[]);
    return [value].flat().map((text) => text.trim());
  }

  close(): void {
    this.file.close();
  }

  private index(key: string): void {
    const dataset = this.file.get(key);
    if (!(dataset instanceof this.library.Dataset)) return;
    const { attrs } = dataset;
    const isScale = 'CLASS' in attrs;
    const type = typeOf(dataset);
    if (!type || (isScale && dataset.get_scale_name()?.startsWith(BARE_DIMENSION))) return;

    const name = key.startsWith(RENAMED_PREFIX) ? key.slice(RENAMED_PREFIX.length) : key;
    const shape = dataset.shape ?? [];
    const dimensions = shape.map((size, axis) => {
      if (isScale) return axis === 0 ? name : `size_${size}`;
      return dataset.get_attached_scales(axis).at(0)?.replace(/^.*\//, '') ?? `size_${size}`;
    });
    this.datasets.set(name, dataset);
    this.variables.set(name, { name, type, dimensions, shape, attributes: toAttributes(attrs) });
  }

  /** Raw bytes, because h5wasm's own decoding splits a character matrix's UTF-8 sequences. */
  private readSlab(variable: NetcdfVariable, slab?: Slab): Buffer {
    const { start, count } = checkedSlab(this.path, variable, slab);
    const dataset = this.datasets.get(variable.name)!;
    const length = product(count) * dataset.metadata.size;
    if (length === 0) return Buffer.alloc(0);

    const asIndices = (values: number[]): bigint[] | null =>
      values.length > 0 ? values.map(BigInt) : null;
    const { hdf5 } = this;
    const address = hdf5._malloc(length);
    if (address === 0)
      throw inputError(this.path).overLimit(`${variable.name} is too large to read`);
    try {
      this.guarded(() =>
        hdf5.get_dataset_data(
          dataset.file_id,
          dataset.path,
          asIndices(count),
          asIndices(start),
          asIndices(count.map(() => 1)),
          BigInt(address),
        ),
      );
      return Buffer.from(hdf5.HEAPU8.slice(address, address + length).buffer);
    } finally {
      hdf5._free(address);
    }
  }

  private guarded<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      const cause =
        /minor: (.*)\s*$/.exec(messageOf(error))?.[1] ?? messageOf(error).split('\n')[0];
      throw inputError(this.path).damaged(`damaged or incomplete netCDF-4 file (${cause})`);
    }
  }
}

function typeOf({ metadata }: Dataset): NetcdfType | undefined {
  const { type, size, signed, vlen } = metadata;
  if (type === STRING_CLASS) return size === 1 && !vlen ? 'char' : 'string';
  if (type === FLOAT_CLASS) return size === 4 ? 'float' : size === 8 ? 'double' : undefined;
  if (type !== INTEGER_CLASS || !(size in INTEGER_TYPES)) return undefined;
  const name = INTEGER_TYPES[size as keyof typeof INTEGER_TYPES];
  return signed ? name : `u${name}`;
}

function toAttributes(attributes: Record<string, Attribute>): NetcdfAttributes {
  const result: NetcdfAttributes = new Map();
  for (const [name, attribute] of Object.entries(attributes)) {
    const { type } = attribute.metadata;
    if (BOOKKEEPING.test(name) || ![INTEGER_CLASS, FLOAT_CLASS, STRING_CLASS].includes(type))
      continue;
    const values = [attribute.json_value ?? []].flat() as (string | number)[];
    result.set(name, type === STRING_CLASS ? values.join(' ') : values.map(Number));
  }
  return result;
}
