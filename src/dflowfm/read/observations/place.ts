// Observations move no water, so their faults only warn.
import { extname } from 'node:path';
import { counted, Faults, quoted, someOf } from '../../../base/errors.js';
import { warnOfFaults } from '../../../base/warnings.js';
import { readPolyfile } from '../../../formats/deltares/polyfile.js';
import type { LinkData, NodeData } from '../../../network/types.js';
import type { Locator } from '../locator.js';
import type { ModelFiles } from '../model-files.js';
import { readObservationIni } from './ini.js';
import { asCrossSection } from './read.js';
import type { Named, ObservationFile, ObservationPoint, OnBranch } from './types.js';
import { readXyn } from './xyn.js';

/** A point farther than this from every branch watches the 2D grid. */
const REACH_M = 100;

/** Gives each observation point to its nearest node. Returns, by its name, the node whose level stands for it. */
export function placeObservationPoints(files: ModelFiles, locator: Locator): Map<string, NodeData> {
  const nodeByPoint = new Map<string, NodeData>();
  const faults = new Faults();
  const far: string[] = [];
  const nodeOf = (path: string, point: ObservationPoint): NodeData | undefined => {
    if (point.locationType !== '2d') {
      if ('branchId' in point) {
        const link = branchOf(path, point, locator, faults);
        return link && locator.nodes.get(point.chainageM <= link.lengthM / 2 ? link.from : link.to);
      }
      const { x, y } = point;
      if (locator.branches.nearestWithin(REACH_M, [x, y])) return locator.nearestTo([[x, y]]);
    }
    far.push(point.name);
    return undefined;
  };

  for (const [path, file] of filesOf('obsFile', files, faults, (path) => readXyn(path, faults))) {
    if (file.kind !== 'points')
      faults.at(path).wrongFormat('name its cross-sections under crsFile');
    else
      for (const point of file.points) {
        const node = nodeOf(path, point);
        if (!node) continue;
        (node.observationPoints ??= []).push(point.name);
        const gauged = nodeOnSameSide(point, node, locator);
        if (gauged) nodeByPoint.set(point.name, gauged);
      }
  }
  if (far.length > 0) {
    const what = counted(far.length, 'observation point');
    files.warn(
      `${what} on the 2D grid or over ${REACH_M} m from a branch left out: ${someOf(far)}`,
      { code: 'offNetwork', ids: far },
    );
  }
  warnOfFaults(faults, files.warn, 'Observation points left out');
  return nodeByPoint;
}

/** The nearest node may lie beyond a structure, where the level is quite another. */
function nodeOnSameSide(
  point: ObservationPoint,
  nearest: NodeData,
  locator: Locator,
): NodeData | undefined {
  if (!('branchId' in point)) {
    const link = locator.branches.nearestWithin(REACH_M, [point.x, point.y]);
    const isAtNode = point.x === nearest.x && point.y === nearest.y;
    return isAtNode || !link?.structures ? nearest : undefined;
  }
  const { from, to, structures = [] } = locator.links.get(point.branchId)!;
  const ends = [
    ...(structures.every(({ chainageM }) => chainageM >= point.chainageM) ? [from] : []),
    ...(structures.every(({ chainageM }) => chainageM <= point.chainageM) ? [to] : []),
  ];
  return ends.includes(nearest.id) ? nearest : locator.nodes.get(ends[0]);
}

/** Gives each observation cross-section to the link that it lies on, or to all that it crosses. */
export function placeObservationCrossSections(files: ModelFiles, locator: Locator): void {
  const faults = new Faults();
  const far: string[] = [];
  const readPli = (path: string): ObservationFile => ({
    kind: 'crossSections',
    crossSections: readPolyfile(path).map(asCrossSection),
  });

  for (const [path, file] of filesOf('crsFile', files, faults, readPli)) {
    if (file.kind !== 'crossSections') faults.at(path).wrongFormat('name its points under obsFile');
    else
      for (const crossSection of file.crossSections) {
        const links =
          'line' in crossSection
            ? locator.branches.crossedBy(crossSection.line)
            : [branchOf(path, crossSection, locator, faults)];
        if (links.length === 0) far.push(crossSection.name);
        for (const link of links)
          if (link) (link.observationCrossSections ??= []).push(crossSection.name);
      }
  }
  if (far.length > 0)
    files.warn(
      `${counted(far.length, 'observation cross-section')} crossing no branch left out: ${someOf(far)}`,
      { code: 'offNetwork', ids: far },
    );
  warnOfFaults(faults, files.warn, 'Observation cross-sections left out');
}

/** The files under a key of the MDU. Any but an `.ini` has the legacy format. */
function filesOf(
  key: string,
  files: ModelFiles,
  faults: Faults,
  readLegacy: (path: string) => ObservationFile,
): Map<string, ObservationFile> {
  const byPath = new Map<string, ObservationFile>();
  for (const path of files.referredBy(files.mdu.reportingTo(faults), key)) {
    const isIni = extname(path).toLowerCase() === '.ini';
    faults.attempt(() =>
      byPath.set(path, isIni ? readObservationIni(path, faults, files.warn) : readLegacy(path)),
    );
  }
  return byPath;
}

function branchOf(
  path: string,
  { name, branchId }: Named & OnBranch,
  locator: Locator,
  faults: Faults,
): LinkData | undefined {
  const link = locator.links.get(branchId);
  if (!link)
    faults
      .at(path)
      .unknownName(`${quoted(name)}: branchId ${quoted(branchId)} is not in the net file`);
  return link;
}
