import { highest } from '../../base/numbers.js';
import { IDEAL_PUMP_M3_PER_S, type Pump } from '../../hydraulics/structure.js';
import { levelHolding } from './basins.js';
import type { SwmmContext, SwmmNode } from './context.js';
import type { InpRow } from './inp-file.js';

/** A step in a pump's curve becomes a ramp of this height, so that a level can rest on it. */
const PUMP_STEP_M = 0.01;

export class PumpReader {
  /** The links that any rule operates, by id in capitals. */
  private readonly operated: Set<string>;

  constructor(private readonly context: SwmmContext) {
    const actions = context.ruleBook.rules.flatMap((rule) => rule.actions);
    this.operated = new Set(actions.map(({ row }) => row.keyword(2)));
    sizeWetWells(context);
  }

  read(row: InpRow, from: SwmmNode): Omit<Pump, 'id' | 'chainageM'> {
    const { lengthM } = this.context.units;
    const isIdeal = ['', '*'].includes(row.keyword(3));
    const [startM, stopM] = [5, 6].map(
      (index) => row.amount(index, 'a switching depth', 0) * lengthM,
    );
    const isIdle = row.is(4, 'OFF') && startM === 0 && !this.operated.has(row.keyword(0));
    if (isIdle)
      row.warn('is off, and no depth or rule starts it', {
        code: 'pumpNeverStarts',
      });
    return {
      type: 'pump',
      direction: isIdle ? 'none' : 'forward',
      ...(isIdeal ? { capacityM3PerS: IDEAL_PUMP_M3_PER_S } : this.pumpCurve(row, from)),
      ...(row.is(4, 'OFF') && { isOff: true }),
      startLevelM: from.invertM + startM,
      stopLevelM: from.invertM + stopM,
    };
  }

  /** Types 1 and 2 go in steps by volume and depth, 3 and 5 by head, and 4 by depth. */
  private pumpCurve(
    row: InpRow,
    from: SwmmNode,
  ): Pick<Pump, 'capacityM3PerS' | 'curve' | 'hasVariableSpeed'> {
    const { lengthM, flowM3PerS } = this.context.units;
    const { type, xs, ys } = this.context.curveNamed(row, 3);
    const capacityM3PerS = Math.max(0, highest(ys)) * flowM3PerS;

    if (ys.every((y) => y === ys[0]) || capacityM3PerS === 0) return { capacityM3PerS };
    const shares = ys.map((y) => Math.max(0, y) / highest(ys));
    if (/^PUMP[35]/.test(type))
      return {
        capacityM3PerS,
        curve: { by: 'head', xsM: xs.map((x) => x * lengthM), shares },
        ...(type.startsWith('PUMP5') && { hasVariableSpeed: true }),
      };
    const xsM = xs.map((x) =>
      type.startsWith('PUMP1') ? levelHolding(from, x * lengthM ** 3) : from.invertM + x * lengthM,
    );
    if (!/^PUMP[12]/.test(type)) return { capacityM3PerS, curve: { by: 'level', xsM, shares } };
    // Each flow holds up to its own point.
    const steps = {
      xsM: xsM.slice(1).flatMap((nextM, i) => [xsM[i], Math.min(xsM[i] + PUMP_STEP_M, nextM)]),
      shares: shares.slice(1).flatMap((next, i) => [shares[i], next]),
    };
    return { capacityM3PerS, curve: { by: 'level', ...steps } };
  }
}

/** A junction has no volume in SWMM, but for the largest on the curves of its type 1 pumps. */
function sizeWetWells({ file, nodes, curves, units }: SwmmContext): void {
  for (const row of file.rows('PUMP')) {
    const [node, curve] = [nodes.get(row.keyword(1)), curves.get(row.keyword(3))];
    if (node && !node.isBasin && curve?.type.startsWith('PUMP1'))
      node.wetWellM3 = Math.max(node.wetWellM3 ?? 0, curve.xs.at(-1)! * units.lengthM ** 3);
  }
}
