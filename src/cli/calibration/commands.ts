import type { Command } from 'commander';
import { counted } from '../../base/errors.js';
import type { EvaluationResult } from '../../calibration/evaluate.js';
import type { EventOptions } from '../../calibration/events/read.js';
import type { StormOptions } from '../../nowcast/storms.js';
import { parseAmount, withEngineFlags, withRainFlags, withReportFlags } from '../flags.js';
import { printJson, printWarnings, withProgress } from '../terminal.js';
import { describeEvaluation, describePooled } from './describe-scores.js';

interface EventFlags extends StormOptions {
  events: string;
  minDepth?: number;
  minVolume?: number;
  json?: boolean;
}

export function addCalibrate(program: Command): void {
  withEventFlags(
    program.command('calibrate').description('fit the model to storms and their flood records'),
  ).action(async (root: string, flags: EventFlags) => {
    const { calibrate } = await import('../../calibration/calibrate.js');
    const result = await withProgress((onProgress) =>
      calibrate(root, flags.events, { ...eventOptions(flags), onProgress }),
    );
    printWarnings(result.warnings);
    if (flags.json) return printJson(result);
    console.log(
      `Calibrated ${root} on ${counted(result.storms.length, 'storm')}, by the ${result.method} method.`,
    );
    if (result.crossValidation)
      console.log(
        `\nWith each storm left out of the fit:\n${describePooled(result.crossValidation)}`,
      );
    if (result.uncalibrated)
      console.log(`\nWithout calibration:\n${describePooled(result.uncalibrated)}`);
  });
}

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
      if (flags.json) return printJson(result);
      console.log(describeEvaluation(result));
      if (result.report) console.log(`\nWrote ${result.report}`);
    },
  );
}

function withEventFlags(command: Command): Command {
  command
    .argument('<root>', 'a run folder')
    .requiredOption('--events <folder>', 'storms in rainfall/, and their floods in floodrecords/');
  return withEngineFlags(withRainFlags(command), 'folder')
    .option(
      '--min-depth <m>',
      'a node counts as flooded above this depth on the street',
      parseAmount,
    )
    .option(
      '--min-volume <m3>',
      'a node counts as flooded above this volume on the street',
      parseAmount,
    )
    .option('--json', 'print JSON');
}

function eventOptions({ minDepth, minVolume, ...flags }: EventFlags): EventOptions {
  return { ...flags, minDepthM: minDepth, minVolumeM3: minVolume };
}
