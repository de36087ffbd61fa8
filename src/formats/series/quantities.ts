// Tells rain from water levels, by name and unit.
import type { Series } from './types.js';

const RAIN_NAME =
  /(?<!d|ter)rain|preci?p|prcp|apcp|neerslag|regen|niederschlag|pluie|stage[\W_]?(iv|4)|^(p|pr|tp|rr|rh|map|qp[ef])(?![a-z])/i;

/** Stage IV is a radar product. */
const LEVEL_NAME =
  /level|stand(?!ard)|niveau|pegel|stage(?![\W_]?(iv|4))|tide|tidal|surge|surface_height|^(h|wl|wh|wathte)(?![a-z])/i;

export const isRainName = (name: string): boolean => RAIN_NAME.test(name);
export const isLevelName = (name: string): boolean => LEVEL_NAME.test(name);

export function isNamedAsRain({ name, standardName = '' }: Series): boolean {
  return isRainName(name) || isRainName(standardName);
}

/** Where a name speaks of both, as `rain_tank_level` does, only metres or feet make it a level. */
export function isLevelSeries(series: Series): boolean {
  const { name, standardName = '', units = '', places } = series;
  if (places.kind !== 'stations' || /[/%]|-1/.test(units)) return false;
  if (!isLevelName(name) && !isLevelName(standardName)) return false;
  return !isNamedAsRain(series) || (isInMetresOrFeet(series) && !isRainName(standardName));
}

export function isInMetresOrFeet({ units = '' }: Series): boolean {
  return (
    /^(m|met(er|re)s?|ft|feet)(nap|taw|msl|aod|ad)?($|[\s+])/i.test(units) && !/\/|-\d/.test(units)
  );
}
