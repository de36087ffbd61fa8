import { inputError } from '../../../base/errors.js';
import { readUnpacked } from '../../../formats/netcdf/cf.js';
import {
  type NetcdfFile,
  type NetcdfVariable,
  textAttribute,
} from '../../../formats/netcdf/types.js';

/** Per cell. A dry one has depth 0. */
export interface MapStep {
  levelsM: Float64Array;
  depthsM: Float64Array;
  speedsMPerS: Float64Array;
}

/** The 2D cells of a map file. Its steps are read one at a time. */
export interface FlowMap {
  x: Float64Array;
  y: Float64Array;
  areasM2: Float64Array;
  stepCount: number;
  read(step: number): MapStep;
}

export function openFlowMap(file: NetcdfFile): FlowMap {
  const variables = [...file.variables.values()];
  const centreX = variables.find(({ name }) => /_face_x$|^FlowElem_xcc$/i.test(name));
  if (!centreX)
    throw inputError(file.path).missingData('has no 2D cells; give the _map.nc of a 2D run');
  if (/^degree/i.test(textAttribute(centreX, 'units') ?? ''))
    throw inputError(file.path).badProjection(
      'is in degrees, and cross-sections need a model in metres',
    );
  const onCells = (pattern: RegExp, rank: number): NetcdfVariable | undefined =>
    variables.find(
      ({ name, dimensions }) =>
        pattern.test(name) &&
        dimensions.length === rank &&
        dimensions.at(-1) === centreX.dimensions[0],
    );
  const need = <T>(found: T | undefined, what: string): T => {
    if (found) return found;
    throw inputError(file.path).missingData(
      `lacks ${what}; switch it on under [Output] in the MDU`,
    );
  };

  const bed = onCells(/flowelem_bl$/i, 1);
  const [level, depth] = [onCells(/(^|_)s1$/i, 2), onCells(/(^|_)waterdepth$/i, 2)];
  const stepCount = need(
    level && depth ? level : bed && (level ?? depth),
    'the water level or depth (Wrimap_waterlevel_s1)',
  ).shape[0];
  if (stepCount < 2)
    throw inputError(file.path).missingData(
      `has ${stepCount} time steps; it needs a run in which the water rises`,
    );
  const [speed, east, north] = [/(^|_)ucmaga?$/i, /(^|_)ucxa?$/i, /(^|_)ucya?$/i].map((name) =>
    onCells(name, 2),
  );
  need(speed ?? (east && north), 'the velocities (Wrimap_velocity_vector)');

  const bedsM = bed && readUnpacked(file, bed);
  const at = (variable: NetcdfVariable, step: number): Float64Array =>
    readUnpacked(file, variable, { start: [step, 0], count: [1, variable.shape[1]] });
  return {
    x: readUnpacked(file, centreX),
    y: readUnpacked(file, need(onCells(/_face_y$|^FlowElem_ycc$/i, 1), "the cells' y")),
    areasM2: readUnpacked(
      file,
      need(onCells(/flowelem_bac?$/i, 1), "the cells' areas (flowelem_ba)"),
    ),
    stepCount,
    read: (step) => {
      const levelsM = level
        ? at(level, step)
        : at(depth!, step).map((depthM, cell) => bedsM![cell] + depthM);
      const depthsM = depth
        ? at(depth, step)
        : levelsM.map((levelM, cell) => levelM - bedsM![cell]);
      const [u, v] = east && north ? [at(east, step), at(north, step)] : [at(speed!, step)];
      return {
        levelsM,
        depthsM: depthsM.map((depthM) => (depthM > 0 ? depthM : 0)),
        speedsMPerS: u.map((value, cell) => Math.sqrt(value ** 2 + (v?.[cell] ?? 0) ** 2) || 0),
      };
    },
  };
}
