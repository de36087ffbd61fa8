import type { Command } from 'commander';
import { counted } from '../../base/errors.js';
import type { HindcastOptions } from '../../nowcast/hindcast.js';
import { withRainFlags } from '../event-options.js';
import { printWarnings, withProgress } from '../terminal.js';

export function addHindcast(program: Command): void {
  const command = program
    .command('hindcast')
    .description('give flood probabilities for each storm in a folder')
    .argument('<root>', 'a run folder')
    .requiredOption('--rain <folder>', 'files named rainfall_<E>.csv, .nc or .xml')
    .requiredOption('--out <folder>', 'for the files floodprobability_<E>.csv');
  withRainFlags(command).action(
    async (root: string, flags: HindcastOptions & { rain: string; out: string }) => {
      const { hindcast } = await import('../../nowcast/hindcast.js');
      const { files, warnings } = await withProgress((onProgress) =>
        hindcast(root, flags.rain, flags.out, { ...flags, onProgress }),
      );
      printWarnings(warnings);
      console.log(`Wrote ${counted(files.length, 'file')} to ${flags.out}`);
    },
  );
}
