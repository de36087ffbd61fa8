/** In the order of writing, which matters to SWMM: a link must come before its cross-section. */
const HEADINGS = {
  TITLE: '',
  OPTIONS: '',
  RAINGAGES: 'Name Format Interval SCF Source',
  SUBCATCHMENTS: 'Name Gauge Outlet Area %Imperv Width %Slope CurbLen',
  SUBAREAS: 'Subcatchment N-Imperv N-Perv S-Imperv S-Perv PctZero RouteTo',
  INFILTRATION: 'Subcatchment MaxRate MinRate Decay DryTime MaxInfil',
  JUNCTIONS: 'Name Elevation MaxDepth InitDepth SurDepth Aponded',
  OUTFALLS: 'Name Elevation Type Stage',
  STORAGE: 'Name Elevation MaxDepth InitDepth Shape Curve SurDepth Fevap',
  CONDUITS: 'Name From To Length Roughness InLevel OutLevel InitFlow MaxFlow',
  PUMPS: 'Name From To Curve Status Startup Shutoff',
  ORIFICES: 'Name From To Type Level Qcoeff Gated CloseTime',
  WEIRS: 'Name From To Type Crest Qcoeff Gated EndCon EndCoeff Surcharge',
  OUTLETS: 'Name From To Level Type Curve Gated',
  XSECTIONS: 'Link Shape Geom1 Geom2 Geom3 Geom4 Barrels',
  TRANSECTS: '',
  LOSSES: 'Link Kentry Kexit Kavg FlapGate',
  INFLOWS: 'Node Constituent Series Type Mfactor Sfactor Baseline',
  CURVES: 'Name Type X Y',
  TIMESERIES: 'Name Time Value',
  REPORT: '',
  TAGS: '',
  MAP: '',
  COORDINATES: 'Node X Y',
  VERTICES: 'Link X Y',
};

export type Field = string | number;

/** Keeps map coordinates to a micrometre, and drops the noise of floating point. */
const SIGNIFICANT_DIGITS = 13;

/** SWMM refuses a curve that has two points at one x. */
const LEAST_CURVE_STEP = 1e-7;

/** An input file under construction. Rows may be added in any order of sections. */
export class InpText {
  private readonly lines = new Map<string, string[]>();

  add(section: keyof typeof HEADINGS, ...fields: Field[]): void {
    const line = fields.map(written).join(' ');
    if (!this.lines.get(section)?.push(line)) this.lines.set(section, [line]);
  }

  addCurve(name: string, type: string, xs: readonly number[], ys: readonly number[]): void {
    let last = -Infinity;
    xs.forEach((x, i) => {
      last = Math.max(x, last + LEAST_CURVE_STEP);
      this.add('CURVES', name, ...(i === 0 ? [type] : []), last, ys[i]);
    });
  }

  toString(): string {
    return Object.entries(HEADINGS)
      .filter(([section]) => this.lines.has(section))
      .map(([section, heading]) => {
        const top = heading ? `[${section}]\n;;${heading}` : `[${section}]`;
        return `${top}\n${this.lines.get(section)!.join('\n')}\n`;
      })
      .join('\n');
  }
}

function written(field: Field): string {
  if (typeof field === 'string') return field;
  if (!Number.isFinite(field)) throw new RangeError(`cannot write ${field} to a SWMM input file`);
  return String(Number(field.toPrecision(SIGNIFICANT_DIGITS)));
}

export function yesNo(isSo: boolean | undefined): string {
  return isSo ? 'YES' : 'NO';
}
