// The clauses of SWMM's control rules, before any name in them is looked up.
import type { InpFile, InpRow } from './inp-file.js';
import { swmmNumber } from './numbers.js';

const CLAUSES = ['RULE', 'IF', 'AND', 'OR', 'THEN', 'ELSE', 'PRIORITY', 'VARIABLE', 'EXPRESSION'];

export interface Rule {
  name: string;
  place: string;
  priority: number;
  /** OR binds tighter than AND: each group must hold, by any one of its rows. */
  premises: InpRow[][];
  actions: { row: InpRow; isElse: boolean }[];
  /** A line that has no place in a rule. */
  stray?: InpRow;
}

export interface RuleBook {
  /** The highest priority first, and else in the order of the file, which is how they prevail. */
  rules: Rule[];
  /** The words for which each named variable stands, in capitals. */
  variables: Map<string, string[]>;
}

export function readRules(file: InpFile): RuleBook {
  const { rules, variables }: RuleBook = { rules: [], variables: new Map() };
  let part = 'IF';
  for (const row of file.rows('CONTROL')) {
    const clause = CLAUSES.find((word) => row.is(0, word));
    if (clause === 'VARIABLE') variables.set(row.keyword(1), row.keywords(3));
    if (clause === 'RULE') {
      const { fields, place } = row;
      rules.push({ name: fields[1] ?? '', place, priority: 0, premises: [], actions: [] });
      part = 'IF';
    }
    const rule = rules.at(-1);
    if (!rule || clause === 'RULE' || clause === 'VARIABLE' || clause === 'EXPRESSION') continue;
    if (clause === 'THEN' || clause === 'ELSE') part = clause;
    const priority = swmmNumber(row.fields[1]);
    if (clause === 'PRIORITY' && !Number.isNaN(priority)) rule.priority = priority;
    else if (clause === 'PRIORITY' || !clause) rule.stray ??= row;
    else if (part !== 'IF') rule.actions.push({ row, isElse: part === 'ELSE' });
    else if (clause === 'OR' && rule.premises.length > 0) rule.premises.at(-1)!.push(row);
    else rule.premises.push([row]);
  }
  return { rules: rules.sort((a, b) => b.priority - a.priority), variables };
}
