import { counted, Faults, someOf } from '../../base/errors.js';
import { Fields } from '../../formats/deltares/fields.js';
import { readIni } from '../../formats/deltares/ini.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import { lidLevelM } from '../../hydraulics/chamber.js';
import { invertLevelM } from '../../network/link-hydraulics.js';
import type { NetworkData } from '../../network/types.js';
import type { ModelFiles } from './model-files.js';

/** Gives the MDU's one initial level to the nodes that it wets, unless a file overrules it. */
export function placeInitialLevel(files: ModelFiles, network: NetworkData): void {
  const { mdu, warn } = files;
  const key = overrulingKey(files);
  if (key !== undefined) {
    const place = mdu.place(key);
    warn(`${place}: the initial water of ${key} is left out`, { code: 'notModelled', place });
    return;
  }
  const levelM = parseNumber(mdu.optionalText('waterLevIni') ?? '');
  const floorsM = nodeFloorsM(network);
  const wet = network.nodes.filter(
    ({ id, outlet }) => !outlet && levelM > (floorsM.get(id) ?? Infinity),
  );
  for (const node of wet) node.initialLevelM = levelM;

  const ids = wet
    .filter(({ chambers }) => chambers?.some((own) => !own.isSealed && lidLevelM(own) < levelM))
    .map(({ id }) => id);
  if (ids.length > 0)
    warn(
      `${mdu.place('waterLevIni')}: waterLevIni, ${levelM} m, is above the street at ${counted(ids.length, 'manhole')}, so a run starts flooded: ${someOf(ids)}`,
      { code: 'startsFlooded', ids },
    );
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

function overrulingKey(files: ModelFiles): string | undefined {
  // Nothing else is read from a field file, so one that is missing or broken is no fault.
  const faults = new Faults();
  const mdu = new Fields(files.mduPath, files.mdu.section, faults);
  const setsWater = (path: string): boolean | undefined =>
    faults.attempt(() =>
      Fields.sections(path, readIni(path), faults, 'Initial').some(
        (field) =>
          /water(level|depth)/i.test(field.text('quantity')) &&
          field.optionalText('locationType')?.toLowerCase() !== '2d',
      ),
    );
  if (files.referredBy(mdu, 'iniFieldFile').some(setsWater)) return 'iniFieldFile';
  return ['restartFile', 'waterLevIniFile'].find((key) => mdu.has(key));
}
