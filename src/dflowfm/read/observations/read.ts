import { extname } from 'node:path';
import { Faults, inputError, someOf } from '../../../base/errors.js';
import { type Warned, Warnings } from '../../../base/warnings.js';
import { type Polyline, readPolyDocument } from '../../../formats/deltares/polyfile.js';
import { readObservationIni } from './ini.js';
import { objectsOf, type ObservationCrossSection, type ObservationFile } from './types.js';
import { readXyn } from './xyn.js';

const EXTENSIONS = ['.ini', '.xyn', '.pli', '.pliz', '.pol'] as const;
export type Extension = (typeof EXTENSIONS)[number];

export const lacksZ = ({ points }: Polyline): boolean => points[0].values.length < 3;
export const enclosesNothing = ({ points }: Polyline): boolean => points.length < 3;

export function extensionOf(path: string): Extension {
  const extension = EXTENSIONS.find((known) => known === extname(path).toLowerCase());
  if (extension) return extension;
  throw inputError(path).badOption(`the extension tells the format; use ${EXTENSIONS.join(', ')}`);
}

/** Reads and validates an observation `.ini`, an `.xyn`, or a `.pli`, `.pliz` or `.pol`. */
export function readObservationFile(path: string): ObservationFile & Warned {
  const extension = extensionOf(path);
  const faults = new Faults();
  const warnings = new Warnings();
  const { warn } = warnings;
  let file: ObservationFile;
  if (extension === '.ini') file = readObservationIni(path, faults, warn);
  else if (extension === '.xyn') file = readXyn(path, faults);
  else file = { kind: 'polylines', ...readPolyDocument(path) };
  faults.throwIfAny();

  const note = (what: string, names: string[]): void => {
    if (names.length > 0)
      warn(`${path}: ${what}: ${someOf([...new Set(names)])}`, {
        code: 'oddObservations',
        place: path,
        ids: names,
      });
  };
  const names = objectsOf(file).map(({ name }) => name);
  if (names.length === 0)
    warn(`${path}: the file holds no points or lines`, { code: 'oddObservations', place: path });
  if (file.kind !== 'polylines')
    note(
      'results cannot be told apart where names repeat',
      names.sort().filter((name, i) => name === names[i - 1]),
    );
  else {
    const namesWhere = (test: (polyline: Polyline) => boolean): string[] =>
      file.polylines.filter(test).map(({ name }) => name);
    if (extension === '.pliz')
      note('a .pliz needs z, but these blocks declare 2 columns', namesWhere(lacksZ));
    if (extension === '.pol') note('under 3 points enclose no area', namesWhere(enclosesNothing));
  }
  // Programs compare what they wrote with what they read back, so the details stay out of sight.
  return Object.defineProperty({ ...file, ...warnings.result }, 'warningDetails', {
    enumerable: false,
  });
}

export function asCrossSection({ name, description, points }: Polyline): ObservationCrossSection {
  return { name, description, line: points.map(({ values: [x, y] }) => [x, y]) };
}
