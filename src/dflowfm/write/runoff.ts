import type { Tally } from '../../base/warnings.js';
import { iniSection, serializeIni } from '../../formats/deltares/ini.js';
import { NWRW_CLASSES, nwrwSurface } from '../../network/nwrw.js';
import { withoutRunOn } from '../../network/surfaces.js';
import type { Catchment, NodeData, Surface } from '../../network/types.js';
import { COUPLING_STEP_S } from './dimr.js';
import { FNM_FILE, fnmLines } from './fnm.js';
import { constantLevel, iniFile } from './ini-file.js';
import { fitNwrwClasses } from './nwrw-classes.js';
import { dateParts, evaporationLines, type ExportedRain, rainLines } from './rain.js';

/** A loss that changes by less than this share is not worth a warning. */
const TOLERANCE = 1e-3;

/** The files of an NWRW rainfall-runoff model, by name; none for a network without catchments. */
export function runoffFiles(
  nodes: NodeData[],
  rain: ExportedRain,
  durationS: number,
  report: Tally,
): [name: string, text: string][] {
  const catchments = nodes.flatMap((node) => node.catchments ?? []);
  if (catchments.length === 0) return [];
  const surfaces = catchments.map((own) =>
    withoutRunOn(own.surfaces).filter(({ areaM2 }) => areaM2 > 0),
  );
  const { parameters, classOf } = fitNwrwClasses(surfaces.flat());

  const records = catchments.map((catchment, index) => {
    const { id, slope, rainZone = '' } = catchment;
    const note = (change: string): void => report.add(change, id, 'catchment');
    if (slope !== undefined) note('Slopes are left out, other than through the runoff delay');
    const areasM2 = new Array<number>(NWRW_CLASSES).fill(0);
    for (const surface of surfaces[index]) {
      const nwrwClass = classOf.get(surface)!;
      areasM2[nwrwClass] += surface.areaM2;
      if (surface.isSheetFlow) note('Sheet flow becomes a linear reservoir');
      if (differ(surface, nwrwSurface(parameters, nwrwClass, 0)))
        note("Runoff losses and delays are averaged into NWRW's three classes per cover");
    }
    return `NWRW id '${id}' ar ${areasM2.join(' ')} np 0 dw 'none' ms '${rainZone}' nwrw`;
  });
  const places = nodes.flatMap(({ x, y, catchments: own = [] }) =>
    own.map(
      ({ id }) =>
        `NODE id '${id}' ri '-1' mt 1 '7' nt 0 ObID 'SBK_CONN&LAT&RUNOFF' px ${x} py ${y} node`,
    ),
  );
  const { rf, ms, ix, im, ic, dc } = parameters;
  const general = Object.entries({ rf, ms, ix, im, ic, dc, od: [1], or: [0] })
    .map(([key, values]) => `${key} ${values.join(' ')}`)
    .join(' ');
  const stations = [...new Set(catchments.map(({ rainZone }) => rainZone || 'Global'))];
  const hours = new Array<number>(24).fill(0).join(' ');

  const lists: Record<string, string[]> = {
    [FNM_FILE]: fnmLines(),
    '3b_nod.tp': [],
    '3b_link.tp': [],
    '3brunoff.tp': places,
    'pluvius.3b': records,
    'pluvius.alg': [`PLVG id '-1' ${general} plvg`],
    'pluvius.dwa': [`DWA id 'none' nm 'none' do 1 wc 0 wd 0 wh ${hours} dwa`],
    'default.bui': rainLines(rain, stations, durationS),
    'default.evp': evaporationLines(rain.startMs, durationS),
  };
  return [
    ...Object.entries(lists).map(([name, lines]): [string, string] => [
      name,
      `${lines.join('\n')}\n`,
    ]),
    ['delft_3b.ini', settings(rain.startMs, durationS)],
    ['BoundaryConditions.bc', boundaries(catchments)],
  ];
}

function differ(a: Surface, b: Surface): boolean {
  const losses = ({ delayMin, depressionStorageMm, infiltration }: Surface): number[] => [
    delayMin,
    depressionStorageMm,
    infiltration?.maxMmPerH ?? 0,
    infiltration?.minMmPerH ?? 0,
    infiltration?.decayPerH ?? 0,
    // A surface that states no drying time agrees with any.
    a.infiltration?.dryingH ? (infiltration?.dryingH ?? 0) : 0,
  ];
  const others = losses(b);
  return losses(a).some((value, i) => Math.abs(value - others[i]) > TOLERANCE * value);
}

function settings(startMs: number, durationS: number): string {
  const stamp = (timeMs: number): string => {
    const parts = dateParts(timeMs);
    return `'${parts.slice(0, 3).join('/')};${parts.slice(3).join(':')}'`;
  };
  const sections = [
    iniSection('System', { Version: '2.11' }),
    iniSection('OutputOptions', { OutputTimestep: 1, OutputAtTimestep: 1, OutputBoundary: 1 }),
    iniSection('Options', { RestartIn: 0, RestartOut: 0, UnsaturatedZone: 0 }),
    iniSection('TimeSettings', {
      PeriodFromEvent: 0,
      TimestepSize: COUPLING_STEP_S,
      StartTime: stamp(startMs),
      EndTime: stamp(startMs + 1000 * durationS),
    }),
  ];
  // D-HYDRO writes this file without spaces around the equals sign.
  return serializeIni({ preamble: [], sections }, { propertyIndent: 0 }).replace(
    /(?<! ) += /g,
    '=',
  );
}

/** D-HYDRO gives each catchment a boundary level, though NWRW runoff does not depend on it. */
function boundaries(catchments: Catchment[]): string {
  const sections = catchments.map(({ id }) => constantLevel('Boundary', `${id}_boundary`, 0));
  return iniFile('boundConds', '1.01', sections);
}
