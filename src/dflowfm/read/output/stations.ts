import {
  type NetcdfFile,
  type NetcdfVariable,
  textAttribute,
} from '../../../formats/netcdf/types.js';
import { findIdVariables } from './object-types.js';
import type { Places } from './places.js';

/** The observation stations of a his file, if it has any. */
export function readStationPlaces(file: NetcdfFile): Places | undefined {
  const names = findIdVariables(file, 'station');
  if (names.length === 0) return undefined;
  const [ids, aliases = []] = names.map((variable) => file.readStrings(variable));

  // The coordinates of moving stations have a time dimension, and place nothing.
  const fixed = (axis: string): NetcdfVariable | undefined =>
    [`station_${axis}_coordinate`, `station_geom_node_coord${axis}`]
      .map((name) => file.variables.get(name))
      .find((variable) => variable?.shape.length === 1 && variable.shape[0] === ids.length);
  const [x, y] = [fixed('x'), fixed('y')];
  return {
    kind: 'stations',
    // Older kernels call it `stations`, and newer ones `station`.
    dimension: names[0].dimensions[0],
    ids,
    aliases,
    x: x && file.readNumbers(x),
    y: y && file.readNumbers(y),
    isInDegrees: /^degree/i.test((x && textAttribute(x, 'units')) ?? ''),
  };
}
