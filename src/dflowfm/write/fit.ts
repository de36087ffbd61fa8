import type { Tally } from '../../base/warnings.js';
import { type Chamber, TYPICAL_STREET_AREA_M2 } from '../../hydraulics/chamber.js';
import type { NetworkData } from '../../network/types.js';
import type { Renaming } from '../read/renamed-ids.js';
import { assumeMissing } from './assumptions.js';
import { fitLink } from './fittings.js';
import { fitIds } from './ids.js';
import { noteUnwritten } from './unwritten.js';

/** A copy of a network that holds only what D-Flow FM can. */
export function fitNetwork(
  source: NetworkData,
  report: Tally,
): { network: NetworkData; renamings: Renaming[] } {
  const copies = <T>(items: T[] | undefined): T[] | undefined =>
    items?.map((item) => ({ ...item }));
  const network: NetworkData = {
    crs: source.crs,
    nodes: source.nodes.map((node) => ({
      ...node,
      chambers: copies(node.chambers),
      catchments: copies(node.catchments),
      inflows: copies(node.inflows),
    })),
    links: source.links.map((link) => ({ ...link, structures: copies(link.structures) })),
  };
  noteUnwritten(source, report);
  assumeMissing(network, report);

  const linked = new Set(network.links.flatMap(({ from, to }) => [from, to]));
  for (const { id, chambers = [] } of network.nodes) {
    const note = (change: string): void => report.add(change, id, 'node');
    for (const chamber of chambers) fitChamber(chamber, note);
    if (!linked.has(id))
      note('Nodes without a link get no computational point; join or remove them before a run');
  }
  for (const { id, sections } of network.links) {
    if (sections?.some(({ isAssumed }) => isAssumed))
      report.add('Sizes or levels that were assumed on reading are written as known', id, 'link');
  }
  for (const { id, properties = {} } of [...network.nodes, ...network.links]) {
    if (Object.keys(properties).length > 0)
      report.add('Other columns of the source are left out', id, 'object');
  }
  network.links = network.links.flatMap((link) => fitLink(link, report));
  return { network, renamings: fitIds(network, report) };
}

function fitChamber(chamber: Chamber, note: (change: string) => void): void {
  if (chamber.isAssumed) note('Chambers that were assumed on reading are written as known');
  if (chamber.surchargeM)
    note('The head that a lid holds is left out, so water ponds from street level');
  if (chamber.isSealed && new Set(chamber.areasM2).size > 1)
    note('D-Flow FM does not seal a storage table, and carries its top area on upwards');
  if (chamber.streetAreaM2 === 0 && !chamber.isSealed) {
    note(`D-Flow FM loses no flood water, so it ponds on ${TYPICAL_STREET_AREA_M2} m² and returns`);
    chamber.streetAreaM2 = TYPICAL_STREET_AREA_M2;
  }
}
