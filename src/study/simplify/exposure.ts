import { levelsOf } from '../../engines/adaptive/response.js';
import type { Model } from '../../model/model.js';
import { rowsById } from '../../network/node-table.js';

/** Ranks nodes by how little rain floods them, from 0 to 1. All are 0 where a model cannot tell. */
export function exposuresOf(ids: string[], model: Model | undefined): Float64Array {
  const exposures = new Float64Array(ids.length);
  if (model?.method !== 'adaptive') return exposures;
  const [rows, levelsByRow] = [rowsById(model.table), levelsOf(model, model.coefficients)];
  const levels = Float64Array.from(ids, (id) => levelsByRow[rows.get(id) ?? -1] || 0);
  const ranked = Int32Array.from(ids.keys()).sort((a, b) => levels[b] - levels[a]);
  ranked.forEach((node, rank) => {
    const previous = ranked[rank - 1];
    exposures[node] = levels[node] === levels[previous] ? exposures[previous] : rank / ids.length;
  });
  return exposures;
}
