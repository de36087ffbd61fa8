import type { Command } from 'commander';
import type { EventOptions } from '../calibration/events/read.js';
import type { StormOptions } from '../nowcast/storms.js';
import { parseAmount } from './terminal.js';

export interface EventFlags extends StormOptions {
  events: string;
  minDepth?: number;
  minVolume?: number;
  json?: boolean;
}

export function withRainFlags(command: Command): Command {
  return command
    .option('--zones <file>', 'polygons with the rg_id of their rain column')
    .option('--ignore-unknown-nodes', 'pass over mapping rows for nodes that the model lacks')
    .option('--variable <name>', 'the netCDF variable or PI parameter that holds the rain')
    .option('--units <units>', "its units, such as mm or mm/h, in place of the file's")
    .option(
      '--max-missing <share>',
      'how much of the rain may be missing (default: 0.4)',
      parseAmount,
    );
}

export function withEventFlags(command: Command): Command {
  return withRainFlags(
    command
      .argument('<root>', 'a run folder')
      .requiredOption(
        '--events <folder>',
        'storms in rainfall/, and their floods in floodrecords/',
      ),
  )
    .option(
      '--min-depth <m>',
      'a node counts as flooded above this depth on the street',
      parseAmount,
    )
    .option(
      '--min-volume <m3>',
      'a node counts as flooded above this volume on the street',
      parseAmount,
    )
    .option('--json', 'print JSON');
}

export function eventOptions({ minDepth, minVolume, ...flags }: EventFlags): EventOptions {
  return { ...flags, minDepthM: minDepth, minVolumeM3: minVolume };
}
