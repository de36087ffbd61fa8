import { quoted } from '../../base/errors.js';
import { clamp, sumOf } from '../../base/numbers.js';
import { M_PER_S_PER_MM_PER_H } from '../../hydraulics/constants.js';
import { type Infiltration, MATCHING_RAIN_MM_PER_H } from '../../hydraulics/surface-runoff.js';
import type { Surface } from '../../network/types.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';
import { isNotANumber, swmmNumber } from './numbers.js';

/** Ground that takes in less than this is paving with open joints. */
const MOST_PAVING_MM_PER_H = 3;

/** For the methods that have no decay of their own. */
const TYPICAL_DECAY_PER_H = 3;

const METHODS = ['HORTON', 'MODIFIED_HORTON', 'GREEN_AMPT', 'MODIFIED_GREEN_AMPT', 'CURVE_NUMBER'];

/** Gives each subcatchment to the node in which its water ends. */
export function placeSubcatchments(context: SwmmContext): void {
  const { file } = context;
  const subcatchments = file.grouped('SUBCATCHMENT');
  const [subareas, infiltrations] = [file.grouped('SUBAREA'), file.grouped('INFIL')];
  const method = file.option('INFILTRATION')?.choice(1, 'the method', METHODS) ?? 'HORTON';
  const gauges = file.grouped('RAINGAGE');
  const lastRows = endsOfChains(context, subcatchments);

  for (const [key, [row, twin]] of subcatchments) {
    twin?.fault('another subcatchment has this id');
    const last = lastRows.get(row)!;
    const surfaces = surfacesOf(
      context,
      row,
      subareas.get(key)?.at(-1),
      readInfiltration(context, infiltrations.get(key)?.at(-1), method),
    );
    const node = context.nodes.get(last.keyword(2))?.data;
    const areaM2 = size(row, 3, 'the area') * context.units.landM2;
    if (sumOf(surfaces, (surface) => surface.areaM2) < 0.999 * areaM2)
      row.warn('lacks a width, a slope or its subareas, so as in SWMM it gives no runoff', {
        code: 'catchmentWithoutRunoff',
      });
    if (node) {
      const slope = size(row, 6, 'the slope') / 100;
      (node.catchments ??= []).push({
        id: row.id,
        surfaces,
        slope,
        ...(last !== row && { runsOnto: subcatchments.get(row.keyword(2))![0].id }),
        rainZone:
          row.fields[1] === '*' ? undefined : (gauges.get(row.keyword(1))?.[0].id ?? row.fields[1]),
      });
    } else if (subcatchments.has(last.keyword(2))) {
      row.warn('drains to no node, and is left out', { code: 'catchmentLeftOut' });
    } else {
      last.fault(`its outlet ${quoted(last.fields[2] ?? '')} is neither a node nor a subcatchment`);
    }
  }
}

/** SWMM runs with `nan` here, and then takes the impervious share as 100%. */
function size(row: InpRow, index: number, name: string, forNan = 0): number {
  return row.amount(index, name, isNotANumber(row.keyword(index)) ? forNan : undefined);
}

/** For each subcatchment, the last one that its water crosses, or else one of the ring that it ends in. */
function endsOfChains(
  { nodes }: SwmmContext,
  subcatchments: Map<string, InpRow[]>,
): Map<InpRow, InpRow> {
  const ends = new Map<InpRow, InpRow>();
  for (let [row] of subcatchments.values()) {
    const trail = new Set<InpRow>();
    while (!ends.has(row) && !trail.has(row)) {
      trail.add(row);
      if (!nodes.has(row.keyword(2))) row = subcatchments.get(row.keyword(2))?.[0] ?? row;
    }
    const end = ends.get(row) ?? row;
    for (const crossed of trail) ends.set(crossed, end);
  }
  return ends;
}

function surfacesOf(
  { units }: SwmmContext,
  row: InpRow,
  subareas: InpRow | undefined,
  infiltration: Infiltration | undefined,
): Surface[] {
  const areaM2 = size(row, 3, 'the area') * units.landM2;
  const pavedM2 = (areaM2 * Math.min(size(row, 4, 'the impervious share', 100), 100)) / 100;
  const widthM = size(row, 5, 'the width') * units.lengthM;
  const slope = size(row, 6, 'the slope') / 100;
  if (!subareas) return [];
  const value = (index: number, name: string, fallback = 0): number =>
    subareas.amount(index, name, fallback);

  // Manning's law for the sheet flow, q = W·√S·d^(5/3)/n, solved for the depth d.
  const delayMin = (ownM2: number, manning: number): number => {
    const rainMPerS = MATCHING_RAIN_MM_PER_H * M_PER_S_PER_MM_PER_H;
    const depthM = ((rainMPerS * ownM2 * manning) / (widthM * Math.sqrt(slope))) ** 0.6;
    return depthM / rainMPerS / 60 || 0;
  };
  const paved: Surface = {
    cover: 'closedPaved',
    areaM2: pavedM2,
    depressionStorageMm:
      value(3, 'a depression storage') *
      units.rainMm *
      (1 - Math.min(value(5, 'the share without storage'), 100) / 100),
    delayMin: delayMin(pavedM2, value(1, 'a roughness')),
    isSheetFlow: true,
  };
  const pervious: Surface = {
    cover: (infiltration?.maxMmPerH ?? 0) < MOST_PAVING_MM_PER_H ? 'openPaved' : 'unpaved',
    areaM2: areaM2 - pavedM2,
    depressionStorageMm: value(4, 'a depression storage') * units.rainMm,
    delayMin: delayMin(areaM2 - pavedM2, value(2, 'a roughness')),
    isSheetFlow: true,
    infiltration,
  };
  const onto = subareas.keyword(6);
  const routed = onto.startsWith('PERV') ? paved : onto.startsWith('IMPERV') ? pervious : undefined;
  if (routed && paved.areaM2 > 0 && pervious.areaM2 > 0)
    routed.runOnShare = Math.min(value(7, 'the routed share', 100), 100) / 100 || undefined;
  // Without a width or a slope, Manning's law moves no water.
  return [paved, pervious].filter(({ areaM2, delayMin }) => areaM2 > 0 && delayMin < Infinity);
}

/** Green-Ampt and curve number soils also get the Horton curve that takes in about as much in a cloudburst. */
function readInfiltration(
  { units }: SwmmContext,
  row: InpRow | undefined,
  defaultMethod: string,
): Infiltration | undefined {
  if (!row) return undefined;
  const method = METHODS.find((name) => row.is(-1, name)) ?? defaultMethod;
  const value = (index: number): number =>
    method === 'CURVE_NUMBER'
      ? row.number(index, 'the curve number')
      : size(row, index, 'an infiltration parameter');
  const optional = (index: number, unit: number): number | undefined => {
    const given = swmmNumber(row.fields[index]);
    return given >= 0 ? given * unit : undefined;
  };
  // A drying time of 0 lets the soil recover at once.
  const dryingH = (index: number): number | undefined => optional(index, 24);
  if (method === 'CURVE_NUMBER') {
    const retentionMm = 25_400 / clamp(value(1), 10, 99) - 254;
    const rateMmPerH =
      (MATCHING_RAIN_MM_PER_H * retentionMm) / (retentionMm + MATCHING_RAIN_MM_PER_H);
    return {
      maxMmPerH: 1.5 * rateMmPerH,
      minMmPerH: 0.75 * rateMmPerH,
      decayPerH: TYPICAL_DECAY_PER_H,
      retentionMm,
      dryingH: dryingH(3),
    };
  }
  if (method.includes('GREEN')) {
    const [suctionMm, conductivityMmPerH] = [value(1) * units.rainMm, value(2) * units.rainMm];
    const rateAfter = (takenMm: number): number =>
      conductivityMmPerH * (1 + (suctionMm * value(3)) / takenMm);
    return {
      maxMmPerH: rateAfter(5),
      minMmPerH: rateAfter(30),
      decayPerH: TYPICAL_DECAY_PER_H,
      greenAmpt: { conductivityMmPerH, suctionMm: suctionMm * value(3) },
      // SWMM's rule, for a conductivity in inches per hour.
      dryingH: 75 / Math.sqrt(conductivityMmPerH / 25.4 || 1),
    };
  }
  return value(1) > 0
    ? {
        maxMmPerH: value(1) * units.rainMm,
        minMmPerH: value(2) * units.rainMm,
        decayPerH: value(3),
        dryingH: dryingH(4),
        mostMm: optional(5, units.rainMm) || undefined,
      }
    : undefined;
}
