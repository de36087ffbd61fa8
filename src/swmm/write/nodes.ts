import { clamp, highest, sumOf } from '../../base/numbers.js';
import { type Chamber, TYPICAL_STREET_AREA_M2 } from '../../hydraulics/chamber.js';
import { ownInflows } from '../../network/graph.js';
import { DEFAULT_MANHOLE_AREA_M2, STREET_TAG } from '../read/nodes.js';
import { LEVEL_TOLERANCE_M, linkTopsM } from './levels.js';
import type { Notes } from './notes.js';
import type { Output, Plan, PlannedNode } from './plan.js';
import { areaCurve } from './storage-curve.js';
import { yesNo } from './text.js';

/** A larger chamber becomes a storage unit, so that it keeps its own area. */
const LARGEST_MANHOLE_M2 = 10;

/** More head than a sewer ever has. */
const SEALED_SURCHARGE_M = 100;

/** How deep water may stand on the street over a storage unit. */
const POND_DEPTH_M = 50;

/** Over which a storage curve widens to the street. */
const KERB_M = 0.001;

/** SWMM reads a depth of 0 as "up to the highest link". */
const LEAST_DEPTH_M = 0.001;

/** Keeps SWMM from warning that it raised a lid that is level with the top of a link. */
const ROUNDING_M = 1e-9;

/** What happens to water that reaches the lid. */
interface Lid {
  pondM2: number;
  surchargeM: number;
}

export function writeNodes({ nodes, links }: Plan, output: Output): void {
  const { text, notes } = output;
  const manholeM2 = meanManholeAreaM2(nodes);
  text.add('OPTIONS', 'MIN_SURFAREA', manholeM2);
  const topsM = linkTopsM(links);

  for (const node of nodes) {
    const { name, data, invertM, lidM } = node;
    const { id, chambers = [], outlet } = data;
    text.add('COORDINATES', name, data.x, data.y);
    writeInflows(node, output);
    if (outlet) {
      const stage = outlet.waterLevelM === undefined ? ['FREE'] : ['FIXED', outlet.waterLevelM];
      text.add('OUTFALLS', name, invertM, ...stage, yesNo(outlet.hasFlapGate));
      if (outlet.levels) notes.add('steadyLevel', id);
      if (outlet.rating) notes.add('outfallRating', id);
      if (chambers.length > 0) notes.add('outfallChamber', id);
      continue;
    }
    const lid = lidOf(node, notes);
    const isJunction = chambers.length === 0 || isManhole(chambers);
    const isUnderLink = (topsM.get(node) ?? -Infinity) > lidM + LEVEL_TOLERANCE_M;
    if (isUnderLink && (isJunction || lid.surchargeM > 0)) notes.add('raisedLid', id);
    if (chambers.length > 1) notes.add('mergedChambers', id);
    if (!isJunction) {
      writeStorage(node, lid, output);
      continue;
    }
    if (chambers.length === 0 && !node.isJoint) notes.add('noChamber', id);
    if (chambers.length > 0 && Math.abs(floorAreaM2(chambers) - manholeM2) > 1e-6)
      notes.add('meanArea', id);
    const depthM = Math.max(lidM - invertM, LEAST_DEPTH_M) + ROUNDING_M;
    if (chambers.some(({ isLeastArea }) => isLeastArea === 'belowCrowns')) notes.add('slot', id);
    const initialM = initialDepthM(node, depthM + lid.surchargeM, notes);
    text.add('JUNCTIONS', name, invertM, depthM, initialM, lid.surchargeM, lid.pondM2);
  }
}

/** SWMM refuses a node that starts deeper than it can be. */
function initialDepthM({ data, invertM }: PlannedNode, mostM: number, notes: Notes): number {
  const depthM = (data.initialLevelM ?? invertM) - invertM;
  if (depthM > mostM + LEVEL_TOLERANCE_M) notes.add('loweredLevel', data.id);
  return clamp(depthM, 0, Math.max(0, mostM - ROUNDING_M));
}

/** Small, and with straight walls. */
function isManhole(chambers: Chamber[]): boolean {
  return (
    floorAreaM2(chambers) <= LARGEST_MANHOLE_M2 &&
    chambers.every(({ interpolation, levelsM }) => interpolation === 'block' && levelsM.length <= 2)
  );
}

function floorAreaM2(chambers: Chamber[]): number {
  return sumOf(chambers, ({ areasM2 }) => areasM2[0]);
}

/** Weighted by depth, so that the manholes together hold as much as before. */
function meanManholeAreaM2(nodes: PlannedNode[]): number {
  let [volumeM3, depthM] = [0, 0];
  for (const { data, invertM, lidM } of nodes) {
    if (data.outlet || !data.chambers?.length || !isManhole(data.chambers)) continue;
    volumeM3 += floorAreaM2(data.chambers) * (lidM - invertM);
    depthM += lidM - invertM;
  }
  return volumeM3 / depthM || DEFAULT_MANHOLE_AREA_M2;
}

function lidOf({ data: { id, chambers = [] }, isSealed }: PlannedNode, notes: Notes): Lid {
  const all = (test: (chamber: Chamber) => unknown): boolean =>
    chambers.length > 0 && chambers.every(test);
  if (isSealed || all((chamber) => chamber.isSealed))
    return { pondM2: 0, surchargeM: SEALED_SURCHARGE_M };
  const surchargeM = highest([0, ...chambers.map((chamber) => chamber.surchargeM ?? 0)]);
  if (all(({ streetAreaM2 }) => streetAreaM2 === 0)) return { pondM2: 0, surchargeM };

  if (surchargeM > 0) notes.add('pondingLid', id);
  const streetM2 = sumOf(chambers, ({ streetAreaM2 = 0 }) => streetAreaM2);
  if (streetM2 > 0) return { pondM2: streetM2, surchargeM: 0 };
  notes.add('assumedStreet', id);
  const topM2 = sumOf(chambers, ({ areasM2 }) => areasM2.at(-1)!);
  return { pondM2: Math.max(topM2, TYPICAL_STREET_AREA_M2), surchargeM: 0 };
}

/** SWMM 5.2 lets no storage unit pond, so its street becomes the top of its curve. */
function writeStorage(
  node: PlannedNode,
  { pondM2, surchargeM }: Lid,
  { text, notes }: Output,
): void {
  const { name, data, invertM, lidM } = node;
  const { levelsM, areasM2 } = areaCurve(data.chambers!, invertM, lidM);
  const depthsM = levelsM.map((levelM) => levelM - invertM);
  if (pondM2 > 0) {
    const streetM = lidM - invertM;
    depthsM.push(streetM + KERB_M, streetM + POND_DEPTH_M);
    areasM2.push(pondM2, pondM2);
    text.add('TAGS', 'Node', name, STREET_TAG);
    notes.add('pondingStorage', data.id);
  }
  const curve = `storage_${name}`;
  const initialM = initialDepthM(node, depthsM.at(-1)! + surchargeM, notes);
  text.add('STORAGE', name, invertM, depthsM.at(-1)!, initialM, 'TABULAR', curve, surchargeM, 0);
  text.addCurve(curve, 'Storage', depthsM, areasM2);
}

function writeInflows({ name, data }: PlannedNode, { text, notes }: Output): void {
  const inflows = ownInflows(data);
  for (const { id, dischargeM3PerS } of inflows)
    notes.add(dischargeM3PerS === undefined ? 'unknownInflow' : 'steadyInflow', id);
  const totalM3PerS = sumOf(inflows, ({ dischargeM3PerS = 0 }) => dischargeM3PerS);
  if (totalM3PerS !== 0) text.add('INFLOWS', name, 'FLOW', '""', 'FLOW', 1, 1, totalM3PerS);
}
