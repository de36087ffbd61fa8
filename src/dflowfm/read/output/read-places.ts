import { Faults, inputError } from '../../../base/errors.js';
import {
  type NetcdfFile,
  type NetcdfVariable,
  numberAttribute,
  textAttribute,
} from '../../../formats/netcdf/types.js';
import { splitFields } from '../../../formats/text/plain-text.js';
import { readUgridNetwork } from '../ugrid.js';
import { findIdVariables } from './object-types.js';
import type { Places } from './places.js';

type Coordinates = Pick<Places, 'x' | 'y' | 'isInDegrees'>;

/** How far from the end of its branch a mesh node may lie, since offsets are rounded. */
const END_TOLERANCE_M = 0.05;

export function readPlaces(file: NetcdfFile): Places {
  const places = readMeshPlaces(file) ?? readStationPlaces(file);
  if (places) return places;
  throw inputError(file.path).wrongFormat(
    'has neither a 1D mesh nor observation stations; ' +
      'expected the _map.nc, _fou.nc or _his.nc of a model with a 1D network',
  );
}

/** The nodes of the 1D mesh of a map or fou file, if it has one. */
function readMeshPlaces(file: NetcdfFile): Places | undefined {
  const mesh = [...file.variables.values()].find(
    (variable) => numberAttribute(variable, 'topology_dimension') === 1 && !isNetwork(variable),
  );
  if (!mesh) return undefined;
  const named = (attribute: string): NetcdfVariable[] =>
    splitFields(textAttribute(mesh, attribute) ?? '').flatMap((n) => file.variables.get(n) ?? []);
  const coordinates = named('node_coordinates');
  if (coordinates.length === 0) return undefined;

  const [branch, offset, x, y] = [/branch(_id)?$/i, /offset$/i, /_(x|lon)$/i, /_(y|lat)$/i].map(
    (ending) => coordinates.find(({ name }) => ending.test(name)),
  );
  const meshIds = [...named('node_id'), ...named('node_ids')].at(0);
  const hasNetwork = [...file.variables.values()].some(isNetwork);
  return {
    kind: 'mesh',
    dimension: coordinates[0].dimensions[0],
    ids: hasNetwork && branch && offset ? networkNodeIds(file, branch, offset) : [],
    aliases: meshIds ? file.readStrings(meshIds) : [],
    ...readCoordinates(file, x, y),
  };
}

/** The observation stations of a his file, if it has any. */
function readStationPlaces(file: NetcdfFile): Places | undefined {
  const names = findIdVariables(file, 'station');
  if (names.length === 0) return undefined;
  const [ids, aliases = []] = names.map((variable) => file.readStrings(variable));

  // The coordinates of moving stations have a time dimension, and place nothing.
  const fixed = (axis: string): NetcdfVariable | undefined =>
    [`station_${axis}_coordinate`, `station_geom_node_coord${axis}`]
      .map((name) => file.variables.get(name))
      .find((variable) => variable?.shape.length === 1 && variable.shape[0] === ids.length);
  return {
    kind: 'stations',
    // Older kernels call it `stations`, and newer ones `station`.
    dimension: names[0].dimensions[0],
    ids,
    aliases,
    ...readCoordinates(file, fixed('x'), fixed('y')),
  };
}

function readCoordinates(file: NetcdfFile, x?: NetcdfVariable, y?: NetcdfVariable): Coordinates {
  return {
    x: x && file.readNumbers(x),
    y: y && file.readNumbers(y),
    isInDegrees: /^degree/i.test((x && textAttribute(x, 'units')) ?? ''),
  };
}

function isNetwork(variable: NetcdfVariable): boolean {
  return variable.attributes.has('edge_geometry');
}

/** Per mesh node, the id of the network node at which it lies; empty along a branch. */
function networkNodeIds(
  file: NetcdfFile,
  branch: NetcdfVariable,
  offset: NetcdfVariable,
): string[] {
  const faults = new Faults();
  const { links } = readUgridNetwork(file, faults);
  faults.throwIfAny();
  const startIndex = numberAttribute(branch, 'start_index') ?? 0;
  const offsetsM = file.readNumbers(offset);

  const nearest = new Map<string, { place: number; gapM: number }>();
  file.readNumbers(branch).forEach((index, place) => {
    const link = links[index - startIndex];
    if (!link) return;
    const [id, gapM] =
      offsetsM[place] <= link.lengthM / 2
        ? [link.from, offsetsM[place]]
        : [link.to, link.lengthM - offsetsM[place]];
    if (Math.abs(gapM) < (nearest.get(id)?.gapM ?? END_TOLERANCE_M))
      nearest.set(id, { place, gapM: Math.abs(gapM) });
  });

  const ids = Array.from(offsetsM, () => '');
  for (const [id, { place }] of nearest) ids[place] = id;
  return ids;
}
