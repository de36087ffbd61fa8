// What EPA SWMM makes of an input file, from the summary of its input that it reports.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** In the file's units. Each list is in the order of the file. */
export interface InputSummary {
  subcatchments: { id: string; area: number; pavedPercent: number }[];
  nodes: { id: string; type: string; invert: number; depth: number }[];
  conduits: SummaryConduit[];
}

export interface SummaryConduit {
  id: string;
  shape: string;
  length: number;
  slopePercent: number;
  height: number;
  area: number;
  barrels: number;
  fullFlow: number;
  /** For a transect or a street: the share of that flow which it carries at PART_FULL. */
  partFullShare?: number;
}

/** At the very top of a transect, rounding decides whether SWMM divides it. */
export const PART_FULL = 0.9;

/** One second without rain is enough for SWMM to check a model. */
const SHORTEST_RUN = `
[OPTIONS]
IGNORE_RAINFALL YES
START_DATE 01/01/2020
REPORT_START_DATE 01/01/2020
END_DATE 01/01/2020
START_TIME 00:00:00
REPORT_START_TIME 00:00:00
END_TIME 00:00:02
REPORT_STEP 00:00:01
ROUTING_STEP 1
[REPORT]
DISABLED NO
INPUT YES
`;

/** Writes beside `path`, so that the model finds its other files. Gives SWMM's error if it does not run. */
export function summaryBySwmm(runswmm: string, path: string): InputSummary | string {
  const [input, report] = [`${path}.check`, `${path}.rpt`];
  const text = readFileSync(path, 'latin1').replace(/^\s*(SAVE|TEMPDIR)\s.*/gim, '');
  writeFileSync(input, text + SHORTEST_RUN, 'latin1');
  writeFileSync(report, '');
  // A model may name reports of its own, which SWMM writes where it runs.
  const cwd = mkdtempSync(join(tmpdir(), 'draincast-swmm-'));
  const { status } = spawnSync(resolve(runswmm), [resolve(input), resolve(report)], {
    cwd,
    stdio: 'ignore',
    timeout: 60_000,
  });
  rmSync(cwd, { recursive: true });

  const lines = readFileSync(report, 'latin1');
  for (const file of [input, report]) rmSync(file);
  const error = /ERROR \d+:.*/.exec(lines)?.[0];
  if (error !== undefined || status !== 0) return error ?? 'it crashed';

  const links = tableIn(lines, 'Link Summary').filter((row) => row.includes(' CONDUIT '));
  const partFullShares = partFullSharesIn(lines);
  return {
    subcatchments: tableIn(lines, 'Subcatchment Summary').map((row) => {
      const [area, , pavedPercent] = numbersIn(row.replace(/^\S+/, ''), [2, 2, 2]);
      return { id: idOf(row), area, pavedPercent };
    }),
    nodes: tableIn(lines, 'Node Summary').map((row) => {
      const [, type, rest] = / (JUNCTION|OUTFALL|STORAGE|DIVIDER) (.*)/.exec(row)!;
      const [invert, depth] = numbersIn(rest, [2, 2]);
      return { id: idOf(row), type, invert, depth };
    }),
    conduits: tableIn(lines, 'Cross Section Summary').map((row, i) => {
      const [length, slopePercent] = numbersIn(links[i].split(' CONDUIT ').at(-1)!, [1, 4]);
      const [id, shape, ...sizes] = row.split(/ +/);
      const [height, area, , , barrels, fullFlow] = sizes.map(Number);
      const partFullShare = partFullShares.get(shape);
      return { id, shape, length, slopePercent, height, area, barrels, fullFlow, partFullShare };
    }),
  };
}

function tableIn(report: string, title: string): string[] {
  const table = new RegExp(`\\n  ${title}\\n[^]*?-{20}((?:\\n  [^ \\n].*)*)\\n`).exec(report);
  return (table?.[1] ?? '').split('\n  ').slice(1);
}

/** From the tables of area and hydraulic radius, which have 50 rows. */
function partFullSharesIn(report: string): Map<string, number> {
  const tables = report.matchAll(/(?:Transect|Street) (\S+)\s+Area:([^]*?)Hrad:([^]*?)Width:/g);
  const at = (table: string): number => Number(table.trim().split(/\s+/)[50 * PART_FULL - 1]);
  return new Map(
    Array.from(tables, ([, id, areas, radii]) => [id, at(areas) * at(radii) ** (2 / 3)]),
  );
}

function idOf(row: string): string {
  return row.split(' ')[0];
}

/** By their decimals, since large numbers touch. */
function numbersIn(text: string, decimals: number[]): number[] {
  const pattern = decimals.map((count) => ` *(-?\\d+\\.\\d{${count}}|-?nan|-?inf)`).join('');
  return new RegExp(pattern).exec(text)!.slice(1).map(Number);
}
