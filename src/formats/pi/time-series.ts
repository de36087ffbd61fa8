import { basename, dirname } from 'node:path';
import { inputError, quoted, withThousands } from '../../base/errors.js';
import { checkLimit, MOST_PI_STEPS, MOST_PI_VALUES } from '../../base/limits.js';
import { sumOf } from '../../base/numbers.js';
import { findFile } from '../../base/paths.js';
import { childrenNamed, childText, parseXml, type XmlElement } from '../markup/xml.js';
import { readBytes, readFilledText } from '../text/files.js';
import { parseNumberOrNoData } from '../text/plain-text.js';
import { instantsIn, type TimeZone, toUtc } from '../text/time-zones.js';
import { checkRoot, parsePiTime } from './common.js';
import { timeZoneOf } from './zones.js';

/** One `series` element. */
export interface PiSeries {
  locationId: string;
  parameterId: string;
  qualifierIds: string[];
  memberId?: string;
  units?: string;
  stepMs?: number;
  forecastTimeMs?: number;
  /** NaN where the header lacks them. */
  x: number;
  y: number;
  longitude: number;
  latitude: number;
  /** Every step of an equidistant series, also those without an event. */
  axisMs?: number[];
  /** The events; NaN is missing. */
  timesMs: number[];
  values: Float64Array;
}

const STEP_MS = new Map([
  ['second', 1e3],
  ['minute', 6e4],
  ['hour', 36e5],
  ['day', 864e5],
  ['week', 6048e5],
]);

/** Events as FEWS writes them. They are most of a file, and need no XML parser. */
const PLAIN_EVENTS =
  /(?:<event date="[\d-]+" time="[\d:]+" value="[\w.+-]*"(?: flag="\d+")? ?\/>\s*){1,1000}/g;
const PLAIN_EVENT = /date="([^"]*)" time="([^"]*)" value="([^"]*)"/g;

type PiEvent = XmlElement['attributes'];

/** Reads a PI time series file, and its `.bin` if the values are there. */
export function readPiTimeSeries(
  path: string,
  defaultZone: TimeZone = 0,
): { timeZone?: TimeZone; series: PiSeries[] } {
  const { root, eventsOf } = parseWithEvents(path);
  checkRoot(path, root, 'TimeSeries', 'a PI time series file');
  const timeZone = timeZoneOf(path, root);
  const reader = new SeriesReader(path, timeZone ?? defaultZone);
  let hasEvents = false;
  const series = childrenNamed(root, 'series').map((element) => {
    const events = eventsOf(element);
    hasEvents ||= events.length > 0;
    return reader.read(element, events);
  });
  if (series.length === 0) throw inputError(path).missingData('holds no series');
  if (!hasEvents) readBinary(path, series, reader.missingValues);
  return { timeZone, series };
}

function parseWithEvents(path: string): {
  root: XmlElement;
  eventsOf: (series: XmlElement) => PiEvent[];
} {
  const text = readFilledText(path);
  const runs: string[] = [];
  const skeleton = text.replace(PLAIN_EVENTS, (run) => `<events run="${runs.push(run) - 1}"/>`);
  let root: XmlElement;
  try {
    root = parseXml(skeleton, path);
  } catch {
    // Once more, for the true line number.
    root = parseXml(text, path);
  }
  const eventsOf = ({ children }: XmlElement): PiEvent[] =>
    children.flatMap(({ name, attributes }) => {
      if (name !== 'events') return name === 'event' ? [attributes] : [];
      const matches = (runs[Number(attributes.run)] ?? '').matchAll(PLAIN_EVENT);
      return Array.from(matches, ([, date, time, value]) => ({ date, time, value }));
    });
  return { root, eventsOf };
}

class SeriesReader {
  /** Each series' `missVal`. */
  readonly missingValues: number[] = [];
  private readonly timeByStamp = new Map<string, number>();
  private readonly axes = new Map<string, number[]>();
  private readonly instantsOf: (clockMs: number) => number[];
  private valueCount = 0;

  constructor(
    private readonly path: string,
    private readonly zone: TimeZone,
  ) {
    this.instantsOf = instantsIn(zone);
  }

  read(element: XmlElement, events: PiEvent[]): PiSeries {
    const [header = element] = childrenNamed(element, 'header');
    const text = (name: string): string | undefined => childText(header, name) || undefined;
    const number = (name: string): number => parseNumberOrNoData(text(name) ?? '');
    const [locationId, parameterId] = [text('locationId'), text('parameterId')];
    if (!locationId || !parameterId) {
      throw inputError(this.path).missingData(
        `series ${this.missingValues.length + 1} needs a locationId and a parameterId`,
      );
    }
    const place = `${this.path}: series ${quoted(locationId)}`;
    const [startMs, endMs, forecastTimeMs] = ['startDate', 'endDate', 'forecastDate'].map(
      (name) => {
        const [date] = childrenNamed(header, name);
        if (!date) return undefined;
        // In the hour that comes twice, the shorter period is taken. The events may widen it.
        const instants = this.instantsOf(this.clockTimeOf(place, date.attributes));
        return (
          instants.at(name === 'startDate' ? -1 : 0) ??
          parsePiTime(place, date.attributes, this.zone)
        );
      },
    );
    const missing = number('missVal');
    this.missingValues.push(missing);

    const clockMs = events.map((event) => this.clockTimeOf(place, event));
    const eventTimesMs = toUtc(clockMs, this.zone, () => place);
    const stepMs = stepOf(header);
    const axis = this.evenAxis(place, eventTimesMs, startMs, endMs, stepMs);
    const values = new Float64Array(events.length);
    events.forEach(({ date, time, value = '' }, i) => {
      if (eventTimesMs[i] <= eventTimesMs[i - 1])
        throw inputError(place).badTime(
          `the event at ${date} ${time} does not come after the one before it`,
        );
      const number = parseNumberOrNoData(value.trim());
      if (Number.isNaN(number) && !/^(NaN)?$/i.test(value.trim()))
        throw inputError(place).badValue(
          `the value ${quoted(value)} at ${date} ${time} is not a number`,
        );
      values[i] = number === missing ? NaN : number;
    });
    return {
      locationId,
      parameterId,
      qualifierIds: childrenNamed(header, 'qualifierId').map((qualifier) => qualifier.text),
      memberId: text('ensembleMemberId') ?? text('ensembleMemberIndex'),
      units: text('units'),
      stepMs: axis && stepMs,
      forecastTimeMs,
      x: number('x'),
      y: number('y'),
      longitude: number('lon'),
      latitude: number('lat'),
      axisMs: axis,
      timesMs: eventTimesMs,
      values,
    };
  }

  private clockTimeOf(place: string, stamp: PiEvent): number {
    const key = `${stamp.date} ${stamp.time}`;
    let timeMs = this.timeByStamp.get(key);
    if (timeMs === undefined) this.timeByStamp.set(key, (timeMs = parsePiTime(place, stamp, 0)));
    return timeMs;
  }

  /** Every step of the header's period, if the events keep to them. FEWS may leave missing ones out. */
  private evenAxis(
    place: string,
    eventTimesMs: number[],
    startMs = eventTimesMs[0],
    endMs = eventTimesMs.at(-1)!,
    stepMs?: number,
  ): number[] | undefined {
    if (!stepMs || !(endMs >= startMs)) return undefined;
    const anchorMs = eventTimesMs.at(0) ?? startMs;
    if (eventTimesMs.some((timeMs) => (timeMs - anchorMs) % stepMs !== 0)) return undefined;
    const firstMs = anchorMs - stepMs * Math.max(0, Math.floor((anchorMs - startMs) / stepMs));
    const length =
      Math.floor((Math.max(endMs, eventTimesMs.at(-1) ?? endMs) - firstMs) / stepMs) + 1;
    this.valueCount += length;
    if (this.valueCount > MOST_PI_VALUES)
      throw inputError(place).overLimit(
        `the file claims over ${withThousands(MOST_PI_VALUES)} values, which is the limit`,
      );
    checkLimit(place, length, MOST_PI_STEPS, 'steps');
    const key = `${firstMs} ${stepMs} ${length}`;
    if (!this.axes.has(key))
      this.axes.set(
        key,
        Array.from({ length }, (_, step) => firstMs + step * stepMs),
      );
    return this.axes.get(key);
  }
}

function stepOf(header: XmlElement): number | undefined {
  const [timeStep] = childrenNamed(header, 'timeStep');
  const { unit = '', multiplier = '1', divider = '1' } = timeStep?.attributes ?? {};
  const stepMs = ((STEP_MS.get(unit) ?? NaN) * Number(multiplier)) / Number(divider);
  return stepMs >= 1000 && stepMs < Infinity ? stepMs : undefined;
}

/** Little-endian 32-bit floats, a series after the other. */
function readBinary(path: string, series: PiSeries[], missingValues: number[]): void {
  const name = basename(path).replace(/(\.[^.]*)?$/, '.bin');
  const binaryPath = findFile(dirname(path), name);
  // Without one, FEWS has left out every event as missing.
  if (binaryPath === undefined) return;
  const bytes = readBytes(binaryPath);
  const count = sumOf(series, ({ axisMs = [] }) => axisMs.length);
  if (bytes.length !== 4 * count) {
    throw inputError(binaryPath).mismatch(
      `holds ${bytes.length / 4} values, but the headers in ${basename(path)} span ${count}`,
    );
  }
  let offset = 0;
  series.forEach((own, i) => {
    const missing = Math.fround(missingValues[i]);
    own.timesMs = own.axisMs ?? [];
    own.values = Float64Array.from(own.timesMs, () => {
      const value = bytes.readFloatLE(4 * offset++);
      return value === missing ? NaN : value;
    });
  });
}
