import { type Faults, quoted } from '../../base/errors.js';
import { readText } from '../text/files.js';
import { linesOf, parseNumber } from '../text/plain-text.js';

const TOKEN = /'[^'\n]*'|"[^"\n]*"|\S+/g;
const KEY = /^[a-z]/i;

/** A record of a rainfall-runoff file, as in `NWRW id 'a' ar 0 12.5 ms '' nwrw`. */
export class SobekRecord {
  constructor(
    private readonly path: string,
    private readonly line: number,
    private readonly tokens: string[],
    private readonly faults: Faults,
  ) {}

  get id(): string {
    return this.text('id') ?? '';
  }

  get place(): string {
    return `${this.path}:${this.line}: ${quoted(this.id)}`;
  }

  text(key: string): string | undefined {
    return this.texts(key).at(0) || undefined;
  }

  texts(key: string): string[] {
    const { tokens } = this;
    const start =
      1 +
      tokens.findLastIndex((token) => token.length === key.length && token.toLowerCase() === key);
    const texts: string[] = [];
    for (let at = start; start > 0 && at < tokens.length && !KEY.test(tokens[at]); at++)
      texts.push(`'"`.includes(tokens[at][0]) ? tokens[at].slice(1, -1).trim() : tokens[at]);
    return texts;
  }

  /** Whether any number after `key` is other than zero. */
  isOn(key: string): boolean {
    return this.texts(key).some((text) => Math.abs(parseNumber(text)) > 0);
  }

  optionalAmount(key: string): number | undefined {
    return this.text(key) === undefined ? undefined : this.amounts(key).at(0);
  }

  /** The amounts after `key`: none negative, and `count` of them where that is given. */
  amounts(key: string, count?: number): number[] {
    const values = this.texts(key).map(parseNumber);
    const isComplete = count === undefined ? values.length > 0 : values.length === count;
    if (isComplete && values.every((value) => value >= 0)) return values;
    const needed = count === undefined ? 'numbers' : count === 1 ? 'a number' : `${count} numbers`;
    this.faults.at(this.place).badValue(`${key} needs ${needed} of 0 or more`);
    return new Array<number>(count ?? 0).fill(0);
  }
}

/** The records that open with `tag` in capitals and close with it in small letters. */
export function* readSobekRecords(
  path: string,
  tag: string,
  faults: Faults,
): Generator<SobekRecord> {
  const closingTag = tag.toLowerCase();
  let open: { line: number; tokens: string[] } | undefined;
  const reportUnclosed = (): void => {
    if (open)
      faults.at(path, open.line).wrongFormat(`the ${tag} record does not end in ${closingTag}`);
  };

  let line = 0;
  for (const text of linesOf(faults.attempt(() => readText(path)) ?? '')) {
    line++;
    const tokens = text.match(TOKEN);
    if (!tokens || tokens[0].startsWith('*')) continue;
    const [first, second] = tokens;
    if (!open && first !== tag && first.toUpperCase() === tag && /^id$/i.test(second))
      faults.at(path, line).wrongFormat(`a record opens with ${tag} in capitals`);
    for (const token of tokens) {
      if (token === tag) {
        reportUnclosed();
        open = { line, tokens: [] };
      } else if (open && token === closingTag) {
        yield new SobekRecord(path, open.line, open.tokens, faults);
        open = undefined;
      } else {
        open?.tokens.push(token);
      }
    }
  }
  reportUnclosed();
}
