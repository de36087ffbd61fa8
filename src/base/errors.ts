// Errors, and the parts that all messages are made of.

/** What can be wrong with input. Programs rely on these names; docs/messages.md explains them. */
const FAULT_CODES = [
  'noFile',
  'emptyFile',
  'cutShort',
  'damaged',
  'wrongFormat',
  'newerFormat',
  'badValue',
  'badUnit',
  'badTime',
  'badProjection',
  'badOption',
  'overLimit',
  'missingData',
  'missingRain',
  'unknownName',
  'duplicate',
  'ambiguous',
  'mismatch',
  'wouldOverwrite',
  'changedMeanwhile',
] as const;

/** A fault or a warning, for a program to act on. Some codes bring more data. */
export interface Finding {
  /** Stays the same between releases, which the message need not. */
  code: string;
  message: string;
  /** The file, with the line or object where those are known. */
  place?: string;
  /** The object, or the objects, that it is about. */
  id?: string;
  ids?: readonly string[];
  [datum: string]: unknown;
}

/** Input that cannot be used. Each fault names the file, the line or object, and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly faults: readonly string[];
  readonly faultDetails: readonly Finding[];
  /** That of the first fault. */
  readonly code: string;

  constructor(faults: string | readonly (string | Finding)[]) {
    const details = [faults]
      .flat()
      .map((fault) => (typeof fault === 'string' ? { code: 'badValue', message: fault } : fault));
    const texts = details.map(({ message }) => message);
    const bullets = texts.map((text) => `\n  - ${text}`).join('');
    super(texts.length === 1 ? texts[0] : `${texts.length} faults in the input:${bullets}`);
    this.faults = texts;
    this.faultDetails = details;
    this.code = details[0]?.code;
  }
}

type FaultCode = (typeof FAULT_CODES)[number];
type ByCode<T> = Record<FaultCode, (cause: string, data?: Record<string, unknown>) => T>;

function byCode<T>(use: (fault: Finding) => T, file?: string, line?: number): ByCode<T> {
  const place = line === undefined ? file : `${file}:${line}`;
  const entries = FAULT_CODES.map((code) => [
    code,
    (cause: string, data?: object) =>
      use({ code, message: place === undefined ? cause : `${place}: ${cause}`, place, ...data }),
  ]);
  return Object.fromEntries(entries) as ByCode<T>;
}

/** As in `throw inputError(path, line).badValue('...')`. The message starts with the place. */
export function inputError(place?: string, line?: number): ByCode<InputError> {
  return byCode((fault) => new InputError([fault]), place, line);
}

/** Gathers faults, each once, so that one run reports all of them. */
export class Faults {
  private readonly byMessage = new Map<string, Finding>();

  /** As in `faults.at(path, line).badValue('...')`. */
  at(place?: string, line?: number): ByCode<void> {
    return byCode((fault) => this.byMessage.set(fault.message, fault), place, line);
  }

  get count(): number {
    return this.byMessage.size;
  }

  get all(): Finding[] {
    return [...this.byMessage.values()];
  }

  /** Runs `step`. If it meets bad input, notes the faults and returns undefined. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      return this.absorb(error);
    }
  }

  /** Notes the faults of an InputError, and throws anything else on. */
  absorb(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faultDetails) this.byMessage.set(fault.message, fault);
    return undefined;
  }

  throwIfAny(): void {
    if (this.count > 0) throw new InputError(this.all);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw inputError().badOption(
    `The ${name} ${quoted(String(value))} is unknown; use ${choices.join(', ')}`,
  );
}

/** "1 node", "1,250 nodes". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${withThousands(count)} ${count === 1 ? noun : plural}`;
}

/** By hand, because the first use of Intl costs tens of milliseconds. */
export function withThousands(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "'a', 'b', 'c' and 12 more". */
export function someOf(names: readonly string[], most = 5): string {
  const shown = names.slice(0, most).map(quoted).join(', ');
  return names.length > most ? `${shown} and ${withThousands(names.length - most)} more` : shown;
}

/** The user's text, made safe and short enough for a terminal. */
export function quoted(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return `'${short.replace(/\p{Cc}/gu, '?')}'`;
}
