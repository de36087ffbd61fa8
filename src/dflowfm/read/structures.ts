import { counted, someOf } from '../../base/errors.js';
import { highest, lowest } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { lidLevelM } from '../../hydraulics/chamber.js';
import { type Forcing, meanOfForcing, varies } from '../../hydraulics/forcing.js';
import { heightM, wetSection } from '../../hydraulics/profile.js';
import {
  type Culvert,
  type FlowDirection,
  type Pump,
  shiftedInvertM,
  type Structure,
  type Weir,
} from '../../hydraulics/structure.js';
import type { Control, Knob } from '../../network/controls.js';
import { governingSection, invertLevelM } from '../../network/link-hydraulics.js';
import type { LinkData } from '../../network/types.js';
import type { Definitions } from './definitions.js';
import type { Steering } from './dimr.js';
import type { Forcings } from './forcings.js';
import type { Locator } from './locator.js';
import { type ModelFiles, uniqueIds } from './model-files.js';
import { readReduction, readStages } from './pumps.js';
import { readFriction } from './roughness.js';
import { readValve } from './valves.js';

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

/** The keys, in small letters, whose value may change during a run. */
export const KNOB_BY_KEY = new Map<string, Knob>([
  ['crestlevel', 'crestLevelM'],
  ['gateloweredgelevel', 'gateLevelM'],
  ['capacity', 'capacityM3PerS'],
]);

export interface PlacedStructure {
  link: LinkData;
  structure: Structure;
}

interface StructureSources {
  files: ModelFiles;
  locator: Locator;
  definitions: Definitions;
  forcings: Forcings;
  steerings?: Steering[];
}

/** Puts each structure on its branch, and returns them by id. */
export function placeStructures(sources: StructureSources): Map<string, PlacedStructure> {
  const { files, locator } = sources;
  const placed = new Map<string, PlacedStructure>();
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
    if (!place || !structure) continue;
    const { link } = place;
    (link.structures ??= []).push(structure);
    if (reader.controls.length > 0) (link.controls ??= []).push(...reader.controls);
    placed.set(id, { link, structure });
  }
  if (leftOut.length > 0) {
    files.warn(
      `${counted(leftOut.length, 'structure')} of the 2D grid left out: ${someOf(leftOut)}`,
      { code: 'offNetwork', ids: leftOut },
    );
  }
  return placed;
}

class StructureReader {
  /** One for each setting that follows a series. */
  readonly controls: Control[] = [];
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
    const capacity = this.forcing('capacity', 'the pump is taken to stand still') ?? { base: 0 };
    const isListed = /^[\d\s.+\-de;]+$/i.test(fields.text('capacity'));
    const capacities = isListed
      ? fields.numbers('capacity')
      : (capacity.series?.values ?? [meanOfForcing(capacity)]);
    if (lowest(capacities) < 0)
      fields.fault('capacity', 'capacity must not be negative; set the orientation instead');
    const suctionId = orientation === 'positive' ? this.link?.from : this.link?.to;
    const { chambers } = this.sources.locator.nodes.get(suctionId ?? '') ?? {};
    const streetM = lowest(chambers?.map(lidLevelM) ?? []);
    const curve = readReduction(fields);
    return {
      ...this.placed,
      type: 'pump',
      direction: DIRECTIONS[orientation],
      ...readStages(fields, isListed ? capacities : [highest(capacities)], streetM),
      ...(curve && { curve }),
    };
  }

  private weir(type: Weir['type']): Weir {
    const { fields } = this;
    const section = this.link && governingSection(this.link);
    const channelWidthM =
      section && wetSection(section.profile).flowAreaM2 / heightM(section.profile);
    const statedWidthM = fields.has('crestWidth')
      ? this.setting('crestWidth', "the channel's width is used")
      : undefined;
    const crestWidthM =
      statedWidthM !== undefined && statedWidthM > 0
        ? statedWidthM
        : (channelWidthM ?? DEFAULT_CREST_WIDTH_M);

    const hasGate =
      type === 'orifice' || (type === 'generalStructure' && fields.has('gateLowerEdgeLevel'));
    const doorsApartM = fields.has('gateOpeningWidth')
      ? this.setting('gateOpeningWidth', 'the doors are taken as shut')
      : 0;
    const gapWidthM = hasGate ? Math.min(doorsApartM ?? 0, crestWidthM) : 0;
    const coefficientKey = type === 'generalStructure' ? 'posFreeWeirFlowCoeff' : 'corrCoeff';
    return {
      ...this.placed,
      type,
      crestLevelM: this.setting('crestLevel', 'the crest is put on the bed') ?? this.bedLevelM(),
      crestWidthM,
      gateLevelM: hasGate
        ? this.setting('gateLowerEdgeLevel', 'the gate is taken as open')
        : undefined,
      ...(gapWidthM > 0 && { gapWidthM }),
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
    const openingM = fields.flag('valveOnOff', false)
      ? this.setting('valveOpeningHeight', 'the valve is taken as open')
      : undefined;
    const culvert: Culvert = {
      ...placed,
      type,
      direction: openingM !== undefined && openingM <= 0 ? 'none' : placed.direction,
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
    const valve = readValve(fields, culvert, openingM ?? Infinity);
    return valve ? { ...culvert, valve } : culvert;
  }

  /** The mean over time of a value that may also come from a series or from a controller. */
  private setting(key: string, assumption: string): number | undefined {
    const forcing = this.forcing(key, assumption);
    return forcing && meanOfForcing(forcing);
  }

  /** A series also becomes a control, where its key has a knob. */
  private forcing(key: string, assumption: string): Forcing | undefined {
    const {
      fields,
      placed: { id },
    } = this;
    const { files, forcings, steerings = [] } = this.sources;
    const warn = (text: string, { code }: { code: string }): void =>
      files.warn(`${fields.place(key)}: ${key} ${text}`, { code, place: fields.place(key), id });
    const forcing = forcings.setting(fields, key, new RegExp(key, 'i'));
    const sets = KNOB_BY_KEY.get(key.toLowerCase());
    if (!forcing) {
      // Real-time control either gives the value, or has a warning of its own.
      if (!steerings.some((own) => own.structureId === id && own.key === key.toLowerCase()))
        warn(`is set at run time, so ${assumption}`, { code: 'setAtRunTime' });
    } else if (varies(forcing)) {
      if (sets)
        this.controls.push({
          rule: fields.text(key),
          structureId: id,
          when: [],
          sets,
          to: { forcing },
        });
      else warn('changes with time, and is held at its mean', { code: 'notModelled' });
    }
    return forcing;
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
