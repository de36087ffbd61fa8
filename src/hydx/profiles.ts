// Profiel.csv: the shapes, sizes and materials of pipes and orifices.
import { isAscending } from '../base/numbers.js';
import type { Friction } from '../hydraulics/friction.js';
import { heightM, type Profile, wetSection } from '../hydraulics/profile.js';
import { tableProfile } from '../hydraulics/shapes.js';
import type { Reading } from './reading.js';
import { fromZero, outlineProfile, SIZED_SHAPES } from './shapes.js';
import type { Row } from './table.js';

/** A lower profile was given in metres. */
const LEAST_HEIGHT_M = 0.01;
const USUAL_HEIGHT_M = [0.03, 10];

/** The format gives no roughness. These are Manning's n by material, as 3Di takes them. */
const ROUGHNESS: Record<string, number> = {
  BET: 0.0145,
  PVC: 0.011,
  HPE: 0.011,
  GRE: 0.0115,
  GIJ: 0.0135,
  MSW: 0.016,
  PIJ: 0.0135,
  STL: 0.013,
};
const DITCH_ROUGHNESS = 0.03;

/** Of a bed line. The format's versions differ in its code. */
const SURVEY_CODES = ['YZP', 'XYP', 'XYV'];
const SHAPE_CODES = ['RND', ...SIZED_SHAPES.keys(), 'TPZ', 'TAB', ...SURVEY_CODES];

/** Reads a profile when a link first names it, so that one of no use cannot be at fault. */
export class Profiles {
  private readonly known = new Map<string, Profile | undefined>();

  constructor(private readonly reading: Reading) {}

  /** Undefined where the link names none, or one without a size. */
  profileOf(link: Row, isClosed: boolean): Profile | undefined {
    const row = this.rowOf(link);
    if (!row) return undefined;
    const id = isClosed ? row.id : `${row.id}_open`;
    if (!this.known.has(id)) this.known.set(id, this.checked(row, this.read(id, row, isClosed)));
    return this.known.get(id);
  }

  frictionOf(link: Row, isClosed: boolean): Friction {
    const material = this.rowOf(link)?.text('PRO_MAT')?.toUpperCase();
    const isKnown = material !== undefined && Object.hasOwn(ROUGHNESS, material);
    const value = isKnown ? ROUGHNESS[material] : isClosed ? ROUGHNESS.BET : DITCH_ROUGHNESS;
    const cause = material ? `of the unknown material ${material}` : 'without a material';
    if (!isKnown) this.reading.assume('link', link.id, `${cause}, given Manning's n ${value}`);
    return { law: 'Manning', value };
  }

  private rowOf(link: Row): Row | undefined {
    const id = link.reference('PRO_IDE');
    if (id === undefined) return undefined;
    const { Profiel } = this.reading.tables;
    if (Profiel.rows.length === 0)
      this.reading.faults.at(Profiel.path).missingData('is missing or empty, but links name it');
    const row = Profiel.rowsOf(id).at(0);
    if (!row) this.reading.doubt('link', link.id, 'with a PRO_IDE that is not in Profiel.csv');
    return row;
  }

  private checked(row: Row, profile: Profile | undefined): Profile | undefined {
    if (!profile) return undefined;
    if (!(wetSection(profile).flowAreaM2 > 0)) return row.fault('PRO_VRM', 'has no flow area');
    if (heightM(profile) < LEAST_HEIGHT_M)
      return row.fault('PRO_BRE', 'is too small; give sizes in mm');
    const [leastM, mostM] = USUAL_HEIGHT_M;
    if (heightM(profile) < leastM || heightM(profile) > mostM)
      this.reading.doubt('profile', row.id, `under ${leastM} m or over ${mostM} m high`);
    return profile;
  }

  private read(id: string, row: Row, isClosed: boolean): Profile | undefined {
    const given = row.choice('PRO_VRM', Object.fromEntries(SHAPE_CODES.map((own) => [own, own])));
    const [widthM, tallM] = ['PRO_BRE', 'PRO_HGT'].map((column) => row.sizeFromMm(column));
    const assume = (finding: string): void => this.reading.assume('profile', row.id, finding);
    const points = /^(RND|RHK|EI.)$/.test(given ?? '')
      ? undefined
      : row.pairs('TAB_BRE', 'TAB_HGT');
    if (points) return tabulated(id, row, points, isClosed && !SURVEY_CODES.includes(given ?? ''));

    const sizeM = widthM ?? (given === 'RND' ? tallM : undefined);
    if (sizeM === undefined) return undefined;
    if (given === 'RND') return { id, shape: 'circle', diameterM: sizeM };
    if (given === 'TPZ') {
      const slopes = ['OPL_HL1', 'OPL_HL2'].flatMap((column) => row.amount(column) ?? []);
      if (tallM === undefined) return undefined;
      // The format's own default is 45°.
      const spread = (slopes.at(0) ?? 1) + (slopes.at(-1) ?? 1);
      return tableProfile(id, [0, tallM], [sizeM, sizeM + spread * tallM], isClosed);
    }
    const sized = SIZED_SHAPES.get(given ?? '');
    if (!sized) {
      assume('without a shape or its table, taken as round or oval');
      return (tallM ?? sizeM) === sizeM
        ? { id, shape: 'circle', diameterM: sizeM }
        : SIZED_SHAPES.get('OVA')![0](id, sizeM, tallM!, true);
    }
    const [shape, heightShare] = sized;
    if (tallM === undefined) assume(`without a height, taken as ${heightShare} times the width`);
    return shape(id, sizeM, tallM ?? heightShare * sizeM, isClosed);
  }
}

/** The two lists are a closed outline, a bed line from bank to bank, or widths by height. */
function tabulated(
  id: string,
  row: Row,
  [acrossM, upM]: [number[], number[]],
  isClosed: boolean,
): Profile | undefined {
  const isOutline = acrossM[0] === acrossM.at(-1) && upM[0] === upM.at(-1);
  if (isOutline) return outlineProfile(id, acrossM, upM);
  const isSurvey = SURVEY_CODES.includes(row.peek('PRO_VRM')?.toUpperCase() ?? '');
  if (!isSurvey && isAscending(upM) && acrossM.every((widthM) => widthM >= 0))
    return tableProfile(id, fromZero(upM), acrossM, isClosed);
  if (!isAscending(acrossM))
    return row.fault('TAB_BRE', 'is no outline, bed line or list of widths by height');
  return isClosed
    ? outlineProfile(id, [...acrossM, acrossM[0]], [...upM, upM[0]])
    : { id, shape: 'survey', offsetsM: acrossM, levelsM: fromZero(upM) };
}
