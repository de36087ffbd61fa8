import { highest, interpolate, leastBy, sum } from '../../base/numbers.js';
import { GRAVITY_M_PER_S2 as G } from '../../hydraulics/constants.js';
import { heightM } from '../../hydraulics/profile.js';
import {
  dischargeM3PerS,
  type FlowDirection,
  isCulvert,
  isWeir,
  sillLevelM,
  type Structure,
} from '../../hydraulics/structure.js';
import { governingSection, sideBySide } from '../../network/link-hydraulics.js';
import type { Topology } from '../../network/topology.js';
import type { LinkAttributes } from '../../network/types.js';

/**
 * One law serves every link. With y the upstream depth over the sill, at most `heightM`, and Δ the
 * fall of the water surface: Q = conveyance · fill(y / heightM) · √Δ, at most `limitM3PerS`.
 */
interface FlowLaw {
  direction: FlowDirection;
  invertFromM: number;
  invertToM: number;
  heightM: number;
  /** In m³/s at a fall of 1 m, running full. */
  conveyance: number;
  /** 0 for fill(t) = t, as over a crest; 1 for t²(3 − 2t), as in a pipe. */
  roundness: number;
  limitM3PerS: number;
  /** A pump's flow does not depend on the fall. */
  isPump: boolean;
}

export interface FlowLink {
  law: FlowLaw;
  from: number;
  to: number;
}

/** The opening of a weir without a gate. */
const OPEN_HEIGHT_M = 5;

/** A pump goes from off to full over at least this rise, which stands in for its switching. */
const LEAST_PUMP_RANGE_M = 0.2;

export function flowLinksOf({ links, from, to }: Topology, floorsM: Float64Array): FlowLink[] {
  const flowLinks: FlowLink[] = [];
  links.forEach((link, i) => {
    if (from[i] === to[i] || link.direction === 'none') return;
    for (const law of lawsOf(link, floorsM[from[i]], floorsM[to[i]]))
      flowLinks.push({ law, from: from[i], to: to[i] });
  });
  return flowLinks;
}

function lawsOf(link: LinkAttributes, floorFromM: number, floorToM: number): FlowLaw[] {
  const conduit = conduitLaw(link, floorFromM, floorToM);
  if (!link.structures?.length) return [conduit];

  // Of structures in series, a pump governs, or else the group with the highest sill or least capacity.
  const groups = sideBySide(link.structures);
  const controls = groups.filter((group) => !group.every(isCulvert));
  const governing = leastBy(controls.length > 0 ? controls : groups, (group) =>
    sum(group.map((s) => dischargeM3PerS(s, 0.3))),
  )!;
  const others = groups.filter((group) => group !== governing);
  // Losses in series add up: 1/K² is the sum of theirs.
  const resistance =
    sum(
      others
        .filter((group) => group.every(isCulvert))
        .map((group) => sum(group.map((s) => dischargeM3PerS(s, 1))) ** -2),
    ) + (link.sections ? conduit.conveyance ** -2 : 0);

  return governing
    .filter(({ direction }) => direction !== 'none')
    .map((structure) => {
      const law = structureLaw(
        structure,
        structure.direction === 'backward' ? floorToM : floorFromM,
      );
      const isOpen = isWeir(structure) && structure.gateLevelM === undefined;
      const conveyance =
        law.isPump || isOpen ? law.conveyance : (law.conveyance ** -2 + resistance) ** -0.5;
      return {
        ...law,
        conveyance,
        direction: link.direction === 'both' ? law.direction : link.direction,
      };
    });
}

function conduitLaw(link: LinkAttributes, floorFromM: number, floorToM: number): FlowLaw {
  const {
    direction,
    lengthM,
    barrelCount = 1,
    minorLoss = 0,
    areaM2 = 4,
    frictionFactor = 0,
    hydraulicDiameterM = 1,
  } = link;
  const section = governingSection(link) ?? link.barrel;
  const loss = Math.max(
    (frictionFactor * lengthM) / hydraulicDiameterM + minorLoss,
    section ? 0.05 : 1,
  );
  return {
    direction,
    invertFromM: link.invertFromM ?? floorFromM,
    invertToM: link.invertToM ?? floorToM,
    heightM: section ? heightM(section.profile) : 1,
    conveyance: barrelCount * areaM2 * Math.sqrt((2 * G) / loss),
    roundness: 1,
    limitM3PerS: link.flowLimitM3PerS ?? Infinity,
    isPump: false,
  };
}

function structureLaw(structure: Structure, suctionFloorM: number): FlowLaw {
  const sillM = sillLevelM(structure);
  const common = {
    direction: structure.direction,
    invertFromM: sillM,
    invertToM: sillM,
    roundness: 0,
    limitM3PerS: Infinity,
    isPump: false,
  };
  if (isWeir(structure)) {
    const openingM = Math.max(
      Math.min((structure.gateLevelM ?? Infinity) - sillM, OPEN_HEIGHT_M),
      1e-3,
    );
    const conveyance =
      structure.dischargeCoefficient * structure.crestWidthM * openingM * Math.sqrt(2 * G);
    return {
      ...common,
      heightM: 1.5 * openingM,
      conveyance,
      limitM3PerS: Math.max(structure.flowLimitM3PerS ?? Infinity, 1e-9),
    };
  }
  if (isCulvert(structure)) {
    const { invertFromM, invertToM, profile } = structure;
    return {
      ...common,
      invertFromM,
      invertToM,
      heightM: heightM(profile),
      conveyance: dischargeM3PerS(structure, 1),
      roundness: 1,
    };
  }
  if (structure.type === 'regulator') {
    const { headsM, flowsM3PerS } = structure;
    const conveyance = highest(
      [0.3, 1, 2].map((headM) => interpolate(headsM, flowsM3PerS, headM) / Math.sqrt(headM)),
    );
    return {
      ...common,
      heightM: 0.1,
      conveyance,
      limitM3PerS: Math.max(interpolate(headsM, flowsM3PerS, 3), 1e-9),
    };
  }
  const stopM = Math.max(structure.stopLevelM ?? suctionFloorM, suctionFloorM);
  const rangeM = Math.max((structure.startLevelM ?? stopM) - stopM, LEAST_PUMP_RANGE_M);
  return {
    ...common,
    invertFromM: stopM,
    invertToM: stopM,
    heightM: rangeM,
    conveyance: structure.capacityM3PerS,
    isPump: true,
  };
}
