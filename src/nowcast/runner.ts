import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Content, writeAtomically } from '../formats/atomic.js';
import { InputError } from '../formats/errors.js';
import { formatIso, parseT0 } from '../formats/dates.js';
import type { RainFrame } from '../rainfall/ensemble.js';
import { readIdfTable } from '../rainfall/idf-csv.js';
import { findMappingFile } from '../rainfall/mapping-csv.js';
import { findMemberFiles, readRain } from '../rainfall/rain-files.js';
import type { Forecast } from './forecast.js';
import type { Model } from './model.js';
import { writeNodesGeoJson } from './output/geojson.js';
import { nodeColumns } from './output/node-columns.js';
import { runRecord } from './output/run-record.js';
import { writeLeadTimesCsv, writeNodesCsv, writeSummaryCsv } from './output/tables.js';
import { predictChecked, type PredictOptions } from './predict.js';
import { loadModel, withCrs } from './store/load.js';

export interface NowcastOptions extends PredictOptions {
  /** The forecast time, `yyyymmddHHMM` in UTC. */
  t0: string;
  /** Rain files, a member each, in place of `input/<T0>_ens*.csv`. */
  rain?: string[];
  /** For this run, in place of the model's own. */
  name?: string;
  crs?: string;
  idf?: string;
}

export interface NowcastResult {
  forecast: Forecast;
  /** The paths written. */
  files: string[];
}

/** One nowcast in a run folder: from `model/` and `input/` to `output/`. */
export class NowcastRunner {
  private readonly t0Ms: number;

  constructor(
    readonly root: string,
    readonly options: NowcastOptions,
  ) {
    this.t0Ms = parseT0(options.t0);
  }

  async run(): Promise<NowcastResult> {
    const { root, options, t0Ms } = this;
    const input = join(root, 'input');
    const model = await this.loadModel();
    const rainFiles = options.rain ?? findMemberFiles(input, options.t0);
    const rain = await readRain(rainFiles, options);
    const mapping = options.mapping ?? findMappingFile(input);

    const forecast = await predictChecked(model, rain, { course: 'mean', ...options, mapping });
    forecast.warnings.push(...this.timingWarnings(rain));

    const inputs = [...rainFiles, mapping, options.zones, options.idf].filter(
      (path) => path !== undefined,
    );
    const columns = nodeColumns(forecast, t0Ms);
    const contents: Record<string, Content> = {
      'ypred_summary.csv': (write) => writeSummaryCsv(write, forecast),
      'nodes.csv': (write) => writeNodesCsv(write, forecast, columns),
      'nodes.geojson': (write) => writeNodesGeoJson(write, forecast, columns),
      ...(forecast.details && {
        'lead_times.csv': (write) => writeLeadTimesCsv(write, forecast, t0Ms),
      }),
      'run.json': runRecord(forecast, root, t0Ms, inputs),
    };
    const files = Object.entries(contents).map(
      ([name, content]) => [join(root, 'output', `${options.t0}_${name}`), content] as const,
    );
    writeAtomically(files, { isDurable: false });
    // An earlier run by another method may have left one.
    if (!forecast.details)
      rmSync(join(root, 'output', `${options.t0}_lead_times.csv`), { force: true });
    return { forecast, files: files.map(([path]) => path) };
  }

  private async loadModel(): Promise<Model> {
    const { name, crs, idf } = this.options;
    const model = await withCrs(loadModel(this.root), crs);
    if (idf !== undefined && model.method === 'adaptive')
      throw new InputError('--idf has no use here: the adaptive method needs no return periods');
    return {
      ...model,
      name: name ?? model.name,
      returnPeriods: idf === undefined ? model.returnPeriods : readIdfTable(idf),
    };
  }

  private timingWarnings({ startMs, stepS, stepCount }: RainFrame): string[] {
    const stepMs = 1000 * stepS;
    const endMs = startMs + stepCount * stepMs;
    if (this.t0Ms >= startMs - stepMs && this.t0Ms <= endMs) return [];
    return [
      `T0 is ${formatIso(this.t0Ms)}, but the rain runs from ${formatIso(startMs)} to ${formatIso(endMs)}; check the dates and their time zone`,
    ];
  }
}
