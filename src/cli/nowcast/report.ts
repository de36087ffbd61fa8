import type { Command } from 'commander';
import type { ReportOptions } from '../../report/forecast-report.js';
import { describeFiles } from '../describe.js';
import { printWarnings } from '../terminal.js';

export function addReport(program: Command): void {
  const command = program
    .command('report')
    .description("draw a nowcast's flood map, as one HTML page and as SVG")
    .argument('<root>', 'a run folder')
    .requiredOption('--t0 <time>', 'the forecast time, yyyymmddHHMM in UTC')
    .option('--name <name>', 'the name above the map')
    .option('--crs <crs>', "the model's projection, for the background map");
  withTiles(command).action(async (root: string, options: ReportOptions) => {
    const { report } = await import('../../report/forecast-report.js');
    const { files, warnings } = await report(root, options);
    printWarnings(warnings);
    console.log(describeFiles(files));
  });
}

export function withReportFlags(command: Command): Command {
  return withTiles(command.option('--report', 'also write an HTML page with the map into output/'));
}

function withTiles(command: Command): Command {
  return command.option(
    '--tiles <url>',
    "the page's background map, with {z}/{x}/{y}; by default OpenStreetMap",
  );
}
