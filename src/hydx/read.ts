// GWSW HydX, the Dutch exchange format for sewer models, as Stichting RIONED defines it.
import { counted } from '../base/errors.js';
import { groupBy } from '../base/lists.js';
import { sumOf } from '../base/numbers.js';
import type { Warn } from '../base/warnings.js';
import type { SourceNetwork } from '../network/source.js';
import type { NodeData } from '../network/types.js';
import { complete } from './complete.js';
import type { HydxFiles } from './find.js';
import { reportLeftovers } from './leftovers.js';
import { type LinkDraft, readLinks } from './links.js';
import { Loads } from './loads.js';
import { readNodes } from './nodes.js';
import { Reading } from './reading.js';

const M2_PER_HA = 1e4;
const S_PER_DAY = 86_400;

/** The files name no projection, and so neither does the result. */
export function readHydx(files: HydxFiles, warn: Warn): SourceNetwork {
  const reading = new Reading(files, warn);
  const drafts = readNodes(reading);
  const links = readLinks(drafts, reading);
  reading.faults.throwIfAny();
  complete([...drafts.values()], links, reading);
  const loads = new Loads(drafts, links, reading);
  loads.placeSurfaces();
  loads.placeFlows();
  reading.faults.throwIfAny();

  if (links.some(({ type }) => type === 'pipe'))
    warn("HydX gives no roughness, so each pipe has the Manning's n of its material", {
      code: 'assumedValue',
    });
  reading.warnOfFindings();
  const nodes = Array.from(drafts.values(), ({ node }) => node);
  return {
    nodes,
    links: links.map(({ link }) => link),
    read: summaryOf(nodes, links),
    notNeeded: reportLeftovers(reading),
  };
}

function summaryOf(nodes: NodeData[], links: LinkDraft[]): string[] {
  const outletCount = nodes.filter(({ outlet }) => outlet).length;
  const counts = [
    counted(nodes.length - outletCount, 'manhole or compartment', 'manholes and compartments'),
    counted(outletCount, 'outlet'),
    ...[...groupBy(links, ({ type }) => type)].map(([type, own]) => counted(own.length, type)),
  ];
  const surfaces = nodes.flatMap(({ catchments = [] }) =>
    catchments.flatMap((own) => own.surfaces),
  );
  const areaHa = sumOf(surfaces, ({ areaM2 }) => areaM2) / M2_PER_HA;
  const inflows = nodes.flatMap(({ inflows = [] }) => inflows);
  const dailyM3 = S_PER_DAY * sumOf(inflows, ({ dischargeM3PerS = 0 }) => dischargeM3PerS);
  return [
    `GWSW HydX export: ${counts.join(', ')}`,
    `${areaHa.toFixed(2)} ha of runoff area, and ${dailyM3.toFixed(1)} m³ of waste water and lateral flow a day`,
  ];
}
