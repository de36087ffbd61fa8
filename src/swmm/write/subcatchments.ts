import { M_PER_S_PER_MM_PER_H } from '../../hydraulics/constants.js';
import { MATCHING_RAIN_MM_PER_H } from '../../hydraulics/surface-runoff.js';
import { withoutRunOn } from '../../network/surfaces.js';
import type { Catchment, Surface } from '../../network/types.js';
import { Names } from './names.js';
import type { Output, PlannedNode } from './plan.js';

/** Only W·√S/n decides the runoff, so these are chosen to look familiar, and the width follows. */
const TYPICAL_SLOPE = 0.01;
const PAVED_MANNING = 0.015;
const PERVIOUS_MANNING = 0.15;

const USUAL_DRYING_H = 168;
const M2_PER_HA = 1e4;

type Pair = [paved: Surface | undefined, pervious: Surface | undefined];

/** Returns the names of the rain gauges that the subcatchments use: one for each rain zone. */
export function writeSubcatchments(nodes: PlannedNode[], output: Output): string[] {
  const { notes } = output;
  const outlets = nodes.filter(({ data }) => data.catchments?.length);
  const all = outlets.flatMap(({ data }) => data.catchments!);
  const zoneOf = ({ rainZone = 'rain' }: Catchment): string => rainZone;
  const gauges = new Names(notes).forIds([...new Set(all.map(zoneOf))]);
  const names = new Names(notes);
  // SWMM refuses an outlet that could be either a node or a subcatchment.
  names.forIds(outlets.map(({ name }) => name));
  const unused = names.forIds(
    all.map(({ id }) => id),
    'renamedCatchment',
  );

  for (const node of outlets) {
    for (const catchment of node.data.catchments!) {
      const { id, surfaces, slope, runsOnto } = catchment;
      const pairs = paired(withoutRunOn(surfaces));
      if (pairs.length > 1) notes.add('splitCatchment', id);
      if (runsOnto !== undefined || surfaces.some(({ runOnShare }) => runOnShare))
        notes.add('runOn', id);
      if (surfaces.some(({ infiltration: soil }) => soil?.greenAmpt ?? soil?.retentionMm))
        notes.add('soil', id);
      if (surfaces.some(({ cover }) => cover === 'roof')) notes.add('roof', id);
      if (surfaces.some(({ isSheetFlow, delayMin }) => !isSheetFlow && delayMin > 0))
        notes.add('linearRunoff', id);
      for (const pair of pairs) {
        const name = unused.get(id) ?? names.fresh(id);
        unused.delete(id);
        writePair([name, gauges.get(zoneOf(catchment))!, node.name], pair, slope, output);
      }
    }
  }
  return [...gauges.values()];
}

function paired(surfaces: Surface[]): Pair[] {
  const isPaved = ({ cover, infiltration }: Surface): boolean =>
    !infiltration && (cover === 'closedPaved' || cover === 'roof');
  const present = surfaces.filter(({ areaM2 }) => areaM2 > 0);
  const paved = present.filter(isPaved);
  const pervious = present.filter((surface) => !isPaved(surface));
  const length = Math.max(paved.length, pervious.length, 1);
  return Array.from({ length }, (_, i) => [paved.at(i), pervious.at(i)]);
}

function writePair(
  [name, gauge, outlet]: string[],
  pair: Pair,
  ownSlope: number | undefined,
  { text }: Output,
): void {
  const [pavedM2, perviousM2] = pair.map((surface) => surface?.areaM2 ?? 0);
  const areaM2 = pavedM2 + perviousM2;
  const conveyancesM = pair.map(conveyance);
  const isDelayed = conveyancesM.some(Number.isFinite);
  const slope = (isDelayed ? ownSlope || undefined : ownSlope) ?? TYPICAL_SLOPE;
  const widthM =
    [PAVED_MANNING, PERVIOUS_MANNING]
      .map((manning, i) => (conveyancesM[i] * manning) / Math.sqrt(slope))
      .find(Number.isFinite) ?? Math.sqrt(areaM2);
  // An n of 0 lets the water run off at once.
  const mannings = conveyancesM.map((value) => (widthM * Math.sqrt(slope)) / value);
  const storagesMm = pair.map((surface) => surface?.depressionStorageMm ?? 0);
  const {
    maxMmPerH = 0,
    minMmPerH = 0,
    decayPerH = 0,
    dryingH = USUAL_DRYING_H,
    mostMm = 0,
  } = pair[1]?.infiltration ?? {};

  const sizes = [areaM2 / M2_PER_HA, (100 * pavedM2) / (areaM2 || 1), widthM, 100 * slope];
  text.add('SUBCATCHMENTS', name, gauge, outlet, ...sizes, 0);
  text.add('SUBAREAS', name, ...mannings, ...storagesMm, 0, 'OUTLET');
  const ratesMmPerH = [Math.max(maxMmPerH, minMmPerH), minMmPerH];
  text.add('INFILTRATION', name, ...ratesMmPerH, decayPerH, dryingH / 24, mostMm);
}

/** W·√S/n in Manning's q = W·√S·d^(5/3)/n, where d is the rain that falls during the delay. */
function conveyance(surface: Surface | undefined): number {
  if (!surface) return Infinity;
  const rainMPerS = MATCHING_RAIN_MM_PER_H * M_PER_S_PER_MM_PER_H;
  return (rainMPerS * surface.areaM2) / (rainMPerS * surface.delayMin * 60) ** (5 / 3);
}
