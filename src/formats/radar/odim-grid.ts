// ODIM places its grid by the longitudes and latitudes of the corners, which some producers round.
import { inputError } from '../../base/errors.js';
import { highest, lowest, mean } from '../../base/numbers.js';
import { type NetcdfAttributes, numberAttribute, textAttribute } from '../netcdf/types.js';
import type { Grid } from '../series/types.js';
import { type Axis, inMetres, regularGrid } from './grid.js';

/** Gives the function from longitude and latitude to a projection. */
export type Projector = (crs: string) => (degrees: [number, number]) => [number, number];

/** Some give the centres of the corner cells, and some a corner of the cell beyond. */
const MOST_MISFIT_CELLS = 2.5;

export function odimGrid(
  path: string,
  where: { attributes: NetcdfAttributes },
  [rowCount, columnCount]: number[],
  projector: Projector,
): Grid {
  const definition = textAttribute(where, 'projdef');
  if (!definition) throw inputError(path).badProjection('where/projdef names no projection');
  const crs = /\+init=(epsg:\d+)/i.exec(definition)?.[1].toUpperCase() ?? inMetres(definition);
  const project = projector(crs);
  const corners = ['UL', 'UR', 'LL', 'LR'].flatMap((name) => {
    const [lon, lat] = ['lon', 'lat'].map((part) => numberAttribute(where, `${name}_${part}`));
    return lon === undefined || lat === undefined ? [] : { name, point: project([lon, lat]) };
  });
  const side = (letter: RegExp, axis: number): number[] =>
    corners.filter(({ name }) => letter.test(name)).map(({ point }) => point[axis]);
  const scale = (name: string): number => Math.abs(numberAttribute(where, name) ?? NaN);
  const x = fitAxis(side(/L$/, 0), side(/R$/, 0), columnCount, scale('xscale'));
  const y = fitAxis(side(/^U/, 1), side(/^L/, 1), rowCount, -scale('yscale'));
  if (!x || !y)
    throw inputError(path).badProjection(
      'the corners in its group where are missing, or do not fit its projection and cell size',
    );
  const isInDegrees = /\+proj=(longlat|latlong?|lonlat)|^EPSG:4326$/.test(crs);
  return regularGrid(path, crs, x, y, isInDegrees ? 'degrees' : 'm');
}

/** From the corners on the side of the first cell, and those on the side of the last. */
function fitAxis(
  firsts: number[],
  lasts: number[],
  count: number,
  scale: number,
): Axis | undefined {
  const measured = (mean(lasts) - mean(firsts)) / count;
  // MeteoSwiss gives the scale in kilometres, and a grid in degrees may have it in metres.
  const stated = [scale, 1000 * scale].find(
    (step) => Math.abs(measured / step - 1) * count < MOST_MISFIT_CELLS,
  );
  const step = stated ?? (Number.isNaN(measured) ? scale : measured);
  const edges = [...firsts, ...lasts.map((last) => last - count * step)].map((edge) => edge / step);
  const [edge, misfit] = [mean(edges), highest(edges) - lowest(edges)];
  if (!(misfit < MOST_MISFIT_CELLS && step * Math.sign(scale || step) > 0) || Number.isNaN(edge))
    return undefined;
  // Corners that disagree a little are inexact, and whole cells from the origin are then meant.
  const isInexact = misfit < 0.5 && Math.abs(edge - Math.round(edge)) < Math.min(2 * misfit, 0.25);
  return { edge: step * (isInexact ? Math.round(edge) : edge), step, count };
}
