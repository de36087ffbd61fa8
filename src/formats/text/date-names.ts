// Months and weekdays in English, Dutch, French and German.

const MONTHS = [
  'january januari janvier',
  'february februari fevrier',
  'march maart mrt mars marz mrz',
  'april avril',
  'may mei mai',
  'june juni juin',
  'july juli juillet',
  'august augustus aout',
  'september septembre',
  'october oktober octobre',
  'november novembre',
  'december decembre dezember',
].map((names) => names.split(' '));

const WEEKDAYS = `monday tuesday wednesday thursday friday saturday sunday
  maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
  lundi mardi mercredi jeudi vendredi samedi dimanche
  montag dienstag mittwoch donnerstag freitag samstag sonntag`.split(/\s+/);

function begins(word: string, names: string[]): boolean {
  const plain = word.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');
  return names.some((name) => name.startsWith(plain));
}

/** From 1; NaN for a word that begins no month's name, or two, as the French `jui` does. */
export function monthNamed(word: string): number {
  const months = MONTHS.flatMap((names, i) => (begins(word, names) ? [i + 1] : []));
  return months.length === 1 ? months[0] : NaN;
}

export function isWeekday(word: string): boolean {
  return begins(word, WEEKDAYS);
}
