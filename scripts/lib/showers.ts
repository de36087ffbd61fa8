// Made-up radar frames: round showers that move in a straight line.
import { sumOf } from '../../src/base/numbers.js';
import type { VariableToWrite } from '../../src/formats/netcdf/description.js';
import { encodeNetcdf } from '../../src/formats/netcdf/writer.js';
import { formatT0, MS_PER_MINUTE } from '../../src/formats/text/dates.js';
import { type Field, fieldOf } from '../../src/rain/forecast/field.js';

export const SIZE = 64;
const T0_MS = Date.UTC(2024, 5, 18, 15);
/** Cell (32, 32) lies at the origin of EPSG:28992, and rows run south. */
const AXES = {
  x: Array.from({ length: SIZE }, (_, i) => 1000 * (i - 32)),
  y: Array.from({ length: SIZE }, (_, i) => 1000 * (32 - i)),
};

type Shower = [column: number, row: number, peakMmPerH: number, radius: number];

/** The showers are placed at minute 0, and the wind is in cells per minute. */
export function showersAt(
  minute: number,
  showers: Shower[],
  [right, down]: number[],
  size = SIZE,
): Field {
  return fieldOf({ width: size, height: size }, (x, y) =>
    sumOf(showers, ([column, row, peak, radius]) => {
      const distance = Math.hypot(x - column - right * minute, y - row - down * minute);
      return peak * Math.max(0, 1 - (distance / radius) ** 2) ** 2;
    }),
  );
}

export function frameFile(minute: number, values: Float32Array, axes = AXES): Buffer {
  const axis = (name: 'x' | 'y'): VariableToWrite => ({
    name,
    type: 'double',
    dimensions: [name],
    values: axes[name],
    attributes: { units: 'm' },
  });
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
      axis('y'),
      axis('x'),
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

export function frameName(minute: number): string {
  return `radar_${formatT0(T0_MS + MS_PER_MINUTE * minute)}.nc`;
}

/** Frames five minutes apart, in which a cloudburst crosses the origin every `periodMin`, first after 50 minutes. */
export function stormySeries(count: number, periodMin: number): [name: string, content: Buffer][] {
  return Array.from({ length: count }, (_, i) => {
    const { values } = showersAt((5 * i) % periodMin, [[12, 32, 140, 9]], [0.4, 0]);
    return [frameName(5 * i), frameFile(5 * i, values)];
  });
}
