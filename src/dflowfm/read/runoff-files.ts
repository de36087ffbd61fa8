// The files of a rainfall-runoff model.
import { dirname } from 'node:path';
import type { Faults } from '../../base/errors.js';
import { findFile } from '../../base/paths.js';
import { readSobekRecords, type SobekRecord } from '../../formats/deltares/sobek-records.js';
import { readText } from '../../formats/text/files.js';

/** A file's meaning in the `.fnm` list lies in its position, counted from 1. */
const FNM_POSITIONS = {
  nodes: 2,
  links: 3,
  nwrwNodes: 4,
  paved: 5,
  pavedStorage: 6,
  dryWeather: 9,
  nwrw: 10,
  nwrwParameters: 11,
  unpaved: 15,
  unpavedStorage: 16,
  infiltration: 31,
  greenhouses: 35,
  roofStorage: 36,
  conceptual: 44,
  openWater: 49,
  routing: 117,
};

export type RunoffFile = keyof typeof FNM_POSITIONS;

export class RunoffFiles {
  private readonly names: string[];
  private readonly definitions = new Map<RunoffFile, Map<string, SobekRecord>>();

  constructor(
    private readonly fnmPath: string,
    private readonly faults: Faults,
  ) {
    this.names = readText(fnmPath)
      .split('\n')
      .filter((line) => line.trim() !== '' && !line.trimStart().startsWith('*'))
      .map((line) => /^\s*(?:'([^']*)'|(\S+))/.exec(line)!)
      .map(([, inQuotes, bare]) => (inQuotes ?? bare).trim());
    if (this.names.length < FNM_POSITIONS.nwrwParameters)
      faults.at(fnmPath).cutShort('the list of files is cut short');
  }

  /** The list names every file that a model could have, so an absent one is no fault. */
  records(file: RunoffFile, tag: string): Iterable<SobekRecord> {
    const name = this.names.at(FNM_POSITIONS[file] - 1);
    const path = name && findFile(dirname(this.fnmPath), name);
    return path ? readSobekRecords(path, tag, this.faults) : [];
  }

  /** One record of a file that holds the parameters which nodes share. */
  definition(file: RunoffFile, tag: string, id = ''): SobekRecord | undefined {
    if (!this.definitions.has(file))
      this.definitions.set(
        file,
        new Map(Array.from(this.records(file, tag), (record) => [record.id, record])),
      );
    return this.definitions.get(file)!.get(id);
  }
}
