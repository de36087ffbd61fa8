import { isNode, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { Faults, InputError, inputError, messageOf, quoted } from '../../base/errors.js';
import { checkNesting, MOST_YAML_ALIASES, MOST_YAML_BYTES } from '../../base/limits.js';
import { numberIn, signInDoubt } from '../tables/cell-numbers.js';
import { readText } from '../text/files.js';

/** A number with a decimal point or comma. Unlike coercion, it does not take an empty value for 0. */
export const yamlNumber = z.string().transform((text, context) => {
  const value = signInDoubt(text) === ',' ? NaN : numberIn(text);
  if (Number.isNaN(value))
    context.addIssue({
      code: 'custom',
      message: `expected a number such as 1.5, not ${quoted(text)}`,
    });
  return value;
});

/** Reads YAML or JSON and checks it. Every value reaches the schema as text, so `007` stays an id. */
export function readYaml<T>(path: string, schema: z.ZodType<T>): T {
  const lineCounter = new LineCounter();
  const text = readText(path, MOST_YAML_BYTES);
  const document = guarded(path, () =>
    parseDocument(text, { schema: 'failsafe', lineCounter, prettyErrors: false }),
  );
  const placeAt = (offset = 0): string =>
    `${path}:${Math.max(1, lineCounter.linePos(offset).line)}`;
  const faults = new Faults();
  for (const { pos, code, message } of document.errors) {
    const cause = code === 'RESOURCE_EXHAUSTION' ? 'it is nested too deeply' : message;
    faults.at(placeAt(pos[0])).wrongFormat(cause);
  }
  faults.throwIfAny();

  const content = guarded(
    path,
    (): unknown => document.toJS({ maxAliasCount: MOST_YAML_ALIASES }) || {},
  );
  checkNesting(path, content);
  const result = schema.safeParse(content);
  if (result.success) return result.data;
  for (const issue of result.error.issues) {
    const keys = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
    const node = document.getIn(keys, true);
    const subject = issue.path.length > 0 ? `${issue.path.join('.')}: ` : '';
    faults.at(placeAt(isNode(node) ? node.range?.[0] : 0)).badOption(subject + issue.message);
  }
  throw new InputError(faults.all);
}

/** The YAML package throws, and does not report, when aliases or levels are too many for it. */
function guarded<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is nested too deeply' : messageOf(error);
    throw inputError(path).badValue(cause);
  }
}
