import { cpSync, mkdtempSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { makeFolder } from '../../base/atomic.js';
import { counted, InputError, inputError, messageOf } from '../../base/errors.js';
import { namesIn } from '../../base/paths.js';
import { packageFile } from '../../base/wasm.js';
import { formatIso, parseT0 } from '../../formats/text/dates.js';
import type { HindcastOptions } from '../../nowcast/hindcast.js';
import { summarizeRun } from '../../nowcast/output/summary.js';
import type { ForecastRainOptions } from '../../nowcast/radar.js';
import type { NowcastOptions } from '../../nowcast/run.js';
import type { ReportOptions } from '../../report/forecast-report.js';
import { describeFiles, describeNowcast } from '../describe.js';
import {
  parseAmount,
  parseCount,
  withCapFlag,
  withEngineFlags,
  withQuantityFlags,
  withRainFlags,
  withReportFlags,
  withTiles,
} from '../flags.js';
import { runBuild } from '../model/commands.js';
import { printJson, printWarnings, withProgress } from '../terminal.js';
import { printEvent, stopSignal } from '../watch.js';

const DEFAULT_TOP = 10;
const DEMO_PACE_S = 3;
const EXAMPLE_T0 = '202406181500';

interface NowcastFlags extends NowcastOptions {
  fews?: boolean;
  step?: 'pre' | 'run' | 'post';
  top?: number;
  json?: boolean;
}

export function addNowcast(program: Command): void {
  const command = program
    .command('nowcast')
    .description('give every manhole a probability of flooding, for each member of the rain')
    .argument('<root>', "a run folder, ours or HybridUrb's")
    .requiredOption('--t0 <time>', 'the forecast time, yyyymmddHHMM in UTC, ISO 8601, or latest')
    .addOption(
      new Option(
        '--radar <paths...>',
        'a folder of radar composites, from which to make the ensemble',
      ).conflicts(['fews', 'step']),
    )
    .option('--rain <files...>', 'CSV, netCDF or PI XML files, in place of those in input/');
  withReportFlags(withEngineFlags(withEnsembleFlags(withRainFlags(command)), 'file'))
    .option('--state <folder>', 'start from the latest warm state there, and leave the next')
    .option('--fews', "read FEWS's export first, and write netCDF for it to import")
    .addOption(
      new Option('--step <step>', 'do one step of --fews alone').choices(['pre', 'run', 'post']),
    )
    .option('--idf <file>', "an intensity-duration-frequency table, in place of the model's")
    .option('--name <name>', 'a name for this run')
    .option('--crs <crs>', "the model's projection, as in EPSG:31370")
    .option('--threads <n>', 'how many to use (default: as many as pay)', parseCount)
    .option('--force', 'replace the results of a warm run, even by a cold one')
    .option('--json', 'print a summary as JSON')
    .option('--top <n>', 'how many nodes to print', parseCount, DEFAULT_TOP)
    .action((root: string, flags: NowcastFlags) =>
      runNowcast(root, flags).catch((error) => {
        if (flags.json)
          printJson({
            status: 'failed',
            reasons: error instanceof InputError ? error.faults : [messageOf(error)],
          });
        throw error;
      }),
    );
}

async function runNowcast(root: string, flags: NowcastFlags): Promise<void> {
  const { NowcastRunner } = await import('../../runner.js');
  const runner = new NowcastRunner(root, flags);
  if (flags.step === 'pre' || flags.step === 'post') {
    const { files, warnings } = await (flags.step === 'pre'
      ? runner.runPreadaptor()
      : runner.runPostadaptor());
    printWarnings(warnings);
    return flags.json ? printJson({ files, warnings }) : console.log(describeFiles(files));
  }
  const result = await (flags.fews && !flags.step ? runner.runFews() : runner.run());
  printWarnings(result.forecast.warnings);
  if (flags.json) printJson({ ...summarizeRun(result, flags.top), files: result.files });
  else console.log(describeNowcast(result, flags.top ?? DEFAULT_TOP));
}

export function addRain(program: Command): void {
  const command = program
    .command('rain')
    .description('make a rain ensemble from radar composites, as netCDF')
    .requiredOption('--radar <paths...>', 'radar files, or folders of them')
    .requiredOption('--t0 <time>', 'the forecast time, yyyymmddHHMM in UTC, or latest')
    .requiredOption('--out <file>', 'the netCDF file to write')
    .option('--around <root>', "cover only the surroundings of this run folder's network")
    .option('--threads <n>', 'how many to use (default: as many as pay)', parseCount);
  withEnsembleFlags(withCapFlag(withQuantityFlags(command))).action(
    async (options: ForecastRainOptions) => {
      const { forecastRain } = await import('../../nowcast/radar.js');
      const { t0, memberCount, stepCount, warnings } = await forecastRain(options);
      printWarnings(warnings);
      console.log(
        `Wrote ${counted(memberCount, 'member')} of ${counted(stepCount, 'step')} from ${formatIso(parseT0(t0))} to ${options.out}`,
      );
    },
  );
}

function withEnsembleFlags(command: Command): Command {
  return command
    .option(
      '--members <n>',
      'how many members to make from radar (default: 20), or else to expect',
      parseCount,
    )
    .option('--lead-min <minutes>', 'how far ahead, up to 120 (default: 60)', parseCount)
    .option('--seed <n>', 'another seed gives other members (default: 1)', parseAmount)
    .option('--feed-member', "add the feed's own forecast as a member")
    .option('--gauges <file>', "rain gauges, by which to correct the radar's mean bias")
    .option('--gauge-units <units>', "the gauges' units, in place of their file's")
    .option('--gauge-sites <file>', 'points with the names of the gauges');
}

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('build and nowcast the example district')
    .option('--out <root>', 'the run folder to write', 'draincast-demo')
    .option('--live', 'replay the storm through watch, with a map that follows it')
    .option(
      '--pace-s <seconds>',
      'with --live: how long five minutes take (default: 3)',
      parseAmount,
    )
    .action(
      async ({ out: folder, live, paceS }: { out: string; live?: boolean; paceS?: number }) => {
        if (paceS !== undefined && !live) throw inputError().badOption('--pace-s goes with --live');
        // Each replay starts afresh, and its times lie ahead of the clock.
        if (live) makeFolder(folder);
        const out = live ? mkdtempSync(join(folder, 'live-')) : folder;
        const example = packageFile('data', 'example');
        await runBuild(join(example, 'dimr_config.xml'), {
          out,
          name: 'Example district',
          zones: join(example, 'radar-cells.geojson'),
        });
        console.log();
        if (live) return runLive(out, join(example, 'rain'), paceS ?? DEMO_PACE_S);
        cpSync(join(example, 'rain'), join(out, 'input'), { recursive: true });
        await runNowcast(out, { t0: EXAMPLE_T0, report: true });
      },
    );
}

async function runLive(root: string, rainFolder: string, paceS: number): Promise<void> {
  const { readRain } = await import('../../rain/read/read.js');
  const { replayStorm } = await import('../../service/replay.js');
  const storm = await readRain(namesIn(rainFolder).map((name) => join(rainFolder, name)));
  const alerts = { rules: [{}, { severity: 'severe', manholes: 20 } as const] };
  await replayStorm(root, storm, paceS, {
    port: 0,
    refreshS: 1,
    alerts,
    signal: stopSignal(),
    onEvent: printEvent,
  });
  console.log(
    `\nThe replay has ended. Its last map and its alerts are in ${resolve(root, 'output')}`,
  );
}

export function addHindcast(program: Command): void {
  const command = program
    .command('hindcast')
    .description('give flood probabilities for each storm in a folder')
    .argument('<root>', 'a run folder')
    .requiredOption('--rain <folder>', 'files named rainfall_<E>.csv, .nc or .xml')
    .requiredOption(
      '--out <folder>',
      'for the files floodprobability_<E>.csv and floodvolume_<E>.csv',
    );
  withEngineFlags(withRainFlags(command), 'folder').action(
    async (root: string, flags: HindcastOptions & { rain: string; out: string }) => {
      const { hindcast } = await import('../../nowcast/hindcast.js');
      const { files, warnings } = await withProgress((onProgress) =>
        hindcast(root, flags.rain, flags.out, { ...flags, onProgress }),
      );
      printWarnings(warnings);
      console.log(`Wrote ${counted(files.length, 'file')} to ${flags.out}`);
    },
  );
}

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

export function addFews(program: Command): void {
  program
    .command('fews')
    .description('run as a module of a Delft-FEWS General Adapter')
    .argument('<run-file>', 'the run file that FEWS exports, in PI XML or netCDF')
    .action(async (runFile: string) => {
      const { runFewsModule } = await import('../../fews/general-adapter.js');
      const { forecast, files } = await runFewsModule(runFile);
      printWarnings(forecast.warnings);
      console.log(describeFiles(files));
    });
}
