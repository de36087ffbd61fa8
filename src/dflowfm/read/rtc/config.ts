// The files of a D-RTC model, and the series that its rules name.
import { inputError, quoted } from '../../../base/errors.js';
import { groupBy } from '../../../base/lists.js';
import { findFile } from '../../../base/paths.js';
import { childrenNamed, childText, readXml, type XmlElement } from '../../../formats/markup/xml.js';
import { type PiSeries, readPiTimeSeries } from '../../../formats/pi/time-series.js';
import { MS_PER_HOUR } from '../../../formats/text/dates.js';
import { parseNumber } from '../../../formats/text/plain-text.js';
import type { TimeSeries } from '../../../hydraulics/forcing.js';
import type { Gauge } from '../../../network/controls.js';

/** Gives up on a structure's control. The warning quotes the reason. */
export function refuse(reason: string): never {
  throw inputError().badValue(reason);
}

/** The elements at the end of a path of names. */
export function under(element: XmlElement, ...names: string[]): XmlElement[] {
  return names.reduce((found, name) => found.flatMap((own) => childrenNamed(own, name)), [element]);
}

export function textUnder(element: XmlElement, ...names: string[]): string | undefined {
  return under(element, ...names).at(0)?.text;
}

export function numberOf(text = ''): number {
  const value = parseNumber(text);
  return Number.isNaN(value) ? refuse(`${quoted(text)} stands for a number`) : value;
}

export class RtcConfig {
  readonly triggers: XmlElement[];
  /** In the order of the file. */
  readonly rulesByOutput: Map<string | undefined, XmlElement[]>;
  private data?: XmlElement;
  private imported?: PiSeries[];

  constructor(
    private readonly folder: string,
    private readonly zoneMs: number,
    /** The gauge that feeds one of D-RTC's inputs. */
    readonly gauge: (input: string) => Gauge,
  ) {
    const tools = readXml(this.pathOf('rtcToolsConfig.xml'));
    this.triggers = under(tools, 'triggers', 'trigger').flatMap(({ children }) => children);
    // A delay onto itself only keeps an output's last value, as every knob does.
    const rules = under(tools, 'rules', 'rule')
      .flatMap(({ children }) => children)
      .filter(
        (rule) =>
          rule.name !== 'unitDelay' ||
          textUnder(rule, 'input', 'x') !== textUnder(rule, 'output', 'y'),
      );
    this.rulesByOutput = groupBy(rules, (rule) => textUnder(rule, 'output', 'y'));
  }

  /** An imported series, or its one value. Undefined if the name is not that of one. */
  series(name: string): TimeSeries | number | undefined {
    this.data ??= readXml(this.pathOf('rtcDataConfig.xml'));
    const entry = under(this.data, 'importSeries', 'timeSeries').find(
      (own) => own.attributes.id === name,
    );
    const header = entry && under(entry, 'PITimeSeries').at(0);
    if (!header) return undefined;

    const file = textUnder(this.data, 'importSeries', 'PITimeSeriesFile', 'timeSeriesFile');
    this.imported ??= readPiTimeSeries(
      this.pathOf(file ?? 'timeseries_import.xml'),
      this.zoneMs / MS_PER_HOUR,
    ).series;
    const events = this.imported.find(
      ({ locationId, parameterId }) =>
        locationId === childText(header, 'locationId') &&
        parameterId === childText(header, 'parameterId'),
    );
    const timesMs = events?.timesMs.filter((_, i) => !Number.isNaN(events.values[i])) ?? [];
    const values = Array.from(events?.values ?? []).filter((value) => !Number.isNaN(value));
    if (values.length === 0) refuse(`the series ${quoted(name)} has no values`);
    if (values.every((value) => value === values[0])) return values[0];
    const isPeriodic = childText(header, 'extrapolationOption') === 'PERIODIC';
    return {
      timesMs,
      values,
      ...(childText(header, 'interpolationOption') !== 'LINEAR' && { isStepped: true }),
      ...(isPeriodic && { periodMs: timesMs.at(-1)! - timesMs[0] }),
    };
  }

  private pathOf(name: string): string {
    return findFile(this.folder, name) ?? refuse(`${name} is not in ${this.folder}`);
  }
}
