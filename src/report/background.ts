import { inputError, quoted } from '../base/errors.js';
import { transformer, WGS84 } from '../gis/crs.js';
import type { Point } from '../network/types.js';
import type { Background } from './shared/data.js';

const OPEN_STREET_MAP = {
  url: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
  credit: '© OpenStreetMap contributors',
};

/** About 5 km, over which the projection's slope and curvature are taken. */
const STEP = 2e-4;

export interface BackgroundOptions {
  /** The address of the background map's tiles, with {z}, {x} and {y}. By default OpenStreetMap's. */
  tiles?: string;
}

/** A second-order Taylor series carries Web Mercator to the model's projection, so the page needs no PROJ. */
export function backgroundAt(
  centre: Point,
  crs: string | undefined,
  { tiles }: BackgroundOptions,
): Background | undefined {
  const isAddress = (url: string): boolean =>
    /^https?:\/\/[\w.:-]+\//.test(url) && URL.canParse(url);
  if (
    tiles !== undefined &&
    !(isAddress(tiles) && ['{z}', '{x}', '{y}'].every((part) => tiles.includes(part)))
  )
    throw inputError().badOption(
      `The tiles ${quoted(tiles)} need an address such as https://example.org/{z}/{x}/{y}.png`,
    );
  if (crs === undefined) return undefined;

  const [longitude, latitude] = transformer(crs, WGS84)(centre);
  const [u, v] = [
    longitude / 360 + 0.5,
    0.5 - Math.asinh(Math.tan((latitude * Math.PI) / 180)) / (2 * Math.PI),
  ];
  const project = transformer(WGS84, crs);
  const [x, y] = [0, 1].map((axis) => {
    const f = (east: number, south: number): number => {
      const radians = Math.atan(Math.sinh(2 * Math.PI * (0.5 - v - south * STEP)));
      return project([360 * (u + east * STEP - 0.5), (radians * 180) / Math.PI])[axis];
    };
    return [
      (f(1, 0) - f(-1, 0)) / (2 * STEP),
      (f(0, 1) - f(0, -1)) / (2 * STEP),
      (f(1, 0) - 2 * f(0, 0) + f(-1, 0)) / (2 * STEP ** 2),
      (f(1, 1) - f(1, -1) - f(-1, 1) + f(-1, -1)) / (4 * STEP ** 2),
      (f(0, 1) - 2 * f(0, 0) + f(0, -1)) / (2 * STEP ** 2),
    ];
  });
  if (![...x, ...y].every(Number.isFinite)) return undefined;
  const source =
    tiles === undefined
      ? OPEN_STREET_MAP
      : { url: tiles, credit: `Background: ${new URL(tiles).host}` };
  return { ...source, centre: [u, v], x, y };
}
