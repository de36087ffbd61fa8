import { quoted } from '../../base/errors.js';
import { isAscending } from '../../base/numbers.js';
import type { Warn } from '../../base/warnings.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import { chamberVolumeM3, lidLevelM } from '../../hydraulics/chamber.js';
import type { NodeData } from '../../network/types.js';
import { Forcings } from './forcings.js';
import type { InpFile, InpRow } from './inp-file.js';
import { readUnits, type Units } from './units.js';

export interface Curve {
  type: string;
  xs: number[];
  ys: number[];
}

export interface SwmmNode {
  data: NodeData;
  invertM: number;
  /** An open basin keeps its depth, however high its links reach. */
  isOpenBasin?: boolean;
}

/** What the readers of the sections share. */
export class SwmmContext {
  readonly units: Units;
  readonly forcings: Forcings;
  /** By id in capitals. */
  readonly nodes = new Map<string, SwmmNode>();
  private readonly curveRows: Map<string, InpRow[]>;

  constructor(
    readonly file: InpFile,
    readonly warn: Warn,
  ) {
    this.units = readUnits(file);
    this.forcings = new Forcings(file, warn);
    this.curveRows = file.grouped('CURVE');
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
    const rows = this.curveRows.get(row.keyword(index)) ?? [];
    const values = rows.flatMap((line) => {
      const start = Number.isNaN(parseNumber(line.fields[1] ?? '')) ? 2 : 1;
      return line.fields.slice(start).map((_, i) => line.number(start + i, 'the value'));
    });
    const [xs, ys] = [0, 1].map((parity) => values.filter((_, i) => i % 2 === parity));
    if (ys.length > 0 && xs.length === ys.length && isAscending(xs))
      return { type: rows[0].keyword(1), xs, ys };
    if (rows.length === 0) row.fault(`there is no curve ${quoted(row.fields[index] ?? '')}`);
    else rows[0].fault('a curve needs pairs of values, with the first of each pair ascending');
    return { type: '', xs: [1], ys: [1] };
  }
}

/** The level at which a node's chamber holds a volume, by bisection. */
export function levelHolding({ data, invertM }: SwmmNode, volumeM3: number): number {
  if (Number.isNaN(volumeM3)) return NaN;
  const chamber = data.chambers?.[0];
  let [lowM, highM] = [invertM, chamber ? lidLevelM(chamber) : invertM];
  for (let i = 0; chamber && i < 40; i++) {
    const middleM = (lowM + highM) / 2;
    if (chamberVolumeM3(chamber, middleM) < volumeM3) lowM = middleM;
    else highM = middleM;
  }
  return highM;
}
