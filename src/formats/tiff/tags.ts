import { inputError } from '../../base/errors.js';
import { checkLimit, MOST_TIFF_TAG_VALUES } from '../../base/limits.js';

const TAGS = {
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  dateTime: 306,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  sampleFormat: 339,
  pixelScale: 33550,
  tiePoint: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  gdalMetadata: 42112,
  gdalNoData: 42113,
};
export type Tag = keyof typeof TAGS;

/** By a tag's type. */
const VALUE_BYTES: Partial<Record<number, number>> = { 1: 1, 2: 1, 3: 2, 4: 4, 12: 8, 16: 8 };
const DOUBLE = 12;

/** The tags of the first picture in a TIFF or BigTIFF file. Overviews follow that picture. */
export class TiffTags {
  readonly isLittleEndian: boolean;
  private readonly view: DataView;
  private readonly entries = new Map<number, { type: number; count: number; at: number }>();

  constructor(
    readonly path: string,
    readonly bytes: Buffer,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isLittleEndian = bytes[0] === 0x49;
    const isBig = this.whole(2, 2) === 43;
    const [offsetBytes, countBytes] = isBig ? [8, 8] : [4, 2];
    const directory = this.whole(offsetBytes, offsetBytes);
    const entryCount = this.whole(directory, countBytes);
    for (let i = 0; i < entryCount; i++) {
      const entry = directory + countBytes + i * (4 + 2 * offsetBytes);
      const [type, count] = [this.whole(entry + 2, 2), this.whole(entry + 4, offsetBytes)];
      const [size, field] = [VALUE_BYTES[type], entry + 4 + offsetBytes];
      if (!size) continue;
      const at = size * count <= offsetBytes ? field : this.whole(field, offsetBytes);
      this.entries.set(this.whole(entry, 2), { type, count, at });
    }
  }

  /** Empty where the tag is absent. */
  numbers(tag: Tag): number[] {
    const { type = 1, count = 0, at = 0 } = this.entries.get(TAGS[tag]) ?? {};
    const size = VALUE_BYTES[type]!;
    this.part(at, size * count);
    checkLimit(this.path, count, MOST_TIFF_TAG_VALUES, 'values in one tag');
    return Array.from({ length: count }, (_, i) =>
      type === DOUBLE
        ? this.view.getFloat64(at + 8 * i, this.isLittleEndian)
        : this.whole(at + size * i, size),
    );
  }

  number(tag: Tag): number | undefined {
    return this.numbers(tag).at(0);
  }

  text(tag: Tag): string {
    return Buffer.from(this.numbers(tag)).toString().replaceAll('\0', '').trim();
  }

  part(at: number, byteCount: number): Buffer {
    if (at >= 0 && at + byteCount <= this.bytes.length)
      return this.bytes.subarray(at, at + byteCount);
    throw inputError(this.path).cutShort('the TIFF file is cut short or damaged');
  }

  private whole(at: number, byteCount: number): number {
    const part = this.part(at, byteCount);
    if (byteCount === 8) return Number(this.view.getBigUint64(at, this.isLittleEndian));
    return this.isLittleEndian ? part.readUIntLE(0, byteCount) : part.readUIntBE(0, byteCount);
  }
}
