// What a netCDF file is to hold.

export type NumberType = 'byte' | 'short' | 'int' | 'float' | 'double';

/** A plain whole number is stored as an int, and any other as a double. */
export type AttributeValue = string | number | { type: NumberType; values: number[] };

export type VariableToWrite = {
  name: string;
  /** For text, without the dimension of its characters, which is added. */
  dimensions: string[];
  attributes?: Record<string, AttributeValue | undefined>;
} &
  /** The last variable's values may be left to `appendFloats`. */
  (
    | { type: NumberType; values: ArrayLike<number> | 'appended' }
    | { type: 'char'; values: readonly string[]; leastWidth?: number; padding?: string }
  );

export interface DatasetToWrite {
  dimensions: Record<string, number>;
  attributes?: Record<string, AttributeValue | undefined>;
  variables: VariableToWrite[];
}
