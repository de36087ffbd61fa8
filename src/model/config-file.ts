import { dirname } from 'node:path';
import { z } from 'zod';
import { locateInput } from '../base/paths.js';
import { readYaml, yamlNumber } from '../formats/markup/yaml.js';
import { ROLES, UNITS } from '../gis/read/options.js';
import { VOCABULARY } from '../gis/read/vocabulary.js';
import { BUILD_METHODS, type BuildOptions } from './build-options.js';

/** An object that may have any of the keys of `table`, and no others. */
function keysOf<T>(table: Record<string, T>, schemaOf: (entry: T) => z.ZodType): z.ZodType<object> {
  const entries = Object.entries(table).map(
    ([key, entry]) => [key, schemaOf(entry).optional()] as const,
  );
  return z.strictObject(Object.fromEntries(entries));
}

const CONFIG = z.strictObject({
  name: z.string().optional(),
  method: z.enum(BUILD_METHODS).optional(),
  crs: z.string().optional(),
  encoding: z.string().optional(),
  region: z.string().optional(),
  zones: z.string().optional(),
  districts: z.string().optional(),
  placeColumn: z.string().optional(),
  idf: z.string().optional(),
  outfalls: z.array(z.string()).optional(),
  outfallLevels: z.record(z.string(), z.string()).optional(),
  routingStepMin: yamlNumber.optional(),
  pavedShare: yamlNumber.optional(),
  reachM: yamlNumber.optional(),
  layers: z.partialRecord(z.enum(ROLES), z.union([z.string(), z.array(z.string())])).optional(),
  columns: keysOf<Record<string, unknown>>(VOCABULARY, (fields) =>
    keysOf(fields, () => z.string()),
  ).optional(),
  units: keysOf<object>(UNITS, (units) => z.enum(Object.keys(units))).optional(),
  statuses: z
    .strictObject({ keep: z.array(z.string()), leaveOut: z.array(z.string()) })
    .partial()
    .optional(),
  snapM: yamlNumber.optional(),
});

/** Build options from a YAML file. Its paths count from its own folder. */
export function readBuildConfig(path: string): BuildOptions {
  const config = readYaml(path, CONFIG);
  const located = (file?: string): string | undefined => file && locateInput(dirname(path), file);
  return {
    ...config,
    region: located(config.region),
    zones: located(config.zones),
    districts: located(config.districts),
    idf: located(config.idf),
    outfallLevels:
      config.outfallLevels &&
      Object.fromEntries(
        Object.entries(config.outfallLevels).map(([id, level]) => [
          id,
          /\.[a-z]+$/i.test(level) ? located(level)! : level,
        ]),
      ),
  };
}
