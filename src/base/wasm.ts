import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { inputError } from './errors.js';

// The inner loops are WebAssembly, from the `assembly` folders. It runs at full speed from its
// first instruction, whereas a whole nowcast is over before JavaScript has been optimised.

type TypedArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** An array to copy into the module's memory, the type and length of an empty one, or a number. */
type Wanted = TypedArray | readonly [ArrayType<TypedArray>, number] | number;
type Placed<W> = {
  [Name in keyof W]: W[Name] extends readonly [ArrayType<infer T>, number] ? T : W[Name];
};

type WasmFunction = (...values: number[]) => number;

export interface WasmInstance<W> {
  call: Record<string, WasmFunction>;
  arrays: Placed<W>;
}

const PAGE_BYTES = 65_536;
const VECTOR_BYTES = 16;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

let packageRoot: string | undefined;
const modules = new Map<string, WebAssembly.Module>();

/** A file of this package, from the source and from the build alike. */
export function packageFile(...parts: string[]): string {
  packageRoot ??= dirname(createRequire(import.meta.url).resolve('#package'));
  return join(packageRoot, ...parts);
}

/**
 * A fresh instance of a module. Each wanted array is laid out in its memory, and the module's
 * variable of that name set to it. Memory that is never touched costs nothing.
 */
export function instantiate<W extends Record<string, Wanted>>(
  name: string,
  wanted: W,
  host: Record<string, WasmFunction> = {},
): WasmInstance<W> {
  if (!modules.has(name))
    modules.set(name, new WebAssembly.Module(readFileSync(packageFile('dist', `${name}.wasm`))));
  const { exports } = new WebAssembly.Instance(modules.get(name)!, { [name]: host });
  const memory = exports.memory as WebAssembly.Memory;
  const setVariable = (key: string, value: number): void => {
    (exports[key] as WebAssembly.Global).value = value;
  };

  const startBytes = memory.buffer.byteLength;
  let endBytes = startBytes;
  const layout = Object.entries(wanted).flatMap(([key, value]) => {
    setVariable(key, typeof value === 'number' ? value : endBytes);
    if (typeof value === 'number') return [];
    const content = ArrayBuffer.isView(value) ? value : undefined;
    const [Type, length] = ArrayBuffer.isView(value) ? [typeOf(value), value.length] : value;
    const address = endBytes;
    endBytes += VECTOR_BYTES * Math.ceil((length * Type.BYTES_PER_ELEMENT) / VECTOR_BYTES);
    return { key, Type, length, address, content };
  });
  if (endBytes > MOST_BYTES)
    throw inputError().overLimit(
      'The input is too large: one step of the work would need over 4 GB',
    );
  memory.grow(Math.ceil((endBytes - startBytes) / PAGE_BYTES));

  const arrays = layout.map(({ key, Type, length, address, content }) => {
    const array = new Type(memory.buffer, address, length);
    if (content) array.set(content);
    return [key, array] as const;
  });
  return {
    call: exports as Record<string, WasmFunction>,
    arrays: Object.fromEntries(arrays) as Placed<W>,
  };
}

function typeOf(array: TypedArray): ArrayType<TypedArray> {
  return array instanceof Uint8Array ? Uint8Array : (array.constructor as ArrayType<TypedArray>);
}

export function asBuffer({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}
