import { type Command, Option } from 'commander';
import { EXPORT_FORMATS } from '../../study/choices.js';
import { describeAccount, describeNetwork } from '../describe.js';
import { collect, parseAmount, withReportFlags } from '../flags.js';
import { printJson, printWarnings } from '../terminal.js';
import { runSteps, stepCommand, withPaths, withQueries } from './options.js';

export function addNetwork(program: Command): void {
  const network = program.command('network').description("study a model's network");
  network
    .command('info')
    .description('counts, totals and an audit')
    .argument('<root>', 'a run folder')
    .option('--json', 'print JSON')
    .action(runInfo);

  stepCommand(network, 'join', 'add the columns of a table or layer to the nodes or edges')
    .requiredOption('--file <file>', 'CSV, .xlsx, GeoJSON, Shapefile, GeoPackage or a zip')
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
  else
    console.log(
      `${describeNetwork(info)}\n\n${describeAudit(info.audit)}\n\n${describeAccount(info.account)}`,
    );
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

export function addSimplify(program: Command): void {
  const command = stepCommand(
    program,
    'simplify',
    'make a smaller model that behaves like this one',
  )
    .requiredOption('--out <root>', 'the run folder to write')
    .option('--keep <share>', 'the share of the nodes to keep; 0.5 by default', parseAmount)
    .option('--keep-nodes <ids>', 'nodes that must stay', collect)
    .option('--keep-where <query>', 'the same, by a query')
    .option('--loads <columns>', 'joined columns to add up as objects are removed', collect)
    .option(
      '--storm-mm <depth>',
      'the two-hour storm on which the two are compared; 35 by default',
      parseAmount,
    )
    .option('--picture <file>', 'also draw it, as SVG')
    .option('--force', 'replace a calibrated model');
  withReportFlags(command);
}

export function addExport(program: Command): void {
  stepCommand(program, 'export', 'write the network for another program')
    .addOption(new Option('--format <name>').choices(EXPORT_FORMATS).makeOptionMandatory())
    .requiredOption('--out <path>', 'a folder; for swmm and graphml, a file or a folder')
    .option('--of <subgraph>', 'write a subgraph instead, as geojson or graphml')
    .option('--force', 'replace files that are there');
}
