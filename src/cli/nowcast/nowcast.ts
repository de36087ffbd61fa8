import { type Command, Option } from 'commander';
import type { NowcastOptions } from '../../nowcast/run.js';
import { describeFiles, describeNowcast } from '../describe.js';
import { withRainFlags } from '../event-options.js';
import { parseCount, printWarnings } from '../terminal.js';
import { withReportFlags } from './report.js';

const DEFAULT_TOP = 10;

interface NowcastFlags extends NowcastOptions {
  fews?: boolean;
  step?: 'pre' | 'run' | 'post';
  top?: number;
}

export function addNowcast(program: Command): void {
  const command = program
    .command('nowcast')
    .description('give every manhole a probability of flooding, for each member of the rain')
    .argument('<root>', "a run folder, ours or HybridUrb's")
    .requiredOption('--t0 <time>', 'the forecast time, yyyymmddHHMM in UTC')
    .option('--rain <files...>', 'CSV, netCDF or PI XML files, in place of those in input/');
  withReportFlags(withRainFlags(command))
    .option('--state <folder>', 'start from the latest warm state there, and leave the next')
    .option('--fews', "read FEWS's export first, and write netCDF for it to import")
    .addOption(
      new Option('--step <step>', 'do one step of --fews alone').choices(['pre', 'run', 'post']),
    )
    .option('--idf <file>', "an intensity-duration-frequency table, in place of the model's")
    .option('--name <name>', 'a name for this run')
    .option('--crs <crs>', "the model's projection, as in EPSG:31370")
    .option('--threads <n>', 'how many to use (default: as many as pay)', parseCount)
    .option('--top <n>', 'how many nodes to print', parseCount, DEFAULT_TOP)
    .action(runNowcast);
}

export async function runNowcast(root: string, flags: NowcastFlags): Promise<void> {
  const { NowcastRunner } = await import('../../runner.js');
  const runner = new NowcastRunner(root, flags);
  if (flags.step === 'pre' || flags.step === 'post') {
    const { files, warnings } = await (flags.step === 'pre'
      ? runner.runPreadaptor()
      : runner.runPostadaptor());
    printWarnings(warnings);
    return console.log(describeFiles(files));
  }
  const result = await (flags.fews && !flags.step ? runner.runFews() : runner.run());
  printWarnings(result.forecast.warnings);
  console.log(describeNowcast(result, flags.t0, flags.top ?? DEFAULT_TOP));
}
