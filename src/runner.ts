import { type Warned, Warnings } from './base/warnings.js';
import { fewsFiles } from './fews/post-adapter.js';
import { findExport, readExport, writeRainInputAside } from './fews/pre-adapter.js';
import { parseT0 } from './formats/text/dates.js';
import { nowcast } from './nowcast/nowcast.js';
import { type NowcastResult, writeRun } from './nowcast/output/write-run.js';
import { replayRun } from './nowcast/replay.js';
import type { NowcastOptions } from './nowcast/run.js';
import { withT0 } from './nowcast/t0.js';
import { writeRainInput } from './rain/write/input-folder.js';
import { reportIfAsked } from './report/if-asked.js';

export interface AdapterResult extends Warned {
  /** The paths written. */
  files: string[];
}

/** One nowcast in a run folder: from `model/` and `input/` to `output/`. Each step can run alone. */
export class NowcastRunner {
  constructor(
    readonly root: string,
    readonly options: NowcastOptions,
  ) {
    if (options.t0 !== 'latest') parseT0(options.t0);
  }

  async run(): Promise<NowcastResult> {
    const { t0, forecast, files } = await nowcast(this.root, this.options, {
      write: async (run) => writeRun(run, await reportIfAsked(run)),
    });
    return { t0, forecast, files };
  }

  /** Turns FEWS's export into a CSV file per member, and a mapping. */
  async runPreadaptor(): Promise<AdapterResult> {
    const warnings = new Warnings();
    const options = await withT0(this.root, this.options);
    const rain = await readExport(this.root, options, warnings);
    return { files: writeRainInput(this.root, options.t0, rain), ...warnings.result };
  }

  /** Writes the netCDF files that FEWS imports, for a nowcast that has run. */
  async runPostadaptor(): Promise<AdapterResult> {
    const { files } = await replayRun(this.root, await withT0(this.root, this.options), fewsFiles);
    return { files, warnings: [], warningDetails: [] };
  }

  /** The pre-adapter, the nowcast and the post-adapter. */
  async runFews(): Promise<NowcastResult> {
    const { root } = this;
    const options = await withT0(root, this.options);
    let writing = Promise.resolve<string[]>([]);
    const running = nowcast(
      root,
      { ...options, rain: findExport(root, options) },
      {
        course: 'members',
        // The failure of either is told once both have ended, so that neither is left half done.
        onInput: (input) => void (writing = writeRainInputAside(input)).catch(() => {}),
        write: async (run) => writeRun(run, [...fewsFiles(run), ...(await reportIfAsked(run))]),
      },
    );
    const { forecast, files } = await running.finally(() => Promise.allSettled([writing]));
    return { t0: options.t0, forecast, files: [...(await writing), ...files] };
  }
}
