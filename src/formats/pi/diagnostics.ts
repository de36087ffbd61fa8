import { serializeXml, xmlElement } from '../markup/xml.js';
import { PI_NAMESPACE } from './common.js';

/** By their number in a diagnostics file. */
export const LOG_LEVELS = ['fatal', 'error', 'warning', 'info'] as const;

export interface LogLine {
  level: (typeof LOG_LEVELS)[number];
  text: string;
}

export function serializeDiagnostics(lines: LogLine[]): string {
  const elements = lines.map(({ level, text }) =>
    xmlElement('line', { level: String(LOG_LEVELS.indexOf(level)), description: text }),
  );
  return serializeXml(xmlElement('Diag', { xmlns: PI_NAMESPACE, version: '1.2' }, elements));
}
