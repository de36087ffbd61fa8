import type { Command } from 'commander';
import { describeNetwork } from './describe.js';
import { printJson } from './terminal.js';

export function addNetwork(program: Command): void {
  program
    .command('network')
    .description("study a model's network")
    .command('info')
    .description('counts and totals')
    .argument('<root>', 'a run folder')
    .option('--json', 'print JSON')
    .action(async (root: string, { json }: { json?: boolean }) => {
      const { networkInfo } = await import('../nowcast/network-info.js');
      const summary = networkInfo(root);
      if (json) printJson(summary);
      else console.log(describeNetwork(summary));
    });
}
