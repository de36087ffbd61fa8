import { type RecordNodes, rowFinder } from '../../../network/flood-record.js';
import { METRES_PER_DEGREE } from '../../../network/geometry.js';
import { nearestFinder } from '../../../network/nearest.js';

/** The mesh nodes or stations for which an output file has values. */
export interface Places {
  kind: 'mesh' | 'stations';
  dimension: string;
  /** Per place, what it stands for: a network node or a station. Empty for other mesh nodes. */
  ids: string[];
  /** Per place, a second name to try. */
  aliases: string[];
  x?: Float64Array;
  y?: Float64Array;
  isInDegrees: boolean;
}

interface Matches {
  /** The model's row, by place. */
  rows: Map<number, number>;
  unknownIds: string[];
}

const REACH_M = 1;

/** Pairs places with the model's nodes, one to one: by id, then by alias, then by coordinates. */
export function matchPlaces(places: Places, nodes: RecordNodes): Matches {
  const rows = new Map<number, number>();
  const taken = new Set<number>();
  const pair = (place: number, row: number | undefined): void => {
    if (row === undefined || rows.has(place) || taken.has(row)) return;
    rows.set(place, row);
    taken.add(row);
  };

  const findRow = rowFinder(nodes);
  for (const names of [places.ids, places.aliases])
    names.forEach((name, place) => pair(place, findRow(name)));
  if (taken.size < nodes.ids.length)
    for (const [place, row] of mutualNeighbours(places, nodes)) pair(place, row);

  const isUnknown = (id: string, place: number): boolean =>
    id !== '' && !rows.has(place) && findRow(id) === undefined;
  return { rows, unknownIds: [...new Set(places.ids.filter(isUnknown))] };
}

function mutualNeighbours(places: Places, nodes: RecordNodes): [place: number, row: number][] {
  if (!places.x || !places.y) return [];
  const reach = places.isInDegrees ? REACH_M / METRES_PER_DEGREE : REACH_M;
  const inFile = pointsOf(places.x, places.y, reach / 1000);
  const inModel = pointsOf(nodes.x, nodes.y, reach / 1000);
  const [nearestInFile, nearestInModel] = [inFile, inModel].map(nearestFinder);

  return inModel.flatMap((node, i) => {
    const place = inFile[nearestInFile(node.x, node.y, reach)];
    const isMutual = place && nearestInModel(place.x, place.y, reach) === i;
    return isMutual && !place.isShared && !node.isShared ? [[place.index, node.index]] : [];
  });
}

interface IndexedPoint {
  index: number;
  x: number;
  y: number;
  /** Coordinates cannot tell apart the compartments of one manhole. */
  isShared: boolean;
}

function pointsOf(xs: Float64Array, ys: Float64Array, grain: number): IndexedPoint[] {
  const points = new Map<string, IndexedPoint>();
  xs.forEach((x, index) => {
    const y = ys[index];
    const key = `${Math.round(x / grain)} ${Math.round(y / grain)}`;
    if (Number.isFinite(x + y)) points.set(key, { index, x, y, isShared: points.has(key) });
  });
  return [...points.values()];
}
