import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { locateInput } from '../base/paths.js';
import { readYaml, yamlNumber } from '../formats/markup/yaml.js';
import { EXPORT_FORMATS } from './choices.js';
import { DAG_METHODS } from './operations/dag.js';
import { PARTITION_METHODS } from './operations/partition.js';
import { PRUNE_METHODS } from './operations/prune.js';
import { RECONNECTIONS } from './operations/subgraph.js';
import type { Step } from './steps.js';

/** A study that can be repeated. */
interface Recipe {
  /** If given, the run folder is first built from this, with the options in the file `build`. */
  source?: string;
  build?: string;
  steps: Step[];
}

/** Its paths count from its own folder. */
export function readRecipe(file: string): Recipe {
  const [text, number, flag] = [z.string(), yamlNumber, z.stringbool()];
  const path = text.transform((name) => resolve(dirname(file), name.replaceAll('\\', '/')));
  const input = text.transform((name) => locateInput(dirname(file), name));
  const list = z.union([z.array(text), text.transform((one) => [one])]);
  const nodeChoice = z.union([z.array(text), text]);
  const paths = { of: text, name: text, targets: nodeChoice, weight: text };
  const graph = { ...paths, picture: path };
  const page = { report: flag, tiles: text };
  const queries = { edges: text, nodes: text };

  // A step without options is empty text.
  const options = <Shape extends z.ZodRawShape>(
    shape: Shape,
    required: z.ZodRawShape = {},
  ): z.ZodType =>
    z.preprocess((given) => given || {}, z.strictObject(shape).partial().extend(required));
  const step = z
    .strictObject({
      join: options(
        { idColumn: text, snapM: number, columns: list },
        { file: input, to: z.enum(['nodes', 'edges']) },
      ),
      subgraph: options({
        ...graph,
        ...queries,
        withEdge: text,
        withNode: text,
        reconnect: z.enum(RECONNECTIONS),
      }),
      dag: options({ ...graph, method: z.enum(DAG_METHODS), loads: list, superTarget: text }),
      partition: options({
        ...graph,
        method: z.enum(PARTITION_METHODS),
        loads: list,
        seed: number,
        resolution: number,
        contract: flag,
        ...page,
      }),
      prune: options({
        ...graph,
        ...queries,
        method: z.enum(PRUNE_METHODS),
        loads: list,
        limit: number,
        by: text,
      }),
      diagram: options({ ...graph, loads: list }),
      simplify: options(
        {
          keep: number,
          keepNodes: nodeChoice,
          loads: list,
          stormMm: number,
          picture: path,
          force: flag,
          ...page,
        },
        { out: path },
      ),
      export: options({ of: text, force: flag }, { format: z.enum(EXPORT_FORMATS), out: path }),
    })
    .partial()
    .refine(
      (given) => Object.keys(given).length === 1,
      'a step is one operation; indent its options under it',
    );
  return readYaml(
    file,
    z.strictObject({
      source: input.optional(),
      build: input.optional(),
      steps: z.array(
        z.preprocess((given) => (typeof given === 'string' ? { [given]: {} } : given), step),
      ),
    }),
  ) as Recipe;
}
