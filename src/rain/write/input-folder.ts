import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type FileToWrite, writeAtomically } from '../../base/atomic.js';
import type { RainEnsemble } from '../ensemble.js';
import { generatedMappingFiles } from '../place/mapping-files.js';
import { findMemberTables } from '../read/files.js';
import { rainCsvWriter } from './csv.js';

/** Writes a CSV file per member, and the mapping. No other member of this T0 is left. */
export function writeRainInput(root: string, t0: string, rain: RainEnsemble): string[] {
  const folder = join(root, 'input');
  const writeMember = rainCsvWriter(rain);
  const ids = idsForFileNames(rain.members.map(({ id }) => id));
  const files = rain.members.map(({ intensityMmPerH }, i): FileToWrite => [
    join(folder, `${t0}_ens${ids[i]}.csv`),
    (write) => writeMember(write, intensityMmPerH),
  ]);
  if (rain.mapping) files.push(...generatedMappingFiles(folder, rain.mapping));
  const paths = files.map(([path]) => path);
  const tidy = (): void => {
    for (const path of findMemberTables(folder, t0))
      if (!paths.includes(path)) rmSync(path, { force: true });
  };
  writeAtomically(files, { isDurable: false, tidy });
  return paths;
}

/** Ids that read back from a file's name: digits alone, or a letter first, and no underscore or point. */
function idsForFileNames(ids: string[]): string[] {
  const plain = ids.map((id) =>
    id.replace(/[^a-z\d]/gi, '-').replace(/^(?!\d+$)(?=[\d-]|emble)/i, 'm'),
  );
  const areDistinct = new Set(plain.map((id) => id.toLowerCase())).size === ids.length;
  return areDistinct ? plain : ids.map((_, i) => String(i));
}
