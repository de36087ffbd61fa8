import { dirname } from 'node:path';
import { counted, quoted, someOf } from '../../base/errors.js';
import { appended } from '../../base/lists.js';
import { findFile } from '../../base/paths.js';
import { Fields } from '../../formats/deltares/fields.js';
import { type IniSection, readIni } from '../../formats/deltares/ini.js';
import { readPolyfile } from '../../formats/deltares/polyfile.js';
import type { NodeData, Outlet, Point } from '../../network/types.js';
import type { Forcings } from './forcings.js';
import { IdMap } from './id-map.js';
import type { Locator } from './locator.js';
import { WATER_QUALITY } from './mdu-rest.js';
import type { ModelFiles } from './model-files.js';
import { FLOOD_EITHER_WAY, FLOOD_UNDERSTATED, type Part } from './omissions.js';
import { isSourceSink, placeSourcesAndSinks } from './sources-sinks.js';
import { addedLevels, inflowOf } from './table-meaning.js';

const OUTLET_QUANTITY = /^(waterlevel|qh|neumann|riemann|outflow|criticaloutflow|weiroutflow)bnd$/i;
const INFLOW_QUANTITY = /^dischargebnd$/i;

/** What the water carries, and the weather that only warms or cools it. */
const QUALITY_QUANTITY =
  /salin|temperature|tracer|sedfrac|sediment|waq|humidity|cloud|radiation|dewpoint|nudge/i;

const OF_QUANTITIES = { noun: 'quantity', plural: 'quantities' };
const DIRECT_RAIN: Part = {
  ...OF_QUANTITIES,
  part: 'rain straight on the grid and the channels',
  effect: `Rain enters through runoff areas alone. ${FLOOD_UNDERSTATED}`,
};
const WIND: Part = {
  ...OF_QUANTITIES,
  part: 'wind and air pressure',
  effect: 'Levels on open water may be understated in a gale',
};
const OTHER_FORCINGS: Part = { ...OF_QUANTITIES, part: 'other forcings', effect: FLOOD_EITHER_WAY };
const SECOND_LEVELS: Part = {
  part: 'levels that add to those of an outfall',
  noun: 'outfall',
  effect: `The first one holds. ${FLOOD_EITHER_WAY}`,
};

/** Places the boundaries, laterals, sources and sinks, and returns the node of each lateral. */
export function placeExternalForcings(
  files: ModelFiles,
  locator: Locator,
  forcings: Forcings,
): IdMap<NodeData> {
  const nodeByLateral = new IdMap<NodeData>();
  const offNetwork: string[] = [];

  const sourcesAndSinks: Fields[] = [];
  for (const fields of forcingSections(files)) {
    if (isSourceSink(fields)) {
      sourcesAndSinks.push(fields);
    } else if (fields.is('Meteo')) {
      passOver(fields, files);
    } else if (fields.is('Boundary')) {
      if (placeBoundary(fields, files, locator, forcings)) continue;
      offNetwork.push(fields.text('locationFile'));
      fields.markAllRead();
    } else if (/^2d$/i.test(fields.optionalText(fields.spelling('locationType', 'type')) ?? '')) {
      offNetwork.push(fields.text('id'));
      fields.markAllRead();
    } else {
      const id = fields.text('id');
      const node = fields.has('locationFile')
        ? locator.nearestTo(polylinesOf(fields, files).flatMap(({ points }) => points))
        : locator.node(fields);
      const inflow = inflowOf(
        id,
        forcings.setting(fields, fields.spelling('discharge', 'flow'), /discharge/i),
      );
      if (!node) continue;
      node.inflows = appended(node.inflows, inflow);
      nodeByLateral.set(id, node);
    }
  }
  placeSourcesAndSinks(sourcesAndSinks, files, locator, forcings);
  if (offNetwork.length > 0) {
    const what = counted(offNetwork.length, 'boundary or lateral', 'boundaries or laterals');
    files.warn(`${what} of the 2D grid left out: ${someOf(offNetwork)}`, {
      code: 'offNetwork',
      ids: offNetwork,
    });
  }
  return nodeByLateral;
}

/** `coupled` are the laterals that the runoff model feeds. */
export function warnOfUnfedInflows(
  files: ModelFiles,
  nodes: Iterable<NodeData>,
  coupled: Set<string>,
): void {
  const ids = [...nodes]
    .flatMap(({ inflows = [] }) => inflows)
    .filter(({ id, dischargeM3PerS }) => dischargeM3PerS === undefined && !coupled.has(id))
    .map(({ id }) => id);
  if (ids.length > 0)
    files.warn(
      `No water enters at ${counted(ids.length, 'inflow')} whose discharge is not in the model's files, as when another program supplies it: ${someOf(ids)}`,
      { code: 'inflowNotSupplied', ids },
    );
}

function* forcingSections(files: ModelFiles): Generator<Fields> {
  yield* files.sections('extForceFileNew', 'Meteo', 'SourceSink', 'Boundary', 'Lateral');
  yield* oldStyleBoundaries(files);
}

/** Accounts for a forcing that is neither a level nor a discharge. */
function passOver(fields: Fields, { omissions, notNeeded }: ModelFiles): void {
  const quantity = fields.text('quantity');
  fields.markAllRead();
  if (QUALITY_QUANTITY.test(quantity)) notNeeded.add(WATER_QUALITY);
  else if (/^rain/i.test(quantity)) omissions.add(DIRECT_RAIN, quantity);
  else omissions.add(/wind|pressure|stress/i.test(quantity) ? WIND : OTHER_FORCINGS, quantity);
}

/** Returns false for a boundary whose polyline meets no dead end of the network. */
function placeBoundary(
  fields: Fields,
  files: ModelFiles,
  locator: Locator,
  forcings: Forcings,
): boolean {
  const quantity = fields.text('quantity');
  if (!OUTLET_QUANTITY.test(quantity) && !INFLOW_QUANTITY.test(quantity)) {
    if (fields.has('nodeId') && !/bnd/i.test(quantity))
      fields.fault(
        'quantity',
        `quantity ${quoted(quantity)} is no boundary; use waterlevelbnd or dischargebnd`,
      );
    passOver(fields, files);
    return true;
  }

  const isOnMap = !fields.has('nodeId') && fields.has('locationFile');
  const targets = isOnMap
    ? polylinesOf(fields, files).flatMap(({ name, points }) =>
        locator.deadEndsAt(points).map((node) => ({ node, names: [`${name}_0001`, name] })),
      )
    : [locator.node(fields) ?? []].flat().map((node) => ({ node, names: [node.id] }));

  // As in the kernel, each further file or block for a node adds to what it has.
  const forcingFiles = fields.texts('forcingFile');
  const blocks =
    forcingFiles.length > 1
      ? forcingFiles.map((forcingFile) => fields.with({ forcingFile }))
      : [fields];
  const replaces = fields.optionalText('operand')?.toUpperCase() === 'O';
  for (const { node, names } of targets) {
    if (replaces && OUTLET_QUANTITY.test(quantity)) delete node.outlet;
    for (const block of blocks) {
      if (OUTLET_QUANTITY.test(quantity))
        addOutlet(node, forcings.outlet(block, names), block, files);
      else {
        const discharges = forcings.forcing(block, 'forcingFile', names, /discharge/i);
        (node.inflows ??= []).push(inflowOf(node.id, discharges));
      }
    }
  }
  return !isOnMap || targets.length > 0;
}

function addOutlet(
  node: NodeData,
  outlet: Outlet | undefined,
  fields: Fields,
  files: ModelFiles,
): void {
  if (node.outlet?.waterLevelM !== undefined) {
    const added = outlet && addedLevels(node.outlet, outlet);
    if (added) node.outlet = added;
    else files.omissions.add(SECOND_LEVELS, node.id);
    return;
  }
  node.outlet = outlet ?? {};
  if (!outlet)
    files.warn(`${fields.place()}: no water levels were found, so ${node.id} is a free outfall`, {
      code: 'outfallWithoutLevel',
      place: fields.place(),
      id: node.id,
    });
}

function polylinesOf(fields: Fields, files: ModelFiles): { name: string; points: Point[] }[] {
  return files
    .referredBy(fields, 'locationFile')
    .flatMap((path) => files.faults.attempt(() => readPolyfile(path)) ?? [])
    .map(({ name, points }) => ({ name, points: points.map(({ values: [x, y] }) => [x, y]) }));
}

/** The old `.ext` format has no sections: each QUANTITY line opens a block. */
function oldStyleBoundaries(files: ModelFiles): Fields[] {
  return files.referredBy(files.mdu, 'extForceFile').flatMap((path) => {
    const blocks: IniSection[] = [];
    for (const entry of files.faults.attempt(() => readIni(path))?.preamble ?? []) {
      if (entry.kind !== 'property') continue;
      const key = entry.key.toLowerCase();
      if (key === 'quantity') blocks.push({ name: 'Boundary', entries: [], line: entry.line });
      blocks.at(-1)?.entries.push(key === 'filename' ? { ...entry, key: 'locationFile' } : entry);
    }
    return blocks.map((block) => withPointFile(new Fields(path, block, files.faults), files));
  });
}

/** The values for `river.pli` stand beside it, in `river_0001.tim` or `river_0001.cmp`, or in `river.qh`. */
function withPointFile(fields: Fields, files: ModelFiles): Fields {
  const stem = (fields.optionalText('locationFile') ?? '').replace(/\.pliz?$/i, '');
  const folders = [files.mduPath, fields.path].map((path) => dirname(path));
  const isRated = /^qhbnd$/i.test(fields.text('quantity'));
  const forcingFile = (isRated ? ['.qh'] : ['_0001.tim', '_0001.cmp'])
    .map((ending) => `${stem}${ending}`)
    .find((name) => folders.some((folder) => findFile(folder, name)));
  return forcingFile === undefined ? fields : fields.with({ forcingFile });
}
