// SWMM's control rules, as controls on the links that they operate.
import { quoted, someOf } from '../../base/errors.js';
import type { Control, Target } from '../../network/controls.js';
import type { LinkData } from '../../network/types.js';
import type { SwmmContext } from './context.js';
import { capitals, type InpRow } from './inp-file.js';
import { swmmNumber } from './numbers.js';
import { parseStatus, type Premise, PremiseReader } from './premises.js';
import type { Rule } from './rules.js';

/** A rule that cannot be followed is left out whole, with a warning that names its links. */
export function readControls(context: SwmmContext, links: LinkData[]): void {
  const reader = new ControlReader(context, links);
  for (const rule of context.ruleBook.rules) reader.place(rule);
}

class ControlReader {
  private readonly links: Map<string, LinkData>;
  private readonly orifices: Map<string, InpRow[]>;
  private readonly premises: PremiseReader;

  constructor(
    private readonly context: SwmmContext,
    links: LinkData[],
  ) {
    this.links = new Map(links.map((link) => [capitals(link.id), link]));
    this.orifices = context.file.grouped('ORIFICE');
    this.premises = new PremiseReader(context, this.links);
  }

  place(rule: Rule): void {
    const read = rule.premises.map((rows) => rows.map((row) => this.premises.read(row)));
    const obstacle = rule.stray ?? rule.premises.flat()[read.flat().indexOf(undefined)];
    if (obstacle) return this.leaveOut(rule, obstacle);
    const groups = read as Premise[][];
    const when = groups.map((group) =>
      group.filter(({ isBlind }) => !isBlind).map(({ condition }) => condition),
    );

    const last = groups.at(-1)?.at(-1);
    const placed: [LinkData, Control][] = [];
    let isRough = false;
    // Of two actions of one rule on one link, SWMM takes the last.
    for (const { row, isElse } of rule.actions.toReversed()) {
      const [link, target] = [this.links.get(row.keyword(2)), this.target(row, last)];
      if (!link || target === undefined) return this.leaveOut(rule, row);
      isRough ||= !isAsInSwmm(target, groups, isElse);
      const action = isElse ? { otherwise: target } : { to: target };
      placed.push([
        link,
        { rule: rule.name, when, sets: 'setting', ...action, ...this.rateOf(row) },
      ]);
    }
    for (const [link, control] of placed) (link.controls ??= []).push(control);
    if (isRough)
      this.context.file.warn(
        `${rule.place} ${quoted(rule.name)}: its curve or PID controller follows its last condition, and a volume as a level, which may differ from SWMM`,
        { code: 'notModelled', place: rule.place, id: rule.name },
      );
  }

  private leaveOut({ name, place, actions }: Rule, obstacle: InpRow): void {
    const ids = [
      ...new Set(actions.flatMap(({ row }) => this.links.get(row.keyword(2))?.id ?? [])),
    ];
    const effect = ids.length > 0 ? `, so it does not operate ${someOf(ids)}` : '';
    this.context.file.warn(
      `${place} ${quoted(name)}: is left out, for its ${quoted(obstacle.fields.join(' '))}${effect}`,
      { code: 'ruleLeftOut', place, id: name, ids },
    );
  }

  /** An orifice may take hours to open or close. */
  private rateOf(action: InpRow): Pick<Control, 'ratePerS'> {
    const hours = this.orifices.get(action.keyword(2))?.[0].amount(7, 'the time to open', 0);
    return hours ? { ratePerS: 1 / (3600 * hours) } : {};
  }

  /** A curve and a PID controller follow the rule's last condition. */
  private target(row: InpRow, last?: Premise): Target | undefined {
    const kind = row.keyword(5);
    if (kind.startsWith('TIMESERIES')) {
      const series = this.context.forcings.series(row, 6, 1);
      return series && { forcing: { series } };
    }
    if (kind.startsWith('CURVE') && last) {
      const curve = this.context.curves.get(row.keyword(6));
      return curve && { gauge: last.condition.gauge, xs: curve.xs.map(last.convert), ys: curve.ys };
    }
    if (kind.startsWith('PID') && last) {
      const { gauge, than: goal } = last.condition;
      const [gain, integralMin, derivativeMin] = [6, 7, 8].map((i) => swmmNumber(row.fields[i]));
      if (typeof goal !== 'number' || Number.isNaN(gain + integralMin + derivativeMin))
        return undefined;
      return { gauge, goal, gain, integralS: 60 * integralMin, derivativeS: 60 * derivativeMin };
    }
    const setting = row.is(3, 'STATUS') ? parseStatus(kind) : swmmNumber(row.fields[5]);
    return setting >= 0 ? setting : undefined;
  }
}

/**
 * SWMM steers by the condition at which it stops reading a rule: any of the last group for THEN, and
 * the last of any group for ELSE.
 */
function isAsInSwmm(target: Target, groups: Premise[][], isElse: boolean): boolean {
  if (typeof target === 'number' || 'forcing' in target) return true;
  const deciders = isElse ? groups.map((group) => group.at(-1)!) : groups.at(-1)!;
  return deciders.every(
    ({ condition: { gauge, than }, isVolume }) =>
      JSON.stringify(gauge) === JSON.stringify(target.gauge) &&
      ('xs' in target || (than === target.goal && !isVolume)),
  );
}
