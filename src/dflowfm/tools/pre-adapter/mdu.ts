import { dirname, relative } from 'node:path';
import { Faults, inputError, quoted } from '../../../base/errors.js';
import { Fields } from '../../../formats/deltares/fields.js';
import { editIni, type IniEdit } from '../../../formats/deltares/ini-edit.js';
import { readIni } from '../../../formats/deltares/ini.js';
import type { RunFile } from '../../../formats/pi/run-file.js';
import { formatIso, MS_PER_UNIT, parseStamp } from '../../../formats/text/dates.js';
import { readBytes } from '../../../formats/text/files.js';
import { type Domain, stampOfRestart } from './domains.js';
import type { Log } from './log.js';

const MOST_ZONE_HOURS = 24;

/** The MDU's bytes, with the period and the state of this run. */
export function updateMdu({ mduPath, restartPath }: Domain, run: RunFile, log: Log): Buffer {
  const { time, referenceMs, unitMs, zoneHours } = readClock(mduPath);
  // Every time in an MDU is on the model's clock, which is Tzone hours ahead of UTC.
  const [startMs, endMs] = [run.startMs, run.endMs].map((ms) => ms + zoneHours * MS_PER_UNIT.h);
  const [start, end] = [startMs, endMs].map((ms) => formatIso(ms).replace(/\D/g, ''));
  const restartFile = restartPath ? relative(dirname(mduPath), restartPath) : '';

  const edits: IniEdit[] = [
    { section: 'time', key: 'TStart', value: String((startMs - referenceMs) / unitMs) },
    { section: 'time', key: 'TStop', value: String((endMs - referenceMs) / unitMs) },
    // Where they have a value, these override the two above. Older kernels do not know them.
    ...[
      { section: 'time', key: 'StartDateTime', value: start },
      { section: 'time', key: 'StopDateTime', value: end },
    ].filter(({ key }) => time.has(key)),
    { section: 'restart', key: 'RestartFile', value: restartFile.replaceAll('\\', '/') },
    { section: 'restart', key: 'RestartDateTime', value: start },
    // A second and third value would confine the output to an earlier run's period.
    { section: 'output', key: 'RstInterval', value: String((endMs - startMs) / MS_PER_UNIT.s) },
  ];

  if (zoneHours !== 0)
    log.warn(`${mduPath}: Tzone is ${zoneHours}, so times are written in that zone, not in GMT`, {
      code: 'modelTimeZone',
      place: mduPath,
    });
  if (startMs === endMs)
    log.warn(`${mduPath}: the run has no length, so it writes no state`, {
      code: 'noStateWritten',
      place: mduPath,
    });
  if (restartPath && (stampOfRestart(restartPath) ?? start) !== start) {
    log.warn(
      `${restartPath}: the time in this name is not the run's start, ${start}, and D-Flow FM may prefer it; export the state without a time in its name`,
      { code: 'restartTimeDiffers', place: restartPath },
    );
  }
  const settings = edits.map(({ key, value }) => `${key} = ${value || '(blank)'}`).join(', ');
  log.info(`${mduPath}: ${restartPath ? 'warm' : 'cold'} start; ${settings}`);
  return editIni(mduPath, readBytes(mduPath), edits);
}

interface Clock {
  time: Fields;
  referenceMs: number;
  unitMs: number;
  zoneHours: number;
}

function readClock(path: string): Clock {
  const faults = new Faults();
  const sections = Fields.sections(path, readIni(path), faults, 'time');
  if (sections.length === 0)
    throw inputError(path).missingData(
      'there is no [time] section; add one with RefDate = yyyymmdd',
    );
  const entries = sections.flatMap(({ section }) => section.entries);
  const time = new Fields(path, { ...sections[0].section, entries }, faults);

  const date = time.optionalText('RefDate') ?? '';
  const referenceMs = /^\d{8}$/.test(date) ? parseStamp(`${date}0000`) : NaN;
  if (Number.isNaN(referenceMs))
    time.fault('RefDate', `RefDate ${quoted(date)} is not a date; write yyyymmdd`);
  const unitMs = MS_PER_UNIT[time.choice('Tunit', ['S', 'M', 'H', 'D'], 'S').toLowerCase()];
  const zoneHours = time.optionalNumber('Tzone') ?? 0;
  if (Math.abs(zoneHours) > MOST_ZONE_HOURS)
    time.fault('Tzone', `Tzone ${zoneHours} is no time zone; give hours east of GMT`);
  faults.throwIfAny();
  return { time, referenceMs, unitMs, zoneHours };
}
