// An outfall's level from a discharge: the normal depth on a surveyed section.
import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { refuseToOverwrite, writeAtomically } from '../../base/atomic.js';
import { inputError } from '../../base/errors.js';
import { lowest } from '../../base/numbers.js';
import { type Warned, Warnings } from '../../base/warnings.js';
import { readText } from '../../formats/text/files.js';
import {
  betweenBanks,
  breakDepthsM,
  manningDischargeM3PerS,
  normalDepthM,
} from '../../hydraulics/normal-depth.js';
import { wetSection } from '../../hydraulics/profile.js';
import { constantLevel, iniFile } from '../write/ini-file.js';
import { readSurvey } from './survey.js';

export interface BoundaryOptions {
  dischargeM3PerS: number;
  /** Manning's n, in s/m^⅓. */
  manning: number;
  /** Of the bed, in m/m. */
  slope: number;
  /** A `.cmp` or `.bc` file to write. */
  out?: string;
  /** The node or boundary point that a `.bc` file is for; by default the file's name. */
  name?: string;
}

export interface BoundaryLevel extends Warned {
  waterLevelM: number;
  depthM: number;
  /** What flows at that level, and how much more that is than was asked. */
  dischargeM3PerS: number;
  errorM3PerS: number;
  flowAreaM2: number;
  wettedPerimeterM: number;
}

/** The level at which a discharge flows uniformly through the section of an x, y, z file. */
export function boundaryLevel(geometry: string, options: BoundaryOptions): BoundaryLevel {
  const { dischargeM3PerS: wanted, manning, slope, out } = options;
  for (const [name, value] of Object.entries({
    discharge: wanted,
    "Manning's n": manning,
    slope,
  })) {
    const isDry = name === 'discharge' && value === 0;
    if (!isDry && !(value > 0 && value < Infinity))
      throw inputError().badOption(`The ${name} must be above 0, not ${value}`);
  }
  const survey = readSurvey(geometry);
  const { channel, bankfullDepthM } = betweenBanks(survey);
  const [fromM, toM] = [0, -1].map((end) => +channel.offsetsM.at(end)!.toFixed(2));
  const usedPart = `Only the part from ${fromM} to ${toM} m counts, around the deepest point`;
  const bottomM = lowest(channel.levelsM);
  const dischargeAt = (depthM: number): number =>
    manningDischargeM3PerS(channel, depthM, manning, slope);
  const depthM = normalDepthM(dischargeAt, breakDepthsM(channel, bankfullDepthM), wanted);
  if (depthM === undefined) {
    throw inputError(geometry).badValue(
      `the section cannot hold ${wanted} m³/s: at its lower bank, ${(bottomM + bankfullDepthM).toFixed(3)} m, ` +
        `it carries ${+dischargeAt(bankfullDepthM).toPrecision(4)} m³/s. ` +
        (channel.offsetsM.length < survey.offsetsM.length
          ? usedPart
          : 'Survey it further up the banks'),
    );
  }

  const waterLevelM = bottomM + depthM;
  if (out !== undefined) {
    refuseToOverwrite(out, [geometry]);
    if (existsSync(out) && readText(out).split(/^[ \t]*\[forcing\]/im).length > 2)
      throw inputError(out).wouldOverwrite(
        'holds other boundaries, which would be lost; write to a new file',
      );
    writeAtomically([[out, boundaryFile(out, waterLevelM, options.name)]]);
  }
  const { flowAreaM2, perimeterM: wettedPerimeterM } = wetSection(channel, depthM);
  const dischargeM3PerS = dischargeAt(depthM);
  const warnings = new Warnings();
  if (wetSection(survey, depthM).flowAreaM2 > 2 * flowAreaM2)
    warnings.warn(`${geometry}: most of what lies below this level is behind a bank. ${usedPart}`, {
      code: 'sectionBehindBank',
    });
  return {
    waterLevelM,
    depthM,
    dischargeM3PerS,
    errorM3PerS: dischargeM3PerS - wanted,
    flowAreaM2,
    wettedPerimeterM,
    ...warnings.result,
  };
}

function boundaryFile(path: string, levelM: number, name = basename(path, extname(path))): string {
  const level = levelM.toFixed(4);
  const ending = extname(path).toLowerCase();
  if (ending === '.cmp')
    return `* Period (min), amplitude (m), phase (degrees). Period 0 is a constant level.\n0.0 ${level} 0.0\n`;
  if (ending !== '.bc') throw inputError(path).badOption('the name must end in .cmp or .bc');
  return iniFile('boundConds', '1.01', [constantLevel('Forcing', name, level)]);
}
