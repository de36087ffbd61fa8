import { inputError, quoted, someOf } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import type { SourceNetwork } from '../../network/source.js';
import { georeference } from '../georeference.js';
import { columnNames } from '../layer.js';
import { markBlankLevels } from './blanks.js';
import { placeNodeAreas, placeSubcatchments } from './catchments.js';
import { checkLevels } from './check-levels.js';
import { checkLinks } from './check-links.js';
import { isSameName } from './columns.js';
import { deriveLevels, followSlopes, settleOffsets } from './derive-levels.js';
import {
  configLines,
  describeTable,
  describeUnused,
  sampleUnused,
  unknownIn,
  warnOfMissingColumns,
} from './describe.js';
import { type LinkDraft, linksAtNodes, type NodeDraft } from './drafts.js';
import { fillLevels } from './fill-levels.js';
import { fillSizes } from './fill-sizes.js';
import { findLayers } from './find-layers.js';
import { settleInvertColumns, settleLevelColumns } from './level-columns.js';
import { readLinks } from './links.js';
import { joinSideBranches, openBlindEnds } from './loose-ends.js';
import { NamedEnds, settleEndColumns } from './named-ends.js';
import type { NodeIndex } from './node-index.js';
import { readNodes, settleNodeTypes } from './nodes.js';
import type { GisSourceOptions, Role } from './options.js';
import { settleHeightColumn } from './profiles.js';
import { inOneProjection } from './projection.js';
import { Reading } from './reading.js';
import { assignRoles, type RoleLayer } from './roles.js';
import { keepLinksInService, keepNodesInService } from './service.js';
import { placeStructures } from './structures.js';
import { type Row, Table } from './table.js';
import { with3diJoined } from './three-di.js';
import { settleUnits } from './units.js';
import type { ColumnGroup } from './vocabulary.js';

const ROLES_OF: Record<ColumnGroup, Role[]> = {
  nodes: ['nodes', 'outfalls', 'inlets'],
  links: ['links', 'pumps', 'weirs', 'orifices'],
  subcatchments: ['subcatchments'],
};

type Tables = { [G in ColumnGroup]: Table<G>[] };

/** Reads a sewer network from a folder of GIS layers or from one file, in a projection in metres. */
export async function readGisNetwork(
  source: string,
  options: GisSourceOptions,
  warn: Warn,
): Promise<SourceNetwork> {
  const reading = new Reading(source, options, warn);
  const found = await assignRoles(await with3diJoined(await findLayers(reading), reading), reading);
  // With a layer missing, every reference to it would be one more fault.
  reading.faults.throwIfAny();
  const { crs, layers } = inOneProjection(found, reading);
  const tables: Tables = {
    nodes: tablesOf('nodes', layers, reading),
    links: tablesOf('links', layers, reading),
    subcatchments: tablesOf('subcatchments', layers, reading),
  };
  const { nodes, links: drawn } = readDrafts(tables, reading);
  settleValues(nodes, drawn, reading);
  const all = [...tables.nodes, ...tables.links, ...tables.subcatchments] as Table<ColumnGroup>[];
  for (const table of all) table.settleFaults();
  reading.faults.throwIfAny();

  warnOfMissingColumns(nodes, drawn, reading);
  const links = joinSideBranches(drawn, reading);
  const linksAt = linksAtNodes(links);
  // Layers with runoff areas are a model, whose dead ends are meant. Others are a register of assets.
  if (!nodes.some(({ node }) => node.catchments)) {
    if (!options.outfalls?.length) openBlindEnds(nodes, linksAt, reading);
    warnOfFoulSewers(drawn, reading);
  }
  fillSizes(links, reading);
  fillLevels(nodes, links, linksAt, reading);
  reading.warnOfNotes();
  const network = {
    crs,
    nodes: nodes.map(({ node, row }) => ({ ...node, ...row?.rest() })),
    links: links.map(({ link }) => link),
    read: [...all.map(describeTable), ...all.flatMap(describeUnused)],
    notNeeded: reading.notNeeded,
  };
  return georeference(network, source, undefined, warn);
}

/** Settles what the columns mean, reads the rows and joins them. */
function readDrafts(tables: Tables, reading: Reading): { nodes: NodeDraft[]; links: LinkDraft[] } {
  for (const table of tables.links) settleEndColumns(table, tables.nodes);
  keepLinksInService(tables.links, reading);
  const rows = tables.links.flatMap((table) => table.rows);
  const linkRows = rows.filter(isLink);
  if (linkRows.length === 0) {
    throw inputError(reading.source).missingData(
      'has no layer of links; name one under layers in --config',
    );
  }
  for (const table of tables.links) refuseWithoutEnds(table);

  const ends = new NamedEnds(linkRows);
  for (const table of tables.nodes) ends.chooseIdColumn(table);
  keepNodesInService(tables.nodes, (id) => ends.has(id), reading);
  for (const table of tables.nodes) settleLevelColumns(table);
  for (const table of tables.links) settleInvertColumns(table);
  for (const table of tables.links) settleHeightColumn(table);
  markBlankLevels(tables.nodes, tables.links, reading);
  settleUnits(tables.nodes, tables.links, reading);

  const index = readNodes(tables.nodes, ends, reading);
  settleOffsets(tables.links, index);
  const links = readLinks(linkRows, index, ends, reading);
  placeStructures(
    rows.filter((row) => !isLink(row)),
    links,
    reading,
  );
  const linked = new Set(links.flatMap((link) => link.ends));
  if (tables.subcatchments.length === 0) placeNodeAreas(index.all, reading);
  else {
    placeSubcatchments(tables.subcatchments, index, [...linked], reading);
    if (index.all.some(({ row }) => row?.column('catchmentArea')))
      reading.warn("The nodes' own runoff areas are left out, as there are subcatchments", {
        code: 'runoffLeftOut',
      });
  }
  return { nodes: nodesInUse(index, linked, reading), links };
}

/** Adds the values that follow from others, and drops those that cannot be right. */
function settleValues(nodes: NodeDraft[], links: LinkDraft[], reading: Reading): void {
  const linksAt = linksAtNodes(links);
  settleNodeTypes(nodes, linksAt, reading);
  checkLinks(links, linksAt, reading);
  deriveLevels(nodes, links, linksAt, reading);
  checkLevels(nodes, links, linksAt, reading);
  followSlopes(links, linksAt, reading);
}

function refuseWithoutEnds(table: Table<'links'>): void {
  const hasEnds = table.columnsOf('from').length > 0 && table.columnsOf('to').length > 0;
  if (
    table.role !== 'links' ||
    hasEnds ||
    table.rows.length === 0 ||
    table.rows.some((row) => row.shape)
  )
    return;
  const lines = [
    'has no lines, and the ids of the nodes at the ends of its links were not found.',
    sampleUnused(table, unknownIn(table)) ?? [],
    configLines({ links: ['from', 'to'] }),
  ];
  throw inputError(table.path).missingData(lines.flat().join('\n'));
}

/** Estimated runoff goes to every manhole, also where no rain enters. */
function warnOfFoulSewers(links: LinkDraft[], reading: Reading): void {
  for (const { link, row } of links) {
    if (/^(san$|sewage|dwa$|vuilwater)|sanitary|foul/i.test(row.peek('system') ?? row.table.name))
      reading.doubt('link', link.id, 'for foul water only, and yet given runoff like any other');
  }
}

/** The other rows are structures that sit on a link. */
function isLink(row: Row<'links'>): boolean {
  if (row.table.role === 'links' || (row.column('from') && row.column('to'))) return true;
  return row.shape?.type === 'lines';
}

function tablesOf<G extends ColumnGroup>(group: G, all: RoleLayer[], reading: Reading): Table<G>[] {
  const layers = all.filter(({ role }) => ROLES_OF[group].includes(role));
  const names = [...new Set(layers.flatMap(columnNames))];
  for (const [field, wanted] of Object.entries<string | undefined>(
    reading.options.columns?.[group] ?? {},
  )) {
    if (wanted === undefined || names.some((name) => isSameName(name, wanted))) continue;
    reading.faults
      .at(reading.source)
      .unknownName(
        `columns.${group}.${field}: its ${group} have no column ${quoted(wanted)}; they have ${someOf(names, 30) || 'none'}`,
      );
  }
  return layers.map((layer) => new Table(layer, group, reading));
}

/** Where runoff is estimated, a node on no link would take a share of it, and flood in any rain. */
function nodesInUse(index: NodeIndex, linked: Set<NodeDraft>, reading: Reading): NodeDraft[] {
  const listed = index.all.filter(({ row }) => row && row.table.role !== 'inlets');
  const manholes = listed.filter(({ row }) => row!.table.role === 'nodes');
  if (linked.size > 0 && manholes.length > 0 && !listed.some((node) => linked.has(node))) {
    reading.faults
      .at(listed[0].row!.table.path)
      .mismatch(
        `no link names any of its nodes, or ends within ${reading.snapM} m of one; ` +
          'check the projections, or set columns or snapM in --config',
      );
  }
  for (const id of index.unplaced.keys()) reading.note('node', id, 'left out, for want of a place');
  const hasRunoff = index.all.some(({ node }) => node.catchments);
  return index.all.filter((draft) => {
    const { node, row } = draft;
    const isKept =
      linked.has(draft) || (row?.table.role === 'inlets' ? !!node.catchments : hasRunoff);
    if (!linked.has(draft) && row)
      reading.note(
        row.table.role === 'inlets' ? 'inlet' : 'node',
        node.id,
        isKept ? 'on no link' : 'left out, as on no link',
      );
    if (isKept && row && !row.column('id') && !row.feature.id)
      reading.note(
        'node',
        node.id,
        'without an id, named after the layer and row (columns in --config)',
      );
    return isKept;
  });
}
