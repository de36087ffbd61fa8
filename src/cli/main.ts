#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { CommanderError } from 'commander';
import { InputError, messageOf } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import { withEncoding } from '../formats/text/code-pages.js';
import { createProgram, withModernSpelling } from './program.js';
import { printWarnings } from './terminal.js';

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

async function main(args: string[]): Promise<number> {
  try {
    const [program, words] = [createProgram(), withModernSpelling(args)];
    await withEncoding(encodingIn(words), warnOnce(), () =>
      program.parseAsync(words, { from: 'user' }),
    );
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    console.error(args.includes('--debug') ? error : `error: ${messageOf(error)}`);
    return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
  }
}

/** Wanted before the command starts, since it holds for every file. */
function encodingIn(args: string[]): string | undefined {
  const options = { encoding: { type: 'string' } } as const;
  const { encoding } = parseArgs({ args, options, strict: false }).values;
  return typeof encoding === 'string' ? encoding : undefined;
}

function warnOnce(): Warn {
  const told = new Set<string>();
  return (message) => {
    if (told.size < told.add(message).size) printWarnings([message]);
  };
}

// A reader such as `head` may stop listening; the work is no less done.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
