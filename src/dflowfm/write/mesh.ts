import { isClosed } from '../../hydraulics/profile.js';
import { drawnLine, type Place, pointDistance, polylineLength } from '../../network/geometry.js';
import type { LinkData, NetworkData, Point } from '../../network/types.js';
import { IdPool } from './ids.js';

const CHANNEL_SPACING_M = 100;

export interface BranchPlace extends Place {
  branch: number;
  offsetM: number;
}

interface Mesh {
  points: (BranchPlace & { id: string })[];
  edges: (BranchPlace & { ends: [number, number] })[];
}

/** The computational points: one at each linked node, and more along the branches that need them. */
export function meshOf({ nodes, links }: NetworkData): Mesh {
  const nodeById = new Map(nodes.map((node) => [node.id, node]));
  const ids = new IdPool();
  ids.takeAll([...nodeById.keys()]);
  const pointOf = new Map<string, number>();
  const { points, edges }: Mesh = { points: [], edges: [] };

  links.forEach((link, branch) => {
    const line = drawnLine(link, nodeById.get(link.from)!, nodeById.get(link.to)!);
    const placeAt = walker(line, link.lengthM, branch);
    const nodePoint = (id: string, offsetM: number): number => {
      const { x, y } = nodeById.get(id)!;
      if (!pointOf.has(id)) pointOf.set(id, points.push({ id, branch, offsetM, x, y }) - 1);
      return pointOf.get(id)!;
    };
    let [previous, previousM] = [nodePoint(link.from, 0), 0];
    for (const offsetM of [...innerOffsetsM(link), link.lengthM]) {
      const middle = placeAt((previousM + offsetM) / 2);
      const point =
        offsetM === link.lengthM
          ? nodePoint(link.to, offsetM)
          : points.push({ id: ids.take(`${link.id}_${offsetM.toFixed(1)}`), ...placeAt(offsetM) }) -
            1;
      edges.push({ ...middle, ends: [previous, point] });
      [previous, previousM] = [point, offsetM];
    }
  });
  return { points, edges };
}

/** An edge holds one structure or compound, and cannot end where it starts. */
function innerOffsetsM({ from, to, lengthM, sections = [], structures = [] }: LinkData): number[] {
  const placesM = [...new Set(structures.map(({ chainageM }) => chainageM))].sort((a, b) => a - b);
  const betweenM = placesM.slice(1).map((atM, i) => (placesM[i] + atM) / 2);
  const isChannel = sections.some(({ profile }) => !isClosed(profile));
  const count = Math.max(
    from === to ? 3 : 1,
    isChannel ? Math.ceil(lengthM / CHANNEL_SPACING_M) : 1,
  );
  const takenM = [...placesM, ...betweenM];
  const evenM = Array.from({ length: count - 1 }, (_, i) => (lengthM * (i + 1)) / count).filter(
    (atM) => takenM.every((otherM) => Math.abs(otherM - atM) > lengthM / count / 10),
  );
  return [...betweenM, ...evenM].sort((a, b) => a - b);
}

/** Finds places along a drawn line, at ascending offsets. */
function walker(line: Point[], lengthM: number, branch: number): (offsetM: number) => BranchPlace {
  const scale = polylineLength(line) / lengthM;
  const segmentM = (i: number): number => pointDistance(line[i], line[i + 1]);
  let [segment, passedM] = [0, 0];
  return (offsetM) => {
    while (segment + 2 < line.length && passedM + segmentM(segment) < offsetM * scale)
      passedM += segmentM(segment++);
    const share = (offsetM * scale - passedM) / (segmentM(segment) || 1);
    const [[ax, ay], [bx, by]] = [line[segment], line[segment + 1]];
    return { branch, offsetM, x: ax + share * (bx - ax), y: ay + share * (by - ay) };
  };
}
