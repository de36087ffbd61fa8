/** The kinds of record, the preferred first. The group is the name without the kind's ending. */
const KINDS = [
  /^(.*)\.csv$/,
  /^(?:(.*)[_-])?map\.nc$/,
  /^(?:(.*)[_-])?fou\.nc$/,
  /^(?:(.*)[_-])?his\.nc$/,
  /^(.*)\.rpt$/,
  /^(flood[_ -]?records?.*)\.nc$/,
];
const CSV = 0;
const RECORDS = /^flood[_ -]?records?(?:[_ -]|$)/;

interface RecordName {
  /** In lower case; absent if the path names none of the events. */
  event?: string;
  /** Of two records of one event, the one with the lower rank is read. */
  rank: number;
}

/**
 * Tells whose record a file is, from the parts of its path below the events folder. `events` are in
 * lower case. Returns undefined for a file that is no record.
 */
export function parseRecordName(pathParts: string[], events: string[]): RecordName | undefined {
  const folders = pathParts.map((part) => part.toLowerCase());
  const name = folders.pop()!;
  const kind = KINDS.findIndex((pattern) => pattern.test(name));
  if (kind < 0) return undefined;
  if (kind === CSV && ![name.slice(0, -4), ...folders].some((part) => RECORDS.test(part)))
    return undefined;

  const stem = (KINDS[kind].exec(name)![1] ?? '').replace(RECORDS, '');
  const longest = (isNamed: (event: string) => boolean): string | undefined =>
    events.filter(isNamed).sort((a, b) => b.length - a.length)[0];
  // An event's name counts only as whole words, so that C1 is not found in C10.
  const words = (text: string): string => `_${text.replace(/[ -]/g, '_')}_`;
  const within = (text: string): (string | undefined)[] => [
    longest((event) => words(text).endsWith(words(event))),
    longest((event) => words(text).includes(words(event))),
  ];

  // The surest reading first. A run copied to another event's folder often keeps its old name.
  const readings = [
    folders.findLast((folder) => events.includes(folder)),
    events.find((event) => event === stem),
    ...(kind === CSV ? [] : [...within(stem), ...within(folders.join('_'))]),
  ];
  const sureness = readings.findIndex((event) => event !== undefined);
  return { event: readings[sureness], rank: 10 * kind + sureness };
}
