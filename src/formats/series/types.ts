import type { Floats } from '../../base/numbers.js';

/** Where values stand, in the file's own coordinates or in degrees. NaN where it does not say. */
export interface Positions {
  x: Float64Array;
  y: Float64Array;
}

interface Located {
  count: number;
  /** `EPSG:n`, a PROJ string or well-known text. */
  crs?: string;
  /** The unit of x and y, as the file has it. */
  unit?: string;
  /** Each place's longitude and latitude. */
  degrees(): Positions | undefined;
}

/** A grid with straight axes. Its places count row by row, as stored. */
export interface Grid extends Located {
  kind: 'grid';
  x: Float64Array;
  y: Float64Array;
}

/** Named stations, or the cells of a curvilinear grid or a mesh. */
export interface Points extends Located {
  kind: 'stations' | 'cells';
  ids?: string[];
  /** Of a curvilinear grid, whose places count row by row. */
  columnCount?: number;
  positions(): Positions | undefined;
}

export type Places = Grid | Points;

/** One quantity through time, at any number of places and for any number of ensemble members. */
export interface Series {
  path: string;
  name: string;
  standardName?: string;
  units?: string;
  /** As stamped, in milliseconds since 1970. */
  timesMs: number[];
  /** The file names no time zone, so its times are in the one that the reader was given. */
  lacksZone?: boolean;
  /** The period that the first value covers, where the file says. */
  firstPeriodMs?: [start: number, end: number];
  /** When the forecast was made. */
  referenceTimeMs?: number;
  /** Undefined where it is no ensemble. */
  memberIds?: string[];
  places: Places;
  /** Per member, a place after the other: `[place * timesMs.length + step]`. NaN is missing. */
  read(places?: ArrayLike<number>): Floats[];
}
