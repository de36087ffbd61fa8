#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, messageOf } from '../formats/errors.js';
import { createProgram, withModernSpelling } from './program.js';

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

// A reader such as `head` may close the pipe early; the results are on disk all the same.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const args = process.argv.slice(2);
try {
  await createProgram().parseAsync(withModernSpelling(args), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else {
    console.error(args.includes('--debug') ? error : `error: ${messageOf(error)}`);
    process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
  }
}
