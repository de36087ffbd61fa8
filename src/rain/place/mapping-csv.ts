import { Faults } from '../../base/errors.js';
import { CsvReader } from '../../formats/tables/csv.js';

/** Which rain columns fall on which nodes. The lists have an entry per row of the file. */
export interface RainMapping {
  path: string;
  lines: number[];
  nodes: string[];
  zones: string[];
  /** Relative to the node's other rows. */
  weights: number[];
}

/** Reads `node_id,rg_id` rows, with an optional `area_m2` or `weight`. */
export function readRainMapping(path: string): RainMapping {
  const csv = CsvReader.withColumns(path, 'node_id', 'rg_id');
  const nodeCell = csv.column('node_id');
  const zoneCell = csv.column('rg_id');
  const weightCell = csv.column('area_m2', 'area', 'weight');

  const mapping: RainMapping = { path, lines: [], nodes: [], zones: [], weights: [] };
  const faults = new Faults();
  while (csv.next()) {
    const node = csv.text(nodeCell);
    const zone = csv.text(zoneCell);
    const weight = weightCell < 0 ? 1 : csv.number(weightCell);
    if (node === '' || zone === '')
      faults.at(csv.place).missingData(csv.describe(node === '' ? nodeCell : zoneCell));
    if (!(weight >= 0))
      faults.at(csv.place).badValue(`${csv.describe(weightCell)}; expected a number of 0 or more`);
    mapping.lines.push(csv.line);
    mapping.nodes.push(node);
    mapping.zones.push(zone);
    mapping.weights.push(weight);
  }
  if (mapping.lines.length === 0) faults.at(path).missingData('there are no rows below the header');
  faults.throwIfAny();
  return mapping;
}
