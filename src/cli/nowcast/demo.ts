import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { packageFile } from '../../base/wasm.js';
import { runBuild } from '../model/build.js';
import { runNowcast } from './nowcast.js';

const EXAMPLE_T0 = '202406181500';

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('build and nowcast the example district')
    .option('--out <root>', 'the run folder to write', 'draincast-demo')
    .action(async ({ out }: { out: string }) => {
      const example = packageFile('data', 'example');
      await runBuild(join(example, 'dimr_config.xml'), {
        out,
        name: 'Example district',
        zones: join(example, 'radar-cells.geojson'),
      });
      cpSync(join(example, 'rain'), join(out, 'input'), { recursive: true });
      console.log();
      await runNowcast(out, { t0: EXAMPLE_T0, report: true });
    });
}
