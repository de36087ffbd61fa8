// A text as a CSV cell, and back.

/** What a spreadsheet would evaluate or a reader trim; also behind apostrophes, so that the guard can be undone. */
const NEEDS_GUARD = /^'*(?!-\d+(\.\d+)?$)[=+\-@\s]|\s$/;

/** Text as a CSV cell. An apostrophe keeps it from becoming a formula; `textOfCell` takes that off. */
export function csvCell(text: string): string {
  const guarded = NEEDS_GUARD.test(text) ? `'${text}` : text;
  return /[",;\t\n\r]|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** The same for many texts, of which usually none needs any change. */
export function csvCells(texts: readonly string[]): readonly string[] {
  const isPlain = !/[",;\t\n\r]|\0['=+\-@\s]|\s\0/.test(`\0${texts.join('\0')}\0`);
  return isPlain ? texts : texts.map(csvCell);
}

export function textOfCell(cell: string): string {
  const raw = cell.trim();
  if (raw[0] !== '"' && raw[0] !== "'" && raw[0] !== '=') return raw;
  const isQuoted = raw.length > 1 && raw.startsWith('"') && raw.endsWith('"');
  const text = isQuoted ? raw.slice(1, -1).replaceAll('""', '"') : raw;
  if (text.startsWith("'") && NEEDS_GUARD.test(text)) return text.slice(1);
  // Databases export ="007" to keep a spreadsheet from dropping the zeros.
  return text.replace(/^="([^"]*)"$/, '$1').trim();
}
