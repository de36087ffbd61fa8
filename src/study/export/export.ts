import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { type Content, refuseToOverwrite, writeAtomically } from '../../base/atomic.js';
import { checkChoice, counted, inputError, someOf } from '../../base/errors.js';
import { isFolder } from '../../base/paths.js';
import type { Warn } from '../../base/warnings.js';
import { flowFmFiles } from '../../dflowfm/write/model.js';
import { networkOf, ownInflows } from '../../network/graph.js';
import type { NetworkData, NetworkGraph } from '../../network/types.js';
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
  if (format === 'swmm') warnOfObservations(network, warn);
  return format === 'swmm'
    ? [[fileOr('network.inp'), swmmInput(network, warn)]]
    : flowFmFiles(network, warn).map(inFolder);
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

/** Layers and GraphML hold one row of plain values per object. */
function warnOfFlattening(graph: NetworkGraph, warn: Warn): void {
  const report = (noun: string, ids: string[], loss: string): void => {
    if (ids.length > 0)
      warn(`${loss}, at ${counted(ids.length, noun)}: ${someOf(ids)}`, {
        code: 'exportChanged',
        ids,
      });
  };
  report(
    'node',
    graph.filterNodes((_, { catchments = [] }) => catchments.length > 0),
    'Runoff keeps its area, but not its surfaces and losses',
  );
  report(
    'node',
    graph.filterNodes(
      (_, { chambers = [] }) =>
        chambers.length > 1 ||
        chambers.some((one) => new Set(one.areasM2).size > 1 || one.isSealed || one.surchargeM),
    ),
    'Storage keeps its volume, but not its tables, compartments and lids',
  );
  report(
    'node',
    graph.filterNodes(
      (_, node) => ownInflows(node).length > 0 || Boolean(node.observationPoints?.length),
    ),
    'Inflows and observation points are left out',
  );
  report(
    'edge',
    graph.filterEdges(
      (_, { observationCrossSections = [] }) => observationCrossSections.length > 0,
    ),
    'Observation cross-sections are left out',
  );
  report(
    'edge',
    graph.filterEdges(
      (_, { sections = [] }) =>
        sections.length > 2 ||
        sections.some(({ profile }) => 'levelsM' in profile || profile !== sections[0].profile),
    ),
    'Only the narrowest cross-section is kept, without its table of levels',
  );
  report(
    'edge',
    graph.filterEdges(
      (_, { structures = [] }) =>
        structures.length > 1 || structures.some((one) => 'profile' in one || 'headsM' in one),
    ),
    'Only the first structure is kept, without its profile or rating curve',
  );
}
