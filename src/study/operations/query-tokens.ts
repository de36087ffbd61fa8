import { type InputError, inputError, quoted } from '../../base/errors.js';

export interface Token {
  kind: 'number' | 'text' | 'name' | 'symbol' | 'end';
  text: string;
  column: number;
}

const TOKEN =
  /\s*(?:(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(?<text>'[^']*'|"[^"]*")|(?<name>[\p{L}_][\p{L}\p{N}_]*|`[^`]+`)|(?<symbol>[=!<>]=|<>|&&?|\|\|?|[-+*/<>=!~()[\],]))/iuy;

const WORDS = ['and', 'or', 'not', 'in', 'true', 'false', 'null', 'none'];

const SPELLINGS = new Map(
  Object.entries({
    '=': '==',
    '<>': '!=',
    '&': 'and',
    '&&': 'and',
    '|': 'or',
    '||': 'or',
    '!': 'not',
    '~': 'not',
    none: 'null',
  }),
);

export function queryError(query: string, column: number, message: string): InputError {
  return inputError().badOption(`The query ${quoted(query)}, at character ${column}: ${message}`);
}

/** Keywords count as symbols, and each symbol comes in one spelling. */
export function tokenize(query: string): Token[] {
  const tokens: Token[] = [];
  const length = query.trimEnd().length;
  for (let at = 0; at < length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const groups = Object.entries<string | undefined>(TOKEN.exec(query)?.groups ?? {});
    const found = groups.find(([, text]) => text !== undefined);
    if (!found) throw queryError(query, at + 1, `cannot read ${quoted(query.slice(at).trim())}`);

    const [kind, text] = found as [Token['kind'], string];
    const column = TOKEN.lastIndex - text.length + 1;
    const word = text.toLowerCase();
    if (kind === 'symbol' || WORDS.includes(word))
      tokens.push({ kind: 'symbol', text: SPELLINGS.get(word) ?? word, column });
    else tokens.push({ kind, text: /^['"`]/.test(text) ? text.slice(1, -1) : text, column });
  }
  return [...tokens, { kind: 'end', text: '', column: length + 1 }];
}
