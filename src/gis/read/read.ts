import { inputError, quoted, someOf } from '../../base/errors.js';
import type { Warn } from '../../base/warnings.js';
import type { SourceNetwork } from '../../network/source.js';
import { georeference } from '../georeference.js';
import { columnNames } from '../layer.js';
import { placeNodeAreas, placeSubcatchments } from './catchments.js';
import { isSameName } from './columns.js';
import { type LinkDraft, linksByNode } from './drafts.js';
import { fillLevels } from './fill-levels.js';
import { fillSizes } from './fill-sizes.js';
import { findLayers } from './find-layers.js';
import { readLinks } from './links.js';
import type { NodeIndex } from './node-index.js';
import { readNodes } from './nodes.js';
import type { GisSourceOptions, Role } from './options.js';
import { inOneProjection } from './projection.js';
import { Reading } from './reading.js';
import { assignRoles, type RoleLayer } from './roles.js';
import { placeStructures } from './structures.js';
import { type Row, Table } from './table.js';
import type { ColumnGroup } from './vocabulary.js';

const ROLES_OF: Record<ColumnGroup, Role[]> = {
  nodes: ['nodes', 'outfalls'],
  links: ['links', 'pumps', 'weirs', 'orifices'],
  subcatchments: ['subcatchments'],
};

/** Reads a sewer network from a folder of GIS layers or from one file, in a projection in metres. */
export async function readGisNetwork(
  source: string,
  options: GisSourceOptions,
  warn: Warn,
): Promise<SourceNetwork> {
  const reading = new Reading(source, options, warn);
  const found = await assignRoles(await findLayers(reading), reading);
  // With a layer missing, every reference to it would be one more fault.
  reading.faults.throwIfAny();
  const { crs, layers } = inOneProjection(found, reading);
  const nodeTables = tablesOf('nodes', layers, reading);
  const subcatchmentTables = tablesOf('subcatchments', layers, reading);
  const rows = tablesOf('links', layers, reading).flatMap((table) => table.rows);
  const linkRows = rows.filter(isLink);
  const structureRows = rows.filter((row) => !isLink(row));
  if (linkRows.length === 0) {
    throw inputError(source).missingData(
      'has no layer of links; name one under layers in --config',
    );
  }

  const namedByLinks = new Set(
    linkRows.flatMap((row) => [row.id('from') ?? '', row.id('to') ?? '']),
  );
  namedByLinks.delete('');
  const nodes = readNodes(nodeTables, namedByLinks, reading);
  const links = readLinks(linkRows, nodes, reading);
  placeStructures(structureRows, links, reading);
  checkJoins(nodes, links, reading);
  if (subcatchmentTables.length === 0) placeNodeAreas(nodes.all, reading);
  else placeSubcatchments(subcatchmentTables, nodes, [...linksByNode(links).keys()], reading);
  reading.faults.throwIfAny();

  if (subcatchmentTables.length > 0 && nodes.all.some(({ row }) => row?.column('catchmentArea')))
    warn("The nodes' own runoff areas are left out, as there are subcatchments", {
      code: 'runoffLeftOut',
    });
  fillSizes(links, reading);
  fillLevels(nodes.all, links, reading);
  reading.warnOfNotes();
  const network = {
    crs,
    nodes: nodes.all.map(({ node, row }) => ({ ...node, ...row?.rest() })),
    links: links.map(({ link }) => link),
    read: ['GIS layers'],
    notNeeded: [],
  };
  return georeference(network, source, undefined, warn);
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

function checkJoins(nodes: NodeIndex, links: LinkDraft[], reading: Reading): void {
  const linked = linksByNode(links);
  const listed = nodes.all.filter(({ row }) => row);
  const loose = listed.filter((node) => !linked.has(node));
  if (links.length > 0 && listed.length > 0 && loose.length === listed.length) {
    reading.faults
      .at(listed[0].row!.table.path)
      .mismatch(
        `no link names any of its nodes, or ends within ${reading.snapM} m of one; ` +
          'check the projections, or set columns or snapM in --config',
      );
  }
  for (const { node } of loose) reading.note('node', node.id, 'on no link');
  for (const id of nodes.unplaced.keys()) reading.note('node', id, 'left out, for want of a place');
}
