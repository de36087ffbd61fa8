import { resolve } from 'node:path';
import type * as H5 from 'h5wasm/node';
import type { Attribute, Dataset, File, Group } from 'h5wasm/node';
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

/** A group of an HDF5 file, seen as netCDF. Closing any group closes the file. */
export interface Hdf5Group extends NetcdfFile {
  /** Whether it bears the marks of the netCDF library. */
  readonly isNetcdf: boolean;
  readonly groupNames: string[];
  group(name: string): Hdf5Group | undefined;
}

/** Opens a netCDF-4 file. Loading the HDF5 library takes longer than reading most classic files. */
export async function openHdf5(
  path: string,
  diskPath = path,
  format = 'netCDF-4',
): Promise<Hdf5Group> {
  checkHeaps(path, diskPath, format);
  const library = await import('h5wasm/node');
  const hdf5 = await library.ready;
  hdf5.activate_throwing_error_handler();
  const guarded = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      const cause =
        /minor: (.*)\s*$/.exec(messageOf(error))?.[1] ?? messageOf(error).split('\n')[0];
      throw inputError(path).damaged(`damaged or incomplete ${format} file (${cause})`);
    }
  };
  const file = guarded(() => new library.File(resolve(diskPath), 'r'));
  try {
    return new OpenGroup(path, { library, hdf5, file, guarded }, file);
  } catch (error) {
    file.close();
    throw error;
  }
}

interface OpenFile {
  library: typeof H5;
  hdf5: Awaited<typeof H5.ready>;
  file: File;
  /** Turns the library's failures into an InputError. */
  guarded: <T>(step: () => T) => T;
}

class OpenGroup implements Hdf5Group {
  /** Each part would unpack the same compressed chunks again. */
  readonly isCheapInParts = false;
  isNetcdf: boolean;
  readonly attributes: NetcdfAttributes;
  readonly variables = new Map<string, NetcdfVariable>();
  private readonly datasets = new Map<string, Dataset>();
  private readonly groups = new Map<string, Group>();

  constructor(
    readonly path: string,
    private readonly open: OpenFile,
    group: Group,
  ) {
    this.attributes = open.guarded(() => toAttributes(group.attrs));
    this.isNetcdf = open.guarded(() => '_NCProperties' in group.attrs);
    open.guarded(() => group.keys().forEach((key) => this.index(key, group.get(key))));
    for (const variable of this.variables.values()) checkShape(path, variable);
  }

  get groupNames(): string[] {
    return [...this.groups.keys()];
  }

  group(name: string): Hdf5Group | undefined {
    const group = this.groups.get(name);
    return group && new OpenGroup(this.path, this.open, group);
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
    const value = this.open.guarded(
      () => this.datasets.get(variable.name)!.value as string | string[],
    );
    return [value].flat().map((text) => text.trim());
  }

  close(): void {
    this.open.file.close();
  }

  private index(key: string, dataset: unknown): void {
    if (dataset instanceof this.open.library.Group) this.groups.set(key, dataset);
    if (!(dataset instanceof this.open.library.Dataset)) return;
    const { attrs } = dataset;
    const isScale = 'CLASS' in attrs;
    this.isNetcdf ||= isScale && attrs.CLASS.json_value === 'DIMENSION_SCALE';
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
    const { hdf5 } = this.open;
    const address = hdf5._malloc(length);
    if (address === 0)
      throw inputError(this.path).overLimit(`${variable.name} is too large to read`);
    try {
      this.open.guarded(() =>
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
