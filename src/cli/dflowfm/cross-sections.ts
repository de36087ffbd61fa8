import { type Command, Option } from 'commander';
import { withThousands } from '../../base/errors.js';
import type { CrossSectionOptions } from '../../dflowfm/tools/profiles/derive.js';
import { describeFiles } from '../describe.js';
import { parseAmount, parseCount } from '../flags.js';
import { formatTable, printJson, printWarnings } from '../terminal.js';

type Flags = CrossSectionOptions & { locations: string; minSpeed?: number; json?: boolean };

export function addCrossSections(dflowfm: Command): void {
  dflowfm
    .command('cross-sections')
    .description('derive 1D cross-sections from a 2D run in which the water rises')
    .argument('<map>', "the run's _map.nc")
    .requiredOption('--locations <file>', 'x, y, id and length of each cross-section')
    .requiredOption('--out <folder>', 'for crsdef.ini and crsloc.ini')
    .option('--network <file>', 'a 1D net file, on whose branches to put the locations')
    .option('--branch <id>', 'or the one branch that they lie along')
    .option('--max-points <n>', 'the most levels in a profile (default: 20)', parseCount)
    .addOption(
      new Option('--method <name>', 'how flow is told from storage').choices(['fastest', 'legacy']),
    )
    .option('--min-speed <m/s>', 'the absolute threshold (default: 0.01)', parseAmount)
    .option('--speed-share <share>', 'the relative threshold (default: 0.03)', parseAmount)
    .option('--lake-step <n>', 'the step, from 0, at which lakes are told', parseCount)
    .option('--force', 'replace the files')
    .option('--json', 'print JSON')
    .action(async (map: string, flags: Flags) => {
      const { deriveCrossSections } = await import('../../dflowfm/tools/profiles/derive.js');
      const result = await deriveCrossSections(map, flags.locations, {
        ...flags,
        minSpeedMPerS: flags.minSpeed,
      });
      printWarnings(result.warnings);
      if (flags.json) return printJson(result);
      const rows = result.crossSections.map((section) => [
        section.id,
        section.levelsM[0].toFixed(2),
        section.levelsM.at(-1)!.toFixed(2),
        section.totalWidthsM.at(-1)!.toFixed(1),
        section.flowWidthsM.at(-1)!.toFixed(1),
        withThousands(section.volume1dM3),
        withThousands(section.volume2dM3),
        withThousands(section.lengthM),
        withThousands(section.lakeAreaM2),
      ]);
      const headings = [
        '',
        'bed (m)',
        'top (m)',
        'width (m)',
        'flowing (m)',
        'volume (m³)',
        'in 2D (m³)',
        'length (m)',
        'lakes (m²)',
      ];
      console.log(`${formatTable([headings, ...rows])}\n\n${describeFiles(result.files)}`);
    });
}
