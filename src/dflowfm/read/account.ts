// What was read of a model, and what was left.
import { counted, withThousands } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import { sumOf } from '../../base/numbers.js';
import type { NetworkData } from '../../network/types.js';
import type { Coupling } from './dimr.js';
import { accountForMdu, WATER_QUALITY } from './mdu-rest.js';
import type { ModelFiles } from './model-files.js';
import { FLOOD_EITHER_WAY, type Part } from './omissions.js';

const OTHER_PROGRAMS: Part = {
  part: 'other programs of the DIMR file',
  noun: 'component',
  effect: FLOOD_EITHER_WAY,
};

/** Reports all that no reader took. Call it last. */
export function accountForRest(files: ModelFiles, coupling: Coupling, gridCellCount: number): void {
  for (const library of coupling.otherLibraries) {
    if (/waq/i.test(library)) files.notNeeded.add(WATER_QUALITY);
    else files.omissions.add(OTHER_PROGRAMS, library);
  }
  accountForMdu(files, gridCellCount);
  files.omissions.report(files.warn);
  files.unreadKeys.report(files.warn);
}

/** `catchmentKinds` has the kind of runoff node for each catchment. */
export function describeModel(
  { nodes, links }: NetworkData,
  lateralCount: number,
  catchmentKinds: string[],
): string[] {
  const sections = links.flatMap((link) => link.sections ?? []);
  const structureTypes = links
    .flatMap((link) => link.structures ?? [])
    .map(({ type }) => type.replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`));
  const parts = [
    counted(nodes.length, 'node'),
    counted(links.length, 'branch', 'branches'),
    counted(sections.filter(({ isBorrowed }) => !isBorrowed).length, 'cross-section'),
    counted(nodes.flatMap((node) => node.chambers ?? []).length, 'storage node'),
    ...countsOf(structureTypes),
    counted(nodes.filter(({ outlet }) => outlet).length, 'level boundary', 'level boundaries'),
    counted(lateralCount, 'lateral'),
  ];
  const flow = `D-Flow FM model: ${parts.filter((part) => !part.startsWith('0')).join(', ')}`;
  if (catchmentKinds.length === 0) return [flow];

  const surfaces = nodes.flatMap((node) => node.catchments ?? []).flatMap((own) => own.surfaces);
  const areaM2 = sumOf(surfaces, (surface) => surface.areaM2);
  const kinds = countsOf(catchmentKinds.map((kind) => `${kind} node`));
  return [flow, `Rainfall-runoff model: ${kinds.join(', ')}, with ${withThousands(areaM2)} m²`];
}

function countsOf(nouns: string[]): string[] {
  return [...groupBy(nouns, (noun) => noun)].map(([noun, all]) => counted(all.length, noun));
}
