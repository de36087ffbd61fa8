import { readContents } from '../dflowfm/tools/history/contents.js';
import { type NetcdfFile, textAttribute } from '../formats/netcdf/types.js';
import { describeTimes, type FileSummary } from './summary.js';

/** The index of a D-Flow FM history file. No series is read. */
export function inspectHistory(file: NetcdfFile): FileSummary {
  const { timesMs, groups, warnings } = readContents(file);
  const types = [...new Set(groups.map(({ type }) => type))];
  const own = types.map((type) => {
    const ofType = groups.filter((group) => group.type === type);
    const variables = ofType
      .flatMap((group) => group.variables)
      .map(({ name, units, standardName, layerCount }) => ({
        name,
        units,
        standardName,
        layerCount,
      }));
    return { type, ids: ofType.flatMap(({ ids }) => ids), variables };
  });
  return {
    kind: 'dflowfm-history',
    source: textAttribute(file, 'source'),
    ...describeTimes(timesMs),
    warnings,
    objects: own.map(({ type, ids }) => ({ type, count: ids.length })),
    // A key per type keeps long ids out of a table's columns, and each type's variables in view.
    ...Object.fromEntries(own.map(({ type, ids }) => [`${type}Ids`, ids])),
    ...Object.fromEntries(own.map(({ type, variables }) => [`${type}Variables`, variables])),
  };
}
