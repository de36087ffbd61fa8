// 1D cross-sections from a 2D run, after FM2PROF.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { refuseToOverwrite, writeAtomically } from '../../../base/atomic.js';
import { checkChoice, counted, inputError, quoted, someOf } from '../../../base/errors.js';
import { lowest, sum } from '../../../base/numbers.js';
import { type Warn, type Warned, Warnings } from '../../../base/warnings.js';
import { iniSection } from '../../../formats/deltares/ini.js';
import { withNetcdf } from '../../../formats/netcdf/open.js';
import { wetSection } from '../../../hydraulics/profile.js';
import { distanceBetween } from '../../../network/geometry.js';
import { nearestFinder } from '../../../network/nearest.js';
import { iniFile } from '../../write/ini-file.js';
import { alongOneLine, onNetwork, type PlacedLocation } from './branches.js';
import { ControlVolume } from './control-volume.js';
import { CONVEYANCE_METHODS, type ConveyanceRule } from './conveyance.js';
import { findLakes } from './lakes.js';
import { readLocations } from './locations.js';
import { type FlowMap, openFlowMap } from './map-file.js';
import { type WidthTable, widthTable } from './width-table.js';

export interface CrossSectionOptions extends Partial<ConveyanceRule> {
  /** The folder for `crsdef.ini` and `crsloc.ini`. Without it nothing is written. */
  out?: string;
  /** Replace those files. */
  force?: boolean;
  /** The most levels in a profile; 20 by default. */
  maxPoints?: number;
  /** The step, from 0, at which lakes are told; by default an early one at which the water has risen. */
  lakeStep?: number;
  /** A 1D net file, on whose branches the locations are put. */
  network?: string;
  /** Without one: the branch of locations that name none. */
  branch?: string;
}

export interface DerivedCrossSection extends WidthTable {
  id: string;
  branchId: string;
  chainageM: number;
  lengthM: number;
  /** At the highest level: in the 2D run, without what its lakes held at first, and in the profile over its length. */
  volume2dM3: number;
  volume1dM3: number;
  lakeAreaM2: number;
}

const DEFAULT_BRANCH = 'channel';
const VOLUME_TOLERANCE = 0.02;

/** Derives total and flow width against level at each location, from a map file in which the water rises. */
export async function deriveCrossSections(
  mapFile: string,
  locationsFile: string,
  options: CrossSectionOptions = {},
): Promise<{ crossSections: DerivedCrossSection[]; files: string[] } & Warned> {
  const { out, network, branch, maxPoints = 20 } = options;
  const rule = ruleOf(options);
  if (!(Number.isInteger(maxPoints) && maxPoints >= 2))
    throw inputError().badOption(`A profile needs 2 points or more, not ${maxPoints}`);
  const files =
    out === undefined ? [] : ['crsdef.ini', 'crsloc.ini'].map((name) => join(out, name));
  for (const path of files) refuseToOverwrite(path, [mapFile, locationsFile]);
  const existing = files.find((path) => existsSync(path));
  if (existing && !options.force)
    throw inputError(existing).wouldOverwrite(
      'exists; choose another folder, or give --force to replace it',
    );

  const warnings = new Warnings();
  const { warn } = warnings;
  const given = readLocations(locationsFile);
  const lacksBranches = given.some(({ branchId }) => branchId === undefined);
  if (lacksBranches && network === undefined && branch === undefined)
    warn(
      `${locationsFile}: names no branches, so the locations lie along one called '${DEFAULT_BRANCH}'; give --network or --branch`,
      { code: 'assumedBranch', place: locationsFile },
    );
  const locations =
    network === undefined
      ? alongOneLine(given, branch ?? DEFAULT_BRANCH, locationsFile)
      : await onNetwork(given, network);
  const volumes = await withNetcdf(mapFile, (file) =>
    followWater(openFlowMap(file), locations, rule, options.lakeStep),
  );

  const crossSections = volumes
    .filter(({ volumeM3 }) => volumeM3 > 0)
    .map((volume) =>
      toCrossSection(volume, volume.lengthAmongM(locations, locationsFile), maxPoints, warn),
    );
  const dry = locations.filter((_, i) => !(volumes[i].volumeM3 > 0)).map(({ id }) => id);
  if (crossSections.length === 0)
    throw inputError(mapFile).missingData('the water rises at none of the locations');
  if (dry.length > 0)
    warn(
      `Left out ${counted(dry.length, 'location')} without rising water in the cells nearest to it: ${someOf(dry)}`,
      { code: 'dryLocations', ids: dry },
    );
  const contents = [definitionsFile(crossSections), locationsIni(crossSections)];
  writeAtomically(files.map((path, i) => [path, contents[i]]));
  return { crossSections, files, ...warnings.result };
}

function ruleOf({
  method = 'fastest',
  minSpeedMPerS = 0.01,
  speedShare = 0.03,
}: CrossSectionOptions): ConveyanceRule {
  if (!(minSpeedMPerS >= 0 && speedShare >= 0 && speedShare <= 1))
    throw inputError().badOption(
      'The least speed must be 0 or more, and the share of the speed from 0 to 1',
    );
  return { method: checkChoice('method', method, CONVEYANCE_METHODS), minSpeedMPerS, speedShare };
}

function followWater(
  map: FlowMap,
  locations: PlacedLocation[],
  rule: ConveyanceRule,
  chosenLakeStep?: number,
): ControlVolume[] {
  const groups = cellsByLocation(map, locations);
  const depths = findLakes(map, groups, chosenLakeStep);
  const volumes = groups.map((cells, i) => new ControlVolume(locations[i], cells, map, depths));
  const wet = volumes.filter(({ hasWater }) => hasWater);
  for (let step = 0; step < map.stepCount; step++) {
    const values = map.read(step);
    for (const volume of wet) volume.follow(values, rule);
  }
  return volumes;
}

/** A cell that lies as near to two locations goes to the first. */
function cellsByLocation({ x, y, areasM2 }: FlowMap, locations: PlacedLocation[]): number[][] {
  const nearest = nearestFinder(locations);
  const cells = locations.map((): number[] => []);
  for (let cell = 0; cell < x.length; cell++) {
    const centre = { x: x[cell], y: y[cell] };
    if (!(areasM2[cell] > 0) || Number.isNaN(centre.x + centre.y)) continue;
    const one = nearest(centre.x, centre.y);
    const other = nearest(centre.x, centre.y, distanceBetween(centre, locations[one]) + 1e-6, one);
    cells[other >= 0 ? Math.min(one, other) : one].push(cell);
  }
  const reachM = Math.sqrt(sum(areasM2.filter((areaM2) => areaM2 > 0)));
  const stray = locations.find((location, i) => {
    const gapsM = cells[i].map((cell) => distanceBetween(location, { x: x[cell], y: y[cell] }));
    return gapsM.length > 0 && lowest(gapsM) > reachM;
  });
  if (stray)
    throw inputError().badProjection(
      `The location ${quoted(stray.id)}, at ${stray.x}, ${stray.y}, lies far outside the map; are they in one projection?`,
    );
  return cells;
}

function toCrossSection(
  volume: ControlVolume,
  lengthM: number,
  maxPoints: number,
  warn: Warn,
): DerivedCrossSection {
  const { id, branchId, chainageM } = volume.location;
  if (volume.liesInLake)
    warn(
      `The water at ${quoted(id)} is taken as a lake, so its first depth is left out; if it is the channel, give a later --lake-step`,
      { code: 'takenAsLake', place: id },
    );
  const table = widthTable(volume.areaChanges(), volume.topLevelM, lengthM, maxPoints);
  const volume1dM3 =
    lengthM * wetSection({ id, shape: 'table', isClosed: false, ...table }).totalAreaM2;
  const { volumeM3: volume2dM3, lakeAreaM2 } = volume;
  const error = volume1dM3 / volume2dM3 - 1;
  if (Math.abs(error) > VOLUME_TOLERANCE)
    warn(
      `The profile at ${quoted(id)} is ${(100 * error).toFixed(1)}% off the 2D volume; give more --max-points`,
      { code: 'profileVolumeOff', place: id },
    );
  return { id, branchId, chainageM, lengthM, ...table, volume2dM3, volume1dM3, lakeAreaM2 };
}

function definitionsFile(crossSections: DerivedCrossSection[]): string {
  const sections = crossSections.map(({ id, levelsM, flowWidthsM, totalWidthsM }) =>
    iniSection('Definition', {
      id,
      type: 'zw',
      numLevels: levelsM.length,
      levels: levelsM,
      flowWidths: flowWidthsM,
      totalWidths: totalWidthsM,
    }),
  );
  return iniFile('crossDef', '3.00', sections);
}

function locationsIni(crossSections: DerivedCrossSection[]): string {
  const sections = crossSections.map(({ id, branchId, chainageM }) =>
    iniSection('CrossSection', {
      id,
      branchId,
      chainage: +chainageM.toFixed(3),
      shift: 0,
      definitionId: id,
    }),
  );
  return iniFile('crossLoc', '1.01', sections);
}
