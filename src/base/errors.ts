/** Input that cannot be used. Each fault names the file, the line or object, and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly faults: readonly string[];

  constructor(faults: string | readonly string[]) {
    const list = typeof faults === 'string' ? [faults] : faults;
    const bullets = list.map((fault) => `\n  - ${fault}`).join('');
    super(list.length === 1 ? list[0] : `${list.length} faults in the input:${bullets}`);
    this.faults = list;
  }
}

/** Told of each assumption made and each thing left out. */
export type Warn = (message: string) => void;

/** Told how far a long job has come. */
export type Progress = (task: string, done: number, total: number) => void;

/** Gathers warnings, each once. */
export class Warnings {
  constructor(readonly messages: string[] = []) {}

  readonly warn: Warn = (message) => {
    if (!this.messages.includes(message)) this.messages.push(message);
  };
}

/** Gathers faults, so that one run reports all of them. */
export class Faults {
  private readonly messages = new Set<string>();

  add(message: string): void {
    this.messages.add(message);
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
    for (const fault of error.faults) this.add(fault);
    return undefined;
  }

  /** For faults that do not stop the job: one warning, with the first of them. */
  warnIfAny(warn: Warn, consequence: string): void {
    const [first, ...others] = this.messages;
    const more = others.length > 0 ? ` (and ${others.length} more)` : '';
    if (first !== undefined) warn(`${consequence}: ${first}${more}`);
  }

  throwIfAny(): void {
    if (this.messages.size > 0) throw new InputError([...this.messages]);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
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

export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new InputError(
    `The ${name} ${quoted(String(value))} is unknown; use ${choices.join(', ')}`,
  );
}
