// Puts locations on the branches of a 1D network.
import { Faults, inputError, quoted } from '../../../base/errors.js';
import { leastBy } from '../../../base/numbers.js';
import { withNetcdf } from '../../../formats/netcdf/open.js';
import { distanceBetween, drawnLine, nearestAlong, turnsBack } from '../../../network/geometry.js';
import { readUgridNetwork } from '../../read/ugrid.js';
import type { Location } from './locations.js';

export type PlacedLocation = Location & { branchId: string; chainageM: number };

/** A location that names no branch lies on `branchId`, as far along as it is from the first. */
export function alongOneLine(
  locations: Location[],
  branchId: string,
  path: string,
): PlacedLocation[] {
  const byBranch = new Map<string, PlacedLocation[]>();
  return locations.map((location) => {
    const own = location.branchId ?? branchId;
    const line = byBranch.get(own) ?? [];
    const [before, last] = [line.at(-2), line.at(-1)];
    if (location.chainageM === undefined && before && last && turnsBack(before, last, location))
      throw inputError(path).badValue(
        `the line of locations turns back at ${quoted(last.id)}; list them in the channel's order, or give chainages or --network`,
      );
    const chainageM =
      location.chainageM ?? (last ? last.chainageM + distanceBetween(last, location) : 0);
    line.push({ ...location, branchId: own, chainageM });
    byBranch.set(own, line);
    return line.at(-1)!;
  });
}

/** A location that gives no chainage takes the nearest place on its branch, or on any, of a net file. */
export async function onNetwork(locations: Location[], netFile: string): Promise<PlacedLocation[]> {
  const faults = new Faults();
  const { nodes, links } = await withNetcdf(netFile, (file) => readUgridNetwork(file, faults));
  faults.throwIfAny();
  const nodeOf = new Map(nodes.map((node) => [node.id, node]));
  const branches = links.map((link) => ({
    link,
    line: drawnLine(link, nodeOf.get(link.from)!, nodeOf.get(link.to)!),
  }));
  return locations.map((location) => {
    const { id, x, y, branchId, chainageM } = location;
    const candidates = branches
      .filter(({ link }) => (branchId ?? link.id) === link.id)
      .map(({ link, line }) => ({ link, ...nearestAlong(line, [x, y]) }));
    const nearest = leastBy(candidates, ({ distance }) => distance);
    if (!nearest)
      throw inputError(netFile).unknownName(
        `has no branch ${quoted(branchId ?? '')}, which the location ${quoted(id)} names`,
      );
    return {
      ...location,
      branchId: nearest.link.id,
      chainageM: chainageM ?? nearest.share * nearest.link.lengthM,
    };
  });
}
