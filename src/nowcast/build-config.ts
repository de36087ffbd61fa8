import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { readYaml } from '../formats/yaml.js';
import type { BuildOptions } from './build.js';

const CONFIG = z.strictObject({
  name: z.string().optional(),
  crs: z.string().optional(),
  region: z.string().optional(),
  zones: z.string().optional(),
  idf: z.string().optional(),
  outfalls: z.array(z.string()).optional(),
  routingStepMin: z.coerce.number().optional(),
  pavedShare: z.coerce.number().optional(),
  reachM: z.coerce.number().optional(),
});

/** Build options from a YAML file. Its paths count from its own folder. */
export function readBuildConfig(path: string): BuildOptions {
  const config = readYaml(path, CONFIG);
  const located = (file?: string): string | undefined =>
    file && resolve(dirname(path), file.replaceAll('\\', '/'));
  return {
    ...config,
    region: located(config.region),
    zones: located(config.zones),
    idf: located(config.idf),
  };
}
