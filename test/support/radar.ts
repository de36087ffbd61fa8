// Small radar files. Each has three columns and two rows, unless its format prescribes a grid.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import * as h5 from 'h5wasm/node';
import { encodeNetcdf } from '../../src/formats/netcdf/writer.js';
import { withRadarFrames } from '../../src/rain/radar/frames.js';
import { fileWith, folderWith } from './files.js';

await h5.ready;

/** Each frame as plain data, with its values to five digits. */
export function framesAt(paths, options = {}, window = undefined) {
  return withRadarFrames([paths].flat(), options, (frames) =>
    frames.map(({ readMmPerH, ...frame }) => ({
      ...frame,
      mmPerH: Array.from(readMmPerH(window), (value) => Number(value.toPrecision(5))),
    })),
  );
}

export const framesOf = (bytes, options, window) =>
  framesAt(fileWith('frame', bytes), options, window);

/** An object is a group, a typed array is an image, and anything else is an attribute. */
export function hdf5Of(tree) {
  const path = join(folderWith(), 'a.h5');
  const file = new h5.File(path, 'w');
  const write = (group, content) => {
    for (const [name, value] of Object.entries(content)) {
      if (ArrayBuffer.isView(value)) group.create_dataset({ name, data: value, shape: [2, 3] });
      else if (typeof value === 'object') write(group.create_group(name), value);
      else if (typeof value === 'number') group.create_attribute(name, value, [], '<d');
      else if (value !== undefined) group.create_attribute(name, value, [], `S${value.length}`);
    }
  };
  write(file, tree);
  file.close();
  return readFileSync(path);
}

export const knmiImage = (values, parameter = 'PRECIP_[MM]', formula = 'GEO=0.01*PV+0.0') => ({
  image_geo_parameter: parameter,
  image_data: Uint16Array.from(values),
  calibration: {
    calibration_formulas: formula,
    calibration_missing_data: 65534,
    calibration_out_of_image: 65535,
  },
});

export const knmiOf = (images, start = '14:55', end = '15:00') =>
  hdf5Of({
    overview: {
      product_datetime_start: `18-JUN-2024;${start}:00.000`,
      product_datetime_end: `18-JUN-2024;${end}:00.000`,
    },
    geographic: {
      ...{
        geo_column_offset: 360,
        geo_row_offset: 4080,
        geo_pixel_size_x: 1,
        geo_pixel_size_y: -1,
      },
      map_projection: {
        projection_proj4_params: '+proj=stere +lat_0=90 +lon_0=0 +lat_ts=60 +a=6378.14 +b=6356.75',
      },
    },
    ...images,
  });

/** Times are `HHMM` on the day of T0. */
export const odimDataset = (quantity, values, start = '1455', end = '1500') => ({
  what: {
    startdate: '20240618',
    starttime: `${start}00`,
    enddate: '20240618',
    endtime: `${end}00`,
  },
  data1: { what: { quantity, nodata: 255, undetect: 0 }, data: Uint8Array.from(values) },
});

/** Its cells are a degree wide, from 4° to 7° E and from 53° to 51° N. */
export const odimOf = (datasets, { what = {}, where = {} } = {}) =>
  hdf5Of({
    what: { object: 'COMP', date: '20240618', time: '150000', ...what },
    where: {
      ...{ projdef: '+proj=longlat +datum=WGS84', xscale: 1, yscale: 1 },
      ...{ LL_lon: 4, LL_lat: 51, UR_lon: 7, UR_lat: 53, ...where },
    },
    ...datasets,
  });

/** `values` start its southernmost row, and the rest is 0. */
export function radolanOf(product, values, { fields = 'PR E-02INT   5', size = [900, 900] } = {}) {
  const cells = new (/^[REW]X$/.test(product) ? Uint8Array : Uint16Array)(size[0] * size[1]);
  cells.set(values);
  const grid = size.map((count) => String(count).padStart(4)).join('x');
  const header = (byteCount) =>
    `${product}181500100000624BY${String(byteCount).padStart(7)}VS 3SW   2.13.1${fields}GP${grid}MS  5<boo>\x03`;
  const text = header(header(0).length + cells.byteLength);
  return Buffer.concat([Buffer.from(text), Buffer.from(cells.buffer)]);
}

/** From pairs of a number and its count of bytes, and from bytes. */
const bigEndian = (...parts) =>
  Buffer.concat(
    parts.map((part) =>
      Array.isArray(part)
        ? Buffer.from(part[0].toString(16).padStart(2 * part[1], '0'), 'hex')
        : Buffer.from(part),
    ),
  );

/** Rows are a filter's number and six bytes. The checksums of its chunks are left 0. */
export function pngOf(rows) {
  const chunk = (name, data) => bigEndian([data.length, 4], name, data, [0, 4]);
  return bigEndian(
    [0x89, 1],
    'PNG\r\n\x1a\n',
    chunk('IHDR', bigEndian([3, 4], [2, 4], [16, 1], [0, 4])),
    chunk('IDAT', deflateSync(Buffer.from(rows.flat()))),
    chunk('IEND', Buffer.alloc(0)),
  );
}

/** As MRMS has it: a value is (number - 30) / 10, in cells of 0.01° from 100° W, 40° N. */
export function gribOf(data, { parameter = 1, packing = 0, bits = 16, bitmap = undefined } = {}) {
  const section = (number, ...parts) => {
    const content = bigEndian(...parts);
    return bigEndian([content.length + 5, 4], [number, 1], content);
  };
  const body = bigEndian(
    section(1, [161, 2], [0, 5], [2024, 2], [6, 1], [18, 1], [15, 1], [0, 1], [39, 1], [0, 2]),
    section(
      3,
      [0, 1],
      [6, 4],
      [0, 20],
      [3, 4],
      [2, 4],
      [0, 8],
      [39_995_000, 4],
      [260_005_000, 4],
      [48, 1],
      [39_985_000, 4],
      [260_025_000, 4],
      [10_000, 4],
      [10_000, 4],
      [0, 1],
    ),
    section(4, [0, 4], [6, 1], [parameter, 1], [0, 23]),
    section(5, [6, 4], [packing, 2], [0xc1f00000, 4], [0, 2], [1, 2], [bits, 1], [0, 1]),
    bitmap === undefined ? section(6, [255, 1]) : section(6, [0, 1], [bitmap, 1]),
    section(7, data),
    '7777',
  );
  return bigEndian('GRIB', [0, 2], [209, 1], [2, 1], [body.length + 16, 8], body);
}

export function tarOf(files) {
  const entries = Object.entries(files).flatMap(([name, content]) => [
    tarHeader(name, content.length),
    Buffer.from(content),
    Buffer.alloc(-content.length & 511),
  ]);
  return Buffer.concat([...entries, Buffer.alloc(1024)]);
}

export function tarHeader(name, byteCount) {
  const header = Buffer.alloc(512).fill(' ', 148, 156);
  header.write(name);
  header.write(byteCount.toString(8).padStart(11, '0'), 124);
  header.write(`${header.reduce((sum, byte) => sum + byte, 0).toString(8)}\0`, 148);
  return header;
}

export const bzip2Of = (bytes, ...flags) =>
  execFileSync('bzip2', ['-c', ...flags], { input: bytes, maxBuffer: 1e8 });

/** By GDAL, from rows of numbers in cells of a kilometre. -1 is no data. */
export function tiffOf(rows, ...flags) {
  const header = `ncols ${rows[0].length}\nnrows ${rows.length}\nxllcorner 150000\nyllcorner 460000\ncellsize 1000\nNODATA_value -1\n`;
  const source = fileWith('a.asc', header + rows.map((row) => row.join(' ')).join('\n'));
  const crs = flags.includes('-a_srs') ? [] : ['-a_srs', 'EPSG:28992'];
  execFileSync('gdal_translate', ['-q', ...crs, ...flags, source, `${source}.tif`]);
  return readFileSync(`${source}.tif`);
}

/** A frame of six minutes in steps of 0.5 mm, as Australia's Rainfields has. -1 is no data. */
export function rainfieldsOf(values, { dimensions = ['y', 'x'], endMin = 0 } = {}) {
  const time = (name, minutes) => ({
    ...{ name, dimensions: [], type: 'int', values: [60 * minutes] },
    attributes: { units: 'seconds since 2024-06-18 15:00:00 UTC' },
  });
  const axis = (name, values) => ({
    name,
    dimensions: [name],
    type: 'float',
    values,
    attributes: { units: 'km' },
  });
  const mapping = {
    grid_mapping_name: 'albers_conical_equal_area',
    standard_parallel: { type: 'double', values: [-18, -36] },
    longitude_of_central_meridian: 144.75,
    latitude_of_projection_origin: -37.85,
  };
  const packing = { scale_factor: 0.5, _FillValue: { type: 'short', values: [-1] } };
  return encodeNetcdf({
    dimensions: { y: 2, x: 3 },
    variables: [
      time('start_time', endMin - 6),
      time('valid_time', endMin),
      axis('x', [-10, 0, 10]),
      axis('y', [10, 0]),
      { name: 'proj', dimensions: [], type: 'int', values: [0], attributes: mapping },
      {
        name: 'precipitation',
        dimensions,
        type: 'short',
        values,
        attributes: { units: 'kg m-2', grid_mapping: 'proj', ...packing },
      },
    ],
  });
}
