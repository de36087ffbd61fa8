import { counted, someOf } from '../../base/errors.js';
import { highest, lowest } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { type Chamber, floorLevelM, lidLevelM } from '../../hydraulics/chamber.js';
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
import { IdMap } from './id-map.js';
import type { Locator } from './locator.js';
import { type ModelFiles, uniqueIds } from './model-files.js';
import type { Part } from './omissions.js';
import { readReduction, readStages } from './pumps.js';
import { readFriction } from './roughness.js';
import {
  COEFFICIENTS,
  DAM_BREAKS,
  MOVING_PARTS,
  OVERTOPPING,
  PILLARS,
  RESISTANCE,
  REVERSE_LIMITS,
} from './structure-omissions.js';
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

/** Editors give a gate without a top a height beyond this. */
const TALLEST_GATE_M = 100;

const FLOW_COEFFICIENT_KEYS = ['pos', 'neg'].flatMap((way) =>
  ['FreeWeirFlowCoeff', 'DrownWeirFlowCoeff', 'FreeGateFlowCoeff', 'DrownGateFlowCoeff'].map(
    (key) => way + key,
  ),
);

/** D-Flow FM's own default for a general structure, and ours where no cross-section gives a width. */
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
  const placed = new IdMap<PlacedStructure>();
  const leftOut: string[] = [];
  const idOf = uniqueIds();
  const compounds: string[][] = [];
  for (const fields of files.sections('structureFile', 'Structure')) {
    const type = fields.choice('type', TYPES);
    // A compound only groups other structures, and may share an id with one.
    if (type === 'compound') {
      compounds.push(fields.list('structureIds'));
      fields.markAllRead();
      continue;
    }
    const id = idOf(fields);
    if (id === undefined || type === undefined) continue;
    const isOnMap =
      !fields.has('branchId') &&
      ['xCoordinates', 'polylineFile', 'locationFile'].some((k) => fields.has(k));
    if (type === 'damBreak' || isOnMap) {
      if (type === 'damBreak') files.omissions.add(DAM_BREAKS, id);
      else leftOut.push(id);
      fields.markAllRead();
      continue;
    }
    // A long culvert is its whole branch.
    const place = locator.onBranch(
      type === 'longCulvert' ? fields.with({ chainage: '0' }) : fields,
    );
    const reader = new StructureReader(sources, fields, place?.link, place?.chainageM ?? 0);
    const structure = reader.read(type);
    if (!place || !structure) continue;
    const { link } = place;
    (link.structures ??= []).push(structure);
    if (reader.controls.length > 0) (link.controls ??= []).push(...reader.controls);
    placed.set(id, { link, structure });
  }
  for (const ids of compounds) putSideBySide(ids.flatMap((id) => placed.find(id) ?? []));
  if (leftOut.length > 0) {
    files.warn(
      `${counted(leftOut.length, 'structure')} on the 2D grid, or placed by a polyline, left out: ${someOf(leftOut)}`,
      { code: 'offNetwork', ids: leftOut },
    );
  }
  return placed;
}

/** The parts of a compound share one place, though their chainages may differ a little. */
function putSideBySide(parts: PlacedStructure[]): void {
  for (const { link, structure } of parts)
    if (link === parts[0].link) structure.chainageM = parts[0].structure.chainageM;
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

  read(
    type: Exclude<Structure['type'], 'regulator'> | 'gate' | 'longCulvert',
  ): Structure | undefined {
    if (type === 'longCulvert') return this.longCulvert();
    if (type === 'pump') return this.pump();
    if (type === 'culvert' || type === 'bridge') return this.culvert(type);
    if (type === 'universalWeir') return this.universalWeir();
    const weir = type === 'generalStructure' ? this.generalStructure() : this.weir(type);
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

  private generalStructure(): Weir {
    const { fields } = this;
    const weir = this.weir('generalStructure');
    const coefficients = FLOW_COEFFICIENT_KEYS.map((key) => fields.optionalNumber(key) ?? 1);
    const contractions = ['pos', 'neg'].map(
      (way) => fields.optionalNumber(`${way}ContrCoefFreeGate`) ?? 1,
    );
    if (new Set(coefficients).size > 1 || contractions.some((share) => share !== 1))
      this.omit(COEFFICIENTS);
    if (fields.isOn('extraResistance')) this.omit(RESISTANCE);
    return fields.has('crestWidth') ? weir : { ...weir, crestWidthM: DEFAULT_CREST_WIDTH_M };
  }

  private weir(kind: Weir['type'] | 'gate'): Weir {
    const { fields } = this;
    const type = kind === 'gate' ? 'generalStructure' : kind;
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
    const gateLevelM = hasGate
      ? this.setting('gateLowerEdgeLevel', 'the gate is taken as open')
      : undefined;
    if (gateLevelM !== undefined && this.canBeOvertopped(gateLevelM)) this.omit(OVERTOPPING);
    const way = this.placed.direction === 'backward' ? 'neg' : 'pos';
    const coefficientKey = type === 'generalStructure' ? `${way}FreeWeirFlowCoeff` : 'corrCoeff';
    // Only a general structure may leave its crest out, which then lies at the datum.
    const crestLevelM =
      kind === 'generalStructure' && !fields.has('crestLevel')
        ? 0
        : this.setting('crestLevel', 'the crest is put on the bed');
    return {
      ...this.placed,
      type,
      crestLevelM: crestLevelM ?? this.bedLevelM(),
      crestWidthM,
      gateLevelM,
      ...(gapWidthM > 0 && { gapWidthM }),
      dischargeCoefficient: fields.has(coefficientKey) ? fields.nonNegative(coefficientKey) : 1,
      flowLimitM3PerS: this.flowLimitM3PerS(),
    };
  }

  /** Between manholes, water stays below a gate that reaches the street. */
  private canBeOvertopped(gateLevelM: number): boolean {
    const doorM = this.fields.optionalNumber('gateHeight') ?? Infinity;
    const streetsM = this.chambersAtEnds().map(lidLevelM);
    return streetsM.length > 0 ? gateLevelM + doorM < highest(streetsM) : doorM < TALLEST_GATE_M;
  }

  /** A throttle's limit in the direction in which it is meant to flow. */
  private flowLimitM3PerS(): number | undefined {
    const [way, other] = this.placed.direction === 'backward' ? ['Neg', 'Pos'] : ['Pos', 'Neg'];
    if (this.placed.direction === 'both' && this.fields.flag(`useLimitFlow${other}`, false)) {
      const isSame =
        this.fields.flag('useLimitFlowPos', false) &&
        this.fields.number('limitFlowPos') === Math.abs(this.fields.number('limitFlowNeg'));
      if (!isSame) this.omit(REVERSE_LIMITS);
    }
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
    if (fields.isOn('pillarWidth')) this.omit(PILLARS);
    if (type === 'bridge' && !fields.has('csDefId') && fields.has('pillarWidth')) {
      fields.markAllRead();
      return undefined;
    }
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

  private longCulvert(): Culvert | undefined {
    const { fields, link } = this;
    const profile = this.sources.definitions.namedBy(fields, 'csDefId')?.profile;
    const invertsM = fields.numbers('zCoordinates');
    const openShare = fields.has('valveRelativeOpening')
      ? this.setting('valveRelativeOpening', 'the valve is taken as open')
      : undefined;
    if (!profile || !link || invertsM.length === 0) return undefined;
    const asCulvert = fields.with({
      leftLevel: String(invertsM[0]),
      rightLevel: String(invertsM.at(-1)),
      length: String(link.lengthM),
      valveOnOff: '1',
      valveOpeningHeight: String((openShare ?? 1) * heightM(profile)),
    });
    return new StructureReader(this.sources, asCulvert, link, link.lengthM / 2).culvert('culvert');
  }

  private omit(part: Part): void {
    this.sources.files.omissions.add(part, this.placed.id);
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
      else this.omit(MOVING_PARTS);
    }
    return forcing;
  }

  private chambersAtEnds(): Chamber[] {
    const { nodes } = this.sources.locator;
    return [this.link?.from, this.link?.to].flatMap((id) => nodes.get(id ?? '')?.chambers ?? []);
  }

  private bedLevelM(): number {
    const floorsM = this.chambersAtEnds().map(floorLevelM);
    const levelsM = [...floorsM, ...(this.link?.sections ?? []).map(invertLevelM)];
    return levelsM.length > 0 ? highest(levelsM) : 0;
  }
}
