import { inputError, quoted } from '../../base/errors.js';
import { readText } from '../../formats/text/files.js';

interface ReportLine {
  /** Trimmed. */
  text: string;
  /** File and line. */
  place: string;
}

export interface ReportTable {
  /** The lines between the two rules of dashes; the last gives the units. */
  heading: ReportLine[];
  rows: ReportLine[];
}

const STARS = /^\*{5,}/;
const RULE = /^-{20,}$/;
const NOTHING_TO_LIST = /^No \w+ were /i;

/** The report of a SWMM run that ended without errors. */
export class SwmmReport {
  private readonly lines: string[];

  constructor(readonly path: string) {
    this.lines = readText(path)
      .split('\n')
      .map((line) => line.trim());
    if (this.lines.every((line) => line === ''))
      throw inputError(path).emptyFile('the file is empty');
    const error = this.lines.findIndex((line) => /^ERROR\s+\d{3}:/.test(line));
    if (error >= 0) {
      const { place, text } = this.line(error);
      throw inputError(place).badValue(`the run failed with ${quoted(text)}; repair it and rerun`);
    }
  }

  /** A value under "Analysis Options", such as that of `Ponding Allowed`. */
  option(name: string): string | undefined {
    const line = this.lines.find((text) => text.startsWith(name) && text.includes('...'));
    return line?.slice(line.lastIndexOf('..') + 2).trim();
  }

  /** The table under a title. It has no heading and no rows where SWMM had nothing to list. */
  table(title: string): ReportTable | undefined {
    const { lines } = this;
    const start = lines.findIndex((text, i) => text === title && STARS.test(lines[i + 1] ?? ''));
    if (start < 0) return undefined;

    const table: ReportTable = { heading: [], rows: [] };
    let ruleCount = 0;
    let isEmpty = false;
    for (let i = start + 2; i < lines.length; i++) {
      if (STARS.test(lines[i]) || lines[i].startsWith('Analysis begun')) {
        if (isEmpty || table.rows.length > 0) return table;
        throw inputError(this.line(start).place).missingData(`expected a table under ${title}`);
      }
      if (RULE.test(lines[i])) ruleCount++;
      else if (ruleCount === 0) isEmpty ||= NOTHING_TO_LIST.test(lines[i]);
      else if (lines[i] !== '') (ruleCount === 1 ? table.heading : table.rows).push(this.line(i));
    }
    if (isEmpty) return table;
    // Rows that are lost would pass for dry nodes.
    throw inputError(this.path).cutShort(`the file is cut short in the ${title}`);
  }

  private line(index: number): ReportLine {
    return { text: this.lines[index], place: `${this.path}:${index + 1}` };
  }
}
