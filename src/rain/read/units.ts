const MM_PER_UNIT = new Map([
  ['mm', 1],
  ['millimeter', 1],
  ['millimetre', 1],
  ['kgm-2', 1],
  ['kg/m2', 1],
  ['l/m2', 1],
  ['cm', 10],
  ['in', 25.4],
  ['inch', 25.4],
  ['inches', 25.4],
  ['m', 1000],
]);

const SECONDS_PER_UNIT: [RegExp, number][] = [
  [/^(s|sec|second)$/, 1],
  [/^(min|minute)$/, 60],
  [/^(h|hr|hour|u|uur)$/, 3600],
  [/^(d|day|dag)$/, 86_400],
];

/** A depth, in mm, per some seconds or else per time step. */
interface RainUnit {
  mm: number;
  perS?: number;
}

export function isMmPerH(text: string): boolean {
  const unit = parseRainUnit(text);
  return unit?.mm === 1 && unit.perS === 3600;
}

/** Reads `mm`, `mm/hr`, `mm h-1`, `mm/5min`, OpenMRG's `sum 5min`, `kg m-2 s-1` and their like. */
export function parseRainUnit(text: string): RainUnit | undefined {
  const plain = text
    .toLowerCase()
    .replace(/^sum (?=\d)/, 'mm/')
    .replace(/\bper\b/, '/')
    .replace(/[\s^*.()[\]_]/g, '')
    .replace(/(met(er|re)|hour|minute|second)s/g, '$1');
  for (const [depth, mm] of MM_PER_UNIT) {
    if (!plain.startsWith(depth)) continue;
    const per = plain.slice(depth.length);
    if (/^(\/(time)?step)?$/.test(per)) return { mm };
    const [, count, name] = /^\/([1-9]\d*)?([a-z]+)$/.exec(per) ?? /^()([a-z]+)-1$/.exec(per) ?? [];
    const seconds = SECONDS_PER_UNIT.find(([pattern]) => pattern.test(name))?.[1];
    if (seconds) return { mm, perS: seconds * Number(count || 1) };
  }
  return undefined;
}
