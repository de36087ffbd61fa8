export const ARRAY_TYPES = {
  byte: Int8Array,
  char: Uint8Array,
  short: Int16Array,
  int: Int32Array,
  float: Float32Array,
  double: Float64Array,
  ubyte: Uint8Array,
  ushort: Uint16Array,
  uint: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
};

export type FixedType = keyof typeof ARRAY_TYPES;
export type NetcdfType = FixedType | 'string';

export type NetcdfAttributes = Map<string, string | number[]>;

export interface NetcdfVariable {
  name: string;
  type: NetcdfType;
  dimensions: string[];
  shape: number[];
  attributes: NetcdfAttributes;
}

/** A block of a variable: per dimension, the first index and the number of values. */
export interface Slab {
  start: number[];
  count: number[];
}

/** An open netCDF file. Opening reads the header alone; data is read when it is asked for. */
export interface NetcdfFile {
  readonly path: string;
  readonly attributes: NetcdfAttributes;
  readonly variables: Map<string, NetcdfVariable>;
  /** Whether reading a variable part by part costs no more than reading it whole. */
  readonly isCheapInParts: boolean;
  /** Values as stored, in row order, with fill values left in. `into` must have their number. */
  readNumbers(variable: NetcdfVariable, slab?: Slab, into?: Float64Array): Float64Array;
  /** A string variable, or the rows of a character matrix without their padding. */
  readStrings(variable: NetcdfVariable): string[];
  /** How far a variable's first dimension is really there, in a format that can be cut short. */
  countWholeRecords?(variable: NetcdfVariable): number;
  close(): void;
}

export function isText({ type }: NetcdfVariable): boolean {
  return type === 'char' || type === 'string';
}

type Owner = { attributes: NetcdfAttributes };

export function textAttribute(owner: Owner, name: string): string | undefined {
  const value = owner.attributes.get(name);
  return typeof value === 'string' ? value.trim() : undefined;
}

export function numberAttribute(owner: Owner, name: string): number | undefined {
  const value = owner.attributes.get(name);
  const number = typeof value === 'string' ? parseFloat(value) : value?.at(0);
  return typeof value === 'string' && Number.isNaN(number) ? undefined : number;
}
