import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError } from '../formats/errors.js';

/** The functions of `assembly/index.ts`. Arrays are passed as their addresses. */
export type WasmFunctions = Record<
  'routePair' | 'addBoxCoxTerm' | 'applyLogistic',
  (...values: number[]) => void
>;

type TypedArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** An array to copy into the module's memory, or the type and length of an empty one. */
type Wanted = TypedArray | readonly [ArrayType<TypedArray>, number];
type Placed<W> = W extends readonly [ArrayType<infer T>, number] ? T : W;

const PAGE_BYTES = 65_536;
const VECTOR_BYTES = 16;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

/** A file of the build, by its name under `imports` in package.json. */
export function builtFile(name: '#kernel' | '#worker'): string {
  return createRequire(import.meta.url).resolve(name);
}

let compiled: WebAssembly.Module | undefined;

/** A fresh instance of the SIMD kernel, with the wanted arrays laid out in its memory. */
export function instantiate<W extends Record<string, Wanted>>(
  wanted: W,
): { functions: WasmFunctions; arrays: { [Name in keyof W]: Placed<W[Name]> } } {
  compiled ??= new WebAssembly.Module(readFileSync(builtFile('#kernel')));
  const { memory, ...functions } = new WebAssembly.Instance(compiled).exports as WasmFunctions & {
    memory: WebAssembly.Memory;
  };

  const startBytes = memory.buffer.byteLength;
  let endBytes = startBytes;
  const layout = Object.entries(wanted).map(([name, array]) => {
    const content = ArrayBuffer.isView(array) ? array : undefined;
    const [Type, length] = ArrayBuffer.isView(array)
      ? [array.constructor as ArrayType<TypedArray>, array.length]
      : array;
    const address = endBytes;
    endBytes += VECTOR_BYTES * Math.ceil((length * Type.BYTES_PER_ELEMENT) / VECTOR_BYTES);
    return { name, Type, length, address, content };
  });
  if (endBytes > MOST_BYTES) {
    throw new InputError(
      'The network and its rain need over 4 GB at once; use fewer rain columns or steps',
    );
  }
  memory.grow(Math.ceil((endBytes - startBytes) / PAGE_BYTES));

  const arrays = layout.map(({ name, Type, length, address, content }) => {
    const array = new Type(memory.buffer, address, length);
    if (content) array.set(content);
    return [name, array] as const;
  });
  return {
    functions,
    arrays: Object.fromEntries(arrays) as { [Name in keyof W]: Placed<W[Name]> },
  };
}

export function addresses(...arrays: TypedArray[]): number[] {
  return arrays.map((array) => array.byteOffset);
}
