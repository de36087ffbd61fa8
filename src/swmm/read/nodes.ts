import { MOST_MAGNITUDE } from '../../base/limits.js';
import { interpolate } from '../../base/numbers.js';
import { MS_PER_HOUR } from '../../formats/text/dates.js';
import type { Chamber } from '../../hydraulics/chamber.js';
import { type Forcing, meanOfForcing, type TimeSeries } from '../../hydraulics/forcing.js';
import type { NodeData, Outlet } from '../../network/types.js';
import type { Curve, SwmmContext, SwmmNode } from './context.js';
import type { InpRow } from './inp-file.js';

/** SWMM's own plan area of a junction: a manhole 4 feet across. */
export const DEFAULT_MANHOLE_AREA_M2 = 1.167;

/** Marks an exported storage unit whose curve ends in two points for the street above it. */
export const STREET_TAG = 'PONDS_ON_STREET';

/** A storage shape that is a formula is sampled at this many depths. */
const SHAPE_SAMPLES = 10;

/** How many fields each type of divider has before those of a junction. */
const DIVIDER_FIELDS = { OVERFLOW: 0, CUTOFF: 1, TABULAR: 1, WEIR: 3 };

const OUTFALL_TYPES = ['FREE', 'NORMAL', 'FIXED', 'TIDAL', 'TIMESERIES'] as const;

/** Reads the nodes into the context, without their places. */
export function readNodes(context: SwmmContext): void {
  const { file, units, nodes } = context;
  const add = (row: InpRow, describe: (invertM: number) => Partial<NodeData>): SwmmNode => {
    if (nodes.has(row.keyword(0))) row.fault('another node has this id');
    const invertM = row.number(1, 'the elevation') * units.lengthM;
    const node = { data: { id: row.id, x: NaN, y: NaN, ...describe(invertM) }, invertM };
    nodes.set(row.keyword(0), node);
    return node;
  };
  const areaM2 =
    (file.option('MIN_SURFAREA')?.amount(1, 'the area') ?? 0) * units.lengthM ** 2 ||
    DEFAULT_MANHOLE_AREA_M2;
  const hasSlot = file.option('SURCHARGE_METHOD')?.keyword(1) === 'SLOT';
  const isPondingOn = file.option('ALLOW_PONDING')?.keyword(1) === 'YES';

  const initialLevel = (row: InpRow, index: number, invertM: number): Partial<NodeData> => {
    const depthM = row.number(index, 'the initial depth', 0) * units.lengthM;
    return depthM > 0 ? { initialLevelM: invertM + depthM } : {};
  };
  const junction = (row: InpRow, first: number, invertM: number): Partial<NodeData> => {
    const depthM = row.amount(first, 'the depth', 0) * units.lengthM;
    const pondM2 = isPondingOn
      ? row.amount(first + 3, 'the ponded area', 0) * units.lengthM ** 2
      : 0;
    // A junction that can pond does so at once; one that cannot first rises by its surcharge depth.
    const surchargeM =
      pondM2 > 0 ? 0 : row.amount(first + 2, 'the surcharge depth', 0) * units.lengthM;
    const chamber: Chamber = {
      id: row.id,
      levelsM: [invertM, invertM + depthM],
      areasM2: [areaM2, areaM2],
      interpolation: 'block',
      isLeastArea: hasSlot ? 'always' : 'belowCrowns',
      streetAreaM2: pondM2,
      ...(surchargeM > 0 && { surchargeM }),
    };
    return { chambers: [chamber], ...initialLevel(row, first + 1, invertM) };
  };

  for (const row of file.rows('JUNC')) add(row, (invertM) => junction(row, 2, invertM));
  for (const row of file.rows('DIVIDER')) {
    const types = Object.keys(DIVIDER_FIELDS) as (keyof typeof DIVIDER_FIELDS)[];
    const ownFields = DIVIDER_FIELDS[row.choice(3, 'the type', types)];
    add(row, (invertM) => junction(row, 4 + ownFields, invertM));
  }
  for (const row of file.rows('STORAGE')) {
    const node = add(row, (invertM) => ({
      chambers: [basin(context, row, invertM, areaM2)],
      ...initialLevel(row, 3, invertM),
    }));
    node.isOpenBasin = !node.data.chambers![0].surchargeM;
  }
  for (const row of file.rows('OUTFALL')) add(row, () => ({ outlet: outlet(context, row) }));

  for (const row of file.rows('TAG')) {
    const node = nodes.get(row.keyword(1));
    if (row.keyword(0) === 'NODE' && row.keyword(2) === STREET_TAG && node?.isOpenBasin)
      splitOffStreet(node.data.chambers![0]);
  }
  readInflows(context);
}

/** As in SWMM, a node has one direct inflow and one of dry weather: the last of each. */
function readInflows(context: SwmmContext): void {
  const { file, forcings, units } = context;
  const add = (section: string, suffix: string, read: (row: InpRow) => Forcing): void => {
    for (const rows of file.grouped(section).values()) {
      const row = rows.findLast((own) => own.keyword(1) === 'FLOW');
      const node = row && context.nodeNamed(row, 0)?.data;
      if (!node) continue;
      const discharges = read(row);
      (node.inflows ??= []).push({
        id: row.id + suffix,
        dischargeM3PerS: meanOfForcing(discharges),
        ...((discharges.series ?? discharges.patterns) && { discharges }),
      });
    }
  };
  add('INFLOW', '', (row) => {
    const scale = row.number(5, 'the scale factor', 1) * units.flowM3PerS;
    const series = row.keyword(2) === '' ? undefined : forcings.series(row, 2, scale);
    return {
      base: row.number(6, 'the baseline', 0) * units.flowM3PerS,
      patterns: forcings.patterns(row, 7),
      series: series && { ...series, outside: 0 },
    };
  });
  add('DWF', '_dry_weather', (row) => ({
    base: row.number(2, 'the flow') * units.flowM3PerS,
    patterns: forcings.patterns(row, 3),
  }));
}

function splitOffStreet(chamber: Chamber): void {
  if (chamber.levelsM.length < 4) return;
  chamber.levelsM.splice(-2);
  [chamber.streetAreaM2] = chamber.areasM2.splice(-2);
}

/** As in SWMM, a node is at least as deep as the top of its links. Many files rely on that. */
export function raiseLid({ data, isOpenBasin }: SwmmNode, crownM: number): void {
  const levelsM = data.chambers?.[0].levelsM;
  if (levelsM && !isOpenBasin) levelsM.push(Math.max(levelsM.pop()!, crownM));
}

function outlet(context: SwmmContext, row: InpRow): Outlet {
  const { units, forcings } = context;
  const type = row.choice(2, 'the type', OUTFALL_TYPES);
  const isFree = type === 'FREE' || type === 'NORMAL';
  const gate = row.keyword(isFree ? 3 : 4) === 'YES' && { hasFlapGate: true };
  if (isFree) return { ...gate };
  if (type === 'FIXED') return { waterLevelM: row.number(3, 'the stage') * units.lengthM, ...gate };
  const series =
    type === 'TIDAL' ? dailyTide(context, row) : forcings.series(row, 3, units.lengthM);
  return { ...(series && { waterLevelM: meanOfForcing({ series }), levels: { series } }), ...gate };
}

/** SWMM counts the hours of a tidal curve from the start of its run. */
function dailyTide(context: SwmmContext, row: InpRow): TimeSeries {
  const { xs, ys } = context.curveNamed(row, 3);
  return {
    timesMs: xs.map((hours) => context.forcings.startMs + (hours - xs[0]) * MS_PER_HOUR),
    values: ys.map((stage) => stage * context.units.lengthM),
    periodMs: 24 * MS_PER_HOUR,
  };
}

function basin(context: SwmmContext, row: InpRow, invertM: number, leastAreaM2: number): Chamber {
  const { lengthM } = context.units;
  const depth = row.amount(2, 'the depth');
  const isTable = row.keyword(4) === 'TABULAR';
  const curve = isTable ? context.curveNamed(row, 5) : undefined;
  const areaAt = curve ? (d: number) => areaOnCurve(curve, d) : areaFormula(row);
  const inner =
    curve?.xs ?? Array.from({ length: SHAPE_SAMPLES }, (_, i) => (depth * i) / SHAPE_SAMPLES);
  const isPrism = [0, ...inner.filter((d) => d < depth)].every((d) => areaAt(d) === areaAt(depth));
  const depths = [0, ...(isPrism ? [] : inner.filter((d) => d > 0 && d < depth)), depth];
  if (!depths.every((d) => Math.abs(areaAt(d)) <= MOST_MAGNITUDE))
    row.fault('its shape gives an area without bounds; check its parameters');
  const surchargeM = row.amount(isTable ? 6 : 8, 'the surcharge depth', 0) * lengthM;
  return {
    id: row.id,
    levelsM: depths.map((d) => invertM + d * lengthM),
    areasM2: depths.map((d) =>
      Math.max(areaAt(d) * lengthM ** 2, isPrism && areaAt(d) === 0 ? leastAreaM2 : 0),
    ),
    interpolation: 'linear',
    streetAreaM2: 0,
    ...(surchargeM > 0 && { surchargeM }),
  };
}

/** As in SWMM, a curve starts from no area, and goes on widening past its last point. */
function areaOnCurve({ xs, ys }: Curve, depth: number): number {
  if (depth < xs[0]) return (ys[0] * depth) / xs[0];
  const last = xs.length - 1;
  if (depth <= xs[last] || last === 0) return interpolate(xs, ys, depth);
  const slope = (ys[last] - ys[last - 1]) / (xs[last] - xs[last - 1]);
  return ys[last] + (Number.isFinite(slope) && slope > 0 ? slope * (depth - xs[last]) : 0);
}

/** The plan area at a depth, in the file's units. */
function areaFormula(row: InpRow): (depth: number) => number {
  const [a, b, c] = [5, 6, 7].map((index) => row.number(index, 'a shape parameter', 0));
  switch (row.keyword(4)) {
    case 'FUNCTIONAL':
      // A negative exponent would make the floor infinitely wide.
      return (d) =>
        a * (b < 0 ? Math.max(d, row.number(2, 'the depth') / SHAPE_SAMPLES) : d) ** b + c;
    case 'CYLINDRICAL':
      return () => (Math.PI * a * b) / 4;
    case 'CONICAL':
      return (d) => (Math.PI * (b / a) * (a + 2 * c * d) ** 2) / 4;
    case 'PARABOLIC':
    case 'PARABOLOID':
      return (d) => (Math.PI * a * b * d) / (4 * c);
    case 'PYRAMIDAL':
      return (d) => (a + 2 * c * d) * (b + 2 * c * d);
    default:
      row.fault(`the shape '${row.keyword(4)}' is unknown`);
      return () => 0;
  }
}
