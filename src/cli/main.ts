#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, messageOf } from '../base/errors.js';
import { createProgram, withModernSpelling } from './program.js';

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

async function main(args: string[]): Promise<number> {
  try {
    await createProgram().parseAsync(withModernSpelling(args), { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    console.error(args.includes('--debug') ? error : `error: ${messageOf(error)}`);
    return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
  }
}

// A reader such as `head` may stop listening; the work is no less done.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
