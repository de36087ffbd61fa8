import type { NetcdfFile, NetcdfVariable } from '../../../formats/netcdf/types.js';

/**
 * How the kernel starts the names of each type's variables. These have outlasted the names of the
 * dimensions (`weirgens`, later `weirgen`), so a dimension is taken from its id variable.
 */
export const PREFIXES = {
  global: ['water_balance'],
  observationPoint: ['station'],
  observationCrossSection: ['cross_section'],
  weir: ['weirgen'],
  universalWeir: ['uniweir'],
  culvert: ['culvert'],
  longCulvert: ['longculvert'],
  bridge: ['bridge'],
  pump: ['pump'],
  orifice: ['orifice'],
  // The second kind comes from the old external forcings file. A model may have both.
  gate: ['gategen', 'gate'],
  generalStructure: ['general_structure'],
  damBreak: ['dambreak'],
  compound: ['cmpstru'],
  lateral: ['lateral'],
  sourceSink: ['source_sink'],
} as const;

export type HistoryObjectType = keyof typeof PREFIXES;

export const OBJECT_TYPES = Object.keys(PREFIXES) as HistoryObjectType[];

/** Older kernels mostly write `_id`, newer ones `_name`, and both write both for stations. */
export function findIdVariables(file: NetcdfFile, prefix: string): NetcdfVariable[] {
  return ['id', 'name'].flatMap((suffix) => file.variables.get(`${prefix}_${suffix}`) ?? []);
}
