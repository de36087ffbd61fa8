import { iniSection } from '../../formats/ini.js';
import type { Chamber } from '../../hydraulics/chamber.js';
import type { NodeData } from '../../network/types.js';
import type { Section } from './ini-file.js';

export const BOUNDARY_FILE = 'boundaries.bc';
const FREE_OUTFALL_LEVEL_M = -999;

export function storageSections(nodes: NodeData[]): Section[] {
  return nodes.flatMap(
    (node) => node.chambers?.map((chamber) => storageSection(node.id, chamber)) ?? [],
  );
}

function storageSection(nodeId: string, chamber: Chamber): Section {
  const { id, manholeId, levelsM, areasM2, interpolation, isSealed } = chamber;
  const isPrism = levelsM.length === 2 && areasM2[0] === areasM2[1];
  const shape = isPrism
    ? {
        useTable: 0,
        bedLevel: levelsM[0],
        area: areasM2[0],
        streetLevel: levelsM[1],
        streetStorageArea: chamber.streetAreaM2 ?? areasM2[0],
      }
    : {
        useTable: 1,
        numLevels: levelsM.length,
        levels: levelsM,
        storageArea: areasM2,
        interpolate: interpolation,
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
  return nodes.flatMap(({ id, outlet }) => {
    if (!outlet) return [];
    const section = iniSection('Forcing', {
      name: id,
      function: 'constant',
      quantity: 'waterlevelbnd',
      unit: 'm',
    });
    section.entries.push({ kind: 'data', fields: [outlet.waterLevelM ?? FREE_OUTFALL_LEVEL_M] });
    return [section];
  });
}

/** A lateral for each catchment, which the runoff model feeds, and for each steady inflow. */
export function lateralSections(nodes: NodeData[]): Section[] {
  return nodes.flatMap(({ id: nodeId, catchments = [], inflows = [] }) => [
    ...catchments.map(({ id }) => iniSection('Lateral', { id, nodeId, discharge: 'realtime' })),
    ...inflows
      .filter(({ dischargeM3PerS }) => dischargeM3PerS !== undefined)
      .map(({ id, dischargeM3PerS }) =>
        iniSection('Lateral', { id, nodeId, discharge: dischargeM3PerS }),
      ),
  ]);
}
