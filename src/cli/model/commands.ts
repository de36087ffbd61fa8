import { type Command, InvalidArgumentError, Option } from 'commander';
import { BUILD_METHODS, type BuildOptions } from '../../model/build-options.js';
import type { ConvertOptions } from '../../model/convert.js';
import { describeAccount, describeNetwork } from '../describe.js';
import { printWarnings, withProgress } from '../terminal.js';

type BuildFlags = BuildOptions & { out: string; outfallLevel?: Record<string, string> };

export function addBuild(program: Command): void {
  program
    .command('build')
    .description('turn a sewer model into a run folder')
    .argument(
      '<source>',
      'a D-Flow FM .mdu or dimr_config.xml, a SWMM .inp, a HydX export, or GIS layers',
    )
    .requiredOption('--out <root>', 'the run folder to write')
    .option('--crs <crs>', "the source's projection, as in EPSG:28992")
    .option('--region <file>', 'polygons to clip the network to')
    .option('--zones <file>', 'polygons with the rg_id of their rain column')
    .option('--districts <file>', 'named polygons, to say where each manhole is')
    .addOption(
      new Option(
        '--method <name>',
        'by default hydraulic, if the pipes have sizes and levels',
      ).choices(BUILD_METHODS),
    )
    .option('--idf <file>', 'your intensity-duration-frequency table, for the published methods')
    .option(
      '--outfall-level <id=level>',
      "an outfall's level, in metres or as a .bc, .tim, .cmp or .qh file",
      addLevel,
    )
    .option('--config <file>', 'these options and more, in YAML')
    .option('--force', 'replace a calibrated model')
    .action(runBuild);
}

function addLevel(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, id, level] = /^(.+)=(.+)$/.exec(text) ?? [];
  if (!id) throw new InvalidArgumentError('Write it as in outfall1=0.35 or outfall1=level.bc.');
  return { ...earlier, [id]: level };
}

export async function runBuild(source: string, flags: BuildFlags): Promise<void> {
  const { outfallLevel: outfallLevels, ...options } = flags;
  const { build } = await import('../../model/build.js');
  const { summary, account, warnings } = await withProgress((onProgress) =>
    build(source, options.out, { ...options, outfallLevels, onProgress }),
  );
  // The account holds every warning, so that one screen need not show them twice.
  if (!(process.stdout.isTTY && process.stderr.isTTY)) printWarnings(warnings);
  console.log(
    `Built an uncalibrated model in ${options.out}\n${describeNetwork(summary)}\n\n${describeAccount(account)}`,
  );
}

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
