import { type Command, Option } from 'commander';
import { inputError } from '../../base/errors.js';
import { OBJECT_TYPES } from '../../dflowfm/read/output/object-types.js';
import type { HistorySelection } from '../../dflowfm/tools/history/types.js';
import type { NetworkGraph } from '../../network/types.js';
import { collect, parseCount } from '../flags.js';
import { printWarnings } from '../terminal.js';

interface Flags extends HistorySelection {
  summary?: boolean;
  network?: string;
  out?: string;
}

export function addHistory(dflowfm: Command): void {
  dflowfm
    .command('history')
    .description('write the time series of a history file as CSV')
    .argument('<file>', 'a _his.nc; draincast inspect lists what it holds')
    .requiredOption('--variable <name>', 'a name, a base name such as s1up, or a standard name')
    .addOption(
      new Option('--type <type>', 'needed if several have the variable').choices(OBJECT_TYPES),
    )
    .option('--ids <ids>', 'the objects; by default all', collect)
    .option('--from <time>', 'the first time, as in 2024-06-18T15:00:00Z')
    .option('--to <time>', 'the last time')
    .option('--layer <number>', 'for a variable with layers: which one, from 1', parseCount)
    .option('--summary', 'a row per object: maximum, minimum, mean and time of the maximum')
    .option('--network <root>', "with --summary: add each object's node or edge, for network join")
    .option('--out <file>', 'by default standard output')
    .action(writeHistory);
}

async function writeHistory(
  path: string,
  { summary, network, out, ...selection }: Flags,
): Promise<void> {
  if (network !== undefined && !summary)
    throw inputError().badOption('--network goes with --summary');
  const { HistoryFile } = await import('../../dflowfm/tools/history/history-file.js');
  const history = await HistoryFile.open(path);
  try {
    printWarnings([...history.warnings]);
    const target = out ?? process.stdout;
    if (summary) await history.writeSummaryCsv(target, selection, await readGraph(network));
    else await history.writeCsv(target, selection);
    if (out !== undefined) console.log(`Wrote ${out}`);
  } catch (error) {
    // A reader such as `head` may stop when it has seen enough.
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  } finally {
    history.close();
  }
}

async function readGraph(root: string | undefined): Promise<NetworkGraph | undefined> {
  if (root === undefined) return undefined;
  const { NetworkModel } = await import('../../study/network-model.js');
  return NetworkModel.read(root).graph;
}
