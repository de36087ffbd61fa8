import { counted, quoted, someOf } from '../../base/errors.js';
import { lowest } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import type { Friction } from '../../hydraulics/friction.js';
import { type Profile, wetSection } from '../../hydraulics/profile.js';
import { IdMap } from './id-map.js';
import { type ModelFiles, uniqueIds } from './model-files.js';
import { FLOOD_EITHER_WAY, FLOOD_OVERSTATED, type Part } from './omissions.js';
import { type ProfileType, readProfile, readProfileType, WALL_HEIGHT_M } from './profiles.js';
import { DEFAULT_FRICTION_IDS, readFriction, type Roughness } from './roughness.js';

const BANK_FRICTION: Part = {
  part: 'the friction of banks and floodplains',
  noun: 'profile',
  effect: `That of the deepest part holds throughout. ${FLOOD_EITHER_WAY}`,
};
const SUMMER_DIKES: Part = {
  part: 'the storage behind summer dikes',
  noun: 'profile',
  effect: FLOOD_OVERSTATED,
};

type FrictionAt = (branchId: string, chainageM: number) => Friction;

interface Definition {
  type: ProfileType;
  profile: Profile;
  frictionAt: FrictionAt;
}

/** The cross-section definitions of a model. */
export class Definitions {
  /** Undefined for one whose type is at fault. */
  readonly byId = new IdMap<Definition | undefined>();
  private readonly walledIds: string[] = [];

  constructor(
    private readonly files: ModelFiles,
    private readonly roughness: Roughness,
  ) {
    const idOf = uniqueIds();
    for (const fields of files.sections('crossDefFile', 'Definition')) {
      const id = idOf(fields);
      if (id !== undefined) this.byId.set(id, this.read(id, fields));
    }
    const ids = this.walledIds;
    if (ids.length > 0)
      files.warn(
        `Banks ${WALL_HEIGHT_M} m high are assumed for ${counted(ids.length, 'open profile')} without a height: ${someOf(ids)}`,
        { code: 'assumedStreetLevel', ids },
      );
  }

  /** The definition that a key names. */
  namedBy(fields: Fields, key: string): Definition | undefined {
    const id = fields.text(key);
    if (this.byId.idFor(id) === undefined && id !== '' && this.files.isWhole('crossDefFile')) {
      fields.fault(key, `${key} ${quoted(id)} is not among the cross-section definitions`);
    }
    const definition = this.byId.find(id);
    if (definition && hasNoOpening(definition.profile)) {
      fields.fault(key, `the cross-section ${quoted(id)} has no flow area`);
    }
    return definition;
  }

  private read(id: string, fields: Fields): Definition | undefined {
    const type = readProfileType(fields);
    if (!type) return undefined;
    const profile = readProfile(id, type, fields, () => this.walledIds.push(id));
    const frictions = this.frictionsOf(fields);
    const main = Math.min(mainSection(fields, profile), frictions.length - 1);
    const { omissions } = this.files;

    const hasFloodplain = fields.isOn('fp1Width');
    const kinds = new Set(frictions.map((at) => JSON.stringify(at('', 0))));
    if (kinds.size > 1 && (profile.shape === 'survey' || hasFloodplain))
      omissions.add(BANK_FRICTION, id);
    if (fields.isOn('leveeTotalArea')) omissions.add(SUMMER_DIKES, id);
    return { type, profile, frictionAt: frictions[main] };
  }

  /** One for each section across the profile. */
  private frictionsOf(fields: Fields): FrictionAt[] {
    const named = (id: string): FrictionAt => {
      this.roughness.check(id, fields);
      return (branchId, chainageM) => this.roughness.at(id, branchId, chainageM);
    };
    const ids = fields.list(fields.spelling('frictionId', 'frictionIds'));
    if (ids.length > 0) return ids.map(named);
    const own = ownFrictions(fields);
    if (own.length > 0) return own.map((friction) => () => friction);
    const count = fields.optionalNumber('sectionCount') || 1;
    return DEFAULT_FRICTION_IDS.slice(0, Math.max(1, count)).map(named);
  }
}

function hasNoOpening(profile: Profile): boolean {
  return 'levelsM' in profile && profile.levelsM.length > 0 && wetSection(profile).flowAreaM2 === 0;
}

/** Which of a profile's friction sections holds its deepest point. */
function mainSection(fields: Fields, profile: Profile): number {
  if (profile.shape !== 'survey' || !fields.has('frictionPositions')) return 0;
  const { offsetsM, levelsM } = profile;
  const positionsM = fields.numbers('frictionPositions');
  // Positions may count from the profile's first point instead of from its axis.
  const originM = positionsM[0] === 0 ? offsetsM[0] : 0;
  const deepestAtM = offsetsM[levelsM.indexOf(lowest(levelsM))] - originM;
  return positionsM.slice(1, -1).filter((borderM) => borderM <= deepestAtM).length;
}

function ownFrictions(fields: Fields): Friction[] {
  if (fields.has('frictionType')) return [readFriction(fields, 'frictionType', 'frictionValue')];
  const types = fields.list('frictionTypes');
  if (types.length === 0) return [];
  const values = fields.numbers('frictionValues', types.length);
  return types.slice(0, values.length || 1).map((type, i) => {
    const one = fields.with({ frictionTypes: type, frictionValues: String(values.at(i) ?? '') });
    return readFriction(one, 'frictionTypes', 'frictionValues');
  });
}
