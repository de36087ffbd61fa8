import { type Faults, inputError, quoted } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import {
  type NetcdfFile,
  type NetcdfVariable,
  numberAttribute,
  textAttribute,
} from '../../formats/netcdf/types.js';
import { splitFields } from '../../formats/text/plain-text.js';
import { polylineLength } from '../../network/geometry.js';
import type { LinkData, NetworkData, NodeData, Point } from '../../network/types.js';

export interface UgridNetwork extends NetworkData {
  /** By link id. Cross-sections are interpolated along branches of the same order, where they have one. */
  branchOrders: Map<string, number>;
  isInDegrees: boolean;
  /** Of the 2D grid beside it. */
  gridCellCount: number;
}

/** Beyond any coordinate or length, and below netCDF's default fill value. */
const LARGEST_VALUE = 1e9;

/** Reads the 1D network of a UGRID file, and of its meshes only the size. */
export function readUgridNetwork(file: NetcdfFile, faults: Faults): UgridNetwork {
  const topology = [...file.variables.values()].find((v) => v.attributes.has('edge_geometry'));
  if (!topology) {
    throw inputError(file.path).wrongFormat(
      'holds no 1D network (no variable has an edge_geometry attribute); ' +
        'a 2D grid alone cannot be built, and an older 1D model must be saved with D-HYDRO 2019 or later',
    );
  }
  const ugrid = new UgridVariables(file, topology);
  const [xVariable, yVariable] = ugrid.required('node_coordinates', 2);
  const [xs, ys] = [xVariable, yVariable].map((variable) => file.readNumbers(variable));
  const nodeIds = ugrid.ids('node', xs.length, faults);
  const nodes = nodeIds.map((id, i): NodeData => ({ id, x: xs[i], y: ys[i] }));
  for (const { id, x, y } of nodes) {
    if (!isSet(x) || !isSet(y))
      faults.at(file.path).missingData(`node ${quoted(id)} has no coordinates`);
  }

  const [connectivity] = ugrid.required('edge_node_connectivity', 1);
  const ends = file.readNumbers(connectivity);
  const startIndex = numberAttribute(connectivity, 'start_index') ?? 0;
  const linkIds = ugrid.ids('branch', Math.floor(ends.length / 2), faults);
  const lengthsM = ugrid.optionalNumbers('edge_length', 'branch_lengths');
  const orders = ugrid.optionalNumbers('branch_order');
  const bends = ugrid.bends();
  const isInDegrees = /^degree/i.test(textAttribute(xVariable, 'units') ?? '');

  const links: LinkData[] = [];
  linkIds.forEach((id, i) => {
    const [from, to] = [nodes[ends[2 * i] - startIndex], nodes[ends[2 * i + 1] - startIndex]];
    if (!from || !to) {
      faults.at(file.path).unknownName(`branch ${quoted(id)} ends at a node that does not exist`);
      return;
    }
    const vertices = bends.get(i) ?? [];
    const stated = lengthsM?.[i] ?? 0;
    const drawnM = (): number =>
      isInDegrees ? NaN : polylineLength([[from.x, from.y], ...vertices, [to.x, to.y]]);
    const lengthM = stated > 0 && isSet(stated) ? stated : drawnM();
    if (isInDegrees && Number.isNaN(lengthM))
      faults.at(file.path).missingData(`branch ${quoted(id)} has no length`);
    const link = { id, from: from.id, to: to.id, lengthM };
    links.push(vertices.length > 0 ? { ...link, vertices } : link);
  });

  const branchOrders = new Map<string, number>();
  orders?.forEach((order, i) => {
    if (order >= 0) branchOrders.set(linkIds[i], order);
  });
  return {
    crs: readCrs(file),
    nodes,
    links,
    branchOrders,
    isInDegrees,
    gridCellCount: countCells(file),
  };
}

function countCells({ variables }: NetcdfFile): number {
  const corners = [...variables.values()].flatMap(
    (mesh) => variables.get(textAttribute(mesh, 'face_node_connectivity') ?? '') ?? [],
  );
  return sum(corners.map(({ shape }) => shape[0]));
}

function isSet(value: number): boolean {
  return Math.abs(value) < LARGEST_VALUE;
}

function readCrs(file: NetcdfFile): string | undefined {
  for (const variable of file.variables.values()) {
    const fromText = /\d+/.exec(textAttribute(variable, 'EPSG_code') ?? '')?.[0];
    const code = numberAttribute(variable, 'epsg') || Number(fromText);
    if (code > 0) return `EPSG:${code}`;
  }
  return undefined;
}

/** Follows the attributes of the network variable, since the names differ between programs. */
class UgridVariables {
  constructor(
    private readonly file: NetcdfFile,
    private readonly topology: NetcdfVariable,
  ) {}

  required(attribute: string, count: number): NetcdfVariable[] {
    const variables = this.named(this.topology, attribute);
    if (variables.length >= count) return variables;
    throw inputError(this.file.path).missingData(
      `${this.topology.name}:${attribute} names no variable of this file`,
    );
  }

  optionalNumbers(...attributes: string[]): Float64Array | undefined {
    const variable = this.first(...attributes);
    return variable && this.file.readNumbers(variable);
  }

  ids(kind: 'node' | 'branch', count: number, faults: Faults): string[] {
    const variable = this.first(`${kind}_id`, `${kind}_ids`);
    const ids = variable ? this.file.readStrings(variable) : [];
    if (ids.length !== count) {
      throw inputError(this.file.path).mismatch(
        `has ${ids.length} ${kind} ids, and needs ${count}`,
      );
    }
    const seen = new Set<string>();
    ids.forEach((id, i) => {
      if (id === '') faults.at(this.file.path).missingData(`${kind} number ${i + 1} has no id`);
      else if (seen.has(id))
        faults.at(this.file.path).duplicate(`the ${kind} id ${quoted(id)} is used twice`);
      seen.add(id);
    });
    return ids;
  }

  /** The points between its ends, of each branch that has any; none if the file's geometry is incomplete. */
  bends(): Map<number, Point[]> {
    const bends = new Map<number, Point[]>();
    const geometry = this.first('edge_geometry');
    if (!geometry) return bends;
    const [counts] = ['part_node_count', 'node_count']
      .flatMap((attribute) => this.named(geometry, attribute))
      .map((variable) => this.file.readNumbers(variable));
    const [xs, ys] = this.named(geometry, 'node_coordinates').map((v) => this.file.readNumbers(v));
    if (!counts || !ys || !counts.every((count) => count >= 0) || sum(counts) > xs.length)
      return bends;
    if (!xs.every(isSet) || !ys.every(isSet)) return bends;

    let first = 0;
    counts.forEach((count, branch) => {
      const pointAt = (_: unknown, i: number): Point => [xs[first + 1 + i], ys[first + 1 + i]];
      if (count > 2) bends.set(branch, Array.from({ length: count - 2 }, pointAt));
      first += Math.floor(count);
    });
    return bends;
  }

  private first(...attributes: string[]): NetcdfVariable | undefined {
    const byAttribute = attributes.flatMap((attribute) => this.named(this.topology, attribute));
    const byName = attributes.flatMap(
      (name) => this.file.variables.get(`${this.topology.name}_${name}`) ?? [],
    );
    return [...byAttribute, ...byName].at(0);
  }

  private named(owner: NetcdfVariable, attribute: string): NetcdfVariable[] {
    const names = splitFields(textAttribute(owner, attribute) ?? '');
    return names.flatMap((name) => this.file.variables.get(name) ?? []);
  }
}
