import { counted, Faults, inputError, quoted, someOf } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import { parseNumber } from '../../formats/text/plain-text.js';
import {
  blankRecord,
  DRY,
  FLOODED,
  type FloodRecord,
  type FloodThreshold,
  type RecordNodes,
  rowFinder,
} from '../../network/flood-record.js';
import { isOver, usableLimits } from '../../network/flood-threshold.js';
import { type ReportTable, SwmmReport } from './report-tables.js';

/** Leaves out the brief numerical spikes that SWMM also lists as floods. */
const DEFAULT_MIN_VOLUME_M3 = 1;
const M3_PER_MILLION_LITRES = 1000;
const M3_PER_MILLION_GALLONS = 3785.411784;
const M_PER_FOOT = 0.3048;

const DEPTH_ROW = /^(.*?\S)\s*(JUNCTION|OUTFALL|STORAGE|DIVIDER)\s+-?\d/;
/** Id, hours flooded, peak rate, day and time of the peak, volume, and ponded depth or volume. */
const FLOODING_ROW = /^(.*?\S)\s+[\d.]+\s+[\d.]+\s+\d+\s+\d+:\d\d\s*([\d.]+)\s+(-?[\d.]+)$/;

interface Flood {
  id: string;
  volumeM3: number;
  /** NaN unless the routing was by dynamic wave. */
  depthM: number;
}

/** Reads a SWMM 5 `.rpt`. It tells when a flood peaked, but not when it began. */
export function readSwmmReport(
  path: string,
  nodes: RecordNodes,
  threshold: FloodThreshold,
  warn: Warn,
): FloodRecord {
  const report = new SwmmReport(path);
  const flooding = report.table('Node Flooding Summary');
  if (!flooding) {
    throw inputError(path).missingData(
      'has no Node Flooding Summary; expected the report of a finished SWMM 5 run with flow routing',
    );
  }
  const depths = report.table('Node Depth Summary');
  if (!depths)
    warn(`${path}: has no Node Depth Summary, so nodes that did not flood are unknown`, {
      code: 'dryNodesUnknown',
      place: path,
    });

  const faults = new Faults();
  const floods = readFloods(flooding, faults);
  const states = new Map(readFloodableIds(depths, faults).map((id) => [id, DRY]));
  faults.throwIfAny();
  const counts = floodTest(report, floods, threshold, warn);
  for (const flood of floods) states.set(flood.id, counts(flood) ? FLOODED : DRY);

  const record = blankRecord(nodes);
  const findRow = rowFinder(nodes);
  for (const [id, state] of states) {
    const row = findRow(id);
    if (row === undefined) record.unknownIds.push(id);
    else record.flooded[row] = state;
  }
  return record;
}

function readFloodableIds(depths: ReportTable | undefined, faults: Faults): string[] {
  return (depths?.rows ?? []).flatMap(({ text, place }) => {
    const [, id, type] = DEPTH_ROW.exec(text) ?? [];
    if (!id)
      faults.at(place).badValue(`expected a node, its type and its depths, not ${quoted(text)}`);
    return id && type !== 'OUTFALL' ? [id] : [];
  });
}

function readFloods({ heading, rows }: ReportTable, faults: Faults): Flood[] {
  const units = heading.at(-1);
  if (!units) return [];
  const volumeUnit = /(?:10\^6\s*|\bM)(gal|ltr)/.exec(units.text)?.[1];
  if (!volumeUnit)
    throw inputError(units.place).badUnit('expected flood volumes in 10^6 ltr or 10^6 gal');
  const m3PerUnit = volumeUnit === 'gal' ? M3_PER_MILLION_GALLONS : M3_PER_MILLION_LITRES;
  const mPerUnit = /Meters$/.test(units.text) ? 1 : /Feet$/.test(units.text) ? M_PER_FOOT : NaN;

  return rows.flatMap(({ text, place }) => {
    const [, id = '', ...amounts] = FLOODING_ROW.exec(text) ?? [];
    const [volume, ponded] = amounts.map(parseNumber);
    if (volume >= 0 && !Number.isNaN(ponded))
      return [{ id, volumeM3: volume * m3PerUnit, depthM: ponded * mPerUnit }];
    faults.at(place).badValue(`expected a node and six figures on its flood, not ${quoted(text)}`);
    return [];
  });
}

function floodTest(
  report: SwmmReport,
  floods: Flood[],
  threshold: FloodThreshold,
  warn: Warn,
): (flood: Flood) => boolean {
  const obstacles = { minDepthM: whyNoDepths(report, floods) };
  const limits = usableLimits(report.path, threshold, obstacles, warn);
  const minDepthM = limits.includes('minDepthM') ? threshold.minDepthM! : 0;
  const minVolumeM3 = limits.length === 0 ? DEFAULT_MIN_VOLUME_M3 : (threshold.minVolumeM3 ?? 0);

  const unponded = floods.filter(
    ({ volumeM3, depthM }) => depthM <= 0 && isOver(volumeM3, DEFAULT_MIN_VOLUME_M3),
  );
  if (minDepthM > 0 && unponded.length > 0) {
    warn(
      `${report.path}: ${counted(unponded.length, 'node')} overflowed without ponding, which ` +
        `--min-depth counts as dry: ${someOf(unponded.map(({ id }) => id))}`,
      { code: 'spillCountedDry', place: report.path },
    );
  }
  // Every listed node is over a limit of 0, even if its figure is rounded to 0.000.
  const passes = (amount: number, limit: number): boolean => limit === 0 || isOver(amount, limit);
  return ({ volumeM3, depthM }) => passes(volumeM3, minVolumeM3) && passes(depthM, minDepthM);
}

function whyNoDepths(report: SwmmReport, floods: Flood[]): string | undefined {
  if (floods.length > 0 && report.option('Ponding Allowed') === 'NO')
    return 'the run did not allow ponding (use --min-volume)';
  if (floods.some(({ depthM }) => Number.isNaN(depthM)))
    return 'the report gives ponded volumes, not depths (use --min-volume)';
  return undefined;
}
