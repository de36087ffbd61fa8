import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { METHODS } from '../engines/methods.js';
import { readYaml, yamlNumber } from '../formats/markup/yaml.js';
import { STAMP_SIDES, VALUE_KINDS } from '../rain/read/table/choices.js';
import { SCOPES, SEVERITIES, type WatchOptions } from './options.js';

const text = z.string().optional();
const number = yamlNumber.optional();
const flag = z.stringbool().optional();

const RULE = z.strictObject({
  for: z.enum(SCOPES).optional(),
  severity: z.enum(SEVERITIES).optional(),
  ...{ probability: number, leadMin: number, manholes: number, volumeM3: number },
});

const CONFIG = z.strictObject({
  radar: z.union([z.string(), z.array(z.string())]).optional(),
  ...{ members: number, leadMin: number, seed: number, feedMember: flag, capMmPerH: number },
  zr: z.tuple([yamlNumber, yamlNumber]).optional(),
  ...{ gauges: text, gaugeSites: text, gaugeUnits: text, timeZone: text, tipMm: number },
  stamp: z.enum(STAMP_SIDES).optional(),
  values: z.enum(VALUE_KINDS).optional(),
  ...{ variable: text, units: text, maxMissing: number, zones: text, ignoreUnknownNodes: flag },
  method: z.enum(METHODS).optional(),
  ...{ levels: text, seriousM3: number, tolerance: number, threads: number },
  ...{ name: text, crs: text, tiles: text, port: number, host: text },
  ...{ keepHours: number, staleMin: number, waitS: number, refreshS: number },
  alerts: z
    .strictObject({
      rules: z.array(RULE).optional(),
      ...{ districts: text, sites: text, siteReachM: number, clearAfterMin: number },
      ...{ webhook: text, timeoutS: number, sender: text },
    })
    .optional(),
});

/** Its paths count from its own folder. */
export function readWatchConfig(path: string): WatchOptions {
  const { radar, gauges, gaugeSites, zones, levels, alerts, ...rest } = readYaml(path, CONFIG);
  const located = (file?: string): string | undefined => file && resolve(dirname(path), file);
  return {
    ...rest,
    radar: radar && [radar].flat().map((own) => located(own)!),
    gauges: located(gauges),
    gaugeSites: located(gaugeSites),
    zones: located(zones),
    levels: located(levels),
    alerts: { ...alerts, districts: located(alerts?.districts), sites: located(alerts?.sites) },
  };
}
