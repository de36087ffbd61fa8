import type { Progress } from '../base/warnings.js';

const BAR_WIDTH = 20;

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** A file's text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}

/** Rows as columns: the first to the left, the others to the right. */
export function formatTable(rows: string[][]): string {
  const safe = rows.map((row) => row.map(printable));
  const widths = safe[0].map((_, column) =>
    safe.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return safe.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}

/** Runs a long job with a line of progress on a terminal, and none in a pipe. */
export async function withProgress<T>(job: (onProgress: Progress) => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY) return job(() => {});
  const clearLine = '\r\x1b[K';
  try {
    return await job((task, done, total) => {
      const filled = Math.round((BAR_WIDTH * done) / total);
      stderr.write(`${clearLine}${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${task}`);
    });
  } finally {
    stderr.write(clearLine);
  }
}
