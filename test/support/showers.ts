// Made-up radar feeds: round showers that move in a straight line.
import { sumOf } from '../../src/base/numbers.js';
import { encodeNetcdf } from '../../src/formats/netcdf/writer.js';
import { formatT0 } from '../../src/formats/text/dates.js';
import { fieldOf } from '../../src/rain/forecast/field.js';
import { folderWith } from './files.js';
import { T0_MS } from './rain.js';

export const SIZE = 64;
/** Cell (32, 32) lies over the test networks, and rows run south. */
const AXES = {
  x: Array.from({ length: SIZE }, (_, i) => 1000 * (i - 32)),
  y: Array.from({ length: SIZE }, (_, i) => 1000 * (32 - i)),
};

/** Each shower is [column, row, peak in mm/h, radius in cells] at T0. The wind is in cells per minute. */
export function showersAt(minute, showers, [right, down], size = SIZE) {
  return fieldOf({ width: size, height: size }, (x, y) =>
    sumOf(showers, ([column, row, peak, radius]) => {
      const distance = Math.hypot(x - column - right * minute, y - row - down * minute);
      return peak * Math.max(0, 1 - (distance / radius) ** 2) ** 2;
    }),
  );
}

export function frameFile(minute, values, axes = AXES) {
  return encodeNetcdf({
    dimensions: { time: 1, y: axes.y.length, x: axes.x.length },
    attributes: { crs: 'EPSG:28992' },
    variables: [
      {
        name: 'time',
        type: 'double',
        dimensions: ['time'],
        values: [minute],
        attributes: { units: 'minutes since 2024-06-18 15:00:00' },
      },
      ...['y', 'x'].map((name) => ({
        name,
        type: 'double',
        dimensions: [name],
        values: axes[name],
        attributes: { units: 'm' },
      })),
      {
        name: 'rain_rate',
        type: 'float',
        dimensions: ['time', 'y', 'x'],
        values,
        attributes: { units: 'mm/h' },
      },
    ],
  });
}

export const frameName = (minute) => `radar_${formatT0(T0_MS + 60_000 * minute)}.nc`;

/** A folder with a file for each minute. `change` may alter a frame's values. */
export function feedOf(minutes, showers, wind, change = (values) => values) {
  const files = minutes.map((minute) => [
    frameName(minute),
    frameFile(minute, change(showersAt(minute, showers, wind).values, minute)),
  ]);
  return folderWith(Object.fromEntries(files));
}
