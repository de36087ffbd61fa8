// The row of units that people put under a table's header.

const UNIT_NAME =
  /^([mck]?m|ft|in|inch|ha|l|kg|s|sec|min|minutes|h|hr|hours?|u|uur|d|day|y|yr|years?|jaar|per|nap|taw)$/i;

/** What stands in the first column, where that has no unit itself. */
const LABEL =
  /^(|-|units?|eenheid|unités?|date|time|datum|tijd|local.*|[cm]es?t|(utc|gmt)\s*([+-][\d:]+)?|(yy|dd|mm\W|hh)[ymdhs\W]+)$/i;

/** Digits belong to a unit only as a power or a count, so that the ids `s1` and `m7` are none. */
const POWER_OR_COUNT = /(?<=m)[23]\b|(?<=[/^(-])\d+|^1(?=\/)/g;

export function withoutBrackets(text: string): string {
  return text.replace(/^[([]\s*(.*)[)\]]$/, '$1').trim();
}

function isUnit(text: string): boolean {
  const words = text.replace(POWER_OR_COUNT, '').match(/[\p{L}\d]+/gu);
  return words?.every((word) => UNIT_NAME.test(word)) ?? text.includes('%');
}

export function isUnitRow([first = '', ...others]: string[]): boolean {
  const label = withoutBrackets(first);
  if (!LABEL.test(label) && !(/^[a-z]+$/.test(label) && isUnit(label))) return false;
  const isUnitOrNone = (cell: string): boolean => /^-*$/.test(cell) || isUnit(cell);
  return others.some(Boolean) && others.every((cell) => isUnitOrNone(withoutBrackets(cell)));
}
