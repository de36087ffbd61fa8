import type { Command } from 'commander';
import { printWarnings } from '../terminal.js';
import { addBoundary } from './boundary.js';
import { addCrossSections } from './cross-sections.js';
import { addHistory } from './history.js';
import { addObservations } from './observations.js';
import { addRoughness } from './roughness.js';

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
