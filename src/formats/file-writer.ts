import { writeSync } from 'node:fs';

const BUFFER_BYTES = 1 << 18;
const LONGEST_NUMBER = 32;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
const [MINUS, POINT, ZERO] = Buffer.from('-.0');

/** Buffered output that prints numbers straight into bytes, many times faster than `toFixed`. */
export class FileWriter {
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private length = 0;

  constructor(private readonly descriptor: number) {}

  text(text: string): void {
    // For a short text, a loop beats the call into Node's encoder.
    if (text.length > 200) return this.bytes(Buffer.from(text));
    this.reserve(3 * text.length);
    const { buffer, length } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) {
        this.length += buffer.write(text, length);
        return;
      }
      buffer[length + i] = code;
    }
    this.length += text.length;
  }

  /** A finite number with at most `decimals` (0 to 9) places, and no trailing zeros. */
  number(value: number, decimals: number): void {
    const size = Math.abs(value);
    if (!(size < 2e9)) return this.text(String(value));
    this.reserve(LONGEST_NUMBER);

    const scale = POWERS_OF_TEN[decimals];
    let whole = size | 0;
    let fraction = ((size - whole) * scale + 0.5) | 0;
    if (fraction === scale) {
      whole++;
      fraction = 0;
    }

    if (value < 0 && (whole > 0 || fraction > 0)) this.buffer[this.length++] = MINUS;
    let wholeDigits = 1;
    while (wholeDigits < 10 && whole >= POWERS_OF_TEN[wholeDigits]) wholeDigits++;
    this.digits(whole, wholeDigits);
    if (fraction === 0) return;
    this.buffer[this.length++] = POINT;
    this.digits(fraction, decimals);
    while (this.buffer[this.length - 1] === ZERO) this.length--;
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    if (bytes.length > BUFFER_BYTES) return this.writeAll(bytes);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  flush(): void {
    this.writeAll(this.buffer.subarray(0, this.length));
    this.length = 0;
  }

  private digits(integer: number, count: number): void {
    const { buffer, length } = this;
    let rest = integer;
    for (let place = count - 1; place >= 0; place--) {
      const tenth = (rest / 10) | 0;
      buffer[length + place] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
    this.length += count;
  }

  private reserve(bytes: number): void {
    if (this.length + bytes > BUFFER_BYTES) this.flush();
  }

  private writeAll(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) done += writeSync(this.descriptor, bytes, done);
  }
}
