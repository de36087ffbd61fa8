// The memory of `assembly/showers.ts`, and the Fourier transform in it.
import { instantiate, type WasmInstance } from '../../base/wasm.js';
import type { Field } from './field.js';

type Shape = Omit<Field, 'values'>;
type Transform = Record<
  'real' | 'imaginary' | 'spare',
  readonly [Float32ArrayConstructor, number]
> &
  Record<'cosines' | 'sines', Float32Array> &
  Record<'width' | 'height' | 'turnCount', number>;

export function transformMemory({ width, height }: Shape): Transform {
  const turnCount = Math.max(width, height);
  const angles = Array.from({ length: turnCount / 2 }, (_, i) => (-2 * Math.PI * i) / turnCount);
  const part = [Float32Array, width * height] as const;
  return {
    ...{ width, height, turnCount, real: part, imaginary: part, spare: part },
    cosines: Float32Array.from(angles, Math.cos),
    sines: Float32Array.from(angles, Math.sin),
  };
}

export class Fourier {
  private readonly kernel: WasmInstance<Transform>;

  /** Both sides are powers of two, from 4. */
  constructor(private readonly shape: Shape) {
    this.kernel = instantiate('showers', transformMemory(shape));
  }

  /** The real parts, and then the imaginary ones. Summed, the waves give the field back. */
  spectrumOf(values: Float32Array): Float32Array {
    const { real, imaginary } = this.kernel.arrays;
    for (let at = 0; at < values.length; at++) real[at] = values[at] / values.length;
    imaginary.fill(0);
    this.kernel.call.transform();
    const spectrum = new Float32Array(2 * values.length);
    spectrum.set(real);
    spectrum.set(imaginary, values.length);
    return spectrum;
  }

  /** Of each wave of a spectrum, in cycles per cell. */
  frequencies(): Float32Array {
    const [across, down] = [this.shape.width, this.shape.height].map(frequenciesAlong);
    const frequencies = new Float32Array(across.length * down.length);
    for (let x = 0, at = 0; x < across.length; x++)
      for (let y = 0; y < down.length; y++)
        frequencies[at++] = Math.sqrt(across[x] ** 2 + down[y] ** 2);
    return frequencies;
  }
}

function frequenciesAlong(count: number): number[] {
  let reversed = [0];
  while (reversed.length < count)
    reversed = [...reversed.map((i) => 2 * i), ...reversed.map((i) => 2 * i + 1)];
  return reversed.map((i) => Math.min(i, count - i) / count);
}
