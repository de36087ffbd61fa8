import { counted, inputError } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import type { SourceNetwork } from '../../network/source.js';
import { SwmmContext } from './context.js';
import { readControls } from './controls.js';
import { readInflows } from './inflows.js';
import { InpFile } from './inp-file.js';
import { accountForTheRest } from './leftovers.js';
import { readLinks } from './links.js';
import { readMap } from './map.js';
import { readNodes } from './nodes.js';
import { warnOfOmissions } from './omissions.js';
import { placeSubcatchments } from './subcatchments.js';

const COUNTED_SECTIONS = {
  JUNC: 'junction',
  DIVIDER: 'divider',
  STORAGE: 'storage unit',
  OUTFALL: 'outfall',
  CONDUIT: 'conduit',
  PUMP: 'pump',
  ORIFICE: 'orifice',
  WEIR: 'weir',
  OUTLET: 'outlet',
  SUBCATCHMENT: 'subcatchment',
  INFLOW: 'direct inflow',
  DWF: 'dry-weather flow',
};

interface SwmmOptions {
  /** No projection will say what the map's unit is, so a map in feet is brought to metres. */
  isUnprojected?: boolean;
}

/** Reads an EPA SWMM `.inp` file, in SI or US units, with depth or elevation offsets. */
export function readSwmm(
  path: string,
  warn: Warn,
  { isUnprojected = false }: SwmmOptions = {},
): SourceNetwork {
  const file = new InpFile(path, warn);
  if (file.rows('CONDUIT').length === 0 && file.rows('PIPES').length > 0)
    throw inputError(path).wrongFormat(
      'this is an EPANET model of a water supply, which is not a supported source',
    );
  const context = new SwmmContext(file);
  readNodes(context);
  readInflows(context);
  const links = readLinks(context);
  readControls(context, links);
  placeSubcatchments(context);
  file.faults.throwIfAny();
  const crs = readMap(context, links, isUnprojected);
  const nodes = [...context.nodes.values()].map(({ data }) => data);
  warnOfOmissions(context);
  return { crs, nodes, links, read: [contentsOf(context)], notNeeded: accountForTheRest(file) };
}

function contentsOf({ file, units, ruleBook }: SwmmContext): string {
  const counts = Object.entries(COUNTED_SECTIONS).map(
    ([start, noun]) => [file.grouped(start).size, noun] as const,
  );
  const parts = [...counts, [ruleBook.rules.length, 'rule'] as const].filter(
    ([count]) => count > 0,
  );
  return `EPA SWMM model in ${units.name}: ${parts.map(([count, noun]) => counted(count, noun)).join(', ')}`;
}
