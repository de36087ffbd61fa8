import type { Command } from 'commander';
import { parseAmount } from '../flags.js';
import { formatTable, printJson, printWarnings } from '../terminal.js';

interface Flags {
  discharge: number;
  manning: number;
  slope: number;
  out?: string;
  name?: string;
  json?: boolean;
}

export function addBoundary(dflowfm: Command): void {
  dflowfm
    .command('boundary')
    .description("find an outfall's level from a discharge, as the normal depth by Manning")
    .argument('<geometry>', 'a surveyed section: x, y and z from bank to bank')
    .requiredOption('--discharge <m3/s>', 'the discharge', parseAmount)
    .requiredOption('--manning <n>', "Manning's n", parseAmount)
    .requiredOption('--slope <m/m>', 'the slope of the bed', parseAmount)
    .option('--out <file>', 'write the level as a .cmp or .bc file')
    .option(
      '--name <id>',
      "the node or boundary point that a .bc is for; by default the file's name",
    )
    .option('--json', 'print JSON')
    .action(async (geometry: string, { discharge, json, ...flags }: Flags) => {
      const { boundaryLevel } = await import('../../dflowfm/tools/boundary.js');
      const level = boundaryLevel(geometry, { ...flags, dischargeM3PerS: discharge });
      printWarnings(level.warnings);
      if (json) return printJson(level);
      const table = formatTable([
        ['water level (m)', level.waterLevelM.toFixed(3)],
        ['depth (m)', level.depthM.toFixed(3)],
        ['flow area (m²)', level.flowAreaM2.toFixed(2)],
        ['discharge reached (m³/s)', level.dischargeM3PerS.toFixed(3)],
        ['error (m³/s)', level.errorM3PerS.toExponential(0)],
      ]);
      console.log(flags.out === undefined ? table : `${table}\nWrote ${flags.out}`);
    });
}
