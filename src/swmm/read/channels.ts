// Transects and streets: a main channel, with ground of another roughness on either side.
import { quoted } from '../../base/errors.js';
import { highest, lowest } from '../../base/numbers.js';
import { type Banks, type Profile, wetSection } from '../../hydraulics/profile.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';

export interface Channel {
  profile: Profile;
  /** Manning's n of the main channel; 0 if the file gives none. */
  roughness: number;
  /** The length of the main channel over that of the ground beside it. */
  meander?: number;
}

/** A station and its level, in the file's units. */
type Station = [offset: number, level: number];
type Roughness = Record<'left' | 'right' | 'channel', number>;

interface Transect {
  heading: InpRow;
  roughness: Roughness;
  lines: InpRow[];
}

export class ChannelReader {
  /** Both by id in capitals. */
  private readonly transects = new Map<string, Transect>();
  private readonly streets: Map<string, InpRow[]>;

  /** [TRANSECTS] has the lines of HEC-2: NC for roughness, X1 for a name, and GR for levels and stations. */
  constructor(private readonly context: SwmmContext) {
    this.streets = context.file.grouped('STREET');
    let roughness: Roughness = { left: 0, right: 0, channel: 0 };
    let lines: InpRow[] = [];
    for (const row of context.file.rows('TRANSECT')) {
      if (row.is(0, 'NC')) roughness = roughnessAfter(roughness, row);
      else if (row.is(0, 'X1'))
        this.transects.set(row.keyword(1), { heading: row, roughness, lines: (lines = []) });
      else if (row.is(0, 'GR')) lines.push(row);
    }
  }

  /** `row` is a line of [XSECTIONS]. */
  transect(row: InpRow, id: string): Channel | undefined {
    const transect = this.transects.get(row.keyword(2));
    if (!transect) return void row.fault(`there is no transect ${quoted(row.fields[2] ?? '')}`);
    const { heading, roughness, lines } = transect;
    const [meander, stretch] = [7, 8].map(
      (index) => heading.atLeastZero(index, 'a factor', 0) || 1,
    );
    const values = lines.flatMap((line) =>
      line.fields.slice(1).map((_, i) => line.number(i + 1, 'the value')),
    );
    const stations = values.flatMap((offset, i): Station[] =>
      i % 2 ? [[offset, values[i - 1]]] : [],
    );
    // SWMM closes the section with a wall at either end, of which only the left has friction.
    stations.unshift([stations.at(0)?.[0] ?? 0, highest(stations.map(([, level]) => level))]);
    const banks = [3, 4].map((index) => heading.number(index, 'a bank station', 0));
    const channel = roughness.channel * Math.sqrt(meander);
    const profile = this.survey(
      id,
      stations,
      banksOf(stations, banks, { ...roughness, channel }),
      stretch,
    );
    if (!(wetSection(profile).flowAreaM2 > 0)) heading.fault('the transect has no flow area');
    return { profile, roughness: channel, meander };
  }

  /** From its backing down the kerb and up to its crown, and if it has two sides, the same mirrored. */
  street(row: InpRow, id: string): Channel | undefined {
    const street = this.streets.get(row.keyword(2))?.[0];
    if (!street) return void row.fault(`there is no street ${quoted(row.fields[2] ?? '')}`);
    const [halfWidth, kerb, slopePercent, roughness] = [1, 2, 3, 4].map((index) =>
      street.positive(index, 'a size, slope or roughness'),
    );
    const [dip, gutter, back] = [5, 6, 8].map((index) => street.amount(index, 'a size', 0));
    const [backPercent, backRoughness] =
      back > 0 ? [9, 10].map((index) => street.positive(index, 'the backing')) : [0, roughness];
    const levelAt = (fromKerb: number): number => dip + (fromKerb * slopePercent) / 100;
    const top = Math.max(kerb + dip + (back * backPercent) / 100, levelAt(halfWidth));
    const side: Station[] = [
      [0, top],
      [back, kerb + dip],
      [back, 0],
      [back + gutter, levelAt(gutter)],
    ];
    const crown: Station = [back + halfWidth, levelAt(halfWidth)];
    const mirrored = side.map(([offset, level]): Station => [2 * crown[0] - offset, level]);
    const isOneSided = Math.round(street.number(7, 'the number of sides', 2)) === 1;
    const stations = [...side, crown, ...(isOneSided ? [] : mirrored.reverse())];
    const ratio = backRoughness / roughness;
    const banks: Banks = {
      points: [ratio === 1 ? 0 : 1, stations.length - (isOneSided ? 1 : 2)],
      roughnessRatios: [ratio, ratio],
    };
    return { profile: this.survey(id, stations, banks), roughness };
  }

  private survey(id: string, stations: Station[], banks: Banks, stretch = 1): Profile {
    const { lengthM } = this.context.units;
    const bottom = lowest(stations.map(([, level]) => level));
    return {
      id,
      shape: 'survey',
      offsetsM: stations.map(([offset]) => offset * stretch * lengthM),
      levelsM: stations.map(([, level]) => (level - bottom) * lengthM),
      banks,
    };
  }
}

/** A 0 in an NC line keeps the earlier value. An overbank that has none takes the channel's. */
function roughnessAfter(earlier: Roughness, line: InpRow): Roughness {
  const [left, right, own] = [1, 2, 3].map((index) => line.amount(index, 'the roughness', 0));
  const channel = own || earlier.channel;
  return {
    left: left || earlier.left || channel,
    right: right || earlier.right || channel,
    channel,
  };
}

/** SWMM divides a section only at a station that is exactly a bank's, and only where the roughness changes. */
function banksOf(stations: Station[], [leftBank, rightBank]: number[], n: Roughness): Banks {
  const offsets = stations.map(([offset]) => offset);
  const between = (bank: number): number => offsets.filter((offset) => offset <= bank).length - 0.5;
  const left = offsets.includes(leftBank) ? offsets.indexOf(leftBank) : between(leftBank);
  const isRightExact = rightBank > leftBank && offsets.includes(rightBank) && n.right !== n.channel;
  const right = isRightExact ? offsets.lastIndexOf(rightBank) : between(rightBank);
  return {
    points: [n.left === n.channel ? 0 : left, right],
    roughnessRatios: [n.left / n.channel || 1, n.right / n.channel || 1],
  };
}
