// Sizes, lengths and capacities that cannot be right.
import { groupBy } from '../../base/lists.js';
import { highest, median, sum } from '../../base/numbers.js';
import { heightM, isClosed, wetSection } from '../../hydraulics/profile.js';
import { polylineLength } from '../../network/geometry.js';
import { lineOf, type LinkDraft, type LinksAt } from './drafts.js';
import { UNITS } from './options.js';
import type { Reading } from './reading.js';
import { capacityUnit } from './structures.js';

/** No sewer is lower or higher than this, unless its neighbours are alike. */
const [LEAST_HEIGHT_M, MOST_HEIGHT_M] = [0.04, 6];
/** A pipe that is this many times as high as all that it meets is odd, if it is also large. */
const ODD_SIZE_RATIO = 5;
const LARGE_HEIGHT_M = 1.5;

/** A stated length is odd if it differs from the drawn one by both. */
const ODD_LENGTH = { ratio: 2, differenceM: 20 };

/** No pump draws or drives water through its pipes faster than this. */
const FASTEST_M_PER_S = 10;
/** The same limit, for a pump whose pipes have no size. */
const LARGEST_PUMP_M3_PER_S = 10;

const FORCE_MAIN = /(force|rising|pressur\w*).?(main|pipe)|persleiding/i;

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
    const others = pipe.ends.flatMap(linksAt).filter((other) => other !== pipe);
    const aroundM = highest([usualM, ...others.flatMap((other) => heightsM.get(other) ?? [])]);
    const isImpossible =
      (ownM > MOST_HEIGHT_M && ownM > 3 * ODD_SIZE_RATIO * usualM && ownM > 2 * aroundM) ||
      ownM > 2 * MOST_HEIGHT_M ||
      (ownM < LEAST_HEIGHT_M && ownM * ODD_SIZE_RATIO < aroundM);
    if (isImpossible) {
      pipe.profile = undefined;
      const finding = `under ${LEAST_HEIGHT_M} m or over ${MOST_HEIGHT_M} m high, where the median is ${usualM} m`;
      reading.doubt('pipe', pipe.link.id, `${finding}, taken as of unknown size`);
    } else if (ownM >= LARGE_HEIGHT_M && ownM > ODD_SIZE_RATIO * aroundM)
      reading.doubt(
        'pipe',
        pipe.link.id,
        `over ${ODD_SIZE_RATIO} times as high as the pipes around, taken as stated`,
      );
  }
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
  for (const { link, row } of pumps.length === 0 ? links : []) {
    if (FORCE_MAIN.test(`${row.table.name} ${row.peek('type')}`))
      reading.omit('force main', link.id, 'pumps');
  }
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
