import type { Command } from 'commander';
import { describeFiles } from '../describe.js';
import { printWarnings } from '../terminal.js';

export function addFews(program: Command): void {
  program
    .command('fews')
    .description('run as a module of a Delft-FEWS General Adapter')
    .argument('<run-file>', 'the run file that FEWS exports, in PI XML or netCDF')
    .action(async (runFile: string) => {
      const { runFewsModule } = await import('../../fews/general-adapter.js');
      const { forecast, files } = await runFewsModule(runFile);
      printWarnings(forecast.warnings);
      console.log(describeFiles(files));
    });
}
