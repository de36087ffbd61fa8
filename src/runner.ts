import { writeAtomically } from './base/atomic.js';
import { meshFiles, stationFile } from './fews/post-adapter.js';
import { findExport, readExport, writeRainInputAside } from './fews/pre-adapter.js';
import { parseT0 } from './formats/text/dates.js';
import { type NowcastResult, writeRun } from './nowcast/output/write-run.js';
import { replayRun } from './nowcast/replay.js';
import { forecastRun, type NowcastOptions, readRunInput } from './nowcast/run.js';
import { writeRainInput } from './rain/write/input-folder.js';
import { reportIfAsked } from './report/if-asked.js';

export interface AdapterResult {
  /** The paths written. */
  files: string[];
  warnings: string[];
}

/** One nowcast in a run folder: from `model/` and `input/` to `output/`. Each step can run alone. */
export class NowcastRunner {
  constructor(
    readonly root: string,
    readonly options: NowcastOptions,
  ) {
    parseT0(options.t0);
  }

  async run(): Promise<NowcastResult> {
    const run = await forecastRun(await readRunInput(this.root, this.options));
    return { forecast: run.forecast, files: writeRun(run, await reportIfAsked(run)) };
  }

  /** Turns FEWS's export into a CSV file per member, and a mapping. */
  async runPreadaptor(): Promise<AdapterResult> {
    const rain = await readExport(this.root, this.options);
    return {
      files: writeRainInput(this.root, this.options.t0, rain),
      warnings: rain.warnings ?? [],
    };
  }

  /** Writes the netCDF files that FEWS imports, for a nowcast that has run. */
  async runPostadaptor(): Promise<AdapterResult> {
    const run = await replayRun(this.root, this.options);
    const contents = [stationFile(run), ...meshFiles(run)];
    writeAtomically(contents, { isDurable: false });
    return { files: contents.map(([path]) => path), warnings: [] };
  }

  /** The pre-adapter, the nowcast and the post-adapter. */
  async runFews(): Promise<NowcastResult> {
    const { root, options } = this;
    const input = await readRunInput(root, { ...options, rain: findExport(root, options) });
    const writing = writeRainInputAside(input);
    const nowcast = forecastRun(input, 'members').then(async (run) => {
      const files = writeRun(run, [
        stationFile(run),
        ...meshFiles(run),
        ...(await reportIfAsked(run)),
      ]);
      return { forecast: run.forecast, files };
    });
    // Neither is left half done when the other fails.
    await Promise.allSettled([writing, nowcast]);
    const { forecast, files } = await nowcast;
    return { forecast, files: [...(await writing), ...files] };
  }
}
