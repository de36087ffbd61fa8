// The account of a build: what was read, assumed, doubted and left out.
import { dirname, normalize, sep } from 'node:path';
import type { Finding } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { asLines } from '../base/warnings.js';
import type { SourceNetwork } from '../network/source.js';

export interface Account {
  read: string[];
  assumed: string[];
  /** Values that were taken as they stand, though they look wrong. */
  doubtful: string[];
  notModelled: string[];
  /** Parts of the source that have no bearing on a flood. */
  notNeeded: string[];
  /** The names of what is not modelled, which every forecast repeats. */
  missingParts: string[];
}

const HEADINGS = [
  'read',
  'assumed',
  'doubtful',
  'notModelled',
  'notNeeded',
  'missingParts',
] as const;

export function isAccount(value: Partial<Account> | null): boolean {
  return HEADINGS.every((heading) => {
    const lines = value?.[heading];
    return Array.isArray(lines) && lines.every((line) => typeof line === 'string');
  });
}

/** The codes of warnings that something is not modelled. */
const LEFT_OUT =
  /^(notModelled|unread\w+|\w+(LeftOut|Unread)|unusedFile|offNetwork|inflowNotSupplied|unknownConstituents|faultsPassedOver)$/;
const DOUBTED = new Set([
  'implausible',
  'columnsNotFound',
  'projectionDoubted',
  'floodsWhenDry',
  'notConverged',
  'undrained',
  'pumpNeverStarts',
  'catchmentWithoutRunoff',
  'oddObservations',
]);

/** Every warning of the build has a place in it. Paths start at the source's own name, since a model is passed on. */
export function accountOf(
  source: string,
  { read, notNeeded }: Pick<SourceNetwork, 'read' | 'notNeeded'>,
  findings: Finding[],
): Account {
  const prefixes = [dirname(source), dirname(normalize(source))].map((folder) => folder + sep);
  const local = (line: string): string =>
    prefixes.reduce((text, prefix) => ` ${text}`.replaceAll(` ${prefix}`, ' ').slice(1), line);
  const kinds = groupBy(findings, ({ code }) =>
    LEFT_OUT.test(code) ? 'notModelled' : DOUBTED.has(code) ? 'doubtful' : 'assumed',
  );
  const linesOf = (kind: 'assumed' | 'doubtful' | 'notModelled'): string[] =>
    asLines(kinds.get(kind) ?? []).map(local);
  return {
    read: read.map(local),
    assumed: linesOf('assumed'),
    doubtful: linesOf('doubtful'),
    notModelled: linesOf('notModelled'),
    notNeeded: notNeeded.map(local),
    missingParts: [...new Set(findings.flatMap(({ part }) => (part as string | undefined) ?? []))],
  };
}
