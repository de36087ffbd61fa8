import { dirname } from 'node:path';
import { counted, type Faults, someOf, withThousands } from '../../base/errors.js';
import { appended } from '../../base/lists.js';
import { sum } from '../../base/numbers.js';
import { findFile } from '../../base/paths.js';
import { readSobekRecords, type SobekRecord } from '../../formats/deltares/sobek-records.js';
import { readText } from '../../formats/text/files.js';
import { STANDARD_NWRW } from '../../network/nwrw.js';
import { typicalSurface } from '../../network/surfaces.js';
import type { Catchment, Inflow, NodeData, Surface } from '../../network/types.js';
import type { Coupling } from './dimr.js';
import { DryWeather } from './dry-weather.js';
import type { ModelFiles } from './model-files.js';
import { nwrwSurfaces, readNwrwParameters } from './nwrw.js';

/** A file's meaning in the `.fnm` list lies in its position, counted from 1. */
const FNM_POSITIONS = {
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

interface RunoffNode {
  catchment: Catchment;
  outletId: string;
  /** Its waste water; undefined if that could not be read. */
  inflows: Inflow[] | undefined;
}

/** The rainfall-runoff model's catchments, each with the id of the element that it drains to. */
export function readCatchments(fnmPath: string, faults: Faults, zoneMs = 0): RunoffNode[] {
  const names = readText(fnmPath)
    .split('\n')
    .filter((line) => line.trim() !== '' && !line.trimStart().startsWith('*'))
    .map((line) => /^\s*(?:'([^']*)'|(\S+))/.exec(line)!)
    .map(([, inQuotes, bare]) => (inQuotes ?? bare).trim());
  if (names.length < FNM_POSITIONS.nwrwParameters)
    faults.at(fnmPath).cutShort('the list of files is cut short');
  // The list names every file that a model could have, so an absent one is no fault.
  const records = (file: keyof typeof FNM_POSITIONS, tag: string): Iterable<SobekRecord> => {
    const name = names.at(FNM_POSITIONS[file] - 1);
    const path = name && findFile(dirname(fnmPath), name);
    return path ? readSobekRecords(path, tag, faults) : [];
  };

  const catchments: Catchment[] = [];
  const described = new Set<string>();
  const add = (record: SobekRecord, surfaces: Surface[]): void => {
    const { id } = record;
    if (id === '' || described.has(id))
      faults.at(record.place).duplicate(`the id is ${id === '' ? 'missing' : 'used twice'}`);
    described.add(id);
    const rainZone = record.text('ms');
    catchments.push({ id, surfaces: surfaces.filter(({ areaM2 }) => areaM2 > 0), rainZone });
  };
  const [parameters = STANDARD_NWRW] = Array.from(
    records('nwrwParameters', 'PLVG'),
    readNwrwParameters,
  );
  const dryWeather = new DryWeather(records('dryWeather', 'DWA'), zoneMs);
  const inflowsById = new Map<string, Inflow[] | undefined>();
  for (const record of records('nwrw', 'NWRW')) {
    add(record, nwrwSurfaces(record, parameters));
    inflowsById.set(record.id, dryWeather.inflowsOf(record));
  }
  for (const record of records('paved', 'PAVE'))
    add(record, [typicalSurface('closedPaved', sum(record.amounts('ar')))]);
  for (const record of records('unpaved', 'UNPV'))
    add(record, [typicalSurface('unpaved', sum(record.amounts('ar')))]);

  const nextById = new Map<string, string>();
  for (const link of records('links', 'BRCH')) {
    // A paved area may have a second link, to a treatment plant, which storm water does not take.
    const [from, to] = [link.text('bn'), link.text('en')];
    const isToPlant = link.text('obid')?.toUpperCase() === '3B_LINK_RWZI';
    if (from && to && !isToPlant && !nextById.has(from)) nextById.set(from, to);
  }

  // Each node of the runoff model must have its record, or an area would be lost unseen.
  const undescribed: string[] = [];
  for (const file of ['nodes', 'nwrwNodes'] as const) {
    for (const node of records(file, 'NODE'))
      if (AREA_NODE_TYPES.includes(node.texts('mt').at(-1) ?? '') && !described.has(node.id))
        undescribed.push(node.id);
  }
  if (undescribed.length > 0) {
    faults
      .at(fnmPath)
      .missingData(
        `no file that it lists gives the area of ${counted(undescribed.length, 'runoff node')}: ${someOf(undescribed)}`,
      );
  }

  return catchments.map((catchment) => ({
    catchment,
    outletId: endOfChain(catchment.id, nextById),
    inflows: inflowsById.has(catchment.id) ? inflowsById.get(catchment.id) : [],
  }));
}

function endOfChain(start: string, nextById: Map<string, string>): string {
  if (!nextById.has(start)) return start;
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

/** Gives each catchment to the node of the lateral that it is coupled to, and returns the laterals that runoff feeds. */
export function placeCatchments(
  files: ModelFiles,
  { fnmPath, lateralByCatchment }: Coupling,
  nodeByLateral: Map<string, NodeData>,
  nodeById: Map<string, NodeData>,
): Set<string> {
  const coupled = new Set(lateralByCatchment.values());
  if (fnmPath === undefined) return coupled;
  const unread: string[] = [];
  const lost: Catchment[] = [];
  for (const { catchment, outletId, inflows } of files.faults.attempt(() =>
    readCatchments(fnmPath, files.faults, files.clock.zoneMs),
  ) ?? []) {
    const lateralId =
      lateralByCatchment.get(outletId) ?? lateralByCatchment.get(catchment.id) ?? outletId;
    const node = nodeByLateral.get(lateralId) ?? nodeById.get(lateralId);
    if (!node) {
      lost.push(catchment);
      continue;
    }
    coupled.add(lateralId);
    node.catchments = appended(node.catchments, catchment);
    if (!inflows) unread.push(catchment.id);
    for (const inflow of inflows ?? []) node.inflows = appended(node.inflows, inflow);
  }
  if (unread.length > 0)
    files.warn(
      `${fnmPath}: the dry-weather flow of ${counted(unread.length, 'catchment')} is left out, since its definition is missing or is a table: ${someOf(unread)}`,
      { code: 'notModelled', ids: unread },
    );
  if (lost.length > 0) {
    const areaM2 = sum(lost.flatMap(({ surfaces }) => surfaces.map((surface) => surface.areaM2)));
    files.warn(
      `${fnmPath}: ${withThousands(areaM2)} m² in ${counted(lost.length, 'catchment')} is coupled to ` +
        `no lateral or node, and is left out: ${someOf(lost.map(({ id }) => id))}`,
      { code: 'runoffLeftOut', areaM2 },
    );
  }
  return coupled;
}
