import { interpolate } from '../../base/numbers.js';
import { isClosed } from '../../hydraulics/profile.js';
import { isCulvert, type Structure, valveOf } from '../../hydraulics/structure.js';
import { drawnLine, pointDistance } from '../../network/geometry.js';
import type { LinkData, NetworkData, NodeData, Point } from '../../network/types.js';
import { Names } from './names.js';
import type { Notes } from './notes.js';
import type { Conduit, Part, Plan, PlannedLink, PlannedNode } from './plan.js';
import { isTransect } from './shapes.js';
import { stagesOf } from './stages.js';

/** For a bridge that has no length. */
const LEAST_CULVERT_M = 1;

/** Names the nodes and links, and adds those that SWMM's rules call for. */
export function layOut(network: NetworkData, notes: Notes): Plan {
  const layout = new Layout(network, notes);
  for (const link of network.links) layout.addLink(link);
  layout.separateOutfalls();
  layout.ensureLink();
  return layout;
}

class Layout implements Plan {
  readonly nodes: PlannedNode[] = [];
  readonly links: PlannedLink[] = [];
  private readonly nodeNames: Names;
  private readonly linkNames: Names;
  private readonly nodeById: Map<string, PlannedNode>;
  private readonly linkNameById: Map<string, string>;

  constructor(
    { nodes, links }: NetworkData,
    private readonly notes: Notes,
  ) {
    this.nodeNames = new Names(notes);
    this.linkNames = new Names(notes);
    const names = this.nodeNames.forIds(nodes.map(({ id }) => id));
    this.nodeById = new Map(
      nodes.map((data) => [data.id, this.addNode(names.get(data.id)!, data)]),
    );
    this.linkNameById = this.linkNames.forIds(links.map(({ id }) => id));
    for (const { id, properties = {} } of [...nodes, ...links])
      if (Object.keys(properties).length > 0) notes.add('properties', id);
  }

  addLink(link: LinkData): void {
    const { id, vertices = [] } = link;
    const [first, last] = [this.nodeById.get(link.from)!, this.nodeById.get(link.to)!];
    const ownName = this.linkNameById.get(id)!;
    const stages = stagesOf(link, this.notes);
    if (link.controls?.length) this.notes.add('controls', id);
    for (const structure of link.structures ?? [])
      if (isCulvert(structure) && valveOf(structure)) this.notes.add('valve', structure.id);
    const line = drawnLine(link, first.data, last.data);
    const [xs, ys] = [0, 1].map((axis) => line.map((point) => point[axis]));
    const shares = sharesAlong(line);
    const isPipe = (link.sections ?? []).every(({ profile }) => isClosed(profile));
    let [start, startShare, count] = [first, -Infinity, 0];

    stages.forEach(({ endM, parts }, i) => {
      const isLast = i === stages.length - 1;
      const endShare = isLast ? Infinity : endM / (link.lengthM || 1);
      const [x, y] = [xs, ys].map((values) => interpolate(shares, values, endShare));
      const end = isLast ? last : this.addJoint(`${ownName}_joint`, x, y, isPipe);
      const bends = vertices.filter(
        (_, v) => shares[v + 1] > startShare && shares[v + 1] <= endShare,
      );
      for (const source of parts) {
        const direction = source.type === 'conduit' ? 'both' : source.direction;
        const isReversed = direction === 'backward';
        if (isReversed) this.notes.add('reversed', id);
        for (const part of swmmParts(source, isReversed && link.hasFlapGate === true)) {
          if (count === 1) this.notes.add('splitLink', id);
          this.links.push({
            name: count++ === 0 ? ownName : this.linkNames.fresh(ownName),
            id,
            from: isReversed ? end : start,
            to: isReversed ? start : end,
            part,
            hasFlapGate: direction !== 'both' || link.hasFlapGate === true,
            vertices: isReversed ? bends.toReversed() : bends,
          });
        }
      }
      [start, startShare] = [end, endShare];
    });
  }

  /** SWMM needs an outfall, and allows each only one link. */
  separateOutfalls(): void {
    const used = new Set<PlannedNode>();
    for (const link of this.links) {
      for (const end of ['from', 'to'] as const) {
        const node = link[end];
        const { id, x, y, outlet } = node.data;
        if (!outlet || used.size < used.add(node).size) continue;
        link[end] = this.addNode(this.nodeNames.fresh(node.name), { id, x, y, outlet });
        this.notes.add('splitOutfall', id);
      }
    }
    if (this.nodes.some(({ data }) => data.outlet)) return;
    const { x = 0, y = 0 } = this.nodes.at(0)?.data ?? {};
    const id = this.nodeNames.fresh('outfall');
    this.addNode(id, { id, x, y, outlet: {} });
    this.notes.add('addedOutfall', id);
  }

  /** SWMM routes nothing, and fills no basin, in a model without links. */
  ensureLink(): void {
    const from = this.nodes.find(({ data }) => !data.outlet);
    if (!from || this.links.length > 0) return;
    const to = this.nodes.find(({ data }) => data.outlet)!;
    const id = this.linkNames.fresh('closed');
    const part = shutWeir(id, from.data.chambers?.at(0)?.levelsM[0] ?? 0);
    this.links.push({ name: id, id, from, to, part, hasFlapGate: false, vertices: [] });
  }

  private addJoint(wish: string, x: number, y: number, isSealed: boolean): PlannedNode {
    const id = this.nodeNames.fresh(wish);
    return Object.assign(this.addNode(id, { id, x, y }), { isJoint: true, isSealed });
  }

  private addNode(name: string, data: NodeData): PlannedNode {
    const node = { name, data, invertM: Infinity, lidM: -Infinity };
    this.nodes.push(node);
    return node;
  }
}

/** How far along a line each of its points is, from 0 to 1. */
function sharesAlong(line: Point[]): number[] {
  let totalM = 0;
  const distancesM = line.map((point, i) => {
    if (i > 0) totalM += pointDistance(point, line[i - 1]);
    return totalM;
  });
  return distancesM.map((distanceM) => distanceM / (totalM || 1));
}

function swmmParts(source: Conduit | Structure, isBlocked: boolean): Part[] {
  if (source.type === 'conduit') {
    // A transect has no barrels.
    const { barrelCount, flowLimitM3PerS } = source;
    if (!isTransect(source.profile)) return [source];
    return Array.from({ length: barrelCount }, () => ({
      ...source,
      barrelCount: 1,
      flowLimitM3PerS: flowLimitM3PerS && flowLimitM3PerS / barrelCount,
    }));
  }
  const direction = isBlocked ? 'none' : source.direction;
  if (!isCulvert(source)) return [{ ...source, direction }];
  const { id, profile, friction, invertFromM, invertToM } = source;
  if (direction === 'none') return [shutWeir(id, invertFromM)];
  return [
    {
      type: 'conduit',
      profile,
      friction,
      lengthM: source.lengthM || LEAST_CULVERT_M,
      invertsM: direction === 'backward' ? [invertToM, invertFromM] : [invertFromM, invertToM],
      barrelCount: 1,
      losses: [source.inletLoss, source.outletLoss, 0],
    },
  ];
}

function shutWeir(id: string, crestLevelM: number): Part {
  const crest = { crestLevelM, crestWidthM: 1, dischargeCoefficient: 0 };
  return { type: 'weir', id, chainageM: 0, direction: 'none', ...crest };
}
