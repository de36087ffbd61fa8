// The most that a file may hold or claim, each well above real use; see docs/limits.md.
import { inputError, withThousands } from './errors.js';

/** Of a file that is read whole. Node.js reads at most 2 GiB at once. */
export const MOST_FILE_BYTES = 2e9;
/** A string holds 537 million characters. */
export const MOST_TEXT_BYTES = 500e6;
export const MOST_PICKLE_BYTES = 400e6;
/** Settings and recipes. Their parser is slow, and compares each key with all the others. */
export const MOST_YAML_BYTES = 1e6;
export const MOST_YAML_ALIASES = 100;

/** Of the members of one zip archive or workbook that are read, together. */
export const MOST_UNPACKED_BYTES = 2e9;
export const MOST_ZIP_ENTRIES = 20_000;
/** In one sheet, with the empty ones to the left of a filled one. */
export const MOST_SHEET_CELLS = 20_000_000;

/** Levels within levels, in any format. Code that recurses this deep is far from the stack's end. */
export const MOST_NESTING = 100;

/** Of a number in text. Single precision's largest, which often marks no data, still passes. */
export const MOST_MAGNITUDE = 3.403e38;

/** In one table, or one read of a netCDF variable. A compressed file can claim more than it holds. */
export const MOST_VALUES = 2 ** 28;
export const MOST_ROWS_ABOVE_HEADER = 50;
/** Of a rain table, with the rows that it leaves out: nineteen years of minutes. */
export const MOST_TABLE_STEPS = 10_000_000;

export const MOST_NETCDF_HEADER_BYTES = 2 ** 26;
/** Dimensions, variables, or the attributes of one of them. */
export const MOST_NETCDF_LIST_ITEMS = 100_000;
/** The dimensions of one variable. HDF5 allows no more. */
export const MOST_NETCDF_RANK = 32;
export const MOST_NETCDF_DIMENSION_LENGTH = 100_000_000;

/** In one series, and in all together. A header can claim a century of seconds. */
export const MOST_PI_STEPS = 2_000_000;
export const MOST_PI_VALUES = 50_000_000;

/** Of one packed radar file, and of all that come out of one archive, which stay in memory. */
export const MOST_RADAR_FILE_BYTES = 200e6;
export const MOST_RADAR_ARCHIVE_BYTES = 1e9;
/** Layers of packing. DWD's tar of gzipped tars has three. */
export const MOST_PACKINGS = 4;
export const MOST_RADAR_CELLS = 100_000_000;
export const MOST_RADAR_SIDE_CELLS = 100_000;
export const MOST_GRIB_FIELDS = 2000;
/** From the first frame to the last, with the missing ones. */
export const MOST_RADAR_STEPS = 100_000;
export const MOST_TIFF_TAG_VALUES = 1_000_000;

/** A rain ensemble is held in memory, at four bytes a value. */
export const MOST_FORECAST_VALUES = 2 ** 29;
/** Of the grid on which it is made. Europe at 2 km passes, but not the United States at 1 km. */
export const MOST_FORECAST_CELLS = 5e6;

/** `place` names the file and the part of it. */
export function checkLimit(place: string, count: number, most: number, unit: string): void {
  if (count <= most) return;
  throw inputError(place).overLimit(
    `has ${withThousands(count)} ${unit}, over the limit of ${withThousands(most)}`,
  );
}

/** For parsed JSON or YAML. A value that contains itself nests without end. */
export function checkNesting(path: string, value: unknown): void {
  if (nestsDeeperThan(value, MOST_NESTING))
    throw inputError(path).overLimit(`it is nested over the limit of ${MOST_NESTING} levels`);
}

function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  if (Array.isArray(value)) return value.some((item) => nestsDeeperThan(item, levels - 1));
  for (const key in value)
    if (nestsDeeperThan((value as Record<string, unknown>)[key], levels - 1)) return true;
  return false;
}
