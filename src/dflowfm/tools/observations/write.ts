import { refuseToOverwrite, writeAtomically } from '../../../base/atomic.js';
import { Faults, inputError, quoted } from '../../../base/errors.js';
import { type Polyline, serializePolyfile } from '../../../formats/deltares/polyfile.js';
import { serializeObservationIni } from '../../read/observations/ini.js';
import {
  asCrossSection,
  enclosesNothing,
  type Extension,
  extensionOf,
  lacksZ,
  readObservationFile,
} from '../../read/observations/read.js';
import { faultOf } from '../../read/observations/rules.js';
import {
  type Named,
  objectsOf,
  type ObservationCrossSection,
  type ObservationFile,
  type ObservationPoint,
} from '../../read/observations/types.js';
import { serializeXyn } from '../../read/observations/xyn.js';

const ON_BRANCH = 'only an .ini holds a branch and chainage';

/** Writes in the format of the path's extension, or refuses if that would lose anything. */
export function writeObservationFile(path: string, file: ObservationFile): void {
  writeAtomically([[path, serialize(path, file)]]);
}

export function convertObservationFile(source: string, target: string): void {
  refuseToOverwrite(target, [source]);
  const file = readObservationFile(source);
  const extension = extensionOf(target);
  if (file.kind === 'polylines' && extension !== extensionOf(source)) {
    if (extension === '.pliz')
      refuse(target, file.polylines.filter(lacksZ), () => 'it has no z; write a .pli');
    if (extension === '.pol')
      refuse(
        target,
        file.polylines.filter(enclosesNothing),
        () => 'a polygon needs 3 points; write a .pli',
      );
  }
  writeObservationFile(target, file);
}

function serialize(path: string, file: ObservationFile): string {
  const extension = extensionOf(path);
  const allow = (what: string, ...extensions: Extension[]): void => {
    if (!extensions.includes(extension))
      throw inputError(path).badOption(
        `a ${extension} file cannot hold ${what}; use ${extensions.join(', ')}`,
      );
  };
  refuse(path, objectsOf(file), ({ name }) => nameFault(name, extension));

  if (file.kind === 'points') {
    allow('observation points', '.ini', '.xyn');
    refuse(path, file.points, faultOf);
    return extension === '.ini'
      ? serializeObservationIni(file.kind, file.points, file.footer)
      : pointsAsXyn(path, file.points, file.footer);
  }
  if (file.kind === 'crossSections') {
    allow('observation cross-sections', '.ini', '.pli');
    refuse(path, file.crossSections, faultOf);
    return extension === '.ini'
      ? serializeObservationIni(file.kind, file.crossSections, file.footer)
      : crossSectionsAsPli(path, file.crossSections, file.footer);
  }
  allow('polylines', '.pli', '.pliz', '.pol', '.ini');
  refuse(path, file.polylines, polylineFault);
  if (extension !== '.ini') return serializePolyfile(file.polylines, file.footer);
  refuse(
    path,
    file.polylines,
    ({ points }) =>
      points.some(({ values, label }) => values.length > 2 || label) &&
      'an .ini holds no z, data columns or labels; write a .pli',
  );
  const crossSections = file.polylines.map(asCrossSection);
  return serialize(path, { kind: 'crossSections', crossSections, footer: file.footer });
}

function pointsAsXyn(path: string, points: ObservationPoint[], footer?: string[]): string {
  refuse(path, points, (point) =>
    'branchId' in point
      ? ON_BRANCH
      : (point.locationType ?? '2d') !== '2d' &&
        `only an .ini holds the locationType ${point.locationType}`,
  );
  const placed = points.filter((point) => 'x' in point);
  return serializeXyn(placed, footer);
}

function crossSectionsAsPli(
  path: string,
  crossSections: ObservationCrossSection[],
  footer?: string[],
): string {
  refuse(path, crossSections, (crossSection) => 'branchId' in crossSection && ON_BRANCH);
  const polylines = crossSections
    .filter((crossSection) => 'line' in crossSection)
    .map(({ name, description = [], line }) => ({
      name,
      description,
      points: line.map((values) => ({ values })),
    }));
  return serializePolyfile(polylines, footer);
}

function nameFault(name: string, extension: Extension): string | false {
  if (name === '' || /^\s|\s$|[\n\r\0]/.test(name))
    return 'give it a name on one line, without spaces around it';
  if (extension === '.ini') return name.includes('#') && 'a # opens a comment there; rename it';
  return extension !== '.xyn' && name.startsWith('*') && 'a * opens a comment there; rename it';
}

function polylineFault({ points }: Polyline): string | false {
  const columnCount = points.at(0)?.values.length ?? 0;
  if (columnCount < 2) return 'it needs a point with x and y';
  if (points.some(({ values }) => values.length !== columnCount || !values.every(Number.isFinite)))
    return `each of its points needs ${columnCount} numbers`;
  return points.some(({ label = '' }) => /[\n\r]/.test(label)) && 'keep each label on one line';
}

function refuse<T extends Named>(
  path: string,
  objects: T[],
  reasonOf: (object: T) => string | false | undefined,
): void {
  const faults = new Faults();
  for (const object of objects) {
    const reason = reasonOf(object);
    if (reason) faults.at().badValue(`${path} cannot hold ${quoted(object.name)}: ${reason}`);
  }
  faults.throwIfAny();
}
