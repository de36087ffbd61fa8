import { counted, someOf } from '../../base/errors.js';
import { highest, lowest } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { heightM, wetSection } from '../../hydraulics/profile.js';
import {
  type Culvert,
  type FlowDirection,
  type Pump,
  shiftedInvertM,
  type Structure,
  type Weir,
} from '../../hydraulics/structure.js';
import { governingSection, invertLevelM } from '../../network/link-hydraulics.js';
import type { LinkData } from '../../network/types.js';
import type { Definitions } from './definitions.js';
import type { Forcings } from './forcings.js';
import type { Locator } from './locator.js';
import { type ModelFiles, uniqueIds } from './model-files.js';
import { readFriction } from './roughness.js';

const TYPES = [
  'weir',
  'universalWeir',
  'orifice',
  'gate',
  'generalStructure',
  'pump',
  'culvert',
  'bridge',
  'longCulvert',
  'damBreak',
  'compound',
] as const;

const DIRECTIONS = {
  both: 'both',
  positive: 'forward',
  negative: 'backward',
  none: 'none',
} as const;

/** D-Flow FM's own default, where no cross-section gives a width. */
const DEFAULT_CREST_WIDTH_M = 10;

/** An uneven crest counts for its mean wet width at this head. */
const UNEVEN_CREST_HEAD_M = 0.3;

/** Marks an exported orifice that stands for a weir. The flow is the same under either name. */
export const ROOFED_WEIR_COMMENT = '# A weir with a top';

interface StructureSources {
  files: ModelFiles;
  locator: Locator;
  definitions: Definitions;
  forcings: Forcings;
}

/** Puts each structure on its branch. */
export function placeStructures(sources: StructureSources): void {
  const { files, locator } = sources;
  const leftOut: string[] = [];
  const idOf = uniqueIds();
  for (const fields of files.sections('structureFile', 'Structure')) {
    // A compound only groups other structures, and may share an id with one.
    const id = fields.optionalText('type')?.toLowerCase() === 'compound' ? undefined : idOf(fields);
    if (id === undefined) continue;
    const type = fields.choice('type', TYPES);
    if (type === undefined || type === 'compound') continue;
    const isOnMap =
      !fields.has('branchId') &&
      ['xCoordinates', 'polylineFile', 'locationFile'].some((k) => fields.has(k));
    if (type === 'longCulvert' || type === 'damBreak' || isOnMap) {
      leftOut.push(id);
      continue;
    }
    const place = locator.onBranch(fields);
    const reader = new StructureReader(sources, fields, place?.link, place?.chainageM ?? 0);
    const structure = reader.read(type);
    if (place && structure) (place.link.structures ??= []).push(structure);
  }
  if (leftOut.length > 0) {
    files.warn(
      `${counted(leftOut.length, 'structure')} of the 2D grid left out: ${someOf(leftOut)}`,
      { code: 'offNetwork', ids: leftOut },
    );
  }
}

class StructureReader {
  private readonly placed: { id: string; chainageM: number; direction: FlowDirection };

  constructor(
    private readonly sources: StructureSources,
    private readonly fields: Fields,
    private readonly link: LinkData | undefined,
    chainageM: number,
  ) {
    const names = Object.keys(DIRECTIONS) as (keyof typeof DIRECTIONS)[];
    const direction = DIRECTIONS[fields.choice('allowedFlowDir', names, 'both')];
    this.placed = { id: fields.text('id'), chainageM, direction };
  }

  read(type: Exclude<Structure['type'], 'regulator'> | 'gate'): Structure | undefined {
    if (type === 'pump') return this.pump();
    if (type === 'culvert' || type === 'bridge') return this.culvert(type);
    if (type === 'universalWeir') return this.universalWeir();
    const weir = this.weir(type === 'gate' ? 'generalStructure' : type);
    const wasWeir = this.fields.section.entries.some(
      (entry) => entry.kind === 'comment' && entry.text === ROOFED_WEIR_COMMENT,
    );
    return wasWeir ? { ...weir, type: 'weir' } : weir;
  }

  private pump(): Pump {
    const { fields } = this;
    const orientation = fields.choice('orientation', ['positive', 'negative'], 'positive');
    const capacities = this.setting('capacity', 'the pump is taken to stand still') ?? [0];
    if (lowest(capacities) < 0)
      fields.fault('capacity', 'capacity must not be negative; set the orientation instead');
    const isControlled = fields.optionalText('controlSide')?.toLowerCase() !== 'deliveryside';
    const level = (key: string): number | undefined =>
      isControlled && fields.has(key) ? fields.numbers(key).at(0) : undefined;
    return {
      ...this.placed,
      type: 'pump',
      direction: DIRECTIONS[orientation],
      capacityM3PerS: highest(capacities),
      startLevelM: level('startLevelSuctionSide'),
      stopLevelM: level('stopLevelSuctionSide'),
    };
  }

  private weir(type: Weir['type']): Weir {
    const { fields } = this;
    const section = this.link && governingSection(this.link);
    const channelWidthM =
      section && wetSection(section.profile).flowAreaM2 / heightM(section.profile);
    const statedWidthM = fields.has('crestWidth')
      ? this.setting('crestWidth', "the channel's width is used")?.[0]
      : undefined;
    const crestWidthM =
      statedWidthM !== undefined && statedWidthM > 0
        ? statedWidthM
        : (channelWidthM ?? DEFAULT_CREST_WIDTH_M);

    const hasGate =
      type === 'orifice' || (type === 'generalStructure' && fields.has('gateLowerEdgeLevel'));
    const doorsApartM = fields.has('gateOpeningWidth')
      ? this.setting('gateOpeningWidth', 'the doors are taken as shut')?.[0]
      : 0;
    const isUnderGate = hasGate && (doorsApartM ?? 0) < crestWidthM / 2;
    const coefficientKey = type === 'generalStructure' ? 'posFreeWeirFlowCoeff' : 'corrCoeff';
    return {
      ...this.placed,
      type,
      crestLevelM:
        this.setting('crestLevel', 'the crest is put on the bed')?.[0] ?? this.bedLevelM(),
      crestWidthM,
      gateLevelM: isUnderGate
        ? this.setting('gateLowerEdgeLevel', 'the gate is taken as open')?.[0]
        : undefined,
      dischargeCoefficient: fields.has(coefficientKey) ? fields.nonNegative(coefficientKey) : 1,
      flowLimitM3PerS: this.flowLimitM3PerS(),
    };
  }

  /** A throttle's limit in the direction in which it is meant to flow. */
  private flowLimitM3PerS(): number | undefined {
    const way = this.placed.direction === 'backward' ? 'Neg' : 'Pos';
    return this.fields.flag(`useLimitFlow${way}`, false)
      ? Math.abs(this.fields.number(`limitFlow${way}`))
      : undefined;
  }

  private universalWeir(): Weir {
    const { fields } = this;
    const offsetsM = fields.numbers('yValues', fields.optionalNumber('numLevels'));
    const levelsM = fields.numbers('zValues', offsetsM.length);
    // The walls keep the profile deeper than the head.
    const topM = highest(levelsM) + UNEVEN_CREST_HEAD_M;
    const crest = {
      offsetsM: [offsetsM[0], ...offsetsM, offsetsM[offsetsM.length - 1]],
      levelsM: [topM, ...levelsM, topM],
    };
    const { flowAreaM2 } = wetSection({ id: '', shape: 'survey', ...crest }, UNEVEN_CREST_HEAD_M);
    return {
      ...this.placed,
      type: 'universalWeir',
      crestLevelM: fields.number('crestLevel'),
      crestWidthM: flowAreaM2 / UNEVEN_CREST_HEAD_M,
      dischargeCoefficient: fields.has('dischargeCoeff') ? fields.nonNegative('dischargeCoeff') : 1,
    };
  }

  private culvert(type: Culvert['type']): Culvert | undefined {
    const { fields, placed } = this;
    // A bridge may be pillars alone, which hardly narrow the channel.
    if (type === 'bridge' && !fields.has('csDefId') && fields.has('pillarWidth')) return undefined;
    const definition = this.sources.definitions.namedBy(fields, 'csDefId');
    if (!definition) return undefined;
    const { profile } = definition;

    const [typeKey, valueKey] =
      type === 'culvert' ? ['bedFrictionType', 'bedFriction'] : ['frictionType', 'friction'];
    const [invertFromM, invertToM] =
      type === 'culvert'
        ? [fields.number('leftLevel'), fields.number('rightLevel')]
        : new Array<number>(2).fill(
            fields.optionalNumber('bedLevel') ?? shiftedInvertM(profile, fields.number('shift')),
          );
    const isShut =
      fields.flag('valveOnOff', false) &&
      this.setting('valveOpeningHeight', 'the valve is taken as open')?.[0] === 0;
    return {
      ...placed,
      type,
      direction: isShut ? 'none' : placed.direction,
      profile,
      friction: fields.has(typeKey)
        ? readFriction(fields, typeKey, valueKey)
        : definition.frictionAt(this.link?.id ?? '', placed.chainageM),
      lengthM: fields.nonNegative('length'),
      invertFromM,
      invertToM,
      inletLoss:
        (fields.optionalNumber('inletLossCoeff') ?? 0) +
        (fields.optionalNumber('bendLossCoeff') ?? 0),
      outletLoss: fields.optionalNumber('outletLossCoeff') ?? 0,
    };
  }

  /** A value that may also come from a time series or from a controller. */
  private setting(key: string, assumption: string): number[] | undefined {
    const values = this.sources.forcings.setting(this.fields, key, new RegExp(key, 'i'));
    if (!values)
      this.sources.files.warn(
        `${this.fields.place(key)}: ${key} is set at run time, so ${assumption}`,
        { code: 'setAtRunTime', place: this.fields.place(key), id: this.fields.optionalText('id') },
      );
    return values;
  }

  private bedLevelM(): number {
    const ends = [this.link?.from, this.link?.to].map((id) =>
      this.sources.locator.nodes.get(id ?? ''),
    );
    const floorsM = ends.flatMap((node) => node?.chambers ?? []).map(({ levelsM }) => levelsM[0]);
    const levelsM = [...floorsM, ...(this.link?.sections ?? []).map(invertLevelM)];
    return levelsM.length > 0 ? highest(levelsM) : 0;
  }
}
