import type { Tally } from '../../base/warnings.js';
import { TYPICAL_STREET_AREA_M2 } from '../../hydraulics/chamber.js';
import { bottomLevelM, heightM } from '../../hydraulics/profile.js';
import { ASSUMED_BARREL, spreadInverts } from '../../network/assumptions.js';
import { invertLevelM } from '../../network/link-hydraulics.js';
import type { CrossSection, LinkData, NetworkData } from '../../network/types.js';

const MANHOLE_AREA_M2 = 1;
const GROUND_COVER_M = 1.5;

/** Fills in, in place, the sizes and levels that a GIS network lacks and D-Flow FM needs. */
export function assumeMissing(network: NetworkData, report: Tally): void {
  const { nodes, links } = network;
  const bareManholes = nodes.filter((node) => node.isManhole && !node.chambers?.length);
  const bareIds = new Set(bareManholes.map(({ id }) => id));
  const hasSections = links.some((link) => link.sections?.length);
  // A bare branch among sized ones is valid in D-Flow FM, and stays as it is.
  const lacksLevels = ({ sections, structures, barrel, from, to }: LinkData): boolean =>
    !sections?.length &&
    (barrel !== undefined ||
      (!structures?.length && (!hasSections || bareIds.has(from) || bareIds.has(to))));
  const bareLinks = links.filter(lacksLevels);
  if (bareLinks.length + bareManholes.length === 0) return;

  const invertsM = knownInvertsM(network);
  const outlets = new Map(nodes.map(({ id, outlet }) => [id, outlet]));
  spreadInverts(invertsM, [...outlets.keys()], links, (id) => outlets.get(id));
  for (const link of bareLinks) {
    const { profile, friction, isAssumed } = link.barrel ?? ASSUMED_BARREL;
    const note = (change: string): void => report.add(change, link.id, 'link');
    if (!link.barrel) note("Pipes without a size are taken as 400 mm with Manning's n 0.013");
    note('Pipes without levels are taken to fall 1 in 500 to an outlet or known level');
    link.sections = [link.from, link.to].map((id, end) => ({
      chainageM: end * link.lengthM,
      shiftM: invertsM.get(id)! - bottomLevelM(profile),
      profile,
      friction,
      isAssumed,
    }));
  }

  const crownsM = new Map<string, number>();
  for (const [id, section] of links.flatMap(endSections)) {
    const crownM = invertLevelM(section) + heightM(section.profile);
    crownsM.set(id, Math.max(crownM, crownsM.get(id) ?? -Infinity));
  }
  // The Dutch custom for the street around a manhole.
  const streetAreaM2 = TYPICAL_STREET_AREA_M2;
  for (const node of bareManholes) {
    const { id } = node;
    const floorM = invertsM.get(id)!;
    const levelsM = [floorM, (crownsM.get(id) ?? floorM) + GROUND_COVER_M];
    const areasM2 = [MANHOLE_AREA_M2, MANHOLE_AREA_M2];
    node.chambers = [{ id, levelsM, areasM2, interpolation: 'block', streetAreaM2 }];
    const change = `Manholes without levels are taken as ${MANHOLE_AREA_M2} m², with the street ${GROUND_COVER_M} m above their pipes`;
    report.add(change, id, 'node');
  }
}

function knownInvertsM({ nodes, links }: NetworkData): Map<string, number> {
  const invertsM = new Map<string, number>();
  const lower = (id: string, levelM: number): void => {
    invertsM.set(id, Math.min(levelM, invertsM.get(id) ?? Infinity));
  };
  for (const [id, section] of links.flatMap(endSections)) lower(id, invertLevelM(section));
  for (const { id, chambers = [] } of nodes)
    for (const { levelsM } of chambers) lower(id, levelsM[0]);
  return invertsM;
}

function endSections({ from, to, sections }: LinkData): [nodeId: string, CrossSection][] {
  if (!sections?.length) return [];
  return [
    [from, sections[0]],
    [to, sections.at(-1)!],
  ];
}
