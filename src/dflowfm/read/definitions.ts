import { quoted } from '../../base/errors.js';
import { highest, isAscending, lowest } from '../../base/numbers.js';
import type { Fields } from '../../formats/deltares/fields.js';
import type { Friction } from '../../hydraulics/friction.js';
import { type Profile, wetSection } from '../../hydraulics/profile.js';
import { type ModelFiles, uniqueIds } from './model-files.js';
import { readFriction, type Roughness } from './roughness.js';

const TYPES = ['circle', 'rectangle', 'zw', 'zwRiver', 'yz', 'xyz'] as const;

/** A table that narrows to this at the top is a pipe, whether or not it says so. */
const CLOSED_TOP_WIDTH_M = 0.011;

interface Definition {
  type: (typeof TYPES)[number];
  profile: Profile;
  frictionAt(branchId: string, chainageM: number): Friction;
}

/** The cross-section definitions of a model. */
export class Definitions {
  /** Undefined for one whose type is at fault. */
  readonly byId = new Map<string, Definition | undefined>();

  constructor(
    private readonly files: ModelFiles,
    private readonly roughness: Roughness,
  ) {
    const idOf = uniqueIds();
    for (const fields of files.sections('crossDefFile', 'Definition')) {
      const id = idOf(fields);
      if (id !== undefined) this.byId.set(id, this.read(id, fields));
    }
  }

  /** The definition that a key names. */
  namedBy(fields: Fields, key: string): Definition | undefined {
    const id = fields.text(key);
    if (!this.byId.has(id) && id !== '' && this.files.isWhole('crossDefFile')) {
      fields.fault(key, `${key} ${quoted(id)} is not among the cross-section definitions`);
    }
    const definition = this.byId.get(id);
    if (definition && hasNoOpening(definition.profile)) {
      fields.fault(key, `the cross-section ${quoted(id)} has no flow area`);
    }
    return definition;
  }

  private read(id: string, fields: Fields): Definition | undefined {
    const type = fields.choice('type', TYPES);
    if (!type) return undefined;
    const profile = readProfile(id, type, fields);
    const section = mainSection(fields, profile);

    const frictionId = fields.optionalText('frictionId') ?? fields.list('frictionIds').at(section);
    if (frictionId !== undefined) {
      this.roughness.check(frictionId, fields);
      return {
        type,
        profile,
        frictionAt: (branch, at) => this.roughness.at(frictionId, branch, at),
      };
    }
    const friction = ownFriction(fields, section) ?? this.roughness.uniform;
    return { type, profile, frictionAt: () => friction };
  }
}

function hasNoOpening(profile: Profile): boolean {
  return 'levelsM' in profile && profile.levelsM.length > 0 && wetSection(profile).flowAreaM2 === 0;
}

function readProfile(id: string, type: Definition['type'], fields: Fields): Profile {
  switch (type) {
    case 'circle':
      return { id, shape: 'circle', diameterM: fields.positive('diameter') };
    case 'rectangle': {
      const [widthM, heightM] = [fields.positive('width'), fields.positive('height')];
      return { id, shape: 'rectangle', widthM, heightM, isClosed: fields.flag('closed', true) };
    }
    case 'zw':
    case 'zwRiver':
      return readTable(id, fields);
    case 'yz': {
      const offsetsM = fields.numbers('yCoordinates', fields.optionalNumber('yzCount'));
      return openSurvey(id, offsetsM, fields.numbers('zCoordinates', offsetsM.length));
    }
    case 'xyz': {
      const xs = fields.numbers('xCoordinates', fields.optionalNumber('xyzCount'));
      const ys = fields.numbers('yCoordinates', xs.length);
      let offsetM = 0;
      const offsetsM = xs.map(
        (x, i) => (offsetM += i > 0 ? Math.hypot(x - xs[i - 1], ys[i] - ys[i - 1]) : 0),
      );
      return openSurvey(id, offsetsM, fields.numbers('zCoordinates', xs.length));
    }
  }
}

/** D-Flow FM carries an open profile on upwards. A level bed needs that to hold any water. */
const WALL_HEIGHT_M = 1;

function openSurvey(id: string, offsetsM: number[], levelsM: number[]): Profile {
  if (levelsM.length < 2 || highest(levelsM) > lowest(levelsM))
    return { id, shape: 'survey', offsetsM, levelsM };
  const topM = levelsM[0] + WALL_HEIGHT_M;
  return {
    id,
    shape: 'survey',
    offsetsM: [offsetsM[0], ...offsetsM, offsetsM[offsetsM.length - 1]],
    levelsM: [topM, ...levelsM, topM],
  };
}

function readTable(id: string, fields: Fields): Profile {
  const levelsM = fields.numbers('levels', fields.optionalNumber('numLevels'));
  const flowWidthsM = fields.numbers('flowWidths', levelsM.length);
  const totalWidthsM = fields.has('totalWidths')
    ? fields.numbers('totalWidths', levelsM.length)
    : [...flowWidthsM];
  if (!isAscending(levelsM)) fields.fault('levels', 'levels must ascend');
  if (lowest([...flowWidthsM, ...totalWidthsM]) < 0)
    fields.fault('flowWidths', 'a width is negative');
  if (levelsM.length === 1) {
    levelsM.push(levelsM[0] + WALL_HEIGHT_M);
    for (const widths of [flowWidthsM, totalWidthsM]) widths.push(widths[0]);
  }
  const isClosed =
    fields.flag('closed', false) || flowWidthsM[flowWidthsM.length - 1] < CLOSED_TOP_WIDTH_M;
  return { id, shape: 'table', levelsM, flowWidthsM, totalWidthsM, isClosed };
}

/** Which of a profile's friction sections holds its deepest point. */
function mainSection(fields: Fields, profile: Profile): number {
  if (profile.shape !== 'survey' || !fields.has('frictionPositions')) return 0;
  const deepestAtM = profile.offsetsM[profile.levelsM.indexOf(lowest(profile.levelsM))];
  const innerBordersM = fields.numbers('frictionPositions').slice(1, -1);
  return innerBordersM.filter((borderM) => borderM <= deepestAtM).length;
}

function ownFriction(fields: Fields, section: number): Friction | undefined {
  if (fields.has('frictionType')) return readFriction(fields, 'frictionType', 'frictionValue');
  if (!fields.has('frictionTypes')) return undefined;
  const types = fields.list('frictionTypes');
  const values = fields.numbers('frictionValues', types.length);
  const one = fields.with({
    frictionTypes: types[section],
    frictionValues: String(values[section]),
  });
  return readFriction(one, 'frictionTypes', 'frictionValues');
}
