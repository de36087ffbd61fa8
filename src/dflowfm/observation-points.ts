import { extname } from 'node:path';
import Flatbush from 'flatbush';
import { counted, Faults, InputError, someOf } from '../formats/errors.js';
import { Fields } from '../formats/fields.js';
import { readText } from '../formats/files.js';
import { readIni } from '../formats/ini.js';
import { parseNumber } from '../formats/numbers.js';
import { drawnLine } from '../network/geometry.js';
import type { NodeData, Point } from '../network/types.js';
import type { Locator } from './locator.js';
import type { ModelFiles } from './model-files.js';
import type { UgridNetwork } from './ugrid.js';

/** A point farther than this from every branch watches the 2D grid. */
const REACH_M = 100;
const METRES_PER_DEGREE = 111_000;

/** Gives each observation point to its nearest node. They move no water, so faults only warn. */
export function placeObservationPoints(
  files: ModelFiles,
  locator: Locator,
  network: UgridNetwork,
): void {
  const faults = new Faults();
  const far: string[] = [];
  let isNear: ((point: Point) => boolean) | undefined;
  const attach = (name: string, node: NodeData | undefined): void => {
    if (node && name !== '') (node.observationPoints ??= []).push(name);
  };
  const attachAt = (name: string, point: Point): void => {
    if (point.some(Number.isNaN)) return;
    isNear ??= nearnessTest(network, locator.nodes);
    if (isNear(point)) attach(name, locator.nearestTo([point]));
    else far.push(name);
  };

  const mdu = new Fields(files.mduPath, files.mdu.section, faults);
  for (const path of files.referredBy(mdu, 'obsFile')) {
    if (extname(path).toLowerCase() !== '.ini') {
      for (const [name, point] of faults.attempt(() => readXyn(path, faults)) ?? [])
        attachAt(name, point);
      continue;
    }
    const document = faults.attempt(() => readIni(path));
    for (const fields of document
      ? Fields.sections(path, document, faults, 'ObservationPoint')
      : []) {
      const name = fields.text('name');
      if (fields.optionalText('locationType')?.toLowerCase() === '2d') far.push(name);
      else if (fields.has('branchId')) {
        if (!Number.isNaN(fields.number('chainage'))) attach(name, locator.node(fields));
      } else attachAt(name, [fields.number('x'), fields.number('y')]);
    }
  }

  if (far.length > 0) {
    const what = counted(far.length, 'observation point');
    files.warn(
      `${what} on the 2D grid or over ${REACH_M} m from a branch left out: ${someOf(far)}`,
    );
  }
  try {
    faults.throwIfAny();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const more = error.faults.length > 1 ? ` (and ${error.faults.length - 1} more)` : '';
    files.warn(`Observation points left out: ${error.faults[0]}${more}`);
  }
}

/** Rows of x, y and a name, which may be in quotes. */
function readXyn(path: string, faults: Faults): [name: string, point: Point][] {
  return readText(path)
    .split('\n')
    .flatMap((line, index): [string, Point][] => {
      if (/^\s*([*#]|$)/.test(line)) return [];
      const [, x = '', y = '', rest = ''] =
        /^\s*([^\s,]+)[\s,]+([^\s,]+)[\s,]*(.*)/.exec(line) ?? [];
      const point: Point = [parseNumber(x), parseNumber(y)];
      const name = (/^(['"])(.*)\1/.exec(rest)?.[2] ?? rest).trim();
      if (name !== '' && !point.some(Number.isNaN)) return [[name, point]];
      faults.add(`${path}:${index + 1}: expected x, y and a name`);
      return [];
    });
}

/** Measures to the drawn lines, since the nodes of a river may be kilometres apart. */
function nearnessTest(
  { links, isInDegrees }: UgridNetwork,
  nodes: Map<string, NodeData>,
): (point: Point) => boolean {
  const reach = isInDegrees ? REACH_M / METRES_PER_DEGREE : REACH_M;
  const segments = links.flatMap((link) => {
    const line = drawnLine(link, nodes.get(link.from)!, nodes.get(link.to)!);
    return line.slice(1).map((end, i) => [line[i], end]);
  });
  if (segments.length === 0) return () => false;
  const index = new Flatbush(segments.length);
  for (const [[ax, ay], [bx, by]] of segments)
    index.add(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
  index.finish();
  return ([x, y]) =>
    index.search(x - reach, y - reach, x + reach, y + reach).some((i) => {
      const [[ax, ay], [bx, by]] = segments[i];
      const [dx, dy] = [bx - ax, by - ay];
      const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
      const share = Math.min(Math.max(along, 0), 1);
      return Math.hypot(ax + share * dx - x, ay + share * dy - y) <= reach;
    });
}
