// An outfall's levels from a file that is no part of the model.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Faults, inputError, quoted } from '../../base/errors.js';
import { isFolder } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { Fields } from '../../formats/deltares/fields.js';
import { readIni } from '../../formats/deltares/ini.js';
import type { Outlet } from '../../network/types.js';
import type { Clock } from './clock.js';
import { dimrFilesIn, readDimr } from './dimr.js';
import { bcTable, type ForcingTable, pointFileTable } from './forcing-table.js';
import { ModelFiles } from './model-files.js';
import { isPointFile } from './point-file.js';
import { outletOf } from './table-meaning.js';

/** The clock of a source that is a D-Flow FM model, and else UTC. */
export function clockOfSource(source: string, warn: Warn): Clock {
  const paths = isFolder(source)
    ? [
        ...dimrFilesIn(source),
        ...readdirSync(source)
          .filter((name) => /\.mdu$/i.test(name))
          .map((name) => join(source, name)),
      ]
    : [source];
  const path = paths.find((own) => /\.(mdu|xml)$/i.test(own));
  if (path === undefined) return { zoneMs: 0 };
  return new ModelFiles(/\.xml$/i.test(path) ? readDimr(path).mduPath : path, warn).clock;
}

/** Of several boundaries in a `.bc`, that which has the node's name. */
export function readLevelFile(path: string, nodeId: string, clock: Clock, warn: Warn): Outlet {
  const table = isPointFile(path) ? pointFileTable(path) : tableInBc(path, nodeId);
  if (!table)
    throw inputError(path).missingData(
      `has no water level for ${quoted(nodeId)}; expected a .bc, .cmp or .tim file`,
    );
  const outlet = outletOf(table, clock, warn);
  // On a guessed date, every run would see only the last level.
  if (outlet.levels?.series && isPointFile(path) && clock.originMs === undefined)
    throw inputError(path).badTime(
      "its minutes count from a refDate, which the source lacks; use a .bc file with a unit such as 'minutes since 2024-01-01 00:00:00'",
    );
  return outlet;
}

function tableInBc(path: string, nodeId: string): ForcingTable | undefined {
  const faults = new Faults();
  const blocks = Fields.sections(path, readIni(path), faults, 'Forcing');
  const isAlone = new Set(blocks.map((block) => block.optionalText('name'))).size === 1;
  const own = blocks.filter((block) => isAlone || block.text('name') === nodeId);
  const table = bcTable(own, /waterlevel/i);
  faults.throwIfAny();
  return table;
}
