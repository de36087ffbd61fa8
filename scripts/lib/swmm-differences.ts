// Where a network that we read differs from SWMM's summary of the same file.
import { sumOf } from '../../src/base/numbers.js';
import { floorLevelM, lidLevelM } from '../../src/hydraulics/chamber.js';
import { fullBoreFlow } from '../../src/hydraulics/full-bore.js';
import { heightM, wetSection } from '../../src/hydraulics/profile.js';
import { invertLevelM } from '../../src/network/link-hydraulics.js';
import type { LinkData, NetworkData } from '../../src/network/types.js';
import type { InpFile } from '../../src/swmm/read/inp-file.js';
import { readUnits, type Units } from '../../src/swmm/read/units.js';
import { type InputSummary, PART_FULL, type SummaryConduit } from './swmm-summary.js';

/** A size may differ by this share, besides the rounding of SWMM's report. */
const SIZE_TOLERANCE = 0.01;
const FLOW_TOLERANCE = 0.02;
const ROUNDING = 0.0051;
/** The report has too few digits for a gentler slope, and SWMM lifts the very gentlest. */
const LEAST_SLOPE_PERCENT = 0.02;

export interface Difference {
  id: string;
  quantity: string;
  ours: number;
  swmm: number;
}

type Check = [quantity: string, ours: number, swmm: number, tolerance: number];

/** The report garbles ids beyond ASCII, so objects with those are only counted. */
export function differences(network: NetworkData, swmm: InputSummary, file: InpFile): Difference[] {
  const units = readUnits(file);
  const liftedPercent = file.option('MIN_SLOPE')?.number(1, 'the slope') ?? 0;
  const found: Difference[] = [];
  const hold = (id: string, ...checks: Check[]): void => {
    for (const [quantity, ours, theirs, tolerance] of checks)
      if (!(Math.abs(ours - theirs) <= tolerance)) found.push({ id, quantity, ours, swmm: theirs });
  };
  const nodes = new Map(network.nodes.map((node) => [node.id, node]));
  const conduits = network.links.filter(({ structures }) => !structures);
  const catchments = new Map(
    network.nodes.flatMap(({ catchments = [] }) => catchments).map((own) => [own.id, own]),
  );
  hold(
    'the model',
    ['nodes', nodes.size, swmm.nodes.length, 0],
    ['conduits', conduits.length, swmm.conduits.length, 0],
  );

  for (const { id, invert, depth } of swmm.nodes) {
    const chamber = nodes.get(id)?.chambers?.[0];
    if (!chamber) continue;
    const [floor, lid] = [floorLevelM(chamber), lidLevelM(chamber)].map((m) => m / units.lengthM);
    hold(id, ['invert', floor, invert, ROUNDING], near('depth', lid - floor, depth));
  }
  swmm.conduits.forEach((row, i) => {
    if (conduits[i]?.sections)
      hold(row.id, ...conduitChecks(conduits[i], row, units, liftedPercent));
  });
  for (const { id, area, pavedPercent } of swmm.subcatchments) {
    const surfaces = catchments.get(id)?.surfaces ?? [];
    // One that gives no runoff has a warning of its own.
    if (surfaces.length === 0) continue;
    const areaM2 = sumOf(surfaces, (own) => own.areaM2);
    const pavedM2 = sumOf(surfaces, (own) => (own.cover === 'closedPaved' ? own.areaM2 : 0));
    hold(
      id,
      near('runoff area', areaM2 / units.landM2, area),
      near('paved share', (100 * pavedM2) / areaM2, pavedPercent),
    );
  }
  return found;
}

function near(quantity: string, ours: number, swmm: number, share = SIZE_TOLERANCE): Check {
  return [quantity, ours, swmm, ROUNDING + share * Math.abs(swmm)];
}

function conduitChecks(
  link: LinkData,
  swmm: SummaryConduit,
  units: Units,
  liftedPercent: number,
): Check[] {
  const [{ profile, friction }, end] = link.sections!;
  const slope = Math.abs(swmm.slopePercent) / 100;
  const { areaM2, capacityM3PerS } = fullBoreFlow(profile, friction, slope);
  const fallM = Math.abs(invertLevelM(link.sections![0]) - invertLevelM(end));
  const runM = fallM < link.lengthM ? Math.sqrt(link.lengthM ** 2 - fallM ** 2) : link.lengthM;
  const checks: Check[] = [
    near('height', heightM(profile) / units.lengthM, swmm.height),
    near('area', areaM2 / units.lengthM ** 2, swmm.area),
    ['barrels', link.barrelCount ?? 1, swmm.barrels, 0],
  ];
  // The report gives the length of a transect before SWMM shortens it for its meanders. Its slope shows the rest.
  if (profile.shape !== 'survey')
    checks.push(['length', link.lengthM / units.lengthM, swmm.length, 10 * ROUNDING]);
  // SWMM reports a least slope for a conduit that is nearly level, and leaves its ends where they are.
  if (fallM > 4e-4 && 100 * slope > liftedPercent + 1e-4)
    checks.push(near('slope', (100 * fallM) / runM, 100 * slope));
  // For a force main, the report gives the flow by another law than the run uses.
  if (100 * slope < LEAST_SLOPE_PERCENT || swmm.shape === 'FORCE_MAIN') return checks;
  const factorAt = (depthM: number): number => {
    const { flowAreaM2: A, perimeterM: P } = wetSection(profile, depthM);
    return A * (A / P) ** (2 / 3);
  };
  const isPartFull = profile.shape === 'survey' && swmm.partFullShare !== undefined;
  const share = isPartFull ? factorAt(PART_FULL * heightM(profile)) / factorAt(Infinity) : 1;
  const flows = [
    (share * capacityM3PerS) / units.flowM3PerS,
    swmm.fullFlow * (isPartFull ? swmm.partFullShare! : 1),
  ] as const;
  return [...checks, near('flow', ...flows, FLOW_TOLERANCE)];
}
