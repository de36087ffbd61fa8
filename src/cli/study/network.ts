import { type Command, Option } from 'commander';
import { describeNetwork } from '../describe.js';
import { withReportFlags } from '../nowcast/report.js';
import { parseAmount, printJson, printWarnings } from '../terminal.js';
import { collect, runSteps, stepCommand, withPaths, withQueries } from './options.js';

export function addNetwork(program: Command): void {
  const network = program.command('network').description("study a model's network");
  network
    .command('info')
    .description('counts, totals and an audit')
    .argument('<root>', 'a run folder')
    .option('--json', 'print JSON')
    .action(runInfo);

  stepCommand(network, 'join', 'add the columns of a table or layer to the nodes or edges')
    .requiredOption('--file <file>', 'CSV, GeoJSON, Shapefile or GeoPackage')
    .addOption(new Option('--to <what>').choices(['nodes', 'edges']).makeOptionMandatory())
    .option('--id-column <name>', 'the column of ids')
    .option('--snap-m <metres>', 'join by place instead, within this distance', parseAmount)
    .option('--columns <names>', 'the columns to take; by default all', collect);

  withQueries(withPaths(stepCommand(network, 'subgraph', 'select part of the network')), 'keep')
    .option('--with-edge <id>', 'keep only the component that holds this edge')
    .option('--with-node <id>', 'keep only the component that holds this node')
    .option('--reconnect <how>', 'none, patch, mst or dag');

  withLoads(
    withPaths(stepCommand(network, 'dag', "keep each node's path to a target, and add up loads")),
  )
    .option('--method <name>', 'simple may turn edges; flowpath keeps their direction')
    .option('--super-target <id>', 'a new node, to which all targets drain');

  withReportFlags(
    withLoads(withPaths(stepCommand(network, 'partition', 'divide the nodes into parts'))),
  )
    .option('--method <name>', 'simple, flowpath or louvain')
    .option('--seed <number>', 'for louvain', parseAmount)
    .option('--resolution <number>', 'for louvain; higher gives smaller parts', parseAmount)
    .option('--contract', 'give one node per part');

  withQueries(
    withLoads(withPaths(stepCommand(network, 'prune', 'remove objects, and move their loads'))),
    'remove',
  )
    .option('--method <name>', 'simple, flowpath or auto')
    .option('--limit <load>', 'for auto: remove dead-end trees with less than this', parseAmount)
    .option('--by <attribute>', 'the load that the limit is for; by default runoff area in m²');

  withLoads(
    withPaths(stepCommand(network, 'diagram', 'which area drains to which pump, weir and outfall')),
  );

  network
    .command('run', { isDefault: true })
    .description('run the steps of a recipe')
    .argument('<root>', 'a run folder')
    .requiredOption('--config <file>', 'the recipe, in YAML')
    .action(runRecipe);
}

function withLoads(command: Command): Command {
  return command.option(
    '--loads <attributes>',
    'to add up, besides runoff area, storage and length',
    collect,
  );
}

async function runInfo(root: string, { json }: { json?: boolean }): Promise<void> {
  const { NetworkModel } = await import('../../study/network-model.js');
  const { describeAudit } = await import('./describe.js');
  const info = NetworkModel.read(root).info();
  if (json) printJson(info);
  else console.log(`${describeNetwork(info)}\n\n${describeAudit(info.audit)}`);
}

async function runRecipe(root: string, { config }: { config: string }): Promise<void> {
  const { readRecipe } = await import('../../study/recipe.js');
  const recipe = readRecipe(config);
  if (recipe.source !== undefined) {
    const { build } = await import('../../model/build.js');
    printWarnings((await build(recipe.source, root, { config: recipe.build })).warnings);
  }
  await runSteps(root, recipe.steps, { config });
}
