import { sum } from '../../base/numbers.js';
import { drawnLine, pointDistance, polylineLength } from '../../network/geometry.js';
import type { LinkData, Point } from '../../network/types.js';
import { freeId, type LinkDraft } from './drafts.js';
import { Joiner } from './join.js';
import type { NamedEnds } from './named-ends.js';
import type { NodeIndex } from './node-index.js';
import { Profiles, readFriction } from './profiles.js';
import type { Reading } from './reading.js';
import { barrelsInSize } from './sizes.js';
import { isOfSwmm, omitStructure, readStructure, structureTypeOf } from './structures.js';
import type { Row } from './table.js';

const MOST_BARRELS = 50;
const LOSSES = ['entryLoss', 'exitLoss', 'bendLoss'] as const;

export function readLinks(
  rows: Row<'links'>[],
  nodes: NodeIndex,
  ends: NamedEnds,
  reading: Reading,
): LinkDraft[] {
  const joiner = new Joiner(nodes, ends, reading);
  const profiles = new Profiles();
  const drafts = new Map<string, LinkDraft>();
  const seen = new Set<string>();

  // Lines go first, because they may make the nodes that the others name.
  const isDrawn = (row: Row<'links'>): number => Number(row.shape?.type === 'lines');
  for (const row of rows.toSorted((a, b) => isDrawn(b) - isDrawn(a))) {
    const given = idOf(row);
    const lines = linesOf(row, given, reading);
    for (const drawn of lines) {
      const joined = joiner.join(row, given, drawn);
      const isWhole = lines.length === 1;
      const values = readValues(row, given, profiles, isWhole, joined?.ends[0].floorM);
      if (!joined) continue;
      const [from, to] = joined.ends.map(({ node }) => node);
      if (from === to && !(row.id('from') === from.id && row.id('to') === to.id)) {
        reading.note('link', given, 'left out, as both ends snap to one node');
        continue;
      }

      const vertices = joined.line?.slice(1, -1) ?? [];
      const link: LinkData = { id: given, from: from.id, to: to.id, lengthM: 0 };
      if (vertices.length > 0) link.vertices = vertices;
      link.lengthM = values.lengthM || polylineLength(drawnLine(link, from, to));
      const { structure, barrels, isConduit, invertsM, profile, friction } = values;
      if (structure) link.structures = [{ ...structure, chainageM: link.lengthM / 2 }];
      else if (!isConduit) link.isStructure = true;
      if (row.isYes('flapGate')) link.hasFlapGate = true;
      const minorLoss = sum(LOSSES.map((field) => row.nonNegative(field) ?? 0));
      if (minorLoss > 0) link.minorLoss = minorLoss;

      const identity = JSON.stringify([link, profile?.id]);
      if (seen.has(identity)) {
        reading.note('link', given, 'given twice, and taken once');
        continue;
      }
      seen.add(identity);
      for (let barrel = 0; barrel < barrels; barrel++) {
        const id = freeId(given, drafts);
        if (id !== given) reading.note('link', id, 'numbered, to tell apart those with one id');
        drafts.set(id, {
          link: { ...link, id, ...row.rest() },
          row,
          isWhole,
          ends: joined.ends,
          isConduit,
          invertsM: [...invertsM],
          profile,
          friction,
        });
      }
    }
  }
  return [...drafts.values()];
}

/** InfoWorks names a link by its upstream node and a suffix. */
function idOf(row: Row<'links'>): string {
  const [from, suffix] = [row.id('from'), row.id('suffix')];
  const own = row.table.reading.options.columns?.links?.id ? row.id('id') : undefined;
  return own ?? (from && suffix ? `${from}.${suffix}` : (row.id('id') ?? row.madeUpId));
}

/** One line, none, or a line for each of the parts that lie apart. */
function linesOf(row: Row<'links'>, id: string, reading: Reading): (Point[] | undefined)[] {
  const chains = row.shape?.type === 'lines' ? chainParts(row.shape.lines, reading.snapM) : [];
  if (chains.length <= 1) return [chains.at(0)];
  if (row.column('from') && row.column('to')) return [chains.flat()];
  reading.note('link', id, 'drawn in parts that do not meet, each taken as a link');
  return chains;
}

/** Joins the parts of a MultiLineString that meet end to end, in the direction of the first. */
function chainParts(parts: Point[][], snapM: number): Point[][] {
  const left = parts.filter((part) => part.length > 1);
  const chains: Point[][] = [];
  while (left.length > 0) {
    let chain = left.shift()!;
    for (let i = 0; i < left.length; i++) {
      const ways = [left[i], left[i].toReversed()];
      const after = ways.find((way) => pointDistance(chain.at(-1)!, way[0]) <= snapM);
      const before = ways.find((way) => pointDistance(way.at(-1)!, chain[0]) <= snapM);
      if (!after && !before) continue;
      chain = after ? [...chain, ...after.slice(1)] : [...before!.slice(0, -1), ...chain];
      left.splice(i, 1);
      i = -1;
    }
    chains.push(chain);
  }
  return chains;
}

type Values = Pick<LinkDraft, 'isConduit' | 'invertsM' | 'profile' | 'friction'> & {
  lengthM?: number;
  barrels: number;
  structure?: ReturnType<typeof readStructure>;
};

/** A row's length and inverts hold only for a link that `isWhole`. */
function readValues(
  row: Row<'links'>,
  id: string,
  profiles: Profiles,
  isWhole: boolean,
  floorM: number | undefined,
): Values {
  const type = structureTypeOf(row);
  const hasLength = isWhole && !(type === 'weir' && isOfSwmm(row));
  const lengthM = hasLength ? row.amount('length', 'length') : undefined;
  const structure = type && readStructure(row, type, id, floorM);
  if (type && !structure) omitStructure(row, type, id);
  // A pumping main is still a pipe.
  const isPipe = !structure && type !== 'orifice' && row.column('diameter');
  if (type && !isPipe) {
    return { lengthM, barrels: 1, structure, isConduit: false, invertsM: [undefined, undefined] };
  }

  const barrels = Math.max(row.nonNegative('barrels') || 1, barrelsInSize(row) ?? 0);
  const isCount = Number.isInteger(barrels) && barrels <= MOST_BARRELS;
  if (!isCount) row.faultIn('barrels', `is not a whole number up to ${MOST_BARRELS}`);
  return {
    lengthM,
    barrels: isCount ? barrels : 1,
    isConduit: true,
    invertsM: isWhole ? [row.levelM('invertFrom'), row.levelM('invertTo')] : [undefined, undefined],
    profile: profiles.of(row, id),
    friction: readFriction(row),
  };
}
