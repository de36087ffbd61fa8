import type { Command } from 'commander';
import { counted, inputError } from '../base/errors.js';
import type { WatchEvent, WatchOptions } from '../service/options.js';
import { parseAmount } from './flags.js';
import { printable, printWarnings } from './terminal.js';

export function addWatch(program: Command): void {
  program
    .command('watch')
    .description('run a nowcast whenever rain or radar arrives, and raise alerts')
    .argument('<root>', 'a run folder')
    .option('--radar <paths...>', 'a folder of radar composites; by default rain comes into input/')
    .option('--config <file>', 'the settings and the rules for alerts, in YAML')
    .option('--port <n>', 'serve the latest results, a health check and metrics', parseAmount)
    .option('--host <address>', 'the address to serve on (default: 127.0.0.1)')
    .option('--once', 'handle what is waiting, and exit')
    .action(async (root: string, options: WatchOptions) => {
      const { watch } = await import('../service/watch.js');
      let failedT0: string | undefined;
      const onEvent = (event: WatchEvent): void => {
        printEvent(event);
        if (event.kind === 'failure') failedT0 = event.t0;
        if (event.kind === 'run') failedT0 = undefined;
      };
      await watch(root, { ...options, signal: stopSignal(), onEvent });
      // A scheduler sees only the exit code.
      if (options.once && failedT0)
        throw inputError(root).missingRain(`has no forecast of ${failedT0}`);
    });
}

/** The first Ctrl-C lets the run under way finish. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => stop.abort());
  return stop.signal;
}

export function printEvent(event: WatchEvent): void {
  switch (event.kind) {
    case 'run': {
      const { t0, status, reasons, likely } = event.summary;
      const why = reasons.map((reason) => `\n  ${printable(reason)}`).join('');
      return console.log(
        `${t0} ${status}: flooding is likely at ${counted(likely, 'manhole')} (${event.seconds.toFixed(1)} s)${why}`,
      );
    }
    case 'failure':
      return console.error(`${event.t0} failed: ${event.message}`);
    case 'alert':
      return console.log(
        printable(`ALERT ${event.alert.kind}, ${event.alert.severity}. ${event.alert.headline}`),
      );
    case 'serving':
      return console.log(`Open the map in a browser: ${event.url}`);
    case 'warning':
      return printWarnings([event.message]);
  }
}
