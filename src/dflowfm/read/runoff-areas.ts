// The surfaces of the rainfall-runoff nodes other than NWRW.
import { highest, sum } from '../../base/numbers.js';
import type { SobekRecord } from '../../formats/deltares/sobek-records.js';
import { typicalSurface } from '../../network/surfaces.js';
import type { Cover, Surface } from '../../network/types.js';
import { DRY_WEATHER_FLOW } from './dry-weather.js';
import { FLOOD_OVERSTATED, FLOOD_UNDERSTATED, type Part } from './omissions.js';
import type { RunoffFile, RunoffFiles } from './runoff-files.js';

const PAVED_SEWERS: Part = {
  part: 'the sewers and pumps within paved nodes',
  noun: 'node',
  effect: `Their runoff enters the network at once. ${FLOOD_OVERSTATED}`,
};
const GROUNDWATER: Part = {
  part: 'groundwater under unpaved nodes',
  noun: 'node',
  effect: `What soaks in never reaches the network. ${FLOOD_UNDERSTATED} in long or repeated rain`,
};
const BASINS: Part = {
  part: 'the basins of greenhouses and open water',
  noun: 'node',
  effect: FLOOD_OVERSTATED,
};
const SOIL_MODELS: Part = {
  part: 'soil models such as Sacramento and HBV',
  noun: 'node',
  effect: 'They run off as bare unpaved ground, so peaks come too early and are likely too high',
};

interface Area {
  surface: Surface;
  lacks: (Part | false)[];
}

interface AreaKind {
  name: string;
  file: RunoffFile;
  tag: string;
  read(record: SobekRecord, files: RunoffFiles): Area;
}

const areaM2Of = (record: SobekRecord): number => sum(record.amounts('ar'));

function surfaceOf(cover: Cover, areaM2: number, storageMm?: number): Surface {
  const surface = typicalSurface(cover, areaM2);
  return { ...surface, depressionStorageMm: storageMm ?? surface.depressionStorageMm };
}

const SOIL_MODEL_TAGS = {
  Sacramento: 'SACR',
  HBV: 'HBV',
  SCS: 'SCS',
  NAM: 'NAM',
  LGSI: 'LGSI',
  Wageningen: 'WAGM',
  Walrus: 'WALR',
};

export const AREA_KINDS: AreaKind[] = [
  { name: 'paved', file: 'paved', tag: 'PAVE', read: readPaved },
  { name: 'unpaved', file: 'unpaved', tag: 'UNPV', read: readUnpaved },
  { name: 'greenhouse', file: 'greenhouses', tag: 'GRHS', read: readGreenhouse },
  {
    name: 'open-water',
    file: 'openWater',
    tag: 'OWRR',
    read: (record) => ({ surface: surfaceOf('closedPaved', areaM2Of(record), 0), lacks: [] }),
  },
  {
    name: 'open-water',
    file: 'openWater',
    tag: 'OPWA',
    // Its areas go by level, and rain on the banks runs in too.
    read: (record) => ({
      surface: surfaceOf('closedPaved', highest([0, ...record.amounts('ar')]), 0),
      lacks: [BASINS],
    }),
  },
  ...Object.entries(SOIL_MODEL_TAGS).map(([name, tag]): AreaKind => ({
    name,
    file: 'conceptual',
    tag,
    read: (record) => ({ surface: surfaceOf('unpaved', areaM2Of(record)), lacks: [SOIL_MODELS] }),
  })),
];

function readPaved(record: SobekRecord, files: RunoffFiles): Area {
  const storage = files.definition('pavedStorage', 'STDF', record.text('sd'));
  return {
    surface: surfaceOf('closedPaved', areaM2Of(record), storage?.optionalAmount('ms')),
    lacks: [
      (record.isOn('qc') || storage?.isOn('mr') === true) && PAVED_SEWERS,
      record.isOn('np') && DRY_WEATHER_FLOW,
    ],
  };
}

function readUnpaved(record: SobekRecord, files: RunoffFiles): Area {
  const storage = files.definition('unpavedStorage', 'STDF', record.text('sd'));
  const surface = surfaceOf('unpaved', areaM2Of(record), storage?.optionalAmount('ml'));
  const soil = files.definition('infiltration', 'INFC', record.text('ic'));
  const mmPerH = soil?.optionalAmount('ic');
  if (mmPerH !== undefined)
    surface.infiltration =
      mmPerH > 0 ? { maxMmPerH: mmPerH, minMmPerH: mmPerH, decayPerH: 0 } : undefined;
  return { surface, lacks: [GROUNDWATER] };
}

function readGreenhouse(record: SobekRecord, files: RunoffFiles): Area {
  // The areas go by the size of their basin, and the first has none. `as` drains to a silo.
  const [withoutBasinM2 = 0, ...othersM2] = record.amounts('ar');
  const withBasinM2 = sum(othersM2) + (record.optionalAmount('as') ?? 0);
  const roof = files.definition('roofStorage', 'STDF', record.text('sd'));
  return {
    surface: surfaceOf('roof', withoutBasinM2 + withBasinM2, roof?.optionalAmount('mk')),
    lacks: [withBasinM2 > 0 && BASINS],
  };
}
