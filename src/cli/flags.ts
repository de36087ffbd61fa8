// The flags that several commands have, and the reading of their values.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { METHODS } from '../engines/methods.js';
import { parseNumber } from '../formats/text/plain-text.js';
import { STAMP_SIDES, VALUE_KINDS } from '../rain/read/table/choices.js';

export function withRainFlags(command: Command): Command {
  return withCapFlag(withQuantityFlags(command))
    .option('--zones <file>', 'polygons with the rg_id of their rain column')
    .option('--ignore-unknown-nodes', 'pass over mapping rows for nodes that the model lacks')

    .option(
      '--max-missing <share>',
      'how much of the rain may be missing (default: 0.4)',
      parseAmount,
    );
}

export function withCapFlag(command: Command): Command {
  return command.option(
    '--cap-mm-per-h <rate>',
    'the cap on hail and clutter in radar rain (default: 150)',
    parseAmount,
  );
}

/** Which of a file's quantities is the rain, and how it becomes mm/h. */
export function withQuantityFlags(command: Command): Command {
  return command
    .option('--variable <name>', 'the variable, PI parameter or column that holds the rain')
    .option('--units <units>', "its units, such as mm or mm/h, in place of the file's")
    .option('--time-zone <zone>', 'of times that name none, as in Europe/Amsterdam or UTC+1')
    .addOption(
      new Option(
        '--stamp <side>',
        "the side of its step at which a table's value is stamped",
      ).choices(STAMP_SIDES),
    )
    .addOption(
      new Option(
        '--values <kind>',
        "a table's rows: rain per step, running totals or tips",
      ).choices(VALUE_KINDS),
    )
    .option('--tip-mm <depth>', "the depth of one tip of a gauge's bucket", parseAmount)
    .option('--zr <a,b>', 'Z = a R^b, for radar reflectivity (default: 200,1.6)', parsePair);
}

/** `levels` is what --levels takes: a file or a folder. */
export function withEngineFlags(command: Command, levels: 'file' | 'folder'): Command {
  return command
    .addOption(new Option('--method <name>', "by default the model's own").choices(METHODS))
    .option(
      `--levels <${levels}>`,
      levels === 'file'
        ? 'the levels at the outfalls, as CSV, netCDF or PI XML'
        : 'the levels at the outfalls, in files named levels_<E>.csv',
    )
    .option('--serious-m3 <volume>', 'the volume of a serious flood (default: 25)', parseAmount)
    .option('--tolerance <factor>', "on the flow solver's tolerances (default: 1)", parseAmount);
}

export function parseAmount(text: string): number {
  const value = parseNumber(text);
  if (!(value >= 0)) throw new InvalidArgumentError('Give a number of 0 or more.');
  return value;
}

export function parsePair(text: string): [number, number] {
  const [first, second, ...rest] = text.split(',').map((part) => parseNumber(part.trim()));
  if (Number.isNaN(first + second) || rest.length > 0)
    throw new InvalidArgumentError('Give two numbers, with a comma between them.');
  return [first, second];
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text))
    throw new InvalidArgumentError('Give a whole number of 1 or more.');
  return Number(text);
}

/** For a flag that takes a list: with commas, or given several times. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

export function withReportFlags(command: Command): Command {
  return withTiles(command.option('--report', 'also write an HTML page with the map into output/'));
}

export function withTiles(command: Command): Command {
  return command.option(
    '--tiles <url>',
    "the page's background map, with {z}/{x}/{y}; by default OpenStreetMap",
  );
}
