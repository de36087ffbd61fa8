// The places that alerts are about, each with its manholes.
import { inputError, someOf } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import { clamp } from '../../base/numbers.js';
import { type LayerFeature, pointsOf } from '../../gis/layer.js';
import { extentOf, PolygonIndex } from '../../gis/polygons.js';
import { readLayer } from '../../gis/read-layer.js';
import { districtsAt, nameOf } from '../../gis/regions.js';
import type { Model } from '../../model/model.js';
import type { NodeTable } from '../../network/node-table.js';
import type { Point } from '../../network/types.js';
import type { AlertSettings, Rule } from '../settings.js';

export interface Subject {
  scope: Rule['for'];
  place: string;
  rows: number[];
}

export async function subjectsOf(
  model: Model,
  settings: AlertSettings,
  warn: (message: string) => void,
): Promise<Subject[]> {
  const { name, crs, table, method } = model;
  const { districts, sites, siteReachM, rules } = settings;
  if (method !== 'hydraulic' && rules.some(({ volumeM3 }) => volumeM3 !== undefined))
    throw inputError().badOption(`A rule has a volume, which the ${method} method does not give`);
  if (rules.some(({ manholes }) => manholes > table.ids.length))
    warn(`A rule needs more manholes than the model's ${table.ids.length}, so it never holds`);
  const rows = [...table.ids.keys()];

  const subjects: Subject[] = [{ scope: 'city', place: name, rows }];
  if (districts !== undefined) {
    const names = await districtsAt(districts, crs, table);
    for (const [place, own] of groupBy(rows, (row) => names[row]))
      if (place !== '') subjects.push({ scope: 'districts', place, rows: own });
  }
  if (sites === undefined) return subjects;

  const layer = await readLayer(sites, crs);
  const near = layer.features.map((feature, i) => ({
    place: nameOf(feature, i),
    rows: rowsNear(feature, table, siteReachM),
  }));
  const lost = near.filter((site) => site.rows.length === 0).map(({ place }) => place);
  const finding = `no manhole lies within ${siteReachM} m of ${someOf(lost) || 'any site'}`;
  if (lost.length === near.length)
    throw inputError(sites).mismatch(`${finding}; check the projections`);
  if (lost.length > 0) warn(`${sites}: ${finding}, so no alert can come for those`);
  for (const [place, parts] of groupBy(near, (site) => site.place))
    subjects.push({
      scope: 'sites',
      place,
      rows: [...new Set(parts.flatMap((site) => site.rows))],
    });
  return subjects;
}

/** Within reach of its points, lines or outlines, or inside it. */
function rowsNear(feature: LayerFeature, { x, y }: NodeTable, reachM: number): number[] {
  const { shape } = feature;
  if (!shape || pointsOf(shape).length === 0) return [];
  const lines =
    shape.type === 'points'
      ? shape.points.map((point) => [point])
      : shape.type === 'lines'
        ? shape.lines
        : shape.polygons.flat();
  const inside =
    shape.type === 'polygons'
      ? new PolygonIndex({ path: 'A site', features: [feature] })
      : undefined;
  const [west, south, east, north] = extentOf(pointsOf(shape));
  return [...x.keys()].filter((row) => {
    if (!(
      x[row] > west - reachM &&
      x[row] < east + reachM &&
      y[row] > south - reachM &&
      y[row] < north + reachM
    ))
      return false;
    const place: Point = [x[row], y[row]];
    const isNear = (line: Point[]): boolean =>
      line.some((start, i) => distanceToSegment(place, start, line[i + 1] ?? start) <= reachM);
    return lines.some(isNear) || inside?.at(...place) !== undefined;
  });
}

function distanceToSegment([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [dx, dy] = [toX - fromX, toY - fromY];
  const share = clamp(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
  return Math.hypot(fromX + share * dx - x, fromY + share * dy - y);
}
