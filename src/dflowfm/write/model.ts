import type { Content } from '../../formats/atomic.js';
import { iniSection } from '../../formats/ini.js';
import { lowest } from '../../formats/numbers.js';
import { invertLevelM } from '../../network/link-hydraulics.js';
import type { NetworkData } from '../../network/types.js';
import { DefinitionWriter, locationSections } from './cross-sections.js';
import { dimrConfig } from './dimr.js';
import { iniFile } from './ini-file.js';
import { encodeNetFile } from './net-file.js';
import {
  BOUNDARY_FILE,
  boundarySections,
  forcingSections,
  lateralSections,
  storageSections,
} from './nodes.js';
import { runoffFiles } from './runoff.js';
import { structureSections } from './structures.js';

const DURATION_S = 3 * 3600;

/** The files of a D-Flow FM model of a network, by their paths within its folder. */
export function flowFmFiles(
  network: NetworkData,
  name: string,
): [path: string, content: Content][] {
  const { nodes, links } = network;
  const definitions = new DefinitionWriter();
  const locations = locationSections(links, definitions);
  const structures = structureSections(links, definitions);
  const lowestLevelM = lowest([
    0,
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
      waterLevIni: Math.floor(lowestLevelM) - 1,
    }),
    iniSection('Time', {
      refDate: '20000101',
      tUnit: 'S',
      dtUser: 60,
      dtMax: 10,
      tStart: 0,
      tStop: DURATION_S,
    }),
    iniSection('External Forcing', { extForceFileNew: `${name}.ext` }),
    iniSection('Output', {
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
      iniFile('extForce', '2.01', [...boundarySections(nodes), ...lateralSections(nodes)]),
    ],
    [BOUNDARY_FILE, iniFile('boundConds', '1.01', forcingSections(nodes))],
  ];

  const catchmentIds = nodes.flatMap(({ catchments = [] }) => catchments.map(({ id }) => id));
  return [
    ...flowFiles.map(([file, content]): [string, Content] => [`dflowfm/${file}`, content]),
    ...runoffFiles(nodes).map(([file, text]): [string, Content] => [`rr/${file}`, text]),
    ['dimr_config.xml', dimrConfig(`${name}.mdu`, catchmentIds, DURATION_S)],
  ];
}
