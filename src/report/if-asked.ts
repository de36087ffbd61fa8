import type { FileToWrite } from '../base/atomic.js';
import type { Run } from '../nowcast/run.js';

/** A run without a report does not load the code that draws one. */
export async function reportIfAsked(run: Run): Promise<FileToWrite[]> {
  if (!run.options.report) return [];
  const { reportFiles } = await import('./forecast-report.js');
  return reportFiles(run, run.options);
}
