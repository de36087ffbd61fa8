import type { Command } from 'commander';
import { withThousands } from '../base/errors.js';
import type { InspectOptions } from '../inspect/inspect.js';
import type { FileSummary } from '../inspect/summary.js';
import { parsePair, withQuantityFlags } from './flags.js';
import { formatTable, printable, printJson } from './terminal.js';

const MOST_ITEMS = 8;
const MOST_ROWS = 40;

export function addInspect(program: Command): void {
  withQuantityFlags(program.command('inspect'))
    .description('say what a file holds, as draincast reads it')
    .argument(
      '<file>',
      'rain, radar, time series, a FEWS run file, or any other file that draincast reads',
    )
    .option('--json', 'print JSON, with every id')
    .option(
      '--at <lon,lat>',
      "add the rain at a place, in a radar file's or a grid's first frame",
      parsePair,
    )
    .action(async (path: string, { json, ...options }: InspectOptions & { json?: boolean }) => {
      const { inspect } = await import('../inspect/inspect.js');
      const summary = await inspect(path, options);
      if (json) printJson(summary);
      else console.log(describeSummary(summary));
    });
}

/** A line for each plain fact, and then a table for each list of records. */
export function describeSummary(summary: FileSummary): string {
  const entries = Object.entries(summary).filter(([, value]) => describeValue(value) !== '');
  const facts = entries.filter(([, value]) => !isTable(value));
  const width = Math.max(...facts.map(([key]) => key.length));
  const tables = entries.flatMap(([key, rows]) => {
    if (!isTable(rows)) return [];
    const shown = rows.slice(0, MOST_ROWS);
    const names = [...new Set(shown.flatMap((row) => Object.keys(row)))].filter((name) =>
      shown.some((row) => describeValue(row[name]) !== ''),
    );
    const table = formatTable([
      names,
      ...shown.map((row) => names.map((name) => describeValue(row[name]))),
    ]);
    return `\n${key}:\n${table}${more(rows.length - shown.length, '\n  ')}`;
  });
  const lines = facts.map(
    ([key, value]) => `${key.padEnd(width)}  ${printable(describeValue(value))}`,
  );
  return [...lines, ...tables].join('\n');
}

function isTable(value: unknown): value is Record<string, unknown>[] {
  return Array.isArray(value) && typeof value[0] === 'object' && !Array.isArray(value[0]);
}

function describeValue(value: unknown): string {
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : +value.toPrecision(7));
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  if (Array.isArray(value))
    return (
      value.slice(0, MOST_ITEMS).map(describeValue).join(', ') +
      more(value.length - MOST_ITEMS, ' ')
    );
  return Object.entries(value ?? {})
    .flatMap(([key, part]) => (describeValue(part) === '' ? [] : `${key} ${describeValue(part)}`))
    .join(', ');
}

function more(count: number, before: string): string {
  return count > 0 ? `${before}and ${withThousands(count)} more` : '';
}
