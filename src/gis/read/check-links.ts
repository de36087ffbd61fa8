// Sizes, lengths and capacities that cannot be right.
import { groupBy } from '../../base/lists.js';
import { highest, median, sum } from '../../base/numbers.js';
import { heightM, isClosed, type Profile, wetSection } from '../../hydraulics/profile.js';
import { polylineLength } from '../../network/geometry.js';
import { lineOf, type LinkDraft, type LinksAt } from './drafts.js';
import { UNITS } from './options.js';
import type { Reading } from './reading.js';
import { capacityUnit } from './structures.js';

/** No sewer is lower or higher than this, unless its neighbours are alike. */
const [LEAST_HEIGHT_M, MOST_HEIGHT_M] = [0.06, 6];
const LEAST_FORCE_MAIN_M = 0.03;
/** A pipe that is this many times as high as all that it meets is odd, if it is also large. */
const ODD_SIZE_RATIO = 5;
const LARGE_HEIGHT_M = 1.5;
/** So is one that must take all the water of a pipe this many times as high. */
const ODD_THROTTLE_RATIO = 3.5;
/** The longer side of a closed section over its shorter. */
const [ODD_FLATNESS, IMPOSSIBLE_FLATNESS] = [7, 20];

/** A stated length is odd if it differs from the drawn one by both. */
const ODD_LENGTH = { ratio: 2, differenceM: 20 };

/** No pump draws or drives water through its pipes faster than this. */
const FASTEST_M_PER_S = 10;
/** The same limit, for a pump whose pipes have no size. */
const LARGEST_PUMP_M3_PER_S = 10;

const FORCE_MAIN = /(force|rising|pressur\w*).?(main|pipe)|persleiding/i;

const isForceMain = ({ row }: LinkDraft): boolean =>
  FORCE_MAIN.test(`${row.table.name} ${row.peek('type')}`);

export function checkLinks(links: LinkDraft[], linksAt: LinksAt, reading: Reading): void {
  checkSizes(links, linksAt, reading);
  const conduits = links.filter(({ isConduit }) => isConduit);
  for (const own of groupBy(conduits, ({ row }) => row.table).values()) checkLengths(own, reading);
  checkPumps(links, linksAt, reading);
}

function checkSizes(links: LinkDraft[], linksAt: LinksAt, reading: Reading): void {
  const pipes = links.filter(({ profile }) => profile && isClosed(profile));
  const heightsM = new Map(pipes.map((pipe) => [pipe, heightM(pipe.profile!)]));
  const usualM = median([...heightsM.values()])!;
  for (const [pipe, ownM] of heightsM) {
    const heightsAt = (side: 0 | 1): number[] =>
      linksAt(pipe.ends[side]).flatMap((other) =>
        other === pipe ? [] : (heightsM.get(other) ?? []),
      );
    const aroundM = highest([usualM, ...heightsAt(0), ...heightsAt(1)]);
    const wideM = widthM(pipe.profile!);
    const [leastM, mostM] = [Math.min(ownM, wideM), Math.max(ownM, wideM)];
    const isImpossible =
      (ownM > MOST_HEIGHT_M && ownM > 3 * ODD_SIZE_RATIO * usualM && ownM > 2 * aroundM) ||
      ownM > 2 * MOST_HEIGHT_M ||
      (leastM < (isForceMain(pipe) ? LEAST_FORCE_MAIN_M : LEAST_HEIGHT_M) &&
        leastM * ODD_SIZE_RATIO < aroundM);
    // A thin pipe that only joins a trunk is ordinary, but not one that a trunk runs into.
    const isFed = linksAt(pipe.ends[0]).some(
      (other) =>
        other.ends[1] === pipe.ends[0] && heightsM.get(other)! > ODD_THROTTLE_RATIO * mostM,
    );
    const isOnlyWayOn = linksAt(pipe.ends[0]).every(
      (other) => other.row === pipe.row || other.ends[1] === pipe.ends[0],
    );
    const doubt = (finding: string): void => reading.doubt('pipe', pipe.link.id, finding);
    if (isImpossible || mostM > IMPOSSIBLE_FLATNESS * leastM) {
      pipe.profile = undefined;
      const finding = isImpossible
        ? `under ${LEAST_HEIGHT_M} m or over ${MOST_HEIGHT_M} m high, where the median is ${usualM} m`
        : `with one side over ${IMPOSSIBLE_FLATNESS} times the other`;
      doubt(`${finding}, taken as of unknown size`);
    } else if (ownM >= LARGE_HEIGHT_M && ownM > ODD_SIZE_RATIO * aroundM)
      doubt(`over ${ODD_SIZE_RATIO} times as high as the pipes around, taken as stated`);
    else if (mostM > ODD_FLATNESS * leastM)
      doubt(`with one side over ${ODD_FLATNESS} times the other, taken as stated`);
    else if (leastM < LEAST_HEIGHT_M || (isFed && isOnlyWayOn))
      doubt('too small for a sewer, or for the pipe before it, taken as stated');
  }
}

function widthM(profile: Profile): number {
  if (profile.shape === 'rectangle') return profile.widthM;
  return profile.shape === 'table' ? highest(profile.flowWidthsM) : heightM(profile);
}

/** Where a layer is drawn to scale, the drawing corrects a length. A sketch cannot. */
function checkLengths(conduits: LinkDraft[], reading: Reading): void {
  const lengths = conduits.map((draft) => {
    const [{ link }, drawnM] = [draft, polylineLength(lineOf(draft))];
    return { link, drawnM, ratio: Math.max(link.lengthM / drawnM, drawnM / link.lengthM) };
  });
  const isToScale = lengths.filter(({ ratio }) => ratio < 1.1).length >= 0.75 * lengths.length;
  for (const { link, drawnM, ratio } of lengths) {
    if (!(ratio > ODD_LENGTH.ratio) || Math.abs(link.lengthM - drawnM) < ODD_LENGTH.differenceM)
      continue;
    const isCorrected = isToScale && drawnM >= 1;
    if (isCorrected) {
      for (const structure of link.structures ?? []) structure.chainageM *= drawnM / link.lengthM;
      link.lengthM = drawnM;
    }
    const outcome = isCorrected ? 'given the drawn one' : 'taken as stated';
    reading.doubt(
      'link',
      link.id,
      `with a length over twice or under half the drawn one, ${outcome}`,
    );
  }
}

/** Pumps that state no unit, and mostly could not pass so many m³/s, are in l/s, or in the US in gpm. */
function checkPumps(links: LinkDraft[], linksAt: LinksAt, reading: Reading): void {
  const pumps = links.flatMap((draft) =>
    (draft.link.structures ?? []).flatMap((pump) => {
      if (pump.type !== 'pump') return [];
      const pipes = [...new Set(draft.ends.flatMap(linksAt))];
      const areaM2 = sum(
        pipes.map(({ profile }) => (profile ? wetSection(profile).flowAreaM2 : 0)),
      );
      const isTooLarge = pump.capacityM3PerS > (FASTEST_M_PER_S * areaM2 || LARGEST_PUMP_M3_PER_S);
      return { pump, isTooLarge, row: draft.structureRows?.get(pump.id) ?? draft.row };
    }),
  );
  for (const { link } of pumps.length === 0 ? links.filter(isForceMain) : [])
    reading.omit('force main', link.id, 'pumps');
  for (const [table, own] of groupBy(pumps, ({ row }) => row.table)) {
    const isInOtherUnit = 2 * own.filter(({ isTooLarge }) => isTooLarge).length >= own.length;
    const unit = table.units.level === 'ft' ? 'gpm' : 'l/s';
    for (const { pump, isTooLarge, row } of own) {
      if (isInOtherUnit && capacityUnit(row) === undefined) {
        pump.capacityM3PerS *= UNITS.flow[unit];
        table.units.flow = unit;
        reading.doubt(
          'pump',
          pump.id,
          `read as ${unit}, since the pipes could not carry as many m³/s (units.flow in --config)`,
        );
      } else if (isTooLarge)
        reading.doubt(
          'pump',
          pump.id,
          'with more capacity than the pipes could carry, taken as stated (units.flow in --config)',
        );
    }
  }
}
