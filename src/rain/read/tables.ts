// Several CSV, workbook or `.bui` files of rain: side by side as members, or one after the other.
import { extname } from 'node:path';
import { Faults, inputError, quoted } from '../../base/errors.js';
import { groupBy } from '../../base/lists.js';
import { readBui } from '../../formats/deltares/bui.js';
import { reusedMemory } from '../../formats/text/files.js';
import { parseTimeZone, toUtc } from '../../formats/text/time-zones.js';
import { isIntensity, joinMembers, MOST_MM_PER_H, type RainSeries } from '../ensemble.js';
import { compareMemberIds, isMemberFile, memberIdOf } from './files.js';
import type { RainSource } from './sources.js';
import { givenUnit } from './table/meaning.js';
import { checkTableOptions, refuseTableOptions } from './table/options.js';
import { readRainTable, type TableContext, type TableRain } from './table/read.js';
import { toMmPerH } from './units.js';

/** Files are members if their names say so, or if they have the same times. They go in numeric order of their ids. */
export async function readRainTables(
  paths: string[],
  given: TableContext,
): Promise<{ sources: RainSource[]; isComplete: boolean }> {
  checkTableOptions(given);
  const context = { ...given, allocate: reusedMemory() };
  const faults = new Faults();
  const all: (RainSeries & TableRain)[] = [];
  for (const path of paths.toSorted((a, b) => compareMemberIds(memberIdOf(a), memberIdOf(b)))) {
    try {
      const isBui = extname(path).toLowerCase() === '.bui';
      const rain = isBui ? readRainBui(path, context) : await readRainTable(path, context);
      all.push({ ...rain, path, id: memberIdOf(path) });
    } catch (error) {
      faults.absorb(error);
    }
  }
  faults.throwIfAny();

  const firstMember = all.find(({ path }) => isMemberFile(path));
  const groups = groupBy(all, (own) => {
    const { startMs, stepS, stepCount } = isMemberFile(own.path) ? firstMember! : own;
    return [startMs, stepS, stepCount].join();
  });
  const sources = [...groups.values()].map((members) => {
    members.forEach(({ id, path }, i) => {
      if (id === members[i - 1]?.id)
        faults
          .at(path)
          .duplicate(`member ${quoted(id)} is also in ${members[i - 1].path}; keep one of the two`);
    });
    faults.throwIfAny();
    return { series: { path: members[0].path }, rain: joinMembers(members) };
  });
  return { sources, isComplete: all.every(({ isComplete }) => isComplete) };
}

function readRainBui(path: string, context: TableContext): TableRain {
  const { units, variable, timeZone, warn } = context;
  refuseTableOptions(path, context);
  if (variable !== undefined)
    throw inputError(path).badOption('holds nothing but rain; leave out --variable');
  const { stations, stepS, events } = readBui(path);
  if (events.length > 1) {
    throw inputError(path).wrongFormat(
      `holds ${events.length} events; give each a file of its own`,
    );
  }
  const [{ startMs: clockMs, depthsMm }] = events;
  const [startMs] = toUtc([clockMs], parseTimeZone(timeZone) ?? 0, () => path);
  const factor = toMmPerH(givenUnit(path, units ?? 'mm', ['mm'], warn), stepS);
  const wettest = depthsMm.findIndex((row) => row.some((value) => !isIntensity(value * factor)));
  if (wettest >= 0)
    throw inputError(path).badValue(
      `step ${wettest + 1} has over ${MOST_MM_PER_H} mm/h, which is no rain`,
    );
  const intensityMmPerH = Float64Array.from(
    stations.flatMap((_, station) => depthsMm.map((row) => row[station] * factor)),
  );
  const stepCount = depthsMm.length;
  return { startMs, stepS, stepCount, columns: stations, intensityMmPerH, isComplete: true };
}
