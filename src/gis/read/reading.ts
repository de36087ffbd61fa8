import { counted, Faults, someOf } from '../../base/errors.js';
import { Tally, type Warn } from '../../base/warnings.js';
import { warnNotModelled } from '../../network/source.js';
import { DEFAULT_SNAP_M, type GisSourceOptions } from './options.js';

/** The parts that a model may have to do without, and which way its forecast then errs. */
const EFFECTS = {
  pumps: 'Water passes them by gravity alone, so flooding upstream may be far off',
  'weirs and other structures': 'Water passes them freely, so flooding may be understated upstream',
  'storage curves': 'They hold no more than a manhole, so flooding near them may be overstated',
  'changing outfall levels': 'Flooding may be understated at high water',
  'surveyed cross-sections': 'Channels may carry more or less than they do',
  'inflows other than rain': 'Flooding may be understated',
  'control rules': 'Structures keep their first setting',
  '2D surface flow': 'Water that reaches the street stays at its manhole',
  'gullies and service lines': 'All runoff enters the sewer, so ponding at full inlets is missed',
};
export type MissingPart = keyof typeof EFFECTS;

/** What every step of reading a source shares: the options, the faults and the assumptions. */
export class Reading {
  readonly faults = new Faults();
  readonly snapM: number;
  readonly notNeeded: string[] = [];
  /** What the projection tells of the source's units. Empty without a projection. */
  map: { isInFeet?: boolean; isInNorthAmerica?: boolean; isInUs?: boolean } = {};
  private readonly notes = new Tally();
  private readonly doubts = new Tally();
  private readonly omissions = new Tally<MissingPart>();

  constructor(
    readonly source: string,
    readonly options: GisSourceOptions,
    readonly warn: Warn,
  ) {
    this.snapM = options.snapM ?? DEFAULT_SNAP_M;
  }

  /** Counts an object towards one warning, as in "3 links without a size: 'a', 'b', 'c'". */
  note(noun: string, id: string, finding: string): void {
    this.notes.add(finding, id, noun);
  }

  /** The same, for a value that looks wrong. */
  doubt(noun: string, id: string, finding: string): void {
    this.doubts.add(finding, id, noun);
  }

  /** The same, for what bears on a flood and is not modelled. */
  omit(noun: string, id: string, part: MissingPart): void {
    this.omissions.add(part, id, noun);
  }

  warnOfNotes(): void {
    for (const [code, tally] of Object.entries({
      gisIncomplete: this.notes,
      implausible: this.doubts,
    })) {
      for (const { noun, finding, ids } of tally.all)
        this.warn(`${counted(ids.length, noun)} ${finding}: ${someOf(ids, 3)}`, { code, ids });
    }
    for (const { noun, finding: part, ids } of this.omissions.all) {
      const extent = `${counted(ids.length, noun)}: ${someOf(ids, 3)}`;
      warnNotModelled(this.warn, { part, extent, effect: EFFECTS[part], ids });
    }
  }
}
