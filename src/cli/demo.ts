import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { runBuild } from './build.js';
import { runNowcast } from './nowcast.js';

const EXAMPLE_T0 = '202406181500';

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('build and nowcast the example district')
    .option('--out <root>', 'the run folder to write', 'draincast-demo')
    .action(async ({ out }: { out: string }) => {
      const packageFolder = dirname(
        createRequire(import.meta.url).resolve('draincast/package.json'),
      );
      const example = join(packageFolder, 'data', 'example');
      await runBuild(join(example, 'dimr_config.xml'), {
        out,
        name: 'Example district',
        zones: join(example, 'radar-cells.geojson'),
      });
      cpSync(join(example, 'rain'), join(out, 'input'), { recursive: true });
      console.log();
      await runNowcast(out, { t0: EXAMPLE_T0 });
    });
}
