// Levels that cannot be right. One that is plainly wrong is forgotten, and filled in like any gap.
import { lowest, mean } from '../../base/numbers.js';
import { heightM, isClosed } from '../../hydraulics/profile.js';
import { lowestInvertM } from './derive-levels.js';
import { type LinkDraft, type LinksAt, type NodeDraft, otherEnd } from './drafts.js';
import type { Reading } from './reading.js';

/** A step from one node to the next, as a drop and a slope: more is odd, and much more is impossible. */
const ODD_STEP = { dropM: 4, slope: 0.05 };
const IMPOSSIBLE_STEP = { dropM: 10, slope: 0.5 };
/** A street and a floor that are this near vouch for each other, as on a steep hill. */
const USUAL_DEPTH_M = 6;
/** Surveys of one level differ by less than this. */
const TOLERANCE_M = 0.3;
/** Sizes are nominal, so a crown may seem this far above the street. */
const CROWN_TOLERANCE_M = 0.05;

interface Level {
  node: NodeDraft;
  kind: 'street' | 'bed';
  valueM: number;
  /** Of an invert. */
  link?: LinkDraft;
  forget(): void;
}

export function checkLevels(
  nodes: NodeDraft[],
  links: LinkDraft[],
  linksAt: LinksAt,
  reading: Reading,
): void {
  checkAgainstNeighbours(nodes, linksAt, reading);
  for (const link of links) checkInverts(link, reading);
  for (const node of nodes) checkStreet(node, linksAt, reading);

  const falls = links.map(({ invertsM: [fromM, toM] }) => fromM! - toM!).filter(Boolean);
  if (falls.length > 2 && falls.filter((fallM) => fallM < 0).length > 0.75 * falls.length)
    reading.warn(
      'Most pipes run uphill, so their two inverts may be swapped (columns in --config)',
      {
        code: 'implausible',
      },
    );
}

function levelsAt(node: NodeDraft, linksAt: LinksAt): Level[] {
  const levels = [
    { kind: 'street', valueM: node.streetM, forget: () => (node.streetM = undefined) },
    { kind: 'bed', valueM: node.floorM, forget: () => (node.floorM = undefined) },
    ...linksAt(node).map((link) => {
      const i = link.ends.indexOf(node);
      return {
        kind: 'bed',
        valueM: link.invertsM[i],
        link,
        forget: () => (link.invertsM[i] = undefined),
      };
    }),
  ];
  return levels.flatMap((level) =>
    level.valueM === undefined ? [] : ({ ...level, node } as Level),
  );
}

function checkAgainstNeighbours(nodes: NodeDraft[], linksAt: LinksAt, reading: Reading): void {
  const levels = new Map(nodes.map((node) => [node, levelsAt(node, linksAt)]));
  // A pump may lift water to any height.
  const witnessesOf = ({ node, kind, link }: Level): { other: Level; lengthM: number }[] =>
    linksAt(node)
      .filter(({ isConduit }) => isConduit)
      .flatMap((way) =>
        levels
          .get(otherEnd(way, node))!
          .filter((other) => other.kind === kind && (!link || other.link !== link))
          .map((other) => ({ other, lengthM: way.link.lengthM })),
      );
  const isApart = (level: Level, { dropM, slope }: typeof ODD_STEP): boolean => {
    const witnesses = witnessesOf(level);
    return (
      witnesses.length > 0 &&
      witnesses.every(
        ({ other, lengthM }) => Math.abs(level.valueM - other.valueM) > dropM + slope * lengthM,
      )
    );
  };
  const isVouchedFor = ({ node, kind, valueM }: Level): boolean =>
    levels.get(node)!.some((other) => {
      const depthM = kind === 'street' ? valueM - other.valueM : other.valueM - valueM;
      return other.kind !== kind && depthM > 0 && depthM < USUAL_DEPTH_M;
    });

  const odd = new Set([...levels.values()].flat().filter((level) => isApart(level, ODD_STEP)));
  for (const level of odd) {
    const isImpossible = isApart(level, IMPOSSIBLE_STEP);
    const [noun, id] = level.link ? ['link', level.link.link.id] : ['node', level.node.node.id];
    // Of two levels that only contradict each other, either may be the right one.
    const isOutvoted = witnessesOf(level).some(({ other }) => !odd.has(other));
    if (isOutvoted && (isImpossible || (level.valueM === 0 && !isVouchedFor(level)))) {
      level.forget();
      reading.doubt(noun, id, "with a level far from its neighbours', taken as unknown");
    } else if (isImpossible || !isVouchedFor(level))
      reading.doubt(noun, id, "with a level far from its neighbours', taken as it stands");
  }
}

function checkInverts({ link, ends, invertsM }: LinkDraft, reading: Reading): void {
  const misfitM = (first: number, second: number): number =>
    Math.abs(invertsM[first]! - ends[0].floorM!) + Math.abs(invertsM[second]! - ends[1].floorM!);
  if (misfitM(1, 0) < TOLERANCE_M / 3 && misfitM(0, 1) > TOLERANCE_M) {
    invertsM.reverse();
    reading.doubt(
      'link',
      link.id,
      'with inverts that fit the floors the other way round, so swapped',
    );
  }
  ends.forEach(({ floorM }, i) => {
    if (!(invertsM[i]! < floorM! - TOLERANCE_M)) return;
    const isBlank = invertsM[i] === 0;
    if (isBlank) invertsM[i] = undefined;
    reading.doubt(
      'link',
      link.id,
      `with an invert below its node's floor, taken as ${isBlank ? 'unknown' : 'it stands'}`,
    );
  });
}

function checkCrowns(node: NodeDraft, linksAt: LinksAt, reading: Reading): void {
  const isAboveStreet = ({ profile, invertsM, ends }: LinkDraft): boolean =>
    profile !== undefined &&
    isClosed(profile) &&
    (invertsM[ends.indexOf(node)] ?? node.floorM!) + heightM(profile) >
      node.streetM! + CROWN_TOLERANCE_M;
  if (linksAt(node).some(isAboveStreet))
    reading.doubt('manhole', node.node.id, "with the street below a pipe's crown, taken as stated");
}

/** Where a street lies below the floor or a pipe, the level that is less like its neighbours' gives way. */
function checkStreet(node: NodeDraft, linksAt: LinksAt, reading: Reading): void {
  const { streetM, kind } = node;
  if (streetM === undefined || kind !== 'manhole') return;
  const over = levelsAt(node, linksAt).filter(
    (level) => level.kind === 'bed' && level.valueM > streetM,
  );
  if (over.length === 0) return checkCrowns(node, linksAt, reading);

  const neighbours = linksAt(node).map((link) => otherEnd(link, node));
  const offM = (valueM: number, othersM: number[]): number => Math.abs(valueM - mean(othersM));
  const streetOffM = offM(
    streetM,
    neighbours.flatMap((other) => other.streetM ?? []),
  );
  const bedOffM = offM(
    lowest(over.map(({ valueM }) => valueM)),
    neighbours.flatMap((other) => other.floorM ?? lowestInvertM(other, linksAt) ?? []),
  );
  const isBedWrong = bedOffM > streetOffM;
  if (isBedWrong) for (const level of over) level.forget();
  else node.streetM = undefined;
  const outcome = isBedWrong ? 'whose level is' : 'and the street';
  reading.doubt(
    'manhole',
    node.node.id,
    `with the street below the floor or a pipe, ${outcome} taken as unknown`,
  );
}
