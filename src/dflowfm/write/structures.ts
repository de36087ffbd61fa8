import { iniSection, type IniValue } from '../../formats/ini.js';
import { bottomLevelM } from '../../hydraulics/profile.js';
import {
  type Culvert,
  dischargeM3PerS,
  type Regulator,
  isWeir,
  type Pump,
  type Structure,
  type Weir,
} from '../../hydraulics/structure.js';
import { sideBySide } from '../../network/link-hydraulics.js';
import type { LinkData } from '../../network/types.js';
import type { DefinitionWriter } from './cross-sections.js';
import type { Section } from './ini-file.js';

type Properties = Record<string, IniValue | undefined>;

const DIRECTION_NAMES = { both: 'both', forward: 'positive', backward: 'negative', none: 'none' };

export function structureSections(links: LinkData[], definitions: DefinitionWriter): Section[] {
  const propertiesOf = (structure: Structure): Properties => {
    if (structure.type === 'pump' || structure.type === 'regulator')
      return pumpProperties(asPump(structure));
    const own = isWeir(structure)
      ? weirProperties(structure)
      : culvertProperties(structure, definitions);
    return { allowedFlowDir: DIRECTION_NAMES[structure.direction], ...own };
  };
  return links.flatMap(({ id: branchId, structures = [] }) => [
    ...structures.map((structure) => {
      const { id, chainageM } = structure;
      const type = structure.type === 'regulator' ? 'pump' : structure.type;
      return iniSection('Structure', {
        id,
        type,
        branchId,
        chainage: chainageM,
        ...propertiesOf(structure),
      });
    }),
    ...sideBySide(structures)
      .filter((group) => group.length > 1)
      .map((group) =>
        iniSection('Structure', {
          id: `${group[0].id}_compound`,
          type: 'compound',
          numStructures: group.length,
          structureIds: group.map(({ id }) => id).join(';'),
        }),
      ),
  ]);
}

/** D-Flow FM has no rating curves, and its users model a regulator as a pump. */
function asPump(structure: Pump | Regulator): Pump {
  if (structure.type === 'pump') return structure;
  const { sillLevelM } = structure;
  const capacityM3PerS = dischargeM3PerS(structure, 1);
  return {
    ...structure,
    type: 'pump',
    capacityM3PerS,
    startLevelM: sillLevelM + 0.1,
    stopLevelM: sillLevelM,
  };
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
  const {
    crestLevelM: crestLevel,
    crestWidthM: crestWidth,
    gateLevelM,
    dischargeCoefficient,
  } = weir;
  if (weir.type === 'universalWeir') {
    return {
      numLevels: 2,
      yValues: [0, crestWidth],
      zValues: [0, 0],
      crestLevel,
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
    crestLevel,
    crestWidth,
    gateLowerEdgeLevel,
    [coefficientKey]: dischargeCoefficient,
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
