import { type Command, Option } from 'commander';
import { counted } from '../../base/errors.js';
import { type Method, METHODS } from '../../engines/methods.js';
import { type EventFlags, eventOptions, withEventFlags } from '../event-options.js';
import { printJson, printWarnings, withProgress } from '../terminal.js';
import { describePooled } from './describe-scores.js';

export function addCalibrate(program: Command): void {
  withEventFlags(
    program.command('calibrate').description('fit the model to storms and their flood records'),
  )
    .addOption(
      new Option('--method <name>', 'ours, or one of the published two')
        .choices(METHODS)
        .default('adaptive'),
    )
    .action(async (root: string, flags: EventFlags & { method: Method }) => {
      const { calibrate } = await import('../../calibration/calibrate.js');
      const result = await withProgress((onProgress) =>
        calibrate(root, flags.events, { ...eventOptions(flags), method: flags.method, onProgress }),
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
    });
}
