// A nowcast as a module of FEWS's General Adapter.
import { basename, dirname, join } from 'node:path';
import { type FileToWrite, writeAtomically } from '../base/atomic.js';
import { counted, Faults, InputError, messageOf, withThousands } from '../base/errors.js';
import { sumOf } from '../base/numbers.js';
import { VERSION } from '../base/version.js';
import { Warnings } from '../base/warnings.js';
import { type LogLine, serializeDiagnostics } from '../formats/pi/diagnostics.js';
import { pathsOfRun } from '../formats/pi/paths.js';
import { readRunFile, type RunFile } from '../formats/pi/run-file.js';
import { formatIso } from '../formats/text/dates.js';
import { readText } from '../formats/text/files.js';
import { nowcast } from '../nowcast/nowcast.js';
import { type NowcastResult, outputPath, writeRun } from '../nowcast/output/write-run.js';
import type { Run } from '../nowcast/run.js';
import { describeStatus } from '../nowcast/status.js';
import { reportIfAsked } from '../report/if-asked.js';
import { WARNING_PROBABILITY } from '../statistics/scores.js';
import { fewsFiles, stationFiles } from './post-adapter.js';
import { settingsOf } from './run-settings.js';
import { stateExchange } from './state-exchange.js';
import { writeStationXml } from './station-xml.js';

const DIAGNOSTICS_NAME = 'diag.xml';

/** Does what a FEWS run file asks. It leaves a diagnostics file whether it succeeds or throws. */
export async function runFewsModule(runFile: string): Promise<NowcastResult> {
  const warnings = new Warnings();
  let diagnosticsPath: string | undefined;
  const log = (
    level: LogLine['level'],
    texts: readonly string[],
    status: LogLine = { level, text: 'Status: failed' },
  ): void => {
    const content = serializeDiagnostics([
      { level: 'info', text: `draincast ${VERSION}` },
      ...warnings.result.warnings.map((text): LogLine => ({ level: 'warning', text })),
      status,
      ...texts.map((text) => ({ level, text })),
    ]);
    const path = diagnosticsPath ?? guessDiagnosticsPath(runFile);
    writeAtomically([[path, content]], { isDurable: false });
  };

  try {
    const file = await readRunFile(runFile);
    diagnosticsPath = file.files.outputDiagnostic.at(0) ?? join(file.workDir, DIAGNOSTICS_NAME);
    // This stays if the process is killed.
    log('fatal', ['The run stopped before it had finished']);
    const run = await runModule(file, warnings);
    const level = run.forecast.status === 'good' ? 'info' : 'warning';
    log('info', summaryOf(run), { level, text: describeStatus(run.forecast) });
    return { t0: run.t0, forecast: run.forecast, files: [...run.files, diagnosticsPath] };
  } catch (error) {
    try {
      if (error instanceof InputError) log('error', error.faults);
      else log('fatal', [messageOf(error)]);
    } catch {
      // The first error says more than that it could not be logged.
    }
    throw error;
  }
}

async function runModule(file: RunFile, warnings: Warnings): Promise<Run & NowcastResult> {
  const { root, options, ...wanted } = await settingsOf(file, warnings.warn);
  const state = wanted.hasState
    ? stateExchange(file, root, options.t0)
    : { options: {}, files: [] };

  const { outputNetcdf, outputTimeSeries } = file.files;
  const xmlPaths =
    outputTimeSeries.length === 0 && wanted.writesXml
      ? [outputPath(root, options.t0, 'predictions_at_nodes.xml')]
      : outputTimeSeries;
  const write = async (run: Run): Promise<string[]> => {
    const own = wanted.writesMesh ? fewsFiles(run) : stationFiles(run);
    const asked = outputNetcdf.map((path): FileToWrite => [
      path,
      (own.find(([other]) => standsFor(path, other)) ?? own[0])[1],
    ]);
    const xml = xmlPaths.map((path): FileToWrite => [
      path,
      (write) => writeStationXml(write, run, file.timeZoneHours),
    ]);
    return writeRun(run, [...own, ...asked, ...xml, ...(await reportIfAsked(run)), ...state.files]);
  };
  const course = wanted.writesMesh || options.report ? 'members' : 'mean';
  return nowcast(root, { ...options, ...state.options, force: true }, { course, warnings, write });
}

/** A configuration cannot always put T0 in a name, so its ending tells the outlets' file. */
function standsFor(asked: string, own: string): boolean {
  return (
    basename(asked) === basename(own) || [asked, own].every((path) => /outlets\.nc$/i.test(path))
  );
}

function waterSummaryOf({ levels, forecast }: Run): string[] {
  if (!forecast.water) return [];
  const volumeM3 = sumOf(Array.from(forecast.detail('meanFloodVolumeM3')!), (own) => own || 0);
  const percent = (100 * forecast.water.waterBalanceError).toFixed(4);
  return [
    levels ? `Levels read from ${levels.source}` : "The outfalls keep the model's own levels",
    `Expected flood volume ${withThousands(volumeM3)} m3; water balance error ${percent}%`,
  ];
}

function summaryOf(run: Run): string[] {
  const { t0Ms, options, forecast } = run;
  const state = options.stateFiles?.read;
  const likely = forecast.statistics.mean.filter((mean) => mean > WARNING_PROBABILITY).length;
  return [
    state === undefined ? 'Cold start' : `State read from ${state}`,
    ...waterSummaryOf(run),
    `Nowcast for ${formatIso(t0Ms)} with ${counted(forecast.memberIds.length, 'member')}: ` +
      `flooding is likely at ${likely} of ${counted(forecast.nodeIds.length, 'node')}`,
  ];
}

/** Even a run file that cannot be read may say where FEWS will look. */
function guessDiagnosticsPath(runFile: string): string {
  const text = new Faults().attempt(() => readText(runFile)) ?? '';
  const [workDir, path] = ['workDir', 'outputDiagnosticFile'].map((name) =>
    new RegExp(`${name}>\\s*([^<\\s][^<]*)</`).exec(text)?.[1].trimEnd().replaceAll('&amp;', '&'),
  );
  return path
    ? pathsOfRun(runFile, workDir ?? '.')(path)
    : join(dirname(runFile), DIAGNOSTICS_NAME);
}
