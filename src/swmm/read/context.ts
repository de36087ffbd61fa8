import { quoted } from '../../base/errors.js';
import { isAscending } from '../../base/numbers.js';
import type { NodeData } from '../../network/types.js';
import { Forcings } from './forcings.js';
import type { InpFile, InpRow } from './inp-file.js';
import { swmmNumber } from './numbers.js';
import { readRules, type RuleBook } from './rules.js';
import { readUnits, type Units } from './units.js';

export interface Curve {
  type: string;
  xs: number[];
  ys: number[];
}

export interface SwmmNode {
  data: NodeData;
  invertM: number;
  isBasin?: boolean;
  /** What SWMM lets a full junction hold, if a pump goes by its volume. */
  wetWellM3?: number;
  /** An open basin keeps its depth, however high its links reach. */
  isOpenBasin?: boolean;
}

/** What the readers of the sections share. */
export class SwmmContext {
  readonly units: Units;
  readonly forcings: Forcings;
  readonly ruleBook: RuleBook;
  /** Under the other kinds of routing, SWMM has no backwater. */
  readonly isDynamicWave: boolean;
  /** By id in capitals. */ readonly nodes = new Map<string, SwmmNode>();
  /** Those that can be read, by id in capitals, in the file's units. */
  readonly curves = new Map<string, Curve>();
  /** Those that send their water on to a subcatchment. */
  readonly returningOutfalls: InpRow[] = [];
  private readonly curveRows: Map<string, InpRow[]>;

  constructor(readonly file: InpFile) {
    this.units = readUnits(file);
    this.isDynamicWave = /^(DYNWAVE|DW|NONE)/.test(file.option('FLOW_ROUTING')?.keyword(1) ?? 'DW');
    this.forcings = new Forcings(file);
    this.ruleBook = readRules(file);
    this.curveRows = file.grouped('CURVE');
    for (const [key, rows] of this.curveRows) {
      const curve = curveOf(rows);
      if (curve) this.curves.set(key, curve);
    }
  }

  nodeNamed(row: InpRow, index: number): SwmmNode | undefined {
    const node = this.nodes.get(row.keyword(index));
    if (!node)
      row.fault(
        index < row.fields.length
          ? `there is no node ${quoted(row.fields[index])}`
          : 'a node is missing',
      );
    return node;
  }

  /** In the file's units. One that is at fault comes back as a single point. */
  curveNamed(row: InpRow, index: number): Curve {
    const curve = this.curves.get(row.keyword(index));
    if (curve) return curve;
    const rows = this.curveRows.get(row.keyword(index));
    if (rows)
      rows[0].fault('a curve needs pairs of numbers, with the first of each pair ascending');
    else row.fault(`there is no curve ${quoted(row.fields[index] ?? '')}`);
    return { type: '', xs: [1], ys: [1] };
  }
}

function curveOf(rows: InpRow[]): Curve | undefined {
  const values = rows.flatMap(({ fields }) =>
    fields.slice(Number.isNaN(swmmNumber(fields[1])) ? 2 : 1).map(swmmNumber),
  );
  // SWMM reads 0 off a curve without points.
  if (values.length === 0) values.push(0, 0);
  const [xs, ys] = [0, 1].map((parity) => values.filter((_, i) => i % 2 === parity));
  const isSound = xs.length === ys.length && !values.some(Number.isNaN);
  return isSound && isAscending(xs) ? { type: rows[0].keyword(1), xs, ys } : undefined;
}
