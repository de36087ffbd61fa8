import { counted, type Faults, someOf } from '../../base/errors.js';
import { appended } from '../../base/lists.js';
import { sumOf } from '../../base/numbers.js';
import type { SobekRecord } from '../../formats/deltares/sobek-records.js';
import { STANDARD_NWRW } from '../../network/nwrw.js';
import type { Catchment, Inflow, NodeData, Surface } from '../../network/types.js';
import type { Coupling } from './dimr.js';
import { DRY_WEATHER_FLOW, DryWeather } from './dry-weather.js';
import type { IdMap } from './id-map.js';
import type { ModelFiles } from './model-files.js';
import { nwrwSurfaces, readNwrwParameters } from './nwrw.js';
import {
  FLOOD_EITHER_WAY,
  FLOOD_OVERSTATED,
  FLOOD_UNDERSTATED,
  Omissions,
  type Part,
} from './omissions.js';
import { AREA_KINDS } from './runoff-areas.js';
import { RunoffFiles } from './runoff-files.js';

/** Paved, unpaved and NWRW. */
const AREA_NODE_TYPES = ['1', '2', '7'];

/** Boundaries, treatment plants and connections only take water in or pass it on. */
const PASSIVE_NODE_TYPES = ['6', '14', '30'];

const OTHER_NODES: Part = {
  part: 'structures and other nodes of the runoff model',
  noun: 'node',
  effect: `They neither add water nor hold it back. ${FLOOD_EITHER_WAY}`,
};
const ROUTING: Part = {
  part: 'routing in the runoff model',
  noun: 'definition',
  effect: `Runoff arrives too early. ${FLOOD_OVERSTATED}`,
};
const RAIN_FACTORS: Part = { part: 'factors on the rain', noun: 'node', effect: FLOOD_EITHER_WAY };
const GREEN_AREAS: Part = {
  part: 'the losses of wadis and special areas',
  noun: 'node',
  effect: FLOOD_OVERSTATED,
};
const UNCOUPLED: Part = {
  part: 'runoff that is coupled to no lateral or node',
  noun: 'catchment',
  effect: FLOOD_UNDERSTATED,
};

interface RunoffNode {
  /** As in "NWRW" or "paved". */
  kind: string;
  catchment: Catchment;
  outletId: string;
  /** Its waste water. */
  inflows: Inflow[];
}

const areaM2Of = (surfaces: Surface[]): number => sumOf(surfaces, ({ areaM2 }) => areaM2);

/** The rainfall-runoff model's catchments, each with the id of the element that it drains to. */
export function readCatchments(
  fnmPath: string,
  faults: Faults,
  zoneMs = 0,
  omissions = new Omissions(),
): RunoffNode[] {
  const files = new RunoffFiles(fnmPath, faults);
  const nextById = readLinks(files);
  const nodes = new Map<string, RunoffNode>();
  const add = (kind: string, record: SobekRecord, all: Surface[], inflows: Inflow[] = []): void => {
    const { id } = record;
    if (id === '' || nodes.has(id))
      faults.at(record.place).duplicate(`the id is ${id === '' ? 'missing' : 'used twice'}`);
    if ((record.optionalAmount('aaf') ?? 1) !== 1) omissions.add(RAIN_FACTORS, id, areaM2Of(all));
    const surfaces = all.filter(({ areaM2 }) => areaM2 > 0);
    const catchment = { id, surfaces, rainZone: record.text('ms') };
    nodes.set(id, { kind, catchment, outletId: endOfChain(id, nextById), inflows });
  };

  const [parameters = STANDARD_NWRW] = Array.from(
    files.records('nwrwParameters', 'PLVG'),
    readNwrwParameters,
  );
  const dryWeather = new DryWeather(files.records('dryWeather', 'DWA'), zoneMs);
  for (const record of files.records('nwrw', 'NWRW')) {
    const inflows = dryWeather.inflowsOf(record);
    add('NWRW', record, nwrwSurfaces(record, parameters), inflows);
    if (!inflows) omissions.add(DRY_WEATHER_FLOW, record.id);
    if (record.isOn('aa') || record.isOn('uw')) omissions.add(GREEN_AREAS, record.id);
  }
  for (const kind of AREA_KINDS) {
    for (const record of files.records(kind.file, kind.tag)) {
      const { surface, lacks } = kind.read(record, files);
      add(kind.name, record, [surface]);
      if (surface.areaM2 === 0) continue;
      for (const part of lacks) if (part) omissions.add(part, record.id, surface.areaM2);
    }
  }
  for (const { id } of files.records('routing', 'ROUT')) omissions.add(ROUTING, id);

  // Each node of the runoff model must have its record, or an area would be lost unseen.
  const undescribed: string[] = [];
  for (const file of ['nodes', 'nwrwNodes'] as const) {
    for (const node of files.records(file, 'NODE')) {
      const type = node.texts('mt').at(-1) ?? '';
      if (nodes.has(node.id) || PASSIVE_NODE_TYPES.includes(type)) continue;
      if (AREA_NODE_TYPES.includes(type)) undescribed.push(node.id);
      else omissions.add(OTHER_NODES, node.id);
    }
  }
  if (undescribed.length > 0) {
    faults
      .at(fnmPath)
      .missingData(
        `no file that it lists gives the area of ${counted(undescribed.length, 'runoff node')}: ${someOf(undescribed)}`,
      );
  }
  return [...nodes.values()];
}

/** The node that each one drains to. */
function readLinks(files: RunoffFiles): Map<string, string> {
  const nextById = new Map<string, string>();
  for (const link of files.records('links', 'BRCH')) {
    // A paved area may have a second link, to a treatment plant, which storm water does not take.
    const [from, to] = [link.text('bn'), link.text('en')];
    const isToPlant = link.text('obid')?.toUpperCase() === '3B_LINK_RWZI';
    if (from && to && !isToPlant && !nextById.has(from)) nextById.set(from, to);
  }
  return nextById;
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

/** Gives each catchment to the node of the lateral that it is coupled to. Returns the laterals that runoff feeds, and the kind of each catchment. */
export function placeCatchments(
  files: ModelFiles,
  { fnmPath, lateralByCatchment }: Coupling,
  nodeByLateral: IdMap<NodeData>,
  nodeById: IdMap<NodeData>,
): { coupled: Set<string>; kinds: string[] } {
  const { faults, clock, omissions } = files;
  const coupled = new Set(lateralByCatchment.values());
  const kinds: string[] = [];
  if (fnmPath === undefined) return { coupled, kinds };
  files.notNeeded.add('stored weather');
  const runoffNodes = faults.attempt(() =>
    readCatchments(fnmPath, faults, clock.zoneMs, omissions),
  );
  for (const { kind, catchment, outletId, inflows } of runoffNodes ?? []) {
    const lateralId =
      lateralByCatchment.get(outletId) ?? lateralByCatchment.get(catchment.id) ?? outletId;
    const node = nodeByLateral.find(lateralId) ?? nodeById.find(lateralId);
    if (!node) {
      omissions.add(UNCOUPLED, catchment.id, areaM2Of(catchment.surfaces));
      continue;
    }
    coupled.add(nodeByLateral.idFor(lateralId) ?? lateralId);
    kinds.push(kind);
    node.catchments = appended(node.catchments, catchment);
    for (const inflow of inflows) node.inflows = appended(node.inflows, inflow);
  }
  return { coupled, kinds };
}
