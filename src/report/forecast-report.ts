import type { FileToWrite } from '../base/atomic.js';
import type { Warned } from '../base/warnings.js';
import { normalT0 } from '../formats/text/dates.js';
import { nowcast } from '../nowcast/nowcast.js';
import { outputPath, writeRun } from '../nowcast/output/write-run.js';
import { hasRun, replayRun } from '../nowcast/replay.js';
import type { Run } from '../nowcast/run.js';
import type { BackgroundOptions } from './background.js';
import { forecastPage } from './forecast-page.js';
import { hazardSvg } from './hazard-svg.js';
import { pageHtml } from './html.js';

export interface ReportOptions extends BackgroundOptions {
  /** The forecast time, `yyyymmddHHMM` in UTC. */
  t0: string;
  /** In place of the nowcast's. */
  name?: string;
  crs?: string;
}

/** Writes the map of a nowcast, as SVG and as a page. If that nowcast has not run, it runs first. */
export async function report(
  root: string,
  options: ReportOptions,
): Promise<{ files: string[] } & Warned> {
  const t0 = normalT0(options.t0);
  const write = (run: Run): string[] => writeRun(run, reportFiles(run, options));
  const { files, forecast } = hasRun(root, t0)
    ? await replayRun(root, { ...options, t0 }, (run) => reportFiles(run, options))
    : await nowcast(root, options, { course: 'members', write });
  return { files, warnings: forecast.warnings, warningDetails: forecast.warningDetails };
}

/** The run needs every member's course. */
export function reportFiles(run: Run, options: BackgroundOptions): FileToWrite[] {
  const page = forecastPage(run, options);
  const pathOf = (name: string): string => outputPath(run.root, run.options.t0, name);
  return [
    [pathOf('hazard.svg'), hazardSvg(page, run.forecast.statistics.mean)],
    [pathOf('report.html'), pageHtml(page)],
  ];
}
