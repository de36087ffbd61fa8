import { counted, Faults, inputError, someOf } from '../../base/errors.js';
import { leastBy } from '../../base/numbers.js';
import { warnOfFaults } from '../../base/warnings.js';
import type { Fields } from '../../formats/deltares/fields.js';
import { readPolyfile } from '../../formats/deltares/polyfile.js';
import type { Forcing } from '../../hydraulics/forcing.js';
import type { NodeData, Point } from '../../network/types.js';
import type { Forcings } from './forcings.js';
import type { Locator } from './locator.js';
import type { ModelFiles } from './model-files.js';
import { inflowOf, negated } from './table-meaning.js';

/** An end farther than this from every branch lies on the 2D grid, or outside the model. */
const REACH_M = 5;

const isOldStyle = (fields: Fields): boolean =>
  /_sorsin$/i.test(fields.optionalText('quantity') ?? '');

export function isSourceSink(fields: Fields): boolean {
  return fields.is('SourceSink') || isOldStyle(fields);
}

/** Water leaves at a line's first point and enters at its last. A lone point is a source. */
export function placeSourcesAndSinks(
  sections: Fields[],
  files: ModelFiles,
  locator: Locator,
  forcings: Forcings,
): void {
  const faults = new Faults();
  const far: string[] = [];
  const attach = (id: string, point: Point, discharges: Forcing | undefined): void => {
    const node = nodeAt(point, locator);
    if (node) (node.inflows ??= []).push(inflowOf(id, discharges));
    else far.push(id);
  };
  for (const section of sections) {
    faults.attempt(() => {
      const { id, line, discharges } = readSourceSink(section, files, forcings);
      attach(id, line[line.length - 1], discharges);
      if (line.length > 1) attach(`${id}_sink`, line[0], discharges && negated(discharges));
    });
  }
  if (far.length > 0) {
    const what = counted(far.length, 'source or sink', 'sources or sinks');
    files.warn(`${what} over ${REACH_M} m from a branch left out: ${someOf(far)}`, {
      code: 'offNetwork',
      ids: far,
    });
  }
  warnOfFaults(faults, files.warn, 'Sources and sinks left out');
}

function readSourceSink(
  section: Fields,
  files: ModelFiles,
  forcings: Forcings,
): { id: string; line: Point[]; discharges?: Forcing } {
  const faults = new Faults();
  let fields = section.reportingTo(faults);
  if (isOldStyle(fields)) {
    // The polyline's file lends its name to the source, and to the series beside it.
    const stem = fields.text('locationFile').replace(/\.\w+$/, '');
    fields = fields.with({ id: stem.replace(/^.*[\\/]/, ''), discharge: `${stem}.tim` });
  }
  const id = fields.text('id');
  const line = lineOf(fields, files);
  const discharges = forcings.setting(fields, 'discharge', /discharge/i);
  faults.throwIfAny();
  if (line.length === 0)
    throw inputError(fields.place()).missingData('its locationFile holds no polyline');
  return { id, line, discharges };
}

function lineOf(fields: Fields, files: ModelFiles): Point[] {
  if (fields.has('locationFile')) {
    const polylines = files.referredBy(fields, 'locationFile').flatMap(readPolyfile);
    if (polylines.length > 1)
      fields.fault(
        'locationFile',
        'its file holds several polylines; give each its own block and file',
      );
    return polylines.at(0)?.points.map(({ values: [x, y] }) => [x, y]) ?? [];
  }
  const xs = fields.numbers('xCoordinates');
  const ys = fields.numbers('yCoordinates', xs.length);
  return xs.map((x, i) => [x, ys[i]]);
}

/** The nearer end of the branch that a point touches. */
function nodeAt([x, y]: Point, { branches, nodes }: Locator): NodeData | undefined {
  const link = branches.nearestWithin(REACH_M, [x, y]);
  const ends = link ? [nodes.get(link.from)!, nodes.get(link.to)!] : [];
  return leastBy(ends, (node) => Math.hypot(node.x - x, node.y - y));
}
