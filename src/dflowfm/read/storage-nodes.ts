import { counted, someOf } from '../../base/errors.js';
import { appended } from '../../base/lists.js';
import { isAscending, lowest } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import type { Chamber } from '../../hydraulics/chamber.js';
import { isClosed } from '../../hydraulics/profile.js';
import type { Locator } from './locator.js';
import { type ModelFiles, uniqueIds } from './model-files.js';
import { FLOOD_UNDERSTATED, type Part } from './omissions.js';

const TURN_LOSSES: Part = {
  part: 'bend and expansion losses in manholes',
  noun: 'manhole',
  effect: `${FLOOD_UNDERSTATED} upstream of them`,
};

interface ManholeLosses {
  /** On the way into a pipe, and out of one. */
  entrance: number;
  exit: number;
  hasOthers: boolean;
}

const LEAST_BARE_NODES = 10;
const LEAST_BARE_SHARE = 0.1;

/** Puts each storage node's chamber at its network node. */
export function placeStorageNodes(files: ModelFiles, locator: Locator): void {
  const idOf = uniqueIds();
  const moved: string[] = [];
  const withoutTable: Chamber[] = [];
  let hasStreetStorage: boolean | undefined;
  let usualLosses: ManholeLosses | undefined;
  const lossesByNode = new Map<string, ManholeLosses>();
  for (const fields of files.sections('storageNodeFile', 'General', 'Global', 'StorageNode')) {
    if (fields.is('General')) hasStreetStorage ??= fields.flag('useStreetStorage', true);
    if (fields.is('Global')) usualLosses = readLosses(fields);
    const id = fields.is('StorageNode') ? idOf(fields) : undefined;
    if (id === undefined) continue;
    const chamber = readChamber(id, fields);
    if (!fields.flag('useTable', false)) withoutTable.push(chamber);
    const node = locator.node(fields);
    if (node) node.chambers = appended(node.chambers, chamber);
    if (!fields.has('nodeId')) moved.push(id);
    if (node && fields.optionalText('nodeType')?.toLowerCase() === 'compartment') {
      const losses = readLosses(fields, usualLosses);
      lossesByNode.set(node.id, losses);
      if (losses.hasOthers) files.omissions.add(TURN_LOSSES, id);
    }
  }
  // A link has one loss for both directions, so it gets that of its drawn one.
  for (const link of locator.links.values()) {
    const loss =
      (lossesByNode.get(link.from)?.entrance ?? 0) + (lossesByNode.get(link.to)?.exit ?? 0);
    if (loss > 0 && link.sections) link.minorLoss = loss;
  }
  if (hasStreetStorage === false)
    for (const chamber of withoutTable) chamber.streetAreaM2 = undefined;
  if (moved.length > 0) {
    files.warn(
      `${counted(moved.length, 'storage node')} without a nodeId went to the nearest node: ${someOf(moved)}`,
      { code: 'movedToNearest', ids: moved },
    );
  }
}

/** A few pipes join without a manhole. Where many do, the file of storage nodes is likely incomplete. */
export function warnOfMissingManholes(files: ModelFiles, { nodes, links }: Locator): void {
  const isPipeEnd = new Set<string>();
  for (const { from, to, sections } of links.values())
    if (sections && isClosed(sections[0].profile)) isPipeEnd.add(from).add(to);
  const bare = [...isPipeEnd].filter((id) => !nodes.get(id)!.chambers && !nodes.get(id)!.outlet);
  if (bare.length >= Math.max(LEAST_BARE_NODES, LEAST_BARE_SHARE * isPipeEnd.size))
    files.warn(
      `No storage node at ${counted(bare.length, 'pipe end')}, so the street is taken to lie at the pipe's crown: ${someOf(bare)}`,
      { code: 'assumedStreetLevel', ids: bare },
    );
}

function readLosses(fields: Fields, usual?: ManholeLosses): ManholeLosses {
  const hasBends =
    fields.isOn('angleCount') && fields.numbers('angleLossCoefficient').some((loss) => loss > 0);
  return {
    entrance: fields.optionalNumber('entranceLossCoefficient') ?? usual?.entrance ?? 0,
    exit: fields.optionalNumber('exitLossCoefficient') ?? usual?.exit ?? 0,
    hasOthers: fields.isOn('expansionLossCoefficient') || hasBends || (usual?.hasOthers ?? false),
  };
}

function readChamber(id: string, fields: Fields): Chamber {
  const manholeId = fields.optionalText('manholeId');
  const storageType = fields.choice('storageType', ['reservoir', 'closed'], 'reservoir');
  const isSealed = storageType === 'closed' || undefined;

  if (fields.flag('useTable', false)) {
    const levelsM = fields.numbers('levels', fields.optionalNumber('numLevels'));
    const areasM2 = fields.numbers('storageArea', levelsM.length);
    if (!isAscending(levelsM)) fields.fault('levels', 'levels must ascend');
    if (lowest(areasM2) < 0) fields.fault('storageArea', 'storageArea must not be negative');
    const interpolation = fields.choice('interpolate', ['linear', 'block'], 'linear');
    // A last row that repeats streetStorageArea, above streetLevel, is the street and no chamber.
    const endsInStreet =
      levelsM.length > 2 &&
      fields.optionalNumber('streetLevel') === levelsM.at(-2) &&
      fields.optionalNumber('streetStorageArea') === areasM2.at(-1);
    if (endsInStreet) levelsM.pop();
    const streetAreaM2 = endsInStreet ? areasM2.pop() : undefined;
    return { id, manholeId, isSealed, levelsM, areasM2, interpolation, streetAreaM2 };
  }

  const levelsM = [fields.number('bedLevel'), fields.number('streetLevel')];
  if (levelsM[1] < levelsM[0]) {
    fields.fault('streetLevel', `streetLevel ${levelsM[1]} is below bedLevel ${levelsM[0]}`);
  }
  const areaM2 = fields.nonNegative('area');
  const ponds = !isSealed && fields.has('streetStorageArea');
  return {
    id,
    manholeId,
    isSealed,
    levelsM,
    areasM2: [areaM2, areaM2],
    interpolation: 'block',
    streetAreaM2: ponds ? fields.nonNegative('streetStorageArea') : undefined,
  };
}
