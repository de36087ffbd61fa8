import type { Content } from '../../base/atomic.js';
import { counted, inputError, quoted, someOf } from '../../base/errors.js';
import { lowest, sum } from '../../base/numbers.js';
import { Tally, type Warn } from '../../base/warnings.js';
import { iniSection } from '../../formats/deltares/ini.js';
import { invertLevelM } from '../../network/link-hydraulics.js';
import type { NetworkData } from '../../network/types.js';
import { RENAMINGS_FILE, renamingsJson } from '../read/renamed-ids.js';
import { DefinitionWriter, locationSections, observationCrossSections } from './cross-sections.js';
import { dimrConfig } from './dimr.js';
import { fitNetwork } from './fit.js';
import { iniFile } from './ini-file.js';
import { encodeNetFile } from './net-file.js';
import {
  BOUNDARY_FILE,
  boundarySections,
  forcingSections,
  lateralSections,
  lateralsOf,
  observationSections,
  storageSections,
} from './nodes.js';
import { dateParts, DEFAULT_RAIN, type ExportedRain } from './rain.js';
import { runoffFiles } from './runoff.js';
import { structureSections } from './structures.js';

/** The run goes on this long after the rain, for the sewers to drain. */
const DRAINING_S = 2 * 3600;

interface FlowFmOptions {
  /** Of the `.mdu`, net and `.ext` files; `FlowFM` by default. */
  name?: string;
  /** By default, a shower of 20 mm in an hour. */
  rain?: ExportedRain;
  /** By default, until two hours after the rain. */
  durationS?: number;
}

/** The files of a D-Flow FM model of a network, by their paths within its folder. */
export function flowFmFiles(
  source: NetworkData,
  warn: Warn,
  options: FlowFmOptions = {},
): [path: string, content: Content][] {
  const { rain = DEFAULT_RAIN } = options;
  const { durationS = rain.stepS * rain.depthsMm.length + DRAINING_S } = options;
  // The MDU separates file names with spaces and semicolons.
  const name = options.name?.replace(/[^\w.-]/g, '_') || 'FlowFM';
  if (source.links.length === 0)
    throw inputError().missingData('A D-Flow FM model needs at least one link');
  if (!Number.isInteger(rain.stepS) || rain.stepS < 1 || !rain.depthsMm.every((mm) => mm >= 0))
    throw inputError().badOption(
      'The rain needs a step in whole seconds, and depths of 0 mm or more',
    );
  if (!Number.isFinite(durationS) || durationS <= 0)
    throw inputError().badOption(`The duration must be above 0 s, and is ${durationS}`);

  const report = new Tally();
  const { network, renamings } = fitNetwork(source, report);
  const { crs, nodes, links } = network;
  const laterals = lateralsOf(nodes, report);
  const observations = observationSections(network);
  const observedLinks = observationCrossSections(links, report);
  const [year, month, day, hour, minute, second] = dateParts(rain.startMs);
  const startS = 3600 * Number(hour) + 60 * Number(minute) + Number(second);
  const definitions = new DefinitionWriter();
  const locations = locationSections(links, definitions);
  const structures = structureSections(links, definitions);
  const lowestLevelM = lowest([
    0,
    ...nodes.flatMap(({ chambers = [] }) => chambers.map(({ levelsM }) => levelsM[0])),
    ...links.flatMap(({ sections = [] }) => sections.map(invertLevelM)),
  ]);

  const mdu = [
    iniSection('Geometry', {
      netFile: `${name}_net.nc`,
      crossDefFile: 'crsdef.ini',
      crossLocFile: 'crsloc.ini',
      storageNodeFile: 'nodeFile.ini',
      structureFile: 'structures.ini',
      bedLevType: 1,
      dxMin1D: 1,
      allowBndAtBifurcation: 1,
      waterLevIni: Math.floor(lowestLevelM) - 1,
    }),
    iniSection('Time', {
      refDate: `${year}${month}${day}`,
      tUnit: 'S',
      dtUser: 60,
      dtMax: 10,
      autoTimestepNoStruct: 1,
      tStart: startS,
      tStop: startS + durationS,
    }),
    iniSection('External Forcing', { extForceFileNew: `${name}.ext` }),
    iniSection('Output', {
      obsFile: observations.length > 0 ? 'obsPoints_obs.ini' : undefined,
      crsFile: observedLinks.length > 0 ? 'obsCross_crs.ini' : undefined,
      hisInterval: 60,
      mapFormat: 4,
      mapInterval: 300,
      wrimap_waterDepth_on_ground: 1,
      wrimap_volume_on_ground: 1,
    }),
  ];
  const flowFiles: [string, Content][] = [
    [`${name}.mdu`, iniFile('modelDef', '1.09', mdu, { program: 'D-Flow FM' })],
    [`${name}_net.nc`, encodeNetFile(network)],
    ['crsdef.ini', iniFile('crossDef', '3.00', definitions.sections)],
    ['crsloc.ini', iniFile('crossLoc', '1.01', locations)],
    [
      'nodeFile.ini',
      iniFile('storageNodes', '2.00', storageSections(nodes), { useStreetStorage: 1 }),
    ],
    ['structures.ini', iniFile('structure', '3.00', structures)],
    [
      `${name}.ext`,
      iniFile('extForce', '2.01', [...boundarySections(nodes), ...lateralSections(laterals)]),
    ],
    [BOUNDARY_FILE, iniFile('boundConds', '1.01', forcingSections(nodes))],
  ];
  if (observations.length > 0)
    flowFiles.push(['obsPoints_obs.ini', iniFile('obsPoints', '2.00', observations)]);
  if (observedLinks.length > 0)
    flowFiles.push(['obsCross_crs.ini', iniFile('obsCross', '2.00', observedLinks)]);

  const runoff = runoffFiles(nodes, rain, durationS, report);
  const files: [string, Content][] = [
    ...flowFiles.map(([file, content]): [string, Content] => [`dflowfm/${file}`, content]),
    ...runoff.map(([file, text]): [string, Content] => [`rr/${file}`, text]),
    ['dimr_config.xml', dimrConfig(`${name}.mdu`, laterals, durationS)],
  ];
  if (renamings.length > 0) files.push([`dflowfm/${RENAMINGS_FILE}`, renamingsJson(renamings)]);

  for (const { finding, noun, ids } of report.all)
    warn(`${finding} (${counted(ids.length, noun)}: ${someOf(ids)})`, {
      code: 'exportChanged',
      ids,
    });
  if (crs !== undefined && !/^EPSG:\d+$/.test(crs))
    warn(`The projection ${quoted(crs)} has no EPSG code, so the net file names none`, {
      code: 'exportChanged',
    });
  if (runoff.length > 0 && !options.rain)
    warn(
      `A network holds no rain, so rr/default.bui is a made-up shower of ${sum(rain.depthsMm)} mm`,
      { code: 'exportRain' },
    );
  return files;
}
