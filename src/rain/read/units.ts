import { numberIn } from '../../formats/tables/cell-numbers.js';

const MM_PER_UNIT = new Map([
  ['mm', 1],
  ['millimeter', 1],
  ['millimetre', 1],
  ['kgm-2', 1],
  ['kg/m2', 1],
  ['l/m2', 1],
  ['ltr/m2', 1],
  ['lm-2', 1],
  ['cm', 10],
  ['in', 25.4],
  ['inch', 25.4],
  ['inches', 25.4],
  ['m', 1000],
]);

const SECONDS_PER_UNIT: [RegExp, number][] = [
  [/^(s|sec|sek|sekunde|seconde?n?)$/, 1],
  [/^(min|mn|minuut|minuten?)$/, 60],
  [/^(h|hr|hour|u|uur|heures?|std|stunden?)$/, 3600],
  [/^(d|day|dag|etmaal|j|jour|tag)$/, 86_400],
];

const PER_STEP =
  /^(\/((time)?step|interval|(tijd)?stap|pas(detemps)?|intervalle?|(zeit)?schritt))?$/;

/** A depth, in mm, per some seconds or else per time step. */
export interface RainUnit {
  mm: number;
  perS?: number;
}

export function isMmPerH(text: string): boolean {
  const unit = parseRainUnit(text);
  return unit?.mm === 1 && unit.perS === 3600;
}

/** What a value in a unit is multiplied by, to give mm/h. */
export function toMmPerH({ mm, perS }: RainUnit, stepS: number): number {
  return (mm * 3600) / (perS ?? stepS);
}

/** Reads `mm`, `mm/hr`, `mm h-1`, `mm/5min`, OpenMRG's `sum 5min`, `kg m-2 s-1`, `0.1 mm`, `l/s/ha` and their like. */
export function parseRainUnit(text: string): RainUnit | undefined {
  const [, fraction, rest] = /^(0[.,]0*1|1\/10+)\s*(\D.*)$/.exec(text) ?? [];
  if (fraction) {
    const unit = parseRainUnit(rest);
    const share = fraction.includes('/') ? 1 / Number(fraction.slice(2)) : numberIn(fraction);
    return unit && { ...unit, mm: unit.mm * share };
  }
  if (/^l\W*s\W+ha\W*$/i.test(text)) return { mm: 0.36, perS: 3600 };
  const plain = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace('−', '-')
    .toLowerCase()
    .replace(/^sum (?=\d)/, 'mm/')
    .replace(/(?<![a-z])(per|par|pro|je)(?![a-z])/, '/')
    .replace(/[\s^*.()[\]_]/g, '')
    .replace(/(met(er|re)|hour|minute|min|hr|second)s/g, '$1')
    .replace(/^(mm|cm|in)(p|per)?(hr?|hour)$/, '$1/h')
    .replace(/(?<=\d)-(?=[a-z])/, '');
  for (const [depth, mm] of MM_PER_UNIT) {
    if (!plain.startsWith(depth)) continue;
    const per = plain.slice(depth.length);
    if (PER_STEP.test(per)) return { mm };
    const [, count, name] = /^\/([1-9]\d*)?([a-z]+)$/.exec(per) ?? /^()([a-z]+)-1$/.exec(per) ?? [];
    const seconds = SECONDS_PER_UNIT.find(([pattern]) => pattern.test(name))?.[1];
    if (seconds) return { mm, perS: seconds * Number(count || 1) };
  }
  return undefined;
}
