import type { Grid } from '../series/types.js';

/** A block of a grid's cells, counted as stored. */
export interface GridWindow {
  firstRow: number;
  firstColumn: number;
  rowCount: number;
  columnCount: number;
}

interface FrameHeader {
  /** The file, and in an archive `#` and its member. */
  path: string;
  /** As in "KNMI HDF5". */
  format: string;
  /** The file's own name for what it holds, as in "ACRR". */
  quantity: string;
  /** The centres of its cells, in the order of storage. */
  grid: Grid;
  /** The end of the period of a depth, or the stamp of a rate or a reflectivity. */
  timeMs: number;
  /** For a depth. */
  periodS?: number;
  /** For a feed's own forecast: the time from which it was made, before `timeMs`. */
  issuedMs?: number;
}

/** A picture in the file's own unit. */
export interface StoredFrame extends FrameHeader {
  /** As in `mm`, `mm/h` or `dBZ`, if the file says. */
  units?: string;
  /** Row by row. No data is NaN, and no echo is -Infinity. */
  read: (window: GridWindow) => Float32Array;
}

/** One picture of a radar composite. Its values are decoded when they are asked for. */
export interface RadarFrame extends FrameHeader {
  /** The unit in which its values are stored. */
  units: string;
  /** Row by row, and not capped. No data is NaN, and dry is 0. */
  readMmPerH(window?: GridWindow): Float32Array;
}

export interface RadarFormatOptions {
  /** a and b in Z = a·R^b, for reflectivity. By default 200 and 1.6, after Marshall and Palmer. */
  zr?: [a: number, b: number];
}
