import { highest } from '../../base/numbers.js';
import type { Tally } from '../../base/warnings.js';
import { GRAVITY_M_PER_S2 as G } from '../../hydraulics/constants.js';
import { chezy } from '../../hydraulics/friction.js';
import { heightM, wetSection } from '../../hydraulics/profile.js';
import {
  dischargeM3PerS,
  isWeir,
  type Regulator,
  type Structure,
  type Weir,
} from '../../hydraulics/structure.js';
import { governingSection, invertLevelM } from '../../network/link-hydraulics.js';
import type { CrossSection, LinkData } from '../../network/types.js';
import { isRoofedWeir } from './structures.js';

/** Too short to tell in any total; the kernel stretches it to the MDU's `dxMin1D`. */
const LEAST_LENGTH_M = 0.01;
const MATCHED_HEAD_M = 1;

/** Restates a link, in place, in what D-Flow FM has. Returns it, then its other barrels. */
export function fitLink(link: LinkData, report: Tally): LinkData[] {
  const note = (change: string): void => report.add(change, link.id, 'link');
  if (link.lengthM <= 0) {
    note(`Links without a length are made ${LEAST_LENGTH_M} m long`);
    link.lengthM = LEAST_LENGTH_M;
    link.sections &&= link.sections.map((section, i, { length }) => ({
      ...section,
      chainageM: (LEAST_LENGTH_M * i) / Math.max(1, length - 1),
    }));
    for (const structure of link.structures ?? []) structure.chainageM = LEAST_LENGTH_M / 2;
  }
  link.structures &&= link.structures.map((structure) => fitStructure(structure, report));

  let { barrelCount = 1 } = link;
  if (barrelCount > 1 && link.structures?.length) {
    note('Only one barrel is written of links that have a structure');
    barrelCount = 1;
  }
  if (link.minorLoss && link.sections?.length) {
    note('Minor losses are folded into a Manning friction that loses as much at full bore');
    const lossPerM = link.minorLoss / link.lengthM;
    link.sections = link.sections.map((section) => withLoss(section, lossPerM));
  } else if (link.minorLoss) note('Minor losses of links without a cross-section are left out');
  addValve(link, barrelCount, note);

  if (barrelCount > 1) note('Each further barrel becomes a branch of its own');
  const copies = Array.from({ length: barrelCount - 1 }, () => ({
    ...link,
    structures: link.structures?.map((structure) => ({ ...structure })),
  }));
  return [link, ...copies];
}

function fitStructure(structure: Structure, report: Tally): Structure {
  const note = (change: string): void => report.add(change, structure.id, 'structure');
  if (structure.type === 'regulator') {
    note("Rating curves become orifices, limited to the curve's highest flow");
    return asOrifice(structure);
  }
  if (structure.type === 'pump' && structure.direction === 'none') {
    note('Pumps that pass nothing get a capacity of 0');
    return { ...structure, capacityM3PerS: 0 };
  }
  if (isWeir(structure) && structure.type !== 'orifice' && structure.flowLimitM3PerS !== undefined)
    note('D-Flow FM heeds a flow limit on orifices only, and not on weirs');
  if (isRoofedWeir(structure)) note('Weirs with a top are written as orifices');
  return structure;
}

/** It matches the curve at MATCHED_HEAD_M, or at its peak if that is lower or nothing flows yet. */
function asOrifice(regulator: Regulator): Weir {
  const { id, chainageM, direction, sillLevelM, headsM, flowsM3PerS } = regulator;
  const peakM3PerS = Math.max(0, highest(flowsM3PerS));
  const peakHeadM = headsM[flowsM3PerS.indexOf(peakM3PerS)] || MATCHED_HEAD_M;
  const flowAt = (headM: number): number =>
    dischargeM3PerS({ ...regulator, direction: 'both' }, headM);
  const headM = flowAt(MATCHED_HEAD_M) > 0 ? Math.min(MATCHED_HEAD_M, peakHeadM) : peakHeadM;
  const sideM = Math.sqrt(flowAt(headM) / Math.sqrt(2 * G * headM)) || LEAST_LENGTH_M;
  const unit: Weir = {
    id,
    chainageM,
    direction: 'both',
    type: 'orifice',
    crestLevelM: sillLevelM,
    crestWidthM: 1,
    gateLevelM: sillLevelM + sideM,
    dischargeCoefficient: 1,
  };
  const crestWidthM = flowAt(headM) / dischargeM3PerS(unit, headM) || sideM;
  return { ...unit, direction, crestWidthM, flowLimitM3PerS: peakM3PerS };
}

/** Equal head loss: 1/C'² = 1/C² + K·R/(2·g·L). */
function withLoss(section: CrossSection, lossPerM: number): CrossSection {
  const { flowAreaM2, perimeterM } = wetSection(section.profile);
  const R = flowAreaM2 / perimeterM;
  const C = chezy(section.friction, R, heightM(section.profile));
  const value = R ** (1 / 6) * Math.sqrt(1 / C ** 2 + (lossPerM * R) / (2 * G));
  return { ...section, friction: { law: 'Manning', value } };
}

/** Only a structure can hold a flap gate or a flow limit. */
function addValve(link: LinkData, barrelCount: number, note: (change: string) => void): void {
  const { id, lengthM, hasFlapGate, flowLimitM3PerS, sections = [], structures = [] } = link;
  if (!hasFlapGate && flowLimitM3PerS === undefined) return;
  const section = governingSection(link);
  if (structures.length > 0 || !section) {
    if (flowLimitM3PerS !== undefined)
      note('Flow limits of links other than plain pipes are left out');
    if (!hasFlapGate) return;
    if (structures.length === 0) note('Flap gates of links without a cross-section are left out');
    for (const structure of structures)
      structure.direction = ['both', 'forward'].includes(structure.direction) ? 'forward' : 'none';
    return;
  }

  const { profile, friction } = section;
  const [invertFromM, invertToM] = [sections[0], sections.at(-1)!].map(invertLevelM);
  const placed = {
    id,
    chainageM: lengthM / 2,
    direction: hasFlapGate ? 'forward' : 'both',
  } as const;
  if (flowLimitM3PerS === undefined) {
    note('Flap gates become one-way culverts with the size and levels of their pipe');
    const shape = { profile, friction, lengthM, invertFromM, invertToM };
    link.structures = [{ ...placed, type: 'culvert', ...shape, inletLoss: 0, outletLoss: 0 }];
    return;
  }
  note("Flow limits become limited orifices with the pipe's area, in place of its friction");
  const crestLevelM = Math.max(invertFromM, invertToM);
  link.structures = [
    {
      ...placed,
      type: 'orifice',
      crestLevelM,
      crestWidthM: wetSection(profile).flowAreaM2 / heightM(profile),
      gateLevelM: crestLevelM + heightM(profile),
      dischargeCoefficient: 1,
      flowLimitM3PerS: flowLimitM3PerS / barrelCount,
    },
  ];
}
