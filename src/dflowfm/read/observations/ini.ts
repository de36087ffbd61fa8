import { Faults, inputError, someOf } from '../../../base/errors.js';
import { findName } from '../../../base/lists.js';
import type { Warn } from '../../../base/warnings.js';
import { Fields } from '../../../formats/deltares/fields.js';
import {
  type IniDocument,
  type IniEntry,
  iniSection,
  type IniSection,
  type IniValue,
  readIni,
  serializeIni,
} from '../../../formats/deltares/ini.js';
import { commentLines } from '../../../formats/deltares/polyfile.js';
import { faultOf } from './rules.js';
import {
  LOCATION_TYPES,
  type Observation,
  type ObservationCrossSection,
  type ObservationFile,
  type ObservationPoint,
  type OnBranch,
} from './types.js';

const FORMS = {
  points: { fileType: 'obsPoints', section: 'ObservationPoint' },
  crossSections: { fileType: 'obsCross', section: 'ObservationCrossSection' },
};
type Kind = keyof typeof FORMS;

const isSame = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();

/** By its sections, or else by its `fileType`. Undefined for any other INI file. */
export function observationKindOf({ sections }: IniDocument): Kind | undefined {
  const kinds = Object.keys(FORMS) as Kind[];
  const general = sections.find(({ name }) => isSame(name, 'General'));
  const fileType = general && new Fields('', general, new Faults()).optionalText('fileType');
  return (
    kinds.find((kind) => sections.some(({ name }) => isSame(name, FORMS[kind].section))) ??
    kinds.find((kind) =>
      [fileType, `${fileType}s`].some((own) => isSame(own, FORMS[kind].fileType)),
    )
  );
}

/** A faulty section is noted and left out. Comments go to the object that they stand in or above. */
export function readObservationIni(path: string, faults: Faults, warn: Warn): ObservationFile {
  const document = readIni(path);
  const kind = observationKindOf(document);
  if (!kind)
    throw inputError(path).wrongFormat(
      'expected [ObservationPoint] or [ObservationCrossSection] sections',
    );

  const unused = new Set<string>();
  let comments = commentsOf(document.preamble);
  const readAll = <T extends Observation>(read: (fields: Fields) => T): T[] =>
    document.sections.flatMap((section) => {
      const end = section.entries.findLastIndex((entry) => entry.kind !== 'comment') + 1;
      if (section.comment) comments.push(` ${section.comment}`);
      comments = comments.concat(commentsOf(section.entries.slice(0, end)));
      let observation: T | undefined;
      if (isSame(section.name, FORMS[kind].section)) {
        observation = faults.attempt(() => ({
          ...readSection(path, section, read),
          description: comments,
        }));
        if (observation) for (const key of unusedKeys(section, observation)) unused.add(key);
        comments = [];
      } else if (!isSame(section.name, 'General')) unused.add(`[${section.name}]`);
      comments = comments.concat(commentsOf(section.entries.slice(end)));
      return observation ? [observation] : [];
    });

  const objects =
    kind === 'points'
      ? { kind, points: readAll(readPoint) }
      : { kind, crossSections: readAll(readCrossSection) };
  if (unused.size > 0)
    warn(`${path}: left out ${someOf([...unused])}, which place no [${FORMS[kind].section}]`, {
      code: 'unreadSections',
      place: path,
    });
  return { ...objects, footer: comments };
}

function commentsOf(entries: IniEntry[]): string[] {
  return entries.flatMap((entry) => {
    if (entry.kind === 'comment') return entry.text.slice(1);
    return entry.comment ? ` ${entry.comment}` : [];
  });
}

function readSection<T extends Observation>(
  path: string,
  section: IniSection,
  read: (fields: Fields) => T,
): T {
  const faults = new Faults();
  const fields = new Fields(path, section, faults);
  const observation = read(fields);
  faults.throwIfAny();
  const fault = faultOf(observation);
  if (fault) throw inputError(fields.place()).badValue(fault);
  return observation;
}

function unusedKeys({ entries }: IniSection, observation: Observation): string[] {
  const used = Object.keys(propertiesOf(observation));
  return entries.flatMap((entry) =>
    entry.kind === 'property' && entry.value && !findName(used, entry.key) ? entry.key : [],
  );
}

/** A branch goes before coordinates. */
function readBranch(fields: Fields, coordinateKeys: [string, string]): OnBranch | undefined {
  if (fields.has('branchId'))
    return { branchId: fields.text('branchId'), chainageM: fields.number('chainage') };
  if (coordinateKeys.some((key) => fields.has(key))) return undefined;
  throw inputError(fields.place()).missingData(
    `has no place; give branchId and chainage, or ${coordinateKeys.join(' and ')}`,
  );
}

function readPoint(fields: Fields): ObservationPoint {
  return {
    name: fields.text('name'),
    ...(fields.has('locationType') && {
      locationType: fields.choice('locationType', LOCATION_TYPES),
    }),
    ...(readBranch(fields, ['x', 'y']) ?? { x: fields.number('x'), y: fields.number('y') }),
  };
}

function readCrossSection(fields: Fields): ObservationCrossSection {
  const name = fields.text('name');
  const onBranch = readBranch(fields, ['xCoordinates', 'yCoordinates']);
  if (onBranch) return { name, ...onBranch };
  const xs = fields.numbers('xCoordinates', fields.optionalNumber('numCoordinates'));
  const ys = fields.numbers('yCoordinates', xs.length);
  return { name, line: xs.map((x, i) => [x, ys[i]]) };
}

function propertiesOf(observation: Observation): Record<string, IniValue | undefined> {
  const { name } = observation;
  const head =
    'locationType' in observation ? { name, locationType: observation.locationType } : { name };
  if ('branchId' in observation)
    return { ...head, branchId: observation.branchId, chainage: observation.chainageM };
  if ('x' in observation) return { ...head, x: observation.x, y: observation.y };
  const { line } = observation;
  return {
    name,
    numCoordinates: line.length,
    xCoordinates: line.map(([x]) => x),
    yCoordinates: line.map(([, y]) => y),
  };
}

export function serializeObservationIni(
  kind: Kind,
  observations: Observation[],
  footer?: string[],
): string {
  const block = (name: string, properties: Record<string, IniValue | undefined>): string =>
    serializeIni({ preamble: [], sections: [iniSection(name, properties)] });
  const comments = (texts?: string[]): string =>
    commentLines('#', texts)
      .map((line) => `${line}\n`)
      .join('');
  const { fileType, section } = FORMS[kind];
  const blocks = [
    block('General', { fileVersion: '2.00', fileType }),
    ...observations.map((one) => comments(one.description) + block(section, propertiesOf(one))),
  ];
  return blocks.join('\n') + comments(footer);
}
