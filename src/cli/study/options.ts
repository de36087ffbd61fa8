import type { Command } from 'commander';
import { type Finding, InputError, inputError } from '../../base/errors.js';
import type { Step } from '../../study/steps.js';
import { collect } from '../flags.js';
import { printJson, printWarnings } from '../terminal.js';

interface Flags {
  json?: boolean;
  targets?: string[];
  targetsWhere?: string;
  keepNodes?: string[];
  keepWhere?: string;
}

/** A command that is one step of a study. Its flags are the step's options. */
export function stepCommand(parent: Command, name: keyof Step, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .argument('<root>', 'a run folder')
    .option('--json', 'print JSON')
    .action((root: string, { json, targetsWhere, keepWhere, ...flags }: Flags) => {
      if ((flags.targets && targetsWhere) || (flags.keepNodes && keepWhere))
        throw inputError().badOption(
          "Give either ids or a query; a query can name ids too: id in ['a', 'b']",
        );
      const options = { targets: targetsWhere, keepNodes: keepWhere, ...flags };
      return runSteps(root, [{ [name]: options }], { json });
    });
}

export function withPaths(command: Command): Command {
  return command
    .option('--of <subgraph>', 'work on an earlier result, not the whole network')
    .option('--name <name>', "the name to store the result under; by default the command's")
    .option('--picture <file>', 'also draw it, as SVG')
    .option('--targets <ids>', 'the nodes where paths end; by default the sinks', collect)
    .option('--targets-where <query>', 'the same, by a query')
    .option(
      '--weight <attribute>',
      'what paths keep least; by default the rise that water must overcome',
    );
}

export function withQueries(command: Command, verb: string): Command {
  return command
    .option(
      '--edges <query>',
      `the edges to ${verb}, as in "structuretype == 'weir' and capacity > 0.1"`,
    )
    .option('--nodes <query>', `the nodes to ${verb}`);
}

export async function runSteps(
  root: string,
  steps: Step[],
  { json, config }: { json?: boolean; config?: string },
): Promise<void> {
  const [{ Study }, { describeStep }] = await Promise.all([
    import('../../study/steps.js'),
    import('./describe.js'),
  ]);
  const study = new Study(root);
  for (const [i, step] of steps.entries()) {
    const result = await study.run(step).catch((error: unknown) => {
      if (!(error instanceof InputError) || config === undefined) throw error;
      const inStep = ({ message }: Finding): string => `${config}: step ${i + 1}: ${message}`;
      throw new InputError(error.faultDetails.map((one) => ({ ...one, message: inStep(one) })));
    });
    printWarnings(study.takeWarnings());
    if (json) printJson(result);
    else console.log(describeStep(result));
  }
}
