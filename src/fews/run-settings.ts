// What a FEWS run file asks of a nowcast.
import { dirname, join } from 'node:path';
import { inputError, quoted, someOf } from '../base/errors.js';
import { isFolder } from '../base/paths.js';
import type { Warn } from '../base/warnings.js';
import { METHODS } from '../engines/methods.js';
import type { RunFile } from '../formats/pi/run-file.js';
import { withSeries } from '../formats/series/open.js';
import { isLevelSeries } from '../formats/series/quantities.js';
import { formatIso, formatT0, MS_PER_HOUR, parseStamp } from '../formats/text/dates.js';
import { parseNumber } from '../formats/text/plain-text.js';
import { hasModel } from '../model/store/load.js';
import type { InputOptions } from '../nowcast/level-files.js';

const PROPERTIES = [
  'root',
  'rain',
  'levels',
  'method',
  'serious_m3',
  'tolerance',
  'variable',
  'units',
  'max_missing',
  'members',
  'zones',
  'mapping',
  'ignore_unknown_nodes',
  'name',
  'crs',
  'idf',
  'threads',
  't0',
  'warm_state',
  'ugrid',
  'pi_xml',
  'report',
  'tiles',
] as const;
type Property = (typeof PROPERTIES)[number];

interface RunSettings {
  root: string;
  options: InputOptions;
  hasState: boolean;
  writesMesh: boolean;
  writesXml: boolean;
}

export async function settingsOf(run: RunFile, warn: Warn): Promise<RunSettings> {
  const properties = new Properties(run, warn);
  const exported = [...run.files.inputNetcdf, ...run.files.inputTimeSeries];
  const rain = properties.paths('rain');
  const t0Ms =
    properties.timeMs('t0') ?? run.t0Ms ?? (await referenceTimeOf(rain ?? exported)) ?? run.startMs;
  if (t0Ms < run.startMs)
    throw inputError(run.path).badTime(
      `T0 is ${formatIso(t0Ms)}, before the run's start at ${formatIso(run.startMs)}`,
    );
  if (properties.text('tiles') !== undefined && !properties.flag('report'))
    warn(`${run.path}: the property tiles is not used without report`, { code: 'unusedSetting' });
  return {
    root: properties.path('root') ?? findRoot(run),
    options: {
      // A run over the past alone ends before T0, and leaves its state there.
      t0: formatT0(Math.min(t0Ms, run.endMs)),
      period: { startMs: run.startMs, endMs: run.endMs, zoneHours: run.timeZoneHours },
      rain,
      exported,
      levels: /^none$/i.test(properties.text('levels') ?? '') ? [] : properties.paths('levels'),
      method: properties.choice('method', METHODS),
      seriousM3: properties.number('serious_m3'),
      tolerance: properties.number('tolerance'),
      variable: properties.text('variable'),
      units: properties.text('units'),
      maxMissing: properties.number('max_missing'),
      members: properties.number('members'),
      zones: properties.path('zones'),
      mapping: properties.path('mapping'),
      ignoreUnknownNodes: properties.flag('ignore_unknown_nodes'),
      name: properties.text('name'),
      crs: properties.text('crs'),
      idf: properties.path('idf'),
      threads: properties.number('threads'),
      report: properties.flag('report'),
      tiles: properties.text('tiles'),
    },
    hasState: properties.flag('warm_state') ?? true,
    writesMesh: properties.flag('ugrid') ?? true,
    writesXml: properties.flag('pi_xml') ?? false,
  };
}

/** The work folder, or else the run file's or the one above it. */
function findRoot({ workDir, path }: RunFile): string {
  const folders = [workDir, dirname(path), join(dirname(path), '..')];
  return folders.find((folder) => isFolder(folder) && hasModel(folder)) ?? workDir;
}

/** That of the rain: a tide is forecast at other times. */
async function referenceTimeOf(paths: string[]): Promise<number | undefined> {
  return withSeries(
    paths,
    (files) =>
      files.flat().find((series) => series.referenceTimeMs && !isLevelSeries(series))
        ?.referenceTimeMs,
  );
}

/** Keys count in any letter case, with or without underscores. */
class Properties {
  private readonly values = new Map<Property, string>();

  constructor(
    private readonly run: RunFile,
    warn: Warn,
  ) {
    const plain = (key: string): string => key.toLowerCase().replace(/[_-]/g, '');
    const unknown: string[] = [];
    for (const [key, value] of run.properties) {
      const known = PROPERTIES.find((name) => plain(name) === plain(key));
      if (!known) unknown.push(key);
      else if (value !== '') this.values.set(known, value);
    }
    if (unknown.length > 0)
      warn(
        `${run.path}: passed over the properties ${someOf(unknown)}; those known are ${PROPERTIES.join(', ')}`,
        { code: 'unusedSetting', ids: unknown },
      );
  }

  text(key: Property): string | undefined {
    return this.values.get(key);
  }

  path(key: Property): string | undefined {
    return this.parsed(key, 'a path', this.run.locate);
  }

  paths(key: Property): string[] | undefined {
    return this.text(key)
      ?.split(';')
      .map((path) => path.trim())
      .filter(Boolean)
      .map(this.run.locate);
  }

  number(key: Property): number | undefined {
    return this.parsed(key, 'a number', parseNumber);
  }

  choice<T extends string>(key: Property, choices: readonly T[]): T | undefined {
    const parse = (text: string): T | undefined =>
      choices.find((own) => own === text.toLowerCase());
    return this.parsed(key, `one of ${choices.join(', ')}`, parse);
  }

  /** In the run file's time zone. */
  timeMs(key: Property): number | undefined {
    return this.parsed(
      key,
      'a date and time',
      (text) => parseStamp(text) - this.run.timeZoneHours * MS_PER_HOUR,
    );
  }

  flag(key: Property): boolean | undefined {
    const parse = (text: string): boolean | undefined =>
      /^(true|1|yes)$/i.test(text) ? true : /^(false|0|no)$/i.test(text) ? false : undefined;
    return this.parsed(key, 'true or false', parse);
  }

  private parsed<T>(
    key: Property,
    expected: string,
    parse: (text: string) => T | undefined,
  ): T | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const value = parse(text);
    if (value !== undefined && !Number.isNaN(value)) return value;
    throw inputError(this.run.path).badValue(
      `the property ${key} is ${quoted(text)}; expected ${expected}`,
    );
  }
}
