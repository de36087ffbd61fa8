import type { Command } from 'commander';
import type { NowcastOptions } from '../nowcast/runner.js';
import { describeNowcast } from './describe.js';
import { parseCount, printWarnings } from './terminal.js';

const DEFAULT_TOP = 10;

export function addNowcast(program: Command): void {
  program
    .command('nowcast')
    .description('give every manhole a probability of flooding, for each member of the rain')
    .argument('<root>', "a run folder, ours or HybridUrb's")
    .requiredOption('--t0 <time>', 'the forecast time, yyyymmddHHMM in UTC')
    .option('--rain <files...>', 'rain files, a member each, in place of input/<T0>_ens*.csv')
    .option('--zones <file>', 'polygons with the rg_id of their rain column')
    .option('--ignore-unknown-nodes', 'pass over mapping rows for nodes that the model lacks')
    .option('--idf <file>', "an intensity-duration-frequency table, in place of the model's")
    .option('--name <name>', 'a name for this run')
    .option('--crs <crs>', "the model's projection, as in EPSG:31370")
    .option('--threads <n>', 'how many to use (default: as many as pay)', parseCount)
    .option('--top <n>', 'how many nodes to print', parseCount, DEFAULT_TOP)
    .action(runNowcast);
}

export async function runNowcast(
  root: string,
  options: NowcastOptions & { top?: number },
): Promise<void> {
  const { NowcastRunner } = await import('../nowcast/runner.js');
  const result = await new NowcastRunner(root, options).run();
  printWarnings(result.forecast.warnings);
  console.log(describeNowcast(result, options.t0, options.top ?? DEFAULT_TOP));
}
