// What SWMM models and we do not, and how much of it a file has.
import { counted, someOf } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import { highest, sumOf } from '../../base/numbers.js';
import { type Omission, warnNotModelled } from '../../network/source.js';
import type { SwmmContext } from './context.js';
import type { InpRow } from './inp-file.js';
import { swmmNumber } from './numbers.js';
import { parseHoursMs } from './times.js';

export function warnOfOmissions(context: SwmmContext): void {
  const { file } = context;
  const finders = [
    rdii,
    groundwater,
    lidControls,
    streetInlets,
    snow,
    inletControl,
    seepage,
    returnFlows,
    adjustments,
    interfaceFiles,
    dividers,
  ];
  for (const find of finders) {
    const omission = find(context);
    if (omission) warnNotModelled(file.warn, { ...omission, place: file.path });
  }
  for (const text of otherRunSettings(context))
    file.warn(`${file.path}: ${text}`, { code: 'assumedSetting' });
}

/** Undefined if there are no such rows. */
function of(
  rows: InpRow[],
  noun: string,
  about: Omit<Omission, 'extent'>,
  more = '',
): Omission | undefined {
  const ids = [...new Set(rows.map(({ id }) => id))];
  if (ids.length === 0) return undefined;
  return { ...about, ids, extent: `${counted(ids.length, noun)}${more}: ${someOf(ids, 3)}` };
}

/** Nothing that is left out may stop a build, so a bad number counts as 0. */
function valueAt({ fields }: InpRow, index: number): number {
  return swmmNumber(fields[index]) || 0;
}

function subcatchmentsM2({ file, units }: SwmmContext, rows = file.rows('SUBCATCHMENT')): number {
  return sumOf(rows, (row) => valueAt(row, 3)) * units.landM2;
}

function shareOfArea(context: SwmmContext, areaM2: number): string {
  const percent = (100 * areaM2) / subcatchmentsM2(context) || 0;
  return `, ${percent < 1 ? 'under 1' : Math.round(percent)}% of the runoff area`;
}

function rdii(context: SwmmContext): Omission | undefined {
  const { file, units } = context;
  const [rows, hydrographs] = [file.rows('RDII'), file.grouped('HYDROGRAPH')];
  if (file.isOn('IGNORE_RDII')) return undefined;
  // The share of the rain that enters, in the wettest month. Older files have all three responses on one line.
  const shareOf = (name: string): number => {
    const months = groupBy(hydrographs.get(name) ?? [], (line) => line.keyword(1));
    const own = (line: InpRow): number =>
      sumOf(/^[A-Z]/.test(line.keyword(2)) ? [3] : [2, 5, 8], (index) => valueAt(line, index));
    return highest([0, ...Array.from(months.values(), (lines) => sumOf(lines, own))]);
  };
  const shares = new Map([...hydrographs.keys()].map((name) => [name, shareOf(name)]));
  const areaM2 =
    units.landM2 * sumOf(rows, (row) => valueAt(row, 2) * (shares.get(row.keyword(1)) ?? 0));
  const hectares = (m2: number): string => `${Number((m2 / 1e4).toPrecision(3))} ha`;
  return of(rows, 'node', {
    part: 'RDII',
    effect: `It brings in as much rain as ${hectares(areaM2)} of paving, beside ${hectares(subcatchmentsM2(context))} of subcatchments, so flooding is understated`,
  });
}

function groundwater(context: SwmmContext): Omission | undefined {
  const { file } = context;
  const above = file.grouped('GROUNDWATER');
  if (file.isOn('IGNORE_GROUNDWATER')) return undefined;
  const rows = file.rows('SUBCATCHMENT').filter((row) => above.has(row.keyword(0)));
  const effect = 'It matters little in a cloudburst, but flooding after wet weeks is understated';
  return of(
    rows,
    'subcatchment',
    { part: 'groundwater', effect },
    shareOfArea(context, subcatchmentsM2(context, rows)),
  );
}

function lidControls(context: SwmmContext): Omission | undefined {
  const { file, units } = context;
  const rows = file.rows('LID_USAGE').filter((row) => valueAt(row, 2) > 0);
  const subcatchments = file.grouped('SUBCATCHMENT');
  // A unit takes its own rain, and a share of the runoff of its subcatchment's paving.
  const servedM2 = sumOf(rows, (row) => {
    const [owner] = subcatchments.get(row.keyword(0)) ?? [];
    const pavedM2 = owner ? (subcatchmentsM2(context, [owner]) * valueAt(owner, 4)) / 100 : 0;
    const ownM2 = valueAt(row, 2) * valueAt(row, 3) * units.lengthM ** 2;
    return ownM2 + (pavedM2 * valueAt(row, 6)) / 100;
  });
  const effect = 'Flooding below them is overstated, most in light storms';
  return of(
    rows,
    'subcatchment',
    { part: 'LID controls', effect },
    shareOfArea(context, Math.min(servedM2, subcatchmentsM2(context))),
  );
}

function streetInlets({ file }: SwmmContext): Omission | undefined {
  return of(file.rows('INLET_USAGE'), 'street', {
    part: 'street inlets',
    effect:
      'No water passes between those streets and the sewer, so the streets carry too much and the sewer too little',
  });
}

function snow({ file }: SwmmContext): Omission | undefined {
  if (file.isOn('IGNORE_SNOWMELT')) return undefined;
  const rows = file.rows('SUBCATCHMENT').filter((row) => row.keyword(8) !== '');
  return of(rows, 'subcatchment', {
    part: 'snow',
    effect: 'Flooding by rain on melting snow is understated',
  });
}

function inletControl({ file, isDynamicWave }: SwmmContext): Omission | undefined {
  const rows = file
    .rows('XSECT')
    .filter((row) => valueAt(row, 7) > 0 && !/^(IRREGULAR|STREET)/.test(row.keyword(1)));
  return of(isDynamicWave ? rows : [], 'culvert', {
    part: 'inlet control',
    effect: 'A steep culvert may pass too much, so flooding above it may be understated',
  });
}

function seepage({ file }: SwmmContext): Omission | undefined {
  const basins = file.rows('STORAGE').filter((row) => {
    // The conductivity stands alone, or between a suction and a deficit.
    const first = row.is(4, 'TABULAR') ? 8 : 10;
    return valueAt(row, row.fields.length > first + 1 ? first + 1 : first) > 0;
  });
  const conduits = file.rows('LOSS').filter((row) => valueAt(row, 5) > 0);
  return of([...basins, ...conduits], 'object', {
    part: 'seepage',
    effect: 'These basins or conduits empty too slowly, so flooding may be overstated',
  });
}

function returnFlows({ returningOutfalls }: SwmmContext): Omission | undefined {
  return of(returningOutfalls, 'outfall', {
    part: 'return flows',
    effect: 'Their water does not return to a subcatchment, so flooding there is understated',
  });
}

function adjustments({ file }: SwmmContext): Omission | undefined {
  const rows = file
    .rows('ADJUST')
    .filter((row) =>
      row.is(0, 'CONDUCT')
        ? row.fields.some((_, i) => ![0, 1].includes(valueAt(row, i)))
        : /^(N-PERV|DSTORE|INFIL)/.test(row.keyword(0)),
    );
  return of(rows, 'kind', { part: 'monthly adjustments', effect: 'The soil is the same all year' });
}

function interfaceFiles({ file }: SwmmContext): Omission | undefined {
  const rows = file
    .rows('FILE')
    .filter((row) => row.is(0, 'USE') && /^(INFLOWS|RDII)/.test(row.keyword(1)));
  if (rows.length === 0) return undefined;
  return {
    part: 'inflow files',
    extent: someOf(rows.map(({ fields }) => fields[2] ?? '')),
    effect: 'Their water does not enter, so flooding is understated',
  };
}

/** Under the dynamic wave, a divider is a junction to SWMM too. */
function dividers({ file, isDynamicWave }: SwmmContext): Omission | undefined {
  return of(isDynamicWave ? [] : file.rows('DIVIDER'), 'divider', {
    part: 'the rules of dividers',
    effect:
      "Their water divides by the levels and sizes of their links, as under SWMM's dynamic wave",
  });
}

/** How SWMM would run the file otherwise than we do. */
function otherRunSettings({ file, isDynamicWave, ruleBook }: SwmmContext): string[] {
  const has = (section: string, test: (row: InpRow) => boolean): boolean =>
    file.rows(section).some(test);
  const hasRuleStep = parseHoursMs(file.option('RULE_STEP')?.fields[1]) > 0;
  const settings = {
    'it is routed with backwater and surcharge, which its own FLOW_ROUTING leaves out, so it may flood elsewhere than in SWMM':
      !isDynamicWave,
    'its network is routed, though its options turn routing off':
      file.isOn('IGNORE_ROUTING') || file.option('FLOW_ROUTING')?.is(1, 'NONE'),
    'rain falls on it, though IGNORE_RAINFALL is on': file.isOn('IGNORE_RAINFALL'),
    'its rules apply at every step, and not at each RULE_STEP':
      hasRuleStep && ruleBook.rules.length > 0,
    'a run starts from the initial depths or a warm state, and not from its HOTSTART file': has(
      'FILE',
      (row) => row.is(0, 'USE') && row.is(1, 'HOTSTART'),
    ),
    'its conduits start without their initial flows': has(
      'CONDUIT',
      (row) => valueAt(row, 7) !== 0,
    ),
  };
  return Object.keys(settings).filter((text) => settings[text as keyof typeof settings]);
}
