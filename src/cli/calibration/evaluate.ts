import type { Command } from 'commander';
import type { EvaluationResult } from '../../calibration/evaluate.js';
import { type EventFlags, eventOptions, withEventFlags } from '../event-options.js';
import { withReportFlags } from '../nowcast/report.js';
import { printJson, printWarnings, withProgress } from '../terminal.js';
import { describeEvaluation } from './describe-scores.js';

export function addEvaluate(program: Command): void {
  const command = program
    .command('evaluate')
    .description('score the model against storms and their flood records');
  withReportFlags(withEventFlags(command)).action(
    async (root: string, flags: EventFlags & { report?: boolean }) => {
      const evaluate = flags.report
        ? (await import('../../report/evaluation-report.js')).reportEvaluation
        : (await import('../../calibration/evaluate.js')).evaluate;
      const result: EvaluationResult & { report?: string } = await withProgress((onProgress) =>
        evaluate(root, flags.events, { ...eventOptions(flags), onProgress }),
      );
      printWarnings(result.warnings);
      if (flags.json) printJson(result);
      else
        console.log(
          describeEvaluation(result) + (result.report ? `\n\nWrote ${result.report}` : ''),
        );
    },
  );
}
