import type { Command } from 'commander';
import { describeEvaluation } from './describe-scores.js';
import { type EventFlags, eventOptions, withEventFlags } from './event-options.js';
import { printJson, printWarnings, withProgress } from './terminal.js';

export function addEvaluate(program: Command): void {
  withEventFlags(
    program
      .command('evaluate')
      .description('score the model against storms and their flood records'),
  ).action(async (root: string, flags: EventFlags) => {
    const { evaluate } = await import('../nowcast/hindcast.js');
    const result = await withProgress((onProgress) =>
      evaluate(root, flags.events, { ...eventOptions(flags), onProgress }),
    );
    printWarnings(result.warnings);
    if (flags.json) printJson(result);
    else console.log(describeEvaluation(result));
  });
}
