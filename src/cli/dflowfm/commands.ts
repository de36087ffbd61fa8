import type { Command } from 'commander';
import { counted, withThousands } from '../../base/errors.js';
import type { RoughnessOptions } from '../../dflowfm/tools/land-cover/roughness.js';
import { describeSummary } from '../inspect.js';
import { printJson, printWarnings } from '../terminal.js';
import { addBoundary } from './boundary.js';
import { addCrossSections } from './cross-sections.js';
import { addHistory } from './history.js';

export function addDflowfm(program: Command): void {
  const dflowfm = program.command('dflowfm').description('work on the files of a D-Flow FM model');
  addHistory(dflowfm);

  dflowfm
    .command('pre-adapter')
    .description("set a model's period, state, wind and pressure for a Delft-FEWS run")
    .argument('<run-file>', "the General Adapter's run file, in netCDF or XML")
    .action(async (runFile: string) => {
      const { runDflowfmPreAdapter } = await import('../../dflowfm/tools/pre-adapter/run.js');
      const { files, warnings } = await runDflowfmPreAdapter(runFile);
      printWarnings(warnings);
      for (const file of files) console.log(`Wrote ${file}`);
    });
  addObservations(dflowfm);
  addCrossSections(dflowfm);
  addBoundary(dflowfm);
  addRoughness(dflowfm);
}

function addObservations(dflowfm: Command): void {
  dflowfm
    .command('observations')
    .description('validate or convert observation points, cross-sections and polylines')
    .argument('<file>', 'an observation .ini, an .xyn, or a .pli, .pliz or .pol')
    .option('--out <file>', 'another file to write, in the format of its extension')
    .option('--json', 'print JSON, with every object')
    .action(async (path: string, { out, json }: { out?: string; json?: boolean }) => {
      const { inspectObservationFile } = await import('../../inspect/dflowfm-files.js');
      const { convertObservationFile } = await import('../../dflowfm/tools/observations/write.js');
      const { warnings, ...summary } = inspectObservationFile(path);
      printWarnings(warnings);
      if (out !== undefined) convertObservationFile(path, out);
      if (json) return printJson(summary);
      console.log(describeSummary(summary));
      if (out !== undefined) console.log(`\nWrote ${out}`);
    });
}

function addRoughness(dflowfm: Command): void {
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
