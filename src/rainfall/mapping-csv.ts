import { CsvReader } from '../formats/csv.js';
import { InputError } from '../formats/errors.js';

export interface ZoneShare {
  zone: string;
  /** Relative to the node's other shares. */
  weight: number;
  line: number;
}

/** Which rain columns fall on which nodes. */
export interface RainMapping {
  path: string;
  sharesByNode: Map<string, ZoneShare[]>;
}

export const MAPPING_FILE_NAMES = ['grid_to_node_mapping.csv', 'grid_to_nodes_mapping.csv'];

/** Reads `node_id,rg_id` rows, with an optional `area_m2` or `weight`. */
export function readRainMapping(path: string): RainMapping {
  const csv = CsvReader.withColumns(path, 'node_id', 'rg_id');
  const nodeCell = csv.column('node_id');
  const zoneCell = csv.column('rg_id');
  const weightCell = csv.column('area_m2', 'area', 'weight');

  const sharesByNode = new Map<string, ZoneShare[]>();
  const faults: string[] = [];
  while (csv.next()) {
    const node = csv.text(nodeCell);
    const zone = csv.text(zoneCell);
    const weight = weightCell < 0 ? 1 : csv.number(weightCell);
    if (node === '' || zone === '') {
      faults.push(`${csv.place}: ${csv.describe(node === '' ? nodeCell : zoneCell)}`);
    } else if (!(weight >= 0)) {
      faults.push(`${csv.place}: ${csv.describe(weightCell)}; expected a number of 0 or more`);
    } else {
      const share = { zone, weight, line: csv.line };
      if (!sharesByNode.get(node)?.push(share)) sharesByNode.set(node, [share]);
    }
  }
  if (faults.length > 0) throw new InputError(faults);
  return { path, sharesByNode };
}
