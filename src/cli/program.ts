import { Command } from 'commander';
import { inputError, quoted } from '../base/errors.js';
import { VERSION } from '../base/version.js';
import { addCalibrate, addEvaluate } from './calibration/commands.js';
import { addDflowfm } from './dflowfm/commands.js';
import { addInspect } from './inspect.js';
import { addBuild, addConvert } from './model/commands.js';
import {
  addDemo,
  addFews,
  addHindcast,
  addNowcast,
  addRain,
  addReport,
} from './nowcast/commands.js';
import { addExport, addNetwork, addSimplify } from './study/commands.js';
import { printWarnings } from './terminal.js';
import { checkFlagsAct } from './unused-flags.js';
import { addWatch } from './watch.js';

/** Each command imports its work only when it runs, so that none pays for the others' packages. */
export function createProgram(): Command {
  const program = new Command('draincast')
    .description('Flood probabilities per manhole, from a sewer model and a rain ensemble.')
    .version(VERSION)
    .option(
      '--encoding <name>',
      'the code page of text that is not Unicode; by default it is guessed',
    )
    .option('--debug', 'show the stack trace of an error')
    .showHelpAfterError('(add --help for the usage)')
    .hook('preAction', (_, command) => checkFlagsAct(command, (text) => printWarnings([text])))
    .exitOverride();
  for (const add of [
    addDemo,
    addBuild,
    addCalibrate,
    addEvaluate,
    addHindcast,
    addNowcast,
    addWatch,
    addRain,
    addReport,
    addFews,
    addInspect,
    addConvert,
    addNetwork,
    addSimplify,
    addExport,
    addDflowfm,
  ])
    add(program);
  return program;
}

/** HybridUrb's `ROOT --mode nowcast ...` as our `nowcast ROOT ...`. */
export function withModernSpelling(args: string[]): string[] {
  const words = args.flatMap((word) =>
    word.startsWith('--mode=') ? ['--mode', word.slice('--mode='.length)] : word,
  );
  const at = words.indexOf('--mode');
  if (at < 0) return args;
  const [, mode = ''] = words.splice(at, 2);
  if (mode !== 'nowcast')
    throw inputError().badOption(`--mode ${quoted(mode)} is unknown; the one mode is nowcast`);
  // HybridUrb passes over mapping rows for nodes that its graph lacks.
  return ['nowcast', ...words, '--ignore-unknown-nodes'];
}
