import type { Command } from 'commander';
import { withReportFlags } from '../nowcast/report.js';
import { parseAmount } from '../terminal.js';
import { collect, stepCommand } from './options.js';

export function addSimplify(program: Command): void {
  const command = stepCommand(
    program,
    'simplify',
    'make a smaller model that behaves like this one',
  )
    .requiredOption('--out <root>', 'the run folder to write')
    .option('--keep <share>', 'the share of the nodes to keep; 0.5 by default', parseAmount)
    .option('--keep-nodes <ids>', 'nodes that must stay', collect)
    .option('--keep-where <query>', 'the same, by a query')
    .option('--loads <columns>', 'joined columns to add up as objects are removed', collect)
    .option(
      '--storm-mm <depth>',
      'the two-hour storm on which the two are compared; 35 by default',
      parseAmount,
    )
    .option('--picture <file>', 'also draw it, as SVG')
    .option('--force', 'replace a calibrated model');
  withReportFlags(command);
}
