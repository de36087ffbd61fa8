import { crc32 } from 'node:zlib';
import { asJson } from '../../base/atomic.js';
import { formatIso } from '../../formats/text/dates.js';
import { NODE_STATUSES } from '../../network/node-table.js';
import type { Forecast } from '../forecast.js';
import type { NowcastOptions, Run } from '../run.js';
import { asHex, fromRoot, provenanceOf } from './provenance.js';

/** The options that decide a run's results. */
export type RunSettings = Omit<NowcastOptions, 't0' | 'threads' | 'course' | 'state'>;

/** How many nodes have each note: the reasons for which they have no prediction, or a qualified one. */
export function countNotes({
  model,
}: Forecast): { note: string; isPredicted: boolean; nodes: number }[] {
  const counts = NODE_STATUSES.map(({ note, isPredicted }) => ({ note, isPredicted, nodes: 0 }));
  model.table.status.forEach((status) => counts[status].nodes++);
  return counts.filter(({ note, nodes }) => note !== '' && nodes > 0);
}

/** What made a run's results: enough to make them again. */
export function runRecord({ root, options, t0Ms, rain, forecast, usual }: Run): string {
  const { mapping, zones, idf, stateFiles } = options;
  const record = {
    ...provenanceOf(root, forecast.model, [
      ...options.rain,
      mapping,
      zones,
      idf,
      options.gauges,
      options.gaugeSites,
      stateFiles?.read,
      ...[options.levels ?? []].flat(),
    ]),
    name: forecast.model.name,
    t0: formatIso(t0Ms),
    status: forecast.status,
    reasons: forecast.statusReasons.map(({ message }) => message),
    method: forecast.method,
    calibrated: forecast.isCalibrated,
    crs: forecast.model.crs ?? null,
    nodes: forecast.nodeIds.length,
    members: forecast.memberIds,
    usual,
    settings: withPaths(options, (path) => fromRoot(root, path)),
    checksum: checksumOf(forecast),
    missingRainShare: rain.missingShare ?? 0,
    nodesOutsideCalibration: forecast.nodesOutsideCalibration,
    waterBalanceError: forecast.water?.waterBalanceError,
    unconvergedShare: forecast.water?.unconvergedShare,
    notes: countNotes(forecast),
    warnings: forecast.warnings,
    warningDetails: forecast.warningDetails,
  };
  return asJson(record);
}

/** The settings among some options, with each path changed. */
export function withPaths(options: RunSettings, change: (path: string) => string): RunSettings {
  const { name, crs, variable, units, maxMissing, ignoreUnknownNodes, period, stateFiles } =
    options;
  const { members, leadMin, seed, feedMember } = options;
  const changed = (path?: string): string | undefined =>
    path === undefined ? undefined : change(path);
  return {
    ...{ name, crs, variable, units, maxMissing, ignoreUnknownNodes, period },
    timeZone: options.timeZone,
    stamp: options.stamp,
    values: options.values,
    tipMm: options.tipMm,
    zr: options.zr,
    capMmPerH: options.capMmPerH,
    method: options.method,
    tolerance: options.tolerance,
    seriousM3: options.seriousM3,
    levels: options.levels && [options.levels].flat().map(change),
    // The radar files that a run used stand for its feed, which grows.
    ...(options.radar === undefined
      ? { rain: options.rain?.map(change), members }
      : {
          radar: (options.rain ?? [options.radar].flat()).map(change),
          members,
          leadMin,
          seed,
          feedMember,
        }),
    gauges: changed(options.gauges),
    gaugeSites: changed(options.gaugeSites),
    gaugeUnits: options.gaugeUnits,
    mapping: changed(options.mapping),
    zones: changed(options.zones),
    idf: changed(options.idf),
    stateFiles: stateFiles && { read: changed(stateFiles.read) },
  };
}

/** Of every member's probabilities. */
export function checksumOf({ results }: Forecast): string {
  // The bits of a NaN differ between processors.
  const sum = results.reduce(
    (sum, { probability }) =>
      crc32(
        probability.map((p) => (p >= 0 ? p : -1)),
        sum,
      ),
    0,
  );
  return asHex(sum);
}
