import { inputError, quoted } from '../../base/errors.js';
import { utcDay } from '../text/dates.js';
import { readFilledText } from '../text/files.js';
import { parseNumber } from '../text/plain-text.js';

interface BuiEvent {
  startMs: number;
  durationS: number;
  /** A row per step, a value per station. */
  depthsMm: number[][];
}

/** The rain file of the D-HYDRO rainfall-runoff module. */
interface BuiFile {
  stations: string[];
  stepS: number;
  events: BuiEvent[];
}

interface Token {
  text: string;
  line: number;
}

const EVENT_HEADER_LENGTH = 10;

export function readBui(path: string): BuiFile {
  const tokens = tokenize(readFilledText(path));
  let position = 0;
  const take = (what: string): Token => {
    if (position >= tokens.length) throw inputError(path).cutShort(`the file ends before ${what}`);
    return tokens[position++];
  };
  const takeNumber = (what: string, least = 0): number => {
    const { text, line } = take(what);
    const value = parseNumber(text);
    if (value >= least) return value;
    throw inputError(path, line).badValue(`${what} must be ${least} or more, not ${quoted(text)}`);
  };
  const takeMany = <T>(count: number, read: () => T): T[] => {
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  };

  takeNumber('the data set flag');
  const stationCount = takeNumber('the number of stations', 1);
  const stations = takeMany(stationCount, () => take('the station names').text);
  const eventCount = takeNumber('the number of events', 1);
  const stepS = takeNumber('the time step', 1);

  // Depths and dates are both bare numbers, but no depth is a year at the start of a line.
  const isAtEventHeader = (): boolean =>
    position + EVENT_HEADER_LENGTH <= tokens.length &&
    /^[12]\d{3}$/.test(tokens[position].text) &&
    tokens[position].line > tokens[position - 1].line;

  const events = takeMany(eventCount, (): BuiEvent => {
    const headerLine = tokens.at(position)?.line;
    const [year, month, day, hour, minute, second, days, hours, minutes, seconds] = takeMany(
      EVENT_HEADER_LENGTH,
      () => takeNumber("an event's start and duration"),
    );
    const startMs = utcDay(year, month, day) + 1000 * (3600 * hour + 60 * minute + second);
    if (Number.isNaN(startMs)) throw inputError(path, headerLine).badTime('no such date');
    const durationS = 86_400 * days + 3600 * hours + 60 * minutes + seconds;

    const depthsMm: number[][] = [];
    while (position < tokens.length && !isAtEventHeader()) {
      depthsMm.push(takeMany(stationCount, () => takeNumber("a step's depth in mm")));
      // A step may run on over lines, but it ends with one.
      const { line } = tokens[position - 1];
      if (tokens.at(position)?.line === line) {
        throw inputError(path, line).mismatch(
          `the depths of a step do not fit the ${stationCount} stations`,
        );
      }
    }
    const stepCount = Math.max(1, Math.floor(durationS / stepS));
    if (depthsMm.length < stepCount) {
      throw inputError(path, headerLine).mismatch(
        `the event lasts ${stepCount} steps, but ${depthsMm.length} follow`,
      );
    }
    return { startMs, durationS, depthsMm };
  });
  return { stations, stepS, events };
}

function tokenize(text: string): Token[] {
  return text.split('\n').flatMap((content, index) => {
    const words = content.match(/'[^']*'|\*.*|[^\s*]+/g) ?? [];
    return words
      .filter((word) => !word.startsWith('*'))
      .map((word) => ({ text: word.replace(/^'|'$/g, '').trim(), line: index + 1 }));
  });
}
