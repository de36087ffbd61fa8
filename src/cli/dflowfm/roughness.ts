import type { Command } from 'commander';
import { counted, withThousands } from '../../base/errors.js';
import type { RoughnessOptions } from '../../dflowfm/tools/land-cover/roughness.js';
import { printWarnings } from '../terminal.js';

export function addRoughness(dflowfm: Command): void {
  dflowfm
    .command('roughness')
    .description("turn a grid of land cover classes into Manning's n")
    .argument('<land-cover>', 'an ESRI .asc grid of classes')
    .requiredOption('--table <file>', 'a CSV file with the columns class and manning')
    .requiredOption('--out <file>', 'the .pol or .xyz file to write')
    .option(
      '--split',
      'also write a .pol for each value, and an initial fields file that names them',
    )
    .action(async (landCover: string, options: RoughnessOptions) => {
      const { roughnessFromLandCover } =
        await import('../../dflowfm/tools/land-cover/roughness.js');
      const { files, cells, noDataCells, warnings } = roughnessFromLandCover(landCover, options);
      printWarnings(warnings);
      console.log(
        `${counted(cells, 'cell')} with a roughness, ${withThousands(noDataCells)} without data`,
      );
      for (const file of files) console.log(`Wrote ${file}`);
    });
}
