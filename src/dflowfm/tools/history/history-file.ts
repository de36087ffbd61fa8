import type { Finding } from '../../../base/errors.js';
import { openNetcdf } from '../../../formats/netcdf/open.js';
import type { NetworkGraph } from '../../../network/types.js';
import type { HistoryObjectType } from '../../read/output/object-types.js';
import { type Contents, readContents } from './contents.js';
import { seriesRows, summaryRows, writeRows } from './csv.js';
import { findHosts } from './hosts.js';
import { findVariable, groupsOf, select, type Selected } from './select.js';
import { readSteps, summarize } from './steps.js';
import type {
  HistorySelection,
  HistorySeries,
  HistorySummary,
  HistoryVariable,
  TextStream,
} from './types.js';

/** The `_his.nc` of a D-Flow FM run, with the steps that it had when it was opened. */
export class HistoryFile {
  private isOpen = true;

  private constructor(private readonly contents: Contents) {}

  /** Reads the ids and times, but no series. */
  static async open(path: string): Promise<HistoryFile> {
    const file = await openNetcdf(path);
    try {
      return new HistoryFile(readContents(file));
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** Since 1970, UTC. */
  get timesMs(): readonly number[] {
    return this.contents.timesMs;
  }

  /** Says so if steps are missing from the end. */
  get warnings(): readonly string[] {
    return this.contents.warnings;
  }

  get warningDetails(): readonly Finding[] {
    return this.contents.warningDetails;
  }

  getObjectCount(type: HistoryObjectType): number {
    return this.getObjectIds(type).length;
  }

  /** In the file's order. The model as a whole is one object, with the id `global`. */
  getObjectIds(type: HistoryObjectType): string[] {
    return groupsOf(this.contents, type).flatMap(({ ids }) => ids);
  }

  /** The time series of one type, or else of all. */
  getVariables(type?: HistoryObjectType): HistoryVariable[] {
    return groupsOf(this.contents, type).flatMap(({ variables }) => variables);
  }

  /** By name, base name or standard name. Throws unless exactly one variable answers to it. */
  findVariable(name: string, type?: HistoryObjectType): HistoryVariable {
    return findVariable(this.contents, name, type);
  }

  /** Holds the selected values in memory, at 8 bytes each. */
  readSeries(selection: HistorySelection): HistorySeries {
    const selected = this.select(selection);
    const { variable, ids, timesMs } = selected;
    const values = ids.map(() => new Float64Array(timesMs.length));
    for (const [step, row] of readSteps(selected))
      row.forEach((value, i) => (values[i][step] = value));
    return { variable, ids, timesMs, values };
  }

  summarize(selection: HistorySelection): HistorySummary[] {
    return summarize(this.select(selection));
  }

  /** Streams a row per time and a column per object, to a path or a stream. */
  async writeCsv(target: string | TextStream, selection: HistorySelection): Promise<void> {
    await writeRows(target, seriesRows(this.select(selection)), this.contents.file.path);
  }

  /** Writes a row per object. With a graph, each starts with its node or edge, ready for a join. */
  async writeSummaryCsv(
    target: string | TextStream,
    selection: HistorySelection,
    graph?: NetworkGraph,
  ): Promise<void> {
    const selected = this.select(selection);
    const hosts = graph && findHosts(selected, graph);
    await writeRows(target, summaryRows(selected, hosts), this.contents.file.path);
  }

  close(): void {
    if (this.isOpen) this.contents.file.close();
    this.isOpen = false;
  }

  private select(selection: HistorySelection): Selected {
    // Its descriptor may by now belong to another file.
    if (!this.isOpen) throw new Error(`${this.contents.file.path}: was closed; open it again`);
    return select(this.contents, selection);
  }
}
