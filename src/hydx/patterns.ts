// Verloop.csv: the waste water of one inhabitant or other unit, by weekday and hour.
import { mean, sum } from '../base/numbers.js';
import type { Forcing } from '../hydraulics/forcing.js';
import type { Reading } from './reading.js';
import type { Row } from './table.js';

const [DAYS, HOURS] = [7, 24];
const S_PER_H = 3600;
const L_PER_M3 = 1000;
/** The file's hours are Dutch, here taken as winter time, and a pattern's are UTC. */
const HOURS_AHEAD = 1;
/** An inhabitant gives about 0.12 m³ a day, so a volume beyond this is in litres. */
const MOST_M3_PER_INHABITANT = 10;

const HOUR_COLUMNS = Array.from(
  { length: HOURS },
  (_, hour) => `U${String(hour).padStart(2, '0')}_DAG`,
);
const VARIES_BY_HOUR = { CST: false, DAG: true, VAR: true };

export class DailyFlows {
  private readonly known = new Map<string, Forcing | undefined>();

  constructor(private readonly reading: Reading) {}

  /** In m³/s. Undefined where the file gives no volume under that name. */
  of(name: string): Forcing | undefined {
    if (!this.known.has(name)) this.known.set(name, this.read(name));
    return this.known.get(name);
  }

  /** The format's first version gave litres. Its links have columns for losses, which later ones lack. */
  private isInLitres(): boolean {
    const { Verloop, Verbinding } = this.reading.tables;
    const inhabitant = Verloop.rows.find(({ id }) => /^inwoner/i.test(id))?.peek('VER_VOL');
    return inhabitant === undefined
      ? Verbinding.columns.has('INV_KN1')
      : parseFloat(inhabitant) > MOST_M3_PER_INHABITANT;
  }

  private read(name: string): Forcing | undefined {
    const rows = this.reading.tables.Verloop.rowsOf(name);
    if (!rows.some((row) => row.peek('VER_VOL'))) return undefined;
    const isInLitres = this.isInLitres();
    if (isInLitres) this.reading.assume('pattern', name, 'with a VER_VOL that is taken as litres');

    // From Sunday, which is day 7. A row without a day serves those that have no row of their own.
    const byDay = new Map<number | undefined, number[]>();
    for (const row of rows) {
      const day = row.number('VER_DAG');
      if (day !== undefined && !(Number.isInteger(day) && day >= 1 && day <= DAYS))
        row.fault('VER_DAG', 'is no day from 1 to 7');
      if (byDay.has(day)) row.fault('VER_DAG', 'has two rows for the same day');
      if (!row.peek('VER_VOL'))
        this.reading.assume('pattern', name, 'without a volume on some days, taken as 0');
      const volumeM3 = row.amount('VER_VOL', isInLitres ? L_PER_M3 : 1) ?? 0;
      const flowsM3PerS = this.sharesIn(row).map((share) => (share * volumeM3) / S_PER_H);
      byDay.set(day, flowsM3PerS);
    }
    const isAlike = rows.length === 1 && rows[0].peek('VER_TYP')?.toUpperCase() === 'DAG';
    const usual = isAlike ? [...byDay.values()][0] : byDay.get(undefined);
    if (!usual && byDay.size < DAYS)
      this.reading.assume('pattern', name, 'without a row for some days, which get no flow');
    return asForcing(
      Array.from(
        { length: DAYS },
        (_, day) => byDay.get(day || DAYS) ?? usual ?? HOUR_COLUMNS.map(() => 0),
      ),
    );
  }

  /** Of the day's volume, by hour. */
  private sharesIn(row: Row): number[] {
    const isHourly = row.choice('VER_TYP', VARIES_BY_HOUR) ?? true;
    const percents = HOUR_COLUMNS.map((column) => (isHourly ? (row.amount(column) ?? 0) : 0));
    if (sum(percents) === 0) return percents.fill(1 / HOURS);
    if (Math.abs(sum(percents) - 100) > 2)
      this.reading.doubt('pattern', row.id, 'whose hours do not add up to 100%');
    return percents.map((percent) => percent / 100);
  }
}

/** Each day keeps its volume. Workdays share one course over the hours, and so does the weekend. */
function asForcing(weekM3PerS: number[][]): Forcing {
  const base = mean(weekM3PerS.flat());
  if (weekM3PerS.flat().every((flow) => flow === weekM3PerS[0][0])) return { base };
  const courseOf = (days: number[][]): number[] => {
    const usual = mean(days.flat());
    return HOUR_COLUMNS.map((_, hour) =>
      usual === 0 ? 1 : mean(days.map((day) => day[(hour + HOURS_AHEAD) % HOURS])) / usual,
    );
  };
  const patterns = {
    daily: weekM3PerS.map((day) => mean(day) / base),
    hourly: courseOf(weekM3PerS.slice(1, 6)),
    weekend: courseOf([weekM3PerS[0], weekM3PerS[6]]),
  };
  return { base, patterns };
}
