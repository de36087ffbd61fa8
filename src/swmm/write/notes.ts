import { counted, someOf } from '../../base/errors.js';
import type { Tally, Warn } from '../../base/warnings.js';

/** Each way in which the export departs from the network: what it counts, and what was done. */
const KINDS = {
  renamed: ['id', 'changed to be unique and free of spaces'],
  renamedCatchment: [
    'catchment',
    "renamed, as a subcatchment's id must be one word that no node has",
  ],
  assumedLevel: ['node', 'without levels, put 2 m deep on a slope of 1 in 500'],
  noChamber: ['node', 'without a chamber, given the plan area of a manhole'],
  mergedChambers: ['node', 'with several chambers, merged into one'],
  meanArea: ['manhole', 'given the mean plan area, as SWMM has one for all junctions'],
  loweredFloor: ['node', 'deepened to the invert of a link'],
  raisedLid: ['node', 'raised to the top of a link'],
  assumedStreet: ['node', 'without a street area, given 100 m² or their own area to pond on'],
  pondingLid: ['node', 'ponding without first rising by their surcharge depth'],
  pondingStorage: [
    'storage unit',
    "ponding in the top of the storage curve, which SWMM's flooding summary does not list",
  ],
  outfallChamber: ['outfall', 'written without a chamber'],
  splitOutfall: ['outfall', 'repeated for each link, as SWMM allows an outfall only one'],
  addedOutfall: ['unconnected outfall', 'added, as SWMM needs one'],
  steadyLevel: ['outfall', 'with a level that varies, held at the mean'],
  outfallRating: ['outfall', 'written without the level that the discharge raises'],
  loweredLevel: ['node', 'starting at the lid, as SWMM allows no higher initial level'],
  slot: ['junction', 'keeping their plan area when surcharged, as the export uses the slot method'],
  steadyInflow: ['inflow', 'held at the mean discharge'],
  unknownInflow: ['inflow', 'without a discharge, left out'],
  assumedSize: ['link', 'without a size, written as a pipe of 0.4 m'],
  assumedLength: ['link', 'without a length, made 1 m long'],
  splitLink: ['link', 'split into one SWMM link for each section, structure or open barrel'],
  shortReach: ['link', 'written without a reach that is under 1 m or only leads to a structure'],
  manning: ['link', "given the Manning's n that passes as much at full flow"],
  storageWidth: ['link', 'written without the width that only stores water'],
  reshapedBed: ['link', 'with a bed line that overhangs or has too many points, simplified'],
  reversed: ['structure', 'passing water backwards only, turned round'],
  shut: ['structure', 'closed, written as a weir that passes nothing'],
  plainStructure: ['universal weir or general structure', 'written as a plain weir or orifice'],
  openWeir: ['open weir', 'passing no more once the water is above the street'],
  limitedWeir: ['weir or orifice', 'with a flow limit, written as a rating curve'],
  raisedCrest: ['crest', 'raised to the floor of a node'],
  openNotch: ['notched weir', 'passing no more once the water is above the notch'],
  gateGap: ['gate', 'written without the gap between the doors'],
  valve: ['culvert', 'written without the valve'],
  controls: ['link', 'written without control rules'],
  pumpCurve: ['pump', 'with a curve, held at the highest flow'],
  pumpStages: ['pump', 'with stages or delivery levels, written as one stage'],
  pumpLevels: ['pump', 'with switching levels that SWMM cannot use, adjusted'],
  culvert: ['culvert or bridge', 'written as a conduit with losses'],
  lostFittings: ['link', 'with structures only, written without losses or a flow limit'],
  splitCatchment: ['catchment', 'split, as a subcatchment has one paved and one pervious surface'],
  linearRunoff: ['catchment', 'given the sheet flow that has the same delay in rain of 30 mm/h'],
  soil: ['catchment', 'with Green-Ampt or curve number soil, given the nearest Horton curve'],
  runOn: ['catchment', 'with run-on, draining straight to the node'],
  roof: ['catchment', 'with roofs, written as paving with the same losses'],
  properties: ['object', 'written without the extra columns of the source'],
} as const;

export type Notes = Tally<keyof typeof KINDS>;

export function warnOfNotes(notes: Notes, warn: Warn): void {
  for (const { finding, ids } of notes.all) {
    const [noun, what] = KINDS[finding];
    const count = counted(ids.length, noun, `${noun.replace(' or ', 's or ')}s`);
    warn(`SWMM export: ${count} ${what}: ${someOf(ids)}`, { code: 'exportChanged', ids });
  }
}
