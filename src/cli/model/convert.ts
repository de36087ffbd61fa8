import type { Command } from 'commander';
import type { ConvertOptions } from '../../model/convert.js';

export function addConvert(program: Command): void {
  program
    .command('convert')
    .description("store a HybridUrb model in draincast's format; the pickles stay as they are")
    .argument('<root>', 'a HybridUrb run folder')
    .option('--out <root>', 'another run folder to write to')
    .option('--crs <crs>', "the model's projection, as in EPSG:31370")
    .action(async (root: string, options: ConvertOptions) => {
      const { convert } = await import('../../model/convert.js');
      await convert(root, options);
      console.log(`Converted. ${options.out ?? root} now runs without the pickles.`);
    });
}
