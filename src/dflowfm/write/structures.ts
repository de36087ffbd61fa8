import { iniSection, type IniValue } from '../../formats/deltares/ini.js';
import { bottomLevelM } from '../../hydraulics/profile.js';
import {
  type Culvert,
  isWeir,
  type Pump,
  type Structure,
  type Weir,
} from '../../hydraulics/structure.js';
import { sideBySide } from '../../network/link-hydraulics.js';
import type { LinkData } from '../../network/types.js';
import { ROOFED_WEIR_COMMENT } from '../read/structures.js';
import type { DefinitionWriter } from './cross-sections.js';
import { IdPool } from './ids.js';
import type { Section } from './ini-file.js';

type Properties = Record<string, IniValue | undefined>;

const DIRECTION_NAMES = { both: 'both', forward: 'positive', backward: 'negative', none: 'none' };

export function structureSections(links: LinkData[], definitions: DefinitionWriter): Section[] {
  const ids = new IdPool();
  ids.takeAll(links.flatMap(({ structures = [] }) => structures.map(({ id }) => id)));
  const propertiesOf = (structure: Structure): Properties => {
    if (structure.type === 'regulator') throw new TypeError('fitLink leaves no regulator');
    if (structure.type === 'pump') return pumpProperties(structure);
    const own = isWeir(structure)
      ? weirProperties(structure)
      : culvertProperties(structure, definitions);
    return { allowedFlowDir: DIRECTION_NAMES[structure.direction], ...own };
  };
  return links.flatMap(({ id: branchId, structures = [] }) => [
    ...structures.map((structure) => {
      const { id, type, chainageM } = structure;
      const section = iniSection('Structure', {
        id,
        name: id,
        type: isRoofedWeir(structure) ? 'orifice' : type,
        branchId,
        chainage: chainageM,
        ...propertiesOf(structure),
      });
      if (isRoofedWeir(structure))
        section.entries.unshift({ kind: 'comment', text: ROOFED_WEIR_COMMENT });
      return section;
    }),
    ...sideBySide(structures)
      .filter((group) => group.length > 1)
      .map((group) =>
        iniSection('Structure', {
          id: ids.take(`${group[0].id}_compound`),
          type: 'compound',
          numStructures: group.length,
          structureIds: group.map(({ id }) => id).join(';'),
        }),
      ),
  ]);
}

/** SWMM's weirs have a top, which in D-Flow FM only an orifice has. */
export function isRoofedWeir(structure: Structure): boolean {
  return structure.type === 'weir' && structure.gateLevelM !== undefined;
}

function pumpProperties({ direction, capacityM3PerS, startLevelM, stopLevelM }: Pump): Properties {
  const isControlled = startLevelM !== undefined;
  return {
    orientation: direction === 'backward' ? 'negative' : 'positive',
    controlSide: isControlled ? 'suctionSide' : undefined,
    numStages: Number(isControlled),
    capacity: capacityM3PerS,
    startLevelSuctionSide: startLevelM,
    stopLevelSuctionSide: isControlled ? (stopLevelM ?? startLevelM) : undefined,
  };
}

function weirProperties(weir: Weir): Properties {
  const { crestLevelM, crestWidthM, gateLevelM, dischargeCoefficient } = weir;
  if (weir.type === 'universalWeir') {
    return {
      numLevels: 2,
      yValues: [0, crestWidthM],
      zValues: [0, 0],
      crestLevel: crestLevelM,
      dischargeCoeff: dischargeCoefficient,
    };
  }
  const coefficientKey = weir.type === 'generalStructure' ? 'posFreeWeirFlowCoeff' : 'corrCoeff';
  const gateLowerEdgeLevel = gateLevelM ?? (weir.type === 'orifice' ? 'realtime' : undefined);
  const limit = weir.flowLimitM3PerS;
  const limits =
    limit === undefined
      ? {}
      : { useLimitFlowPos: 1, limitFlowPos: limit, useLimitFlowNeg: 1, limitFlowNeg: limit };
  return {
    crestLevel: crestLevelM,
    crestWidth: crestWidthM,
    gateLowerEdgeLevel,
    gateOpeningWidth: weir.gapWidthM,
    [coefficientKey]: dischargeCoefficient,
    // draincast's weir law has no velocity head.
    useVelocityHeight: 0,
    ...limits,
  };
}

function culvertProperties(culvert: Culvert, definitions: DefinitionWriter): Properties {
  const { profile, friction, invertFromM, invertToM } = culvert;
  const common = {
    csDefId: definitions.idOf(profile, friction),
    length: culvert.lengthM,
    inletLossCoeff: culvert.inletLoss,
    outletLossCoeff: culvert.outletLoss,
  };
  return culvert.type === 'bridge'
    ? {
        ...common,
        shift: invertFromM - bottomLevelM(profile),
        frictionType: friction.law,
        friction: friction.value,
      }
    : {
        ...common,
        leftLevel: invertFromM,
        rightLevel: invertToM,
        valveOnOff: 0,
        bedFrictionType: friction.law,
        bedFriction: friction.value,
      };
}
