import { inputError, quoted } from '../../base/errors.js';
import type { Point } from '../../network/types.js';
import {
  isGeographic,
  isWellKnownText,
  looksLikeDegrees,
  metresPerUnit,
  MOST_DEGREES_ACROSS,
  normalizeCrs,
  refuseDegreesAsMetres,
  transformer,
  utmZoneAt,
  WGS84,
} from '../crs.js';
import { type Layer, mapShape, pointsOf } from '../layer.js';
import { extentOf } from '../polygons.js';
import { reproject } from '../read-layer.js';
import { UNITS } from './options.js';
import type { Reading } from './reading.js';
import { isInUnitedStates } from './united-states.js';

/** Coordinates this small beside others that could be degrees show a local grid. */
const LOCAL_GRID_M = 1000;

/** How far a map unit may be from a metre before lengths and areas suffer. */
const SCALE_TOLERANCE = 0.01;

/** Brings all layers into one projection in true metres, so that they can be joined and measured. */
export function inOneProjection<T extends Layer>(
  layers: T[],
  reading: Reading,
): { crs?: string; layers: T[] } {
  const points = new Map(layers.map((l) => [l, l.features.flatMap((f) => pointsOf(f.shape))]));
  const drawn = layers.filter((layer) => points.get(layer)!.length > 0);
  const own = ownProjections(drawn, (layer) => points.get(layer as T)!, reading);
  const inDegrees = drawn.filter((layer) => own.get(layer) && isGeographic(own.get(layer)!));
  const onGrid = drawn.filter((layer) => !inDegrees.includes(layer));

  const lead = onGrid.find((layer) => own.get(layer)) ?? onGrid.at(0) ?? inDegrees.at(0);
  const leadCrs = lead && own.get(lead);
  if (leadCrs === undefined) {
    if (inDegrees.length === 0) return { layers: fromFeet(layers, reading) };
    throw inputError(lead!.path).badProjection(
      `names no projection, so it cannot be joined to ${inDegrees[0].path}, which is in degrees; give its projection with --crs`,
    );
  }

  const crs = inMetres(leadCrs, points.get(lead!)![0], reading);
  if (lead!.isInFeet && !reading.map.isInFeet)
    reading.warn(`${lead!.path} says that it is in feet, but ${leadCrs} is not; check --crs`, {
      code: 'projectionDoubted',
      place: lead!.path,
    });
  return {
    crs,
    layers: layers.map((layer) => {
      const moved = { ...layer, ...reproject(layer, own.get(layer) ?? leadCrs, crs) };
      if (moved.features.some((f) => pointsOf(f.shape).some(([x, y]) => !Number.isFinite(x + y))))
        throw inputError(layer.path).badProjection(
          'its coordinates do not fit its projection; give --crs',
        );
      return moved;
    }),
  };
}

/** Layers without a projection share one grid, so that a unit named in one holds for all. */
function fromFeet<T extends Layer>(layers: T[], reading: Reading): T[] {
  const named = layers.find(({ isInFeet }) => isInFeet);
  if (!named) return layers;
  reading.map = { isInFeet: true };
  reading.warn(`${named.path} has coordinates in feet, so all were scaled to metres`, {
    code: 'assumedUnit',
  });
  const scaled = ([x, y]: Point): Point => [x * UNITS.length.ft, y * UNITS.length.ft];
  return layers.map((layer) => ({
    ...layer,
    features: layer.features.map((one) => ({
      ...one,
      shape: one.shape && mapShape(one.shape, scaled),
    })),
  }));
}

function ownProjections(
  layers: Layer[],
  pointsIn: (layer: Layer) => Point[],
  { options, warn }: Reading,
): Map<Layer, string | undefined> {
  const given = options.crs === undefined ? undefined : normalizeCrs(options.crs);
  const small = layers.filter((layer) => looksLikeDegrees(pointsIn(layer)));
  const [west, south, east, north] = extentOf(small.flatMap(pointsIn));
  const isLocalGrid =
    Math.max(east - west, north - south) > MOST_DEGREES_ACROSS ||
    layers.some(
      (layer) =>
        !small.includes(layer) && pointsIn(layer).some((p) => Math.hypot(...p) < LOCAL_GRID_M),
    );

  // --crs corrects the first grid that is named. Layers that name another are reprojected.
  let corrected: string | undefined;
  const projectionOf = (layer: Layer): string | undefined => {
    let stated = statedProjection(layer, warn);
    const claimsDegrees = stated !== undefined && isGeographic(stated);
    const isGivenInDegrees = given !== undefined && isGeographic(given);
    if (small.includes(layer) && !isLocalGrid && (!stated || claimsDegrees || isGivenInDegrees))
      return isGivenInDegrees ? given : (stated ?? WGS84);
    if (stated && !isLocalGrid) refuseDegreesAsMetres(layer.path, stated, pointsIn(layer));
    if (claimsDegrees) {
      warn(`${layer.path} says that it is in degrees, but its coordinates are not`, {
        code: 'projectionDoubted',
        place: layer.path,
      });
      stated = undefined;
    }
    if (isGivenInDegrees && !stated) {
      throw inputError(layer.path).badProjection(
        `${given} is in degrees, but the coordinates are not; give the true projection with --crs`,
      );
    }
    if (given === undefined || isGivenInDegrees) {
      if (stated && isWellKnownText(stated))
        warn(`${layer.path} matches no one EPSG code, so maps may be 200 m off; give --crs`, {
          code: 'assumedProjection',
          place: layer.path,
        });
      return stated;
    }
    if (stated === undefined || stated === given) return given;
    const isNamedRight = layers.some((other) => statedProjection(other, () => {}) === given);
    if (isNamedRight || stated !== (corrected ??= stated)) return stated;
    warn(`${layer.path} says that it is in ${quoted(stated)}; ${given} is used instead, as asked`, {
      code: 'projectionOverruled',
      place: layer.path,
    });
    return given;
  };
  return new Map(layers.map((layer) => [layer, projectionOf(layer)]));
}

function statedProjection({ path, crs }: Layer, warn: Reading['warn']): string | undefined {
  try {
    return crs === undefined ? undefined : normalizeCrs(crs);
  } catch {
    warn(`${path} is in ${quoted(crs!)}, which is unknown`, {
      code: 'unknownProjection',
      place: path,
    });
    return undefined;
  }
}

function inMetres(crs: string, sample: Point, reading: Reading): string {
  const { source, options, warn } = reading;
  const given = options.crs === undefined ? undefined : normalizeCrs(options.crs);
  const isInDegrees = isGeographic(crs);
  const place = transformer(crs, WGS84)(sample);
  if (!Number.isFinite(place[0] + place[1]))
    throw inputError(source).badProjection(`its coordinates do not fit ${quoted(crs)}; give --crs`);

  const grid = isInDegrees && given && !isGeographic(given) ? given : crs;
  const scale = isGeographic(grid) ? NaN : metresPerUnit(grid, transformer(crs, grid)(sample));
  const target = Math.abs(scale - 1) <= SCALE_TOLERANCE ? grid : utmZoneAt(place);
  reading.map = {
    isInFeet: Math.abs(scale - UNITS.length.ft) < SCALE_TOLERANCE,
    isInNorthAmerica: place[0] < -52 && place[1] > 17,
    isInUs: isInUnitedStates(place),
  };
  if (target === crs) return crs;
  const unit = isInDegrees ? 'degrees' : `units of ${scale.toFixed(2)} m`;
  warn(`${source} is in ${unit}, and was projected to ${target}`, {
    code: 'reprojected',
    crs: target,
  });
  return target;
}
