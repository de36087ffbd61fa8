import { quoted, someOf } from '../../base/errors.js';
import { interpolate, isAscending } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { type Friction, FRICTION_LAWS } from '../../hydraulics/friction.js';
import type { Locator } from './locator.js';
import type { ModelFiles } from './model-files.js';

/** The numbers under which older files and the MDU know the laws. */
const LAW_BY_NUMBER = new Map<string, Friction['law']>([
  ['0', 'Chezy'],
  ['1', 'Manning'],
  ['2', 'wallLawNikuradse'],
  ['3', 'WhiteColebrook'],
  ['7', 'StricklerNikuradse'],
  ['8', 'Strickler'],
  ['9', 'deBosBijkerk'],
]);

/** What the sections of a profile take if it names no friction. Where no file has them, the MDU's uniform friction holds. */
export const DEFAULT_FRICTION_IDS = ['main', 'floodplain1', 'floodplain2'];
const DEFAULT_MANNING = 0.023;

/** The logarithmic laws hold for a smooth wall too, if it is given some roughness. */
const LEAST_ROUGHNESS_M = 1e-6;

interface BranchFriction {
  law: Friction['law'];
  chainagesM: number[];
  values: number[];
}

interface FrictionSet {
  global: Friction;
  byBranch: Map<string, BranchFriction>;
}

export function readFriction(fields: Fields, typeKey: string, valueKey: string): Friction {
  const law = readLaw(fields, typeKey);
  const isRoughnessHeight = /Colebrook|Nikuradse/.test(law);
  const value = isRoughnessHeight ? fields.nonNegative(valueKey) : fields.positive(valueKey);
  return { law, value: value === 0 ? LEAST_ROUGHNESS_M : value };
}

function readLaw(fields: Fields, key: string): Friction['law'] {
  return (
    LAW_BY_NUMBER.get(fields.optionalText(key) ?? '') ??
    fields.choice(key, FRICTION_LAWS) ??
    'Manning'
  );
}

/** The friction of a model's roughness files, by id and place. */
export class Roughness {
  private readonly uniform: Friction;
  readonly sets = new Map<string, FrictionSet>();

  constructor(
    private readonly files: ModelFiles,
    locator?: Locator,
  ) {
    const { mdu } = files;
    this.uniform = {
      law: mdu.has('unifFrictType') ? readLaw(mdu, 'unifFrictType') : 'Manning',
      value:
        mdu.optionalNumber('unifFrictCoef1D') ||
        mdu.optionalNumber('unifFrictCoef') ||
        DEFAULT_MANNING,
    };

    // A file's branches belong to its first global section.
    const firstSetByPath = new Map<string, FrictionSet>();
    const sections = [...files.sections('frictFile', 'Global', 'Branch')];
    const isGlobal = (fields: Fields): boolean => fields.is('Global');
    for (const fields of sections.filter(isGlobal)) {
      const set = {
        global: readFriction(fields, 'frictionType', 'frictionValue'),
        byBranch: new Map(),
      };
      this.sets.set(fields.text('frictionId').toLowerCase(), set);
      if (!firstSetByPath.has(fields.path)) firstSetByPath.set(fields.path, set);
    }
    const branches = sections.filter((section) => !isGlobal(section));
    const strays = branches
      .map((fields) => fields.text('branchId'))
      .filter((id) => locator?.lacksLink(id));
    if (strays.length > 0)
      files.warn(
        `Friction is given for branches that the net file lacks: ${someOf([...new Set(strays)])}`,
        { code: 'unknownIds', ids: strays },
      );
    for (const fields of branches) {
      const set = firstSetByPath.get(fields.path);
      if (!set)
        files.faults
          .at(fields.path)
          .missingData('its [Branch] sections need a [Global] section that gives the frictionId');
      const friction = this.readBranch(fields);
      const id = fields.text('branchId');
      if (friction) set?.byBranch.set(locator?.links.idFor(id) ?? id, friction);
    }
  }

  /** Notes a fault if a definition names a friction that no file has. */
  check(id: string, definition: Fields): void {
    const key = id.toLowerCase();
    if (
      this.sets.has(key) ||
      DEFAULT_FRICTION_IDS.includes(key) ||
      !this.files.isWhole('frictFile')
    )
      return;
    definition.fault(
      'frictionId',
      `friction ${quoted(id)} is in none of the MDU's frictFile files`,
    );
  }

  at(id: string, branchId: string, chainageM: number): Friction {
    const set = this.sets.get(id.toLowerCase());
    const branch = set?.byBranch.get(branchId);
    if (!branch) return set?.global ?? this.uniform;
    return { law: branch.law, value: interpolate(branch.chainagesM, branch.values, chainageM) };
  }

  private readBranch(fields: Fields): BranchFriction | undefined {
    const types = ['constant', 'absDischarge', 'waterLevel', 'timeSeries'];
    const type = fields.choice('functionType', types, 'constant');
    if (type === 'timeSeries') {
      this.files.warn(
        `${fields.place()}: friction that varies in time is replaced by the global value`,
        { code: 'frictionVaries', place: fields.place() },
      );
      fields.markAllRead();
      return undefined;
    }
    const chainagesM = fields.has('chainage') ? fields.numbers('chainage') : [0];
    if (!isAscending(chainagesM)) fields.fault('chainage', 'chainage must ascend');
    const rowCount = type === 'constant' ? 1 : fields.number('numLevels');
    const table = fields.numbers('frictionValues', rowCount * chainagesM.length);
    // The last row, for the highest level or discharge, is the one that holds in a flood.
    const values = table.slice(-chainagesM.length);
    if (values.some((value) => value <= 0))
      fields.fault('frictionValues', 'frictionValues must be above 0');
    return { law: readLaw(fields, 'frictionType'), chainagesM, values };
  }
}
