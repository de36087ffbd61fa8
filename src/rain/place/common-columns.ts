import type { Warn } from '../../base/warnings.js';
import { mapIntensities, type RainEnsemble } from '../ensemble.js';
import { assignRain, type RainPoints, type RainSources } from './assignment.js';
import { mappingOf } from './series.js';
import { mixRain, type RainWeights } from './weights.js';

/** Rain on different grids or stations, with a column for each set of nodes that get the same from every one. */
export async function onCommonColumns(
  rains: RainEnsemble[],
  points: RainPoints,
  sources: RainSources,
  warn: Warn,
): Promise<RainEnsemble[]> {
  const [first] = rains;
  const placement = ({ columns, mapping }: RainEnsemble): string =>
    JSON.stringify([columns, mapping?.nodes, mapping?.zones]);
  if (rains.every((rain) => placement(rain) === placement(first))) return rains;

  const weights: RainWeights[] = [];
  for (const { columns, mapping } of rains)
    weights.push(await assignRain(points, columns, mapping ? { mapping } : sources, warn));
  const { ids } = points.table;
  const firstRows = new Map<string, number>();
  const zones = ids.map((_, row) => {
    const key = weights.map((own) => describeWeights(own, row)).join('|');
    if (!firstRows.has(key)) firstRows.set(key, row);
    return `at_${ids[firstRows.get(key)!]}`;
  });
  const rows = [...firstRows.values()];
  const mapping = mappingOf('the rain', ids, zones);

  return rains.map((rain, i) => {
    const { stepCount, columns } = rain;
    const series = new Float64Array(stepCount);
    return mapIntensities({ ...rain, columns: rows.map((row) => zones[row]), mapping }, (own) => {
      const intensityMmPerH = new Float64Array(rows.length * stepCount);
      rows.forEach((row, column) => {
        mixRain(weights[i], row, own, columns.length, series);
        intensityMmPerH.set(series, column * stepCount);
      });
      return intensityMmPerH;
    });
  });
}

/** What falls on a node, as text to compare. */
export function describeWeights(
  { offsets, columns, weights }: RainWeights,
  row: number,
  names?: string[],
): string {
  let text = '';
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
    text += `${weights[entry]}*${names?.[columns[entry]] ?? columns[entry]} `;
  return text;
}
