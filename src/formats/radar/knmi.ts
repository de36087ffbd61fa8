// KNMI's HDF5 images: a composite, or a forecast with an image for each lead.
import { inputError, quoted, someOf } from '../../base/errors.js';
import type { Hdf5Group } from '../netcdf/hdf5-reader.js';
import { numberAttribute, textAttribute } from '../netcdf/types.js';
import type { Grid } from '../series/types.js';
import { parseStamp } from '../text/dates.js';
import { checkedCoding, type Coding, readImage } from './coding.js';
import { inMetres, regularGrid } from './grid.js';
import type { StoredFrame } from './types.js';

const NUMBER = String.raw`\d*\.?\d+(?:E[+-]?\d+)?`;
const FORMULA = new RegExp(String.raw`^GEO=(-?${NUMBER})\*PV(?:\+?([+-]?${NUMBER}))?$`, 'i');

export function isKnmi({ groupNames }: Hdf5Group): boolean {
  return groupNames.includes('overview') && groupNames.some((name) => /^(image|scan)1$/.test(name));
}

export function readKnmi(file: Hdf5Group): StoredFrame[] {
  const { path } = file;
  const { quantity, images } = findImages(file);
  const units = /\[(.+)\]/.exec(quantity)?.[1].toLowerCase().replace('dbz', 'dBZ');
  const overview = file.group('overview')!;
  const timesMs = images.map((image) =>
    images.length > 1
      ? timeOf(image, 'image_datetime_valid')
      : timeOf(overview, 'product_datetime_end'),
  );
  // The overview of a forecast spans all its leads.
  const periodMs =
    images.length > 1
      ? timesMs[1] - timesMs[0]
      : timesMs[0] - timeOf(overview, 'product_datetime_start');

  const shape = images[0].variables.get('image_data')?.shape ?? [];
  const grid = gridOf(file, shape);
  return images.map((image, i) => {
    const data = image.variables.get('image_data');
    if (shape.length !== 2 || data?.shape.join() !== shape.join())
      throw inputError(path).damaged(`image ${i + 1} has no image_data of the grid's size`);
    return {
      ...{ path, format: 'KNMI HDF5', quantity, units, grid },
      timeMs: timesMs[i],
      periodS: periodMs > 0 ? periodMs / 1000 : undefined,
      issuedMs: timesMs[i] > timesMs[0] ? timesMs[0] : undefined,
      read: (window) => readImage(image, data, codingOf(image), window),
    };
  });
}

/** The images of rain, without those of quality and of adjustment factors. */
function findImages(file: Hdf5Group): { quantity: string; images: Hdf5Group[] } {
  const all = file.groupNames
    .filter((name) => /^image\d+$/.test(name))
    .sort((a, b) => Number(a.slice(5)) - Number(b.slice(5)))
    .map((name) => file.group(name)!);
  if (file.groupNames.some((name) => /^scan\d+$/.test(name)))
    throw inputError(file.path).wrongFormat(
      "holds one radar's polar scans, not a map; give a composite, such as RAD_NL25_RAC_RT",
    );
  const names = all.map((image) => textAttribute(image, 'image_geo_parameter') ?? '');
  const quantity =
    names.find((name) => /PRECIP|RAIN|ACCUM/i.test(name)) ??
    names.find((name) => /REFLEC/i.test(name));
  if (quantity === undefined)
    throw inputError(file.path).missingData(
      `found no rain or reflectivity; there is ${someOf([...new Set(names)])}`,
    );
  return { quantity, images: all.filter((_, i) => names[i] === quantity) };
}

/** As in `14-JUL-2021;15:00:00.000`. */
function timeOf(group: Hdf5Group, name: string): number {
  const text = textAttribute(group, name) ?? '';
  const timeMs = parseStamp(text.replace(';', ' ').replace(/\.\d+$/, ''));
  if (!Number.isNaN(timeMs)) return timeMs;
  throw inputError(group.path).badTime(`${name} is ${quoted(text)}, which is no time`);
}

function codingOf(image: Hdf5Group): Coding {
  const calibration = image.group('calibration') ?? image;
  const formula = textAttribute(calibration, 'calibration_formulas') ?? '';
  const [, gain, offset = 0] = FORMULA.exec(formula.replace(/\s/g, '')) ?? [];
  if (gain === undefined)
    throw inputError(image.path).badValue(
      `calibration_formulas is ${quoted(formula)}; expected, say, 'GEO=0.01*PV+0.0'`,
    );
  // Some files declare 0 as missing, and yet store a dry cell as 0.
  const noData = ['calibration_missing_data', 'calibration_out_of_image'].map(
    (name) => numberAttribute(calibration, name) || undefined,
  );
  const noEcho = Number(offset) <= 0 ? 0 : undefined;
  return checkedCoding(image.path, { gain: Number(gain), offset: Number(offset), noData, noEcho });
}

function gridOf(file: Hdf5Group, [rowCount, columnCount]: number[]): Grid {
  const geographic = file.group('geographic');
  const projection = geographic?.group('map_projection');
  const definition = projection && textAttribute(projection, 'projection_proj4_params');
  if (!geographic || !definition)
    throw inputError(file.path).badProjection('geographic/map_projection names no projection');
  const metresPerUnit = /^M\b/i.test(textAttribute(geographic, 'geo_dim_pixel') ?? '') ? 1 : 1000;
  const [x, y] = (
    [
      ['x', 'column', columnCount],
      ['y', 'row', rowCount],
    ] as const
  ).map(([axis, line, count]) => {
    const step = metresPerUnit * (numberAttribute(geographic, `geo_pixel_size_${axis}`) ?? NaN);
    return { edge: step * (numberAttribute(geographic, `geo_${line}_offset`) ?? NaN), step, count };
  });
  return regularGrid(file.path, inMetres(definition), x, y);
}
