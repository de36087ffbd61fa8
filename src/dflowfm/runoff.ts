import { dirname } from 'node:path';
import { counted, type Faults, someOf, withThousands } from '../formats/errors.js';
import { findFile, readText } from '../formats/files.js';
import { sum } from '../formats/numbers.js';
import { readSobekRecords, type SobekRecord } from '../formats/sobek-records.js';
import { typicalSurface } from '../network/surfaces.js';
import type { Catchment, NodeData, Surface } from '../network/types.js';
import type { Coupling } from './dimr.js';
import type { ModelFiles } from './model-files.js';
import { NWRW_CLASSES, nwrwSurface, readNwrwParameters, STANDARD_NWRW } from './nwrw.js';

/** A file's meaning in the `.fnm` list lies in its position, counted from 1. */
export const FNM_POSITIONS = {
  nodes: 2,
  links: 3,
  nwrwNodes: 4,
  paved: 5,
  dryWeather: 9,
  nwrw: 10,
  nwrwParameters: 11,
  rain: 13,
  unpaved: 15,
};

/** Paved, unpaved and NWRW. */
const AREA_NODE_TYPES = ['1', '2', '7'];

/** The rainfall-runoff model's catchments, each with the id of the element that it drains to. */
export function readCatchments(
  fnmPath: string,
  faults: Faults,
): { catchment: Catchment; outletId: string }[] {
  const names = readText(fnmPath)
    .split('\n')
    .filter((line) => line.trim() !== '' && !line.trimStart().startsWith('*'))
    .map((line) => /^\s*(?:'([^']*)'|(\S+))/.exec(line)!)
    .map(([, inQuotes, bare]) => (inQuotes ?? bare).trim());
  if (names.length < FNM_POSITIONS.nwrwParameters)
    faults.add(`${fnmPath}: the list of files is cut short`);
  // The list names every file that a model could have, so an absent one is no fault.
  const records = (file: keyof typeof FNM_POSITIONS, tag: string): SobekRecord[] => {
    const name = names.at(FNM_POSITIONS[file] - 1);
    const path = name && findFile(dirname(fnmPath), name);
    return (path && faults.attempt(() => readSobekRecords(path, tag, faults))) || [];
  };

  const parameters =
    records('nwrwParameters', 'PLVG').map(readNwrwParameters).at(0) ?? STANDARD_NWRW;
  const nwrwSurfaces = (record: SobekRecord): Surface[] => [
    ...(record.text('ar') === undefined ? [] : record.amounts('ar', NWRW_CLASSES)).map(
      (areaM2, i) => nwrwSurface(parameters, i, areaM2),
    ),
    ...(record.text('aa') === undefined
      ? []
      : [typicalSurface('closedPaved', sum(record.amounts('aa')))]),
  ];
  const surfacesByRecord: [SobekRecord, Surface[]][] = [
    ...records('nwrw', 'NWRW').map((r): [SobekRecord, Surface[]] => [r, nwrwSurfaces(r)]),
    ...records('paved', 'PAVE').map((r): [SobekRecord, Surface[]] => [
      r,
      [typicalSurface('closedPaved', sum(r.amounts('ar')))],
    ]),
    ...records('unpaved', 'UNPV').map((r): [SobekRecord, Surface[]] => [
      r,
      [typicalSurface('unpaved', sum(r.amounts('ar')))],
    ]),
  ];

  const nextById = new Map<string, string>();
  for (const link of records('links', 'BRCH')) {
    // A paved area may have a second link, to a treatment plant, which storm water does not take.
    const [from, to] = [link.text('bn'), link.text('en')];
    const isToPlant = link.text('obid')?.toUpperCase() === '3B_LINK_RWZI';
    if (from && to && !isToPlant && !nextById.has(from)) nextById.set(from, to);
  }

  // Each node of the runoff model must have its record, or an area would be lost unseen.
  const described = new Set(surfacesByRecord.map(([{ id }]) => id));
  const undescribed = [...records('nodes', 'NODE'), ...records('nwrwNodes', 'NODE')]
    .filter(
      (node) => AREA_NODE_TYPES.includes(node.texts('mt').at(-1) ?? '') && !described.has(node.id),
    )
    .map(({ id }) => id);
  if (undescribed.length > 0) {
    faults.add(
      `${fnmPath}: no file that it lists gives the area of ${counted(undescribed.length, 'runoff node')}: ${someOf(undescribed)}`,
    );
  }

  const seen = new Set<string>();
  return surfacesByRecord.map(([record, surfaces]) => {
    const { id } = record;
    if (id === '' || seen.has(id))
      faults.add(`${record.place}: the id is ${id === '' ? 'missing' : 'used twice'}`);
    seen.add(id);
    const catchment = {
      id,
      surfaces: surfaces.filter(({ areaM2 }) => areaM2 > 0),
      rainZone: record.text('ms'),
    };
    return { catchment, outletId: endOfChain(id, nextById) };
  });
}

function endOfChain(start: string, nextById: Map<string, string>): string {
  const visited = new Set([start]);
  let id = start;
  for (
    let next = nextById.get(id);
    next !== undefined && !visited.has(next);
    next = nextById.get(id)
  ) {
    visited.add(next);
    id = next;
  }
  return id;
}

/** Gives each catchment to the node of the lateral that it is coupled to. */
export function placeCatchments(
  files: ModelFiles,
  { fnmPath, lateralByCatchment }: Coupling,
  nodeByLateral: Map<string, NodeData>,
  nodeById: Map<string, NodeData>,
): void {
  if (fnmPath === undefined) return;
  const lost: Catchment[] = [];
  for (const { catchment, outletId } of files.faults.attempt(() =>
    readCatchments(fnmPath, files.faults),
  ) ?? []) {
    const lateralId =
      lateralByCatchment.get(outletId) ?? lateralByCatchment.get(catchment.id) ?? outletId;
    const node = nodeByLateral.get(lateralId) ?? nodeById.get(lateralId);
    if (node) (node.catchments ??= []).push(catchment);
    else lost.push(catchment);
  }
  if (lost.length > 0) {
    const areaM2 = sum(lost.flatMap(({ surfaces }) => surfaces.map((surface) => surface.areaM2)));
    files.warn(
      `${fnmPath}: ${withThousands(areaM2)} m² in ${counted(lost.length, 'catchment')} is coupled to ` +
        `no lateral or node, and is left out: ${someOf(lost.map(({ id }) => id))}`,
    );
  }
}
