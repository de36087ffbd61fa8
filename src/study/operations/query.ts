import { inputError, quoted } from '../../base/errors.js';
import { MOST_NESTING } from '../../base/limits.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import { type Attributes, type Item, type Value, valueOf } from './attributes.js';
import { queryError, type Token, tokenize } from './query-tokens.js';

type Result = Value | undefined;

/** `spelling` is a number as it was written, so that `id == 007` finds the id `007`. */
type Term = ((item: Item) => Result) & { spelling?: string };

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

const ORDERINGS: Record<string, (a: Value, b: Value) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** Turns a query such as `structuretype == 'weir' and capacity > 0.1` into a test. It runs no code. */
export function compileQuery(query: string, attributes: Attributes): (item: Item) => boolean {
  const term = new Parser(query, attributes).whole();
  return (item) => Boolean(term(item));
}

/** Recursive descent, with a method for each level of precedence, the loosest first. */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly query: string,
    private readonly attributes: Attributes,
  ) {
    this.tokens = tokenize(query);
  }

  whole(): Term {
    const term = this.either();
    if (this.tokens[this.position].kind !== 'end') this.fail('an operator');
    return term;
  }

  private either(): Term {
    const terms = this.series('or', () => this.both());
    return terms.length === 1 ? terms[0] : (item) => terms.some((term) => term(item));
  }

  private both(): Term {
    const terms = this.series('and', () => this.negation());
    return terms.length === 1 ? terms[0] : (item) => terms.every((term) => term(item));
  }

  private negation(): Term {
    if (!this.take('not')) return this.comparison();
    const term = this.nested(() => this.negation());
    return (item) => !term(item);
  }

  /** `1 < a < 3` means what it does in mathematics. */
  private comparison(): Term {
    let left = this.sum();
    if (this.take('in')) return this.membership(left);
    if (this.take('not')) {
      this.expect('in');
      const isMember = this.membership(left);
      return (item) => !isMember(item);
    }
    const tests: Term[] = [];
    for (let symbol; (symbol = this.take('==', '!=', ...Object.keys(ORDERINGS)));) {
      const right = this.sum();
      tests.push(compare(symbol, left, right));
      left = right;
    }
    return tests.length === 0 ? left : (item) => tests.every((test) => test(item));
  }

  private membership(left: Term): Term {
    const closing = this.expect('[', '(') === '[' ? ']' : ')';
    const tests = this.series(',', () => compare('==', left, this.sum()));
    this.expect(closing);
    return (item) => tests.some((test) => test(item));
  }

  private sum(): Term {
    return this.arithmetic(['+', '-'], () => this.arithmetic(['*', '/'], () => this.atom()));
  }

  private arithmetic(symbols: string[], operand: () => Term): Term {
    const first = operand();
    const steps: [string, Term][] = [];
    for (let symbol; (symbol = this.take(...symbols));) steps.push([symbol, operand()]);
    if (steps.length === 0) return first;
    return (item) =>
      steps.reduce(
        (total, [symbol, term]) => ARITHMETIC[symbol](total, asNumber(term(item))),
        asNumber(first(item)),
      );
  }

  private atom(): Term {
    if (this.take('(')) {
      const term = this.nested(() => this.either());
      this.expect(')');
      return term;
    }
    if (this.take('-')) {
      const term = this.nested(() => this.atom());
      return (item) => -asNumber(term(item));
    }
    const word = this.take('true', 'false', 'null');
    if (word) return () => (word === 'null' ? undefined : word === 'true');

    const { kind, text } = this.tokens[this.position];
    if (kind === 'symbol' || kind === 'end') this.fail('an attribute or a value');
    this.position++;
    if (kind === 'text') return () => text;
    const number = Number(text);
    if (kind === 'number') return Object.assign(() => number, { spelling: text });
    const name = this.attributes.require(text);
    return (item) => valueOf(item, name);
  }

  private series(separator: string, part: () => Term): Term[] {
    const terms = [part()];
    while (this.take(separator)) terms.push(part());
    return terms;
  }

  private nested(part: () => Term): Term {
    if (++this.depth > MOST_NESTING) this.fail(`at most ${MOST_NESTING} levels of nesting`);
    const term = part();
    this.depth--;
    return term;
  }

  private take(...symbols: string[]): string | undefined {
    const { kind, text } = this.tokens[this.position];
    if (kind !== 'symbol' || !symbols.includes(text)) return undefined;
    this.position++;
    return text;
  }

  private expect(...symbols: string[]): string {
    return this.take(...symbols) ?? this.fail(symbols.map(quoted).join(' or '));
  }

  private fail(expected: string): never {
    const { kind, text, column } = this.tokens[this.position];
    const found = kind === 'end' ? 'the end' : quoted(text);
    throw queryError(this.query, column, `expected ${expected}, and found ${found}`);
  }
}

/** An absent value equals only `null`, and is neither above nor below anything. */
function compare(symbol: string, left: Term, right: Term): Term {
  return (item) => {
    const [a, b] = [left(item), right(item)];
    if (symbol === '==' || symbol === '!=') {
      const isSame =
        typeof a === typeof b || a === undefined || b === undefined
          ? a === b
          : (left.spelling ?? String(a)) === (right.spelling ?? String(b));
      return isSame === (symbol === '==');
    }
    if (typeof a === 'string' && typeof b === 'string') return ORDERINGS[symbol](a, b);
    return a !== undefined && b !== undefined && ORDERINGS[symbol](asNumber(a), asNumber(b));
  };
}

function asNumber(value: Result): number {
  if (typeof value !== 'string') return Number(value);
  const number = parseNumber(value);
  if (Number.isNaN(number))
    throw inputError().badOption(`The query uses the text ${quoted(value)} as a number`);
  return number;
}
