import type { Tally } from '../../base/warnings.js';
import { iniSection } from '../../formats/deltares/ini.js';
import { type Chamber, lidLevelM } from '../../hydraulics/chamber.js';
import type { NetworkData, NodeData } from '../../network/types.js';
import { IdPool } from './ids.js';
import { constantLevel, type Section } from './ini-file.js';

export const BOUNDARY_FILE = 'boundaries.bc';
const FREE_OUTFALL_LEVEL_M = -999;

/** A table has no street of its own, so it widens to the street's area over this height. */
const STREET_STEP_M = 0.001;

export function storageSections(nodes: NodeData[]): Section[] {
  return nodes.flatMap(
    (node) => node.chambers?.map((chamber) => storageSection(node.id, chamber)) ?? [],
  );
}

function storageSection(nodeId: string, chamber: Chamber): Section {
  const { id, manholeId, levelsM, areasM2, interpolation, isSealed, streetAreaM2 } = chamber;
  const streetLevel = lidLevelM(chamber);
  const ponds = streetAreaM2 !== undefined && !isSealed;
  const isPrism = levelsM.length === 2 && areasM2[0] === areasM2[1];
  // A prism must state a street area, so one that has none goes as a table.
  const shape =
    isPrism && (ponds || isSealed || levelsM[0] === streetLevel)
      ? {
          useTable: 0,
          bedLevel: levelsM[0],
          area: areasM2[0],
          streetLevel,
          streetStorageArea: streetAreaM2 || areasM2[0],
        }
      : {
          useTable: 1,
          numLevels: levelsM.length + Number(ponds),
          levels: ponds ? [...levelsM, streetLevel + STREET_STEP_M] : levelsM,
          storageArea: ponds ? [...areasM2, streetAreaM2] : areasM2,
          interpolate: interpolation,
          ...(ponds && { streetLevel, streetStorageArea: streetAreaM2 }),
        };
  return iniSection('StorageNode', {
    id,
    name: id,
    manholeId,
    nodeId,
    ...shape,
    storageType: isSealed ? 'closed' : 'reservoir',
  });
}

export function boundarySections(nodes: NodeData[]): Section[] {
  return nodes
    .filter(({ outlet }) => outlet)
    .map(({ id }) =>
      iniSection('Boundary', { quantity: 'waterlevelbnd', nodeId: id, forcingFile: BOUNDARY_FILE }),
    );
}

export function forcingSections(nodes: NodeData[]): Section[] {
  return nodes.flatMap(({ id, outlet }) =>
    outlet ? constantLevel('Forcing', id, outlet.waterLevelM ?? FREE_OUTFALL_LEVEL_M) : [],
  );
}

export interface Lateral {
  id: string;
  nodeId: string;
  dischargeM3PerS?: number;
  catchmentId?: string;
}

/** One per inflow, and one per catchment, since the coupler sets a discharge and does not add to it. */
export function lateralsOf(nodes: NodeData[], report: Tally): Lateral[] {
  const ids = new IdPool();
  ids.takeAll(nodes.flatMap(({ inflows = [] }) => inflows.map(({ id }) => id)));
  return nodes.flatMap(({ id: nodeId, catchments = [], inflows = [] }) => {
    const laterals = inflows.map((inflow): Lateral => ({ ...inflow, nodeId }));
    // A model that was read from D-Flow FM already has laterals that wait for its catchments.
    const waiting = new Map(
      laterals.filter((l) => l.dischargeM3PerS === undefined).map((l) => [l.id, l]),
    );
    const couple = (lateral: Lateral | undefined, catchmentId: string): boolean => {
      if (lateral) lateral.catchmentId = catchmentId;
      return lateral !== undefined && waiting.delete(lateral.id);
    };
    const unmatched = catchments.filter(({ id }) => !couple(waiting.get(id), id));
    const spare = [...waiting.values()];
    unmatched.forEach(({ id }, i) => {
      if (!couple(spare.at(i), id)) laterals.push({ id: ids.take(id), nodeId, catchmentId: id });
    });
    for (const id of waiting.keys())
      report.add(
        'Inflows that another program supplies are written as realtime, and nothing feeds them',
        id,
        'inflow',
      );
    return laterals;
  });
}

export function lateralSections(laterals: Lateral[]): Section[] {
  return laterals.map(({ id, nodeId, dischargeM3PerS }) =>
    iniSection('Lateral', { id, name: id, nodeId, discharge: dischargeM3PerS ?? 'realtime' }),
  );
}

/** Each at the end of a branch, which tells apart nodes that share their coordinates. */
export function observationSections({ nodes, links }: NetworkData): Section[] {
  const places = new Map<string, { branchId: string; chainage: number }>();
  for (const { id, from, to, lengthM } of links) {
    places.set(to, { branchId: id, chainage: lengthM });
    places.set(from, { branchId: id, chainage: 0 });
  }
  return nodes.flatMap(({ id, x, y, observationPoints = [] }) =>
    observationPoints.map((name) =>
      iniSection('ObservationPoint', { name, locationType: '1d', ...(places.get(id) ?? { x, y }) }),
    ),
  );
}
