// Accounts for what an MDU holds besides the 1D network.
import { counted } from '../../base/errors.js';
import { warnNotModelled } from '../../network/source.js';
import type { ModelFiles } from './model-files.js';
import { FLOOD_EITHER_WAY } from './omissions.js';
import { anyOf } from './unread-keys.js';

export const WATER_QUALITY = 'salinity and water quality';

/** The keys that switch a process on, and the sections that set it up. */
const PROCESSES = [
  {
    part: 'roughness by vegetation or calibration',
    switches: ['trtRou', 'vegetationModelNr', 'useCalibration'],
    sections: 'trachytopes veg calibration',
    effect: FLOOD_EITHER_WAY,
  },
  {
    part: 'sediment',
    switches: ['sedimentModelNr'],
    sections: 'sediment bedform sedtrails',
    effect: 'The bed stays as it is',
  },
  {
    part: 'waves',
    switches: ['waveModelNr'],
    sections: 'waves',
    effect: 'Levels on open water may be understated',
  },
  {
    part: 'profiles in the older format',
    switches: ['proflocFile', 'profdefFile', 'profdefxyzFile', 'pipeFile'],
    sections: '',
    effect: 'Their branches pass any flow, so flooding may be understated',
  },
];

const PROCESS_SECTIONS = anyOf(PROCESSES.map(({ sections }) => sections).join(' '));

/** Whole sections, or keys in any other section, with no bearing on a flood in the network. */
const NOT_NEEDED: { name: string; sections?: RegExp; keys?: RegExp }[] = [
  { name: 'output settings', sections: anyOf('output') },
  { name: 'run times', sections: anyOf('time'), keys: anyOf('restartDateTime rstIgnoreBl') },
  {
    name: 'numerics',
    sections: anyOf('numerics volumeTables implicit1d'),
    keys: anyOf(`useCaching dx* slotw* nonlin* conveyance* bedLev* bl*below bl*above bamin dpuopt extrBl
      removeSmallLinks* cosphiutrsh sillHeightMin makeOrthoCenters stripMesh dCenterInside circumcenter*
      partitionFile openBoundaryTolerance allowBndAtBifurcation renumberFlowNodes autotrisam change*Structure*
      calculateBedLevel* *1D2D* uniform* unifFrict* umodlin rainfall qExt evaporation windExt`),
  },
  {
    name: 'layers',
    keys: anyOf(`kmx layerType numTopSig* sigmaGrowthFactor dzTop* topLay* floorLevTopLay tSigma zLay*
      stretch* keepZLay* ihuz* vertplizFile`),
  },
  {
    name: WATER_QUALITY,
    sections: anyOf('processes particles'),
    keys: anyOf(
      '*sali* sal0* *temp* secchi* stanton dalton albedo heat_* *nudge* iDensForm thermobar* jadelvappos',
    ),
  },
  {
    name: 'physical constants',
    sections: anyOf('wind'),
    keys: anyOf(`ag rho* angL* helmert vic* dic* xlozmidov *kemin taumin epsmin schmidt* prandtl* smagorinsky elder
      irov wall_ks tidalForcing selfAttraction* itcap doodson* villemonte* secondaryFlow *spiral equili
      nfEntrainment* breachGrowth`),
  },
  {
    name: 'names and drawings',
    keys: anyOf(`program version fileType fileVersion mduFormatVersion guiVersion autoStart modelSpecific
      convertLongCulverts branchFile landBoundaryFile`),
  },
];

/** These act on the 2D grid alone. */
const GRID_SECTIONS = anyOf('grw hydrology');
const GRID_KEYS =
  anyOf(`dryPointsFile gridEnclosureFile thinDamFile fixedWeirFile pillarFile gulliesFile
  roofsFile cutCellList bathymetryFile shipDefFile bedSlope bedWave*`);

/** Call it when all else has been read. */
export function accountForMdu(files: ModelFiles, gridCellCount: number): void {
  const { mdu, warn } = files;
  if (gridCellCount > 0)
    warnNotModelled(warn, {
      part: 'the 2D grid',
      extent: counted(gridCellCount, 'cell'),
      effect: 'Water does not flow over land, so flooding shows only where it leaves the network',
    });
  for (const { part, switches, effect } of PROCESSES) {
    const on = switches.filter((key) => mdu.isOn(key));
    if (on.length > 0)
      warnNotModelled(warn, { part, extent: `the MDU's ${on.join(', ')}`, effect });
  }

  const unread = new Set(mdu.unreadKeys());
  for (const { name: section, entries } of files.mduSections) {
    if (PROCESS_SECTIONS.test(section)) continue;
    for (const entry of entries) {
      if (entry.kind !== 'property' || !unread.has(entry.key)) continue;
      if (GRID_SECTIONS.test(section) || GRID_KEYS.test(entry.key)) {
        if (gridCellCount === 0) files.notNeeded.add('settings for a 2D grid');
        continue;
      }
      const known =
        NOT_NEEDED.find(({ sections }) => sections?.test(section)) ??
        NOT_NEEDED.find(({ keys }) => keys?.test(entry.key));
      if (known) files.notNeeded.add(known.name);
      else files.unreadKeys.add(files.mduPath, section, [entry.key]);
    }
  }
}
