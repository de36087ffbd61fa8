import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { type Content, refuseToOverwrite, writeAtomically } from '../../base/atomic.js';
import { checkChoice, counted, inputError, someOf } from '../../base/errors.js';
import { isFolder } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { flowFmFiles } from '../../dflowfm/write/model.js';
import { isCulvert } from '../../hydraulics/structure.js';
import { networkOf, ownInflows } from '../../network/graph.js';
import type {
  LinkAttributes,
  NetworkData,
  NetworkGraph,
  NodeAttributes,
} from '../../network/types.js';
import { swmmInput } from '../../swmm/write/inp.js';
import { EXPORT_FORMATS, type ExportFormat } from '../choices.js';
import { graphMl } from './graphml.js';
import { geoJsonLayers } from './layers.js';

export interface ExportOptions {
  format: ExportFormat;
  /** A folder; for `swmm` and `graphml`, a file or a folder. */
  out: string;
  /** A subgraph to write in place of the network, as `geojson` or `graphml`. */
  of?: string;
  /** Replace files that are there. */
  force?: boolean;
}

/** Returns the paths written. */
export function exportGraph(graph: NetworkGraph, options: ExportOptions, warn: Warn): string[] {
  const files = filesOf(graph, options, warn);
  const paths = files.map(([path]) => path);
  for (const path of paths) refuseToOverwrite(path, []);
  const taken = paths.filter((path) => existsSync(path));
  if (taken.length > 0 && !options.force)
    throw inputError(someOf(taken, 3)).wouldOverwrite(
      'there already; choose another place, or give --force',
    );
  writeAtomically(files);
  return paths;
}

function filesOf(
  graph: NetworkGraph,
  { format, out, of }: ExportOptions,
  warn: Warn,
): [string, Content][] {
  const inFolder = ([name, content]: [string, Content]): [string, Content] => [
    join(out, name),
    content,
  ];
  const fileOr = (name: string): string =>
    isFolder(out) || extname(out) === '' ? join(out, name) : out;
  checkChoice('format', format, EXPORT_FORMATS);
  if (format === 'geojson' || format === 'graphml') {
    warnOfFlattening(graph, warn);
    return format === 'geojson'
      ? geoJsonLayers(graph, warn).map(inFolder)
      : [[fileOr('network.graphml'), graphMl(graph)]];
  }
  if (of !== undefined)
    throw inputError().badOption(
      `A subgraph is no complete model, so it exports as geojson or graphml only; simplify gives one that runs`,
    );
  const network = networkOf(graph);
  if (format === 'dflowfm') return flowFmFiles(network, warn).map(inFolder);
  warnOfObservations(network, warn);
  return [[fileOr('network.inp'), swmmInput(network, warn)]];
}

function warnOfObservations({ nodes, links }: NetworkData, warn: Warn): void {
  const names = [
    ...nodes.flatMap((node) => node.observationPoints ?? []),
    ...links.flatMap((link) => link.observationCrossSections ?? []),
  ];
  if (names.length > 0)
    warn(`SWMM has no observation points or cross-sections; left out: ${someOf(names)}`, {
      code: 'exportChanged',
      ids: names,
    });
}

/** What a row loses, each with the test for the objects that lose it. */
const NODE_LOSSES: Record<string, (node: NodeAttributes) => unknown> = {
  'Runoff keeps its area, but not its surfaces and losses': (node) => node.catchments?.length,
  'Storage keeps its volume, but not its tables, compartments and lids': ({ chambers = [] }) =>
    chambers.length > 1 ||
    chambers.some((one) => new Set(one.areasM2).size > 1 || one.isSealed || one.surchargeM),
  'Inflows and observation points are left out': (node) =>
    ownInflows(node).length > 0 || node.observationPoints?.length,
  'An outfall keeps one level, but not how it varies': ({ outlet }) =>
    outlet?.levels ?? outlet?.rating,
};
const EDGE_LOSSES: Record<string, (link: LinkAttributes) => unknown> = {
  'Observation cross-sections are left out': (link) => link.observationCrossSections?.length,
  'Control rules are left out': (link) => link.controls?.length,
  'Pump curves and stages, and valves, are left out': ({ structures = [] }) =>
    structures.some((one) =>
      one.type === 'pump' ? (one.curve ?? one.stages) : isCulvert(one) && one.valve,
    ),
  'Only the narrowest cross-section is kept, without its table of levels': ({ sections = [] }) =>
    sections.length > 2 ||
    sections.some(({ profile }) => 'levelsM' in profile || profile !== sections[0].profile),
  'Only the first structure is kept, without its profile or rating curve': ({ structures = [] }) =>
    structures.length > 1 || structures.some((one) => 'profile' in one || 'headsM' in one),
};

/** Layers and GraphML hold one row of plain values per object. */
function warnOfFlattening(graph: NetworkGraph, warn: Warn): void {
  const report = (noun: string, ids: string[], loss: string): void => {
    if (ids.length > 0)
      warn(`${loss}, at ${counted(ids.length, noun)}: ${someOf(ids)}`, {
        code: 'exportChanged',
        ids,
      });
  };
  for (const [loss, applies] of Object.entries(NODE_LOSSES)) {
    const ids = graph.filterNodes((_, node) => Boolean(applies(node)));
    report('node', ids, loss);
  }
  for (const [loss, applies] of Object.entries(EDGE_LOSSES)) {
    const ids = graph.filterEdges((_, link) => Boolean(applies(link)));
    report('edge', ids, loss);
  }
}
