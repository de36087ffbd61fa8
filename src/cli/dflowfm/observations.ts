import type { Command } from 'commander';
import { describeSummary } from '../inspect.js';
import { printJson, printWarnings } from '../terminal.js';

export function addObservations(dflowfm: Command): void {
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
