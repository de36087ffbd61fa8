import { type Command, Option } from 'commander';
import { EXPORT_FORMATS } from '../../study/choices.js';
import { stepCommand } from './options.js';

export function addExport(program: Command): void {
  stepCommand(program, 'export', 'write the network for another program')
    .addOption(new Option('--format <name>').choices(EXPORT_FORMATS).makeOptionMandatory())
    .requiredOption('--out <path>', 'a folder; for swmm and graphml, a file or a folder')
    .option('--of <subgraph>', 'write a subgraph instead, as geojson or graphml')
    .option('--force', 'replace files that are there');
}
