import { counted, someOf } from '../../base/errors.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import { lidLevelM } from '../../hydraulics/chamber.js';
import { invertLevelM } from '../../network/link-hydraulics.js';
import type { NetworkData } from '../../network/types.js';
import { INITIAL_WATER, readInitialFields, type Water } from './initial-fields.js';
import type { Locator } from './locator.js';
import type { ModelFiles } from './model-files.js';

/** Gives the model's initial water to the nodes that it wets. Fields go before the MDU's one value. */
export function placeInitialLevel(files: ModelFiles, network: NetworkData, locator: Locator): void {
  const { mdu, warn } = files;
  const uniform = uniformWater(files);
  const fields = readInitialFields(files, locator);
  const unread = ['restartFile', 'waterLevIniFile'].flatMap((key) => mdu.optionalText(key) ?? []);
  for (const name of unread) files.omissions.add(INITIAL_WATER, name);
  if (!fields || unread.length > 0) return;

  const floorsM = nodeFloorsM(network);
  const ids: string[] = [];
  for (const node of network.nodes) {
    const floorM = floorsM.get(node.id);
    if (node.outlet || floorM === undefined) continue;
    const { valueM, isDepth } = fields.byNode.get(node.id) ?? fields.everywhere ?? uniform;
    const levelM = isDepth ? floorM + valueM : valueM;
    if (!(levelM > floorM)) continue;
    node.initialLevelM = levelM;
    if (node.chambers?.some((own) => !own.isSealed && lidLevelM(own) < levelM)) ids.push(node.id);
  }
  if (ids.length > 0)
    warn(
      `${mdu.path}: the initial water of waterLevIni or iniFieldFile is above the street at ${counted(ids.length, 'manhole')}, so a run starts flooded: ${someOf(ids)}`,
      { code: 'startsFlooded', ids },
    );
}

/** The kernel starts at the datum, where the MDU gives no level. */
function uniformWater({ mdu }: ModelFiles): Water {
  const [levelM, depthM] = ['waterLevIni', 'waterDepthIni1D'].map((key) =>
    parseNumber(mdu.optionalText(key) ?? '0'),
  );
  return depthM > 0 ? { valueM: depthM, isDepth: true } : { valueM: levelM, isDepth: false };
}

/** The lowest chamber floor or pipe invert at each node that has one. */
export function nodeFloorsM({ nodes, links }: NetworkData): Map<string, number> {
  const floorsM = new Map<string, number>();
  const lower = (id: string, levelM: number): void =>
    void floorsM.set(id, Math.min(levelM, floorsM.get(id) ?? Infinity));
  for (const { id, chambers = [] } of nodes)
    for (const { levelsM } of chambers) lower(id, levelsM[0]);
  for (const { from, to, sections } of links) {
    if (!sections?.length) continue;
    lower(from, invertLevelM(sections[0]));
    lower(to, invertLevelM(sections.at(-1)!));
  }
  return floorsM;
}
