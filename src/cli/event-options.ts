import type { Command } from 'commander';
import type { EventOptions } from '../nowcast/calibration/storms.js';
import { parseAmount } from './terminal.js';

export interface EventFlags {
  events: string;
  zones?: string;
  ignoreUnknownNodes?: boolean;
  minDepth?: number;
  minVolume?: number;
  json?: boolean;
}

export function withZoneFlags(command: Command): Command {
  return command
    .option('--zones <file>', 'polygons with the rg_id of their rain column')
    .option('--ignore-unknown-nodes', 'pass over mapping rows for nodes that the model lacks');
}

export function withEventFlags(command: Command): Command {
  return withZoneFlags(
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

export function eventOptions({
  zones,
  ignoreUnknownNodes,
  minDepth,
  minVolume,
}: EventFlags): EventOptions {
  return { zones, ignoreUnknownNodes, minDepthM: minDepth, minVolumeM3: minVolume };
}
