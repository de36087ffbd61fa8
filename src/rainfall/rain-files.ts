import { readdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { readBui } from '../formats/bui.js';
import { parseT0 } from '../formats/dates.js';
import { Faults, InputError, quoted, someOf } from '../formats/errors.js';
import { type Allocate, isFolder, reusedMemory } from '../formats/files.js';
import {
  isIntensity,
  joinMembers,
  MOST_MM_PER_H,
  type RainEnsemble,
  type RainSeries,
} from './ensemble.js';
import { readRainCsv } from './rain-csv.js';

const MEMBER_FILE = /^(\d{12})_ens.+\.(csv|bui)$/i;
const MEMBER_ID = /(?:^|_)ens(?:emble)?[_-]?(\d+|[^_.]+)/i;

/** The files `<T0>_ens<ID>*.csv` in a folder. */
export function findMemberFiles(folder: string, t0: string): string[] {
  const names = isFolder(folder) ? readdirSync(folder) : [];
  const t0Of = (name: string): string | undefined => MEMBER_FILE.exec(name)?.[1];
  const members = names.filter((name) => t0Of(name) === t0);
  if (members.length > 0) return members.map((name) => join(folder, name));

  const others = [...new Set(names.flatMap((name) => t0Of(name) ?? []))].sort().reverse();
  throw new InputError(
    `${folder}: no rain for ${t0}; expected files such as ${t0}_ens1.csv` +
      (others.length > 0 ? `. There is rain for ${someOf(others)}` : ''),
  );
}

/**
 * Reads an ensemble from CSV or `.bui` files, a member a file, in numeric order of their ids.
 * `t0` (`yyyymmddHHMM`) dates relative stamps, and decides between day and month in 03/04/2024.
 */
export async function readRain(
  paths: string[],
  { t0 }: { t0?: string } = {},
): Promise<RainEnsemble> {
  const t0Ms = t0 === undefined ? 0 : parseT0(t0);
  if (paths.length === 0) throw new InputError('No rain files were given');
  const faults = new Faults();
  const pathsById = new Map<string, string>();
  for (const path of paths) {
    const id = MEMBER_ID.exec(basename(path))?.[1] ?? basename(path, extname(path));
    const other = pathsById.get(id);
    if (other) faults.add(`${path}: member ${quoted(id)} is also in ${other}; keep one of the two`);
    else pathsById.set(id, path);
  }

  const memory = reusedMemory();
  const series = [...pathsById]
    .sort(([a], [b]) => compareMemberIds(a, b))
    .flatMap(([id, path]) => faults.attempt(() => readSeries(path, id, t0Ms, memory)) ?? []);
  faults.throwIfAny();
  return Promise.resolve(joinMembers(series));
}

/** One storm as an ensemble of one. Its date does not matter, so day and month need no telling apart. */
export function readStorm(path: string, id: string): RainEnsemble {
  return joinMembers([readSeries(path, id)]);
}

function readSeries(path: string, id: string, t0Ms?: number, memory?: Allocate): RainSeries {
  return extname(path).toLowerCase() === '.bui'
    ? readRainBui(path, id)
    : readRainCsv(path, id, t0Ms, memory);
}

/** Runs of digits compare by value: 2 comes before 10. */
export function compareMemberIds(a: string, b: string): number {
  const key = (id: string): string =>
    id.replace(/\d+/g, (digits) => digits.padStart(20, '0')) + `\0${id}`;
  return key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0;
}

function readRainBui(path: string, id: string): RainSeries {
  const { stations, stepS, events } = readBui(path);
  if (events.length > 1) {
    throw new InputError(`${path}: holds ${events.length} events; give each a file of its own`);
  }
  const [{ startMs, depthsMm }] = events;
  const wettest = depthsMm.findIndex((row) =>
    row.some((depthMm) => !isIntensity((depthMm * 3600) / stepS)),
  );
  if (wettest >= 0)
    throw new InputError(
      `${path}: step ${wettest + 1} has over ${MOST_MM_PER_H} mm/h, which is no rain`,
    );
  const intensityMmPerH = Float64Array.from(
    stations.flatMap((_, station) => depthsMm.map((row) => (row[station] * 3600) / stepS)),
  );
  return {
    path,
    id,
    startMs,
    stepS,
    stepCount: depthsMm.length,
    columns: stations,
    intensityMmPerH,
  };
}
