import { dirname, join } from 'node:path';
import { isFolder } from '../../../base/paths.js';
import { type Warn, Warnings } from '../../../base/warnings.js';
import { type LogLine, serializeDiagnostics } from '../../../formats/pi/diagnostics.js';
import type { RunFile } from '../../../formats/pi/run-file.js';

const LOG_NAME = 'dflowfm_pre_adapter_log.txt';

/** What the adapter tells FEWS. */
export class Log {
  readonly warnings = new Warnings();
  private readonly lines: LogLine[] = [];

  readonly info = (text: string): void => void this.lines.push({ level: 'info', text });
  readonly warn: Warn = (text, about) => {
    this.lines.push({ level: 'warning', text });
    this.warnings.warn(text, about);
  };

  /** The log and any diagnostics file. Without a work folder, the log goes beside the run file. */
  files(runPath: string, run: RunFile | undefined, ending: LogLine[]): [string, string][] {
    // FEWS classifies each line by itself, so a message must not run over two.
    const lines = [...this.lines, ...ending].map(({ level, text }) => ({
      level,
      text: text.replace(/\p{Cc}+/gu, ' '),
    }));
    const folder = run && isFolder(run.workDir) ? run.workDir : dirname(runPath);
    if (!isFolder(folder)) return [];
    const plain = lines.map(({ level, text }) => `${level.toUpperCase()}: ${text}\n`).join('');
    const diagnostics = run?.files.outputDiagnostic ?? [];
    return [
      [join(folder, LOG_NAME), plain],
      ...diagnostics.map((path): [string, string] => [path, serializeDiagnostics(lines)]),
    ];
  }
}
