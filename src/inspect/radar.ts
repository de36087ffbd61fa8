// Summaries of radar composites, and the rain at a place.
import { inputError } from '../base/errors.js';
import { unpack } from '../formats/archives/unpack.js';
import { ZipArchive } from '../formats/archives/zip.js';
import { wholeOf } from '../formats/radar/grid.js';
import { formatOf } from '../formats/radar/signatures.js';
import type { RadarFrame } from '../formats/radar/types.js';
import { withSeries } from '../formats/series/open.js';
import type { Grid, Places } from '../formats/series/types.js';
import { formatIso, MS_PER_MINUTE } from '../formats/text/dates.js';
import { isKnownCrs, transformer, WGS84 } from '../gis/crs.js';
import { locateNodes, metresPerUnitOf, metresPerUnitOfCrs } from '../rain/place/locate-nodes.js';
import { type FrameOptions, withRadarFrames } from '../rain/radar/frames.js';
import { needsRadarReader } from '../rain/radar/recognize.js';
import { findRain, toRain } from '../rain/read/series.js';
import { describeTimes, type FileSummary, isoOrNull, statisticsOf } from './summary.js';

type Degrees = [longitude: number, latitude: number];

const LAYER = /\.(shp|gpkg|geojson|xls[xm])$/i;

/** A zip archive may as well hold the layers of a network, with a terrain model beside them. */
export async function isZipOfFrames(path: string): Promise<boolean> {
  if (new ZipArchive(path).paths.some((member) => LAYER.test(member))) return false;
  for await (const { start } of unpack(path)) if (formatOf(start)) return true;
  return false;
}

/** Its values are those of the first frame, and are not capped. */
export function inspectRadar(
  path: string,
  options: FrameOptions,
  at?: Degrees,
): Promise<FileSummary> {
  return withRadarFrames([path], options, async (frames) => {
    const first = firstOf(path, frames);
    const { format, quantity, units, grid, periodS, timeMs } = first;
    const { valid, missing, sum, max } = statisticsOf([first.readMmPerH()]);
    const forecast = frames.filter(({ issuedMs }) => issuedMs !== undefined);
    const { start, end, stepS } = describeTimes(frames.map((frame) => frame.timeMs));
    return {
      ...{ kind: 'radar', format, quantity, units },
      ...{ time: formatIso(timeMs), periodS: periodS ?? null },
      ...{ frames: frames.length, start, end, stepS },
      issued: isoOrNull(forecast.at(-1)?.issuedMs),
      leadsMin: forecast.map((frame) => (frame.timeMs - frame.issuedMs!) / MS_PER_MINUTE),
      ...{ rows: grid.y.length, columns: grid.x.length, crs: grid.crs },
      cellSize: [grid.x, grid.y].map((axis) => rounded(Math.abs(axis[1] - axis[0]))),
      cellUnit: grid.unit,
      corners: cornersOf(grid),
      noData: missing,
      maxMmPerH: max === null ? null : rounded(max),
      meanMmPerH: valid > 0 ? rounded(sum / valid) : null,
      ...(at && { mmPerH: await frameRainAt(first, at) }),
    };
  });
}

/** In the first step of a netCDF file, and of an ensemble in the first member. */
export async function netcdfRainAt(path: string, at: Degrees): Promise<number | null> {
  if (await needsRadarReader(path, true))
    return withRadarFrames([path], {}, (frames) => frameRainAt(firstOf(path, frames), at));
  return withSeries([path], async ([all]) => {
    const [series] = findRain(all, [path], {});
    if (series.places.kind === 'stations')
      throw inputError(path).badOption('holds stations, and --at needs a grid');
    const cell = await cellAt(path, series.places, at);
    if (cell === undefined) return null;
    return rainOrNull(toRain(series, [cell], [at.join()], '0').members[0].intensityMmPerH[0]);
  });
}

function firstOf(path: string, frames: RadarFrame[]): RadarFrame {
  if (frames.length > 0) return frames[0];
  throw inputError(path).missingData('holds no frames');
}

async function frameRainAt(frame: RadarFrame, at: Degrees): Promise<number | null> {
  const cell = await cellAt(frame.path, frame.grid, at);
  if (cell === undefined) return null;
  const { columnCount } = wholeOf(frame.grid);
  const [firstRow, firstColumn] = [Math.floor(cell / columnCount), cell % columnCount];
  return rainOrNull(frame.readMmPerH({ firstRow, firstColumn, rowCount: 1, columnCount: 1 })[0]);
}

/** As a node there would find it. Undefined off the grid. */
async function cellAt(path: string, places: Places, at: Degrees): Promise<number | undefined> {
  const [x, y] = at.map((value) => Float64Array.of(value));
  const unplaced = inputError(path).badProjection('names no projection, so --at cannot be placed');
  const node = { x, y, crs: WGS84, longitude: x, latitude: y };
  const located = await locateNodes(node, places, path, () => {
    throw unplaced;
  });
  if (!located) throw unplaced;
  return located.isCovered[0] ? located.places[0] : undefined;
}

/** The outer corners, as longitude and latitude. */
function cornersOf({ x, y, crs, unit }: Grid): Record<string, Degrees> | undefined {
  const own = crs ?? (/^deg/i.test(unit ?? '') ? WGS84 : '');
  if (!isKnownCrs(own) || x.length < 2 || y.length < 2) return undefined;
  const scale = metresPerUnitOf(unit) / metresPerUnitOfCrs(own);
  const [[west, east], [south, north]] = [x, y].map((axis) =>
    [1.5 * axis[0] - 0.5 * axis[1], 1.5 * axis.at(-1)! - 0.5 * axis.at(-2)!]
      .map((edge) => scale * edge)
      .sort((a, b) => a - b),
  );
  const toDegrees = transformer(own, WGS84);
  const corner = (...point: Degrees): Degrees =>
    toDegrees(point).map((value) => Number(value.toFixed(5))) as Degrees;
  return {
    northWest: corner(west, north),
    northEast: corner(east, north),
    southWest: corner(west, south),
    southEast: corner(east, south),
  };
}

function rainOrNull(mmPerH: number): number | null {
  return Number.isNaN(mmPerH) ? null : rounded(mmPerH);
}

/** Single precision holds no more digits. */
function rounded(value: number): number {
  return Number(value.toPrecision(7));
}
