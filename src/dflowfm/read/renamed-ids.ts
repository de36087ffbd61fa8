import { dirname } from 'node:path';
import { counted } from '../../base/errors.js';
import { findFile } from '../../base/paths.js';
import { readText } from '../../formats/text/files.js';
import type { NetworkData } from '../../network/types.js';
import type { ModelFiles } from './model-files.js';

/** Beside the MDU of an export: the ids that D-Flow FM cannot hold, and those that stand for them. */
export const RENAMINGS_FILE = 'renamed-ids.json';

export type Renaming = [kind: string, sourceId: string, exportedId: string];

/** Gives the objects of an exported model the ids of its source again. */
export function restoreIds({ nodes, links }: NetworkData, files: ModelFiles): void {
  const path = findFile(dirname(files.mduPath), RENAMINGS_FILE);
  if (path === undefined) return;
  const renamings = readRenamings(path);
  if (!renamings)
    return files.warn(`${path}: not a list of renamed ids, and left out`, {
      code: 'unusedFile',
      place: path,
    });

  let count = 0;
  const restorer = (kind: string, present: string[]): ((id: string) => string) => {
    const taken = new Set(present);
    const sourceIds = new Map<string, string>();
    for (const [rowKind, sourceId, exportedId] of renamings) {
      // An id that was changed for being repeated must stay changed.
      if (rowKind !== kind || taken.has(sourceId) || !taken.has(exportedId)) continue;
      taken.add(sourceId);
      sourceIds.set(exportedId, sourceId);
    }
    count += sourceIds.size;
    return (id) => sourceIds.get(id) ?? id;
  };
  const restore = (kind: string, items: { id: string }[]): ((id: string) => string) => {
    const sourceId = restorer(
      kind,
      items.map(({ id }) => id),
    );
    for (const item of items) item.id = sourceId(item.id);
    return sourceId;
  };

  const chambers = nodes.flatMap((node) => node.chambers ?? []);
  const catchments = nodes.flatMap((node) => node.catchments ?? []);
  const nodeId = restore('node', nodes);
  restore('link', links);
  restore('chamber', chambers);
  restore('catchment', catchments);
  restore(
    'inflow',
    nodes.flatMap((node) => node.inflows ?? []),
  );
  const structureId = restore(
    'structure',
    links.flatMap((link) => link.structures ?? []),
  );
  const manholeId = restorer(
    'manhole',
    chambers.flatMap((chamber) => chamber.manholeId ?? []),
  );
  const zone = restorer(
    'rain zone',
    catchments.flatMap(({ rainZone }) => rainZone ?? []),
  );
  const point = restorer(
    'observation point',
    nodes.flatMap((node) => node.observationPoints ?? []),
  );
  const crossSection = restorer(
    'observation cross-section',
    links.flatMap((link) => link.observationCrossSections ?? []),
  );
  for (const link of links)
    link.observationCrossSections &&= link.observationCrossSections.map(crossSection);
  for (const link of links) [link.from, link.to] = [nodeId(link.from), nodeId(link.to)];
  for (const control of links.flatMap((link) => link.controls ?? []))
    control.structureId &&= structureId(control.structureId);
  for (const chamber of chambers) chamber.manholeId &&= manholeId(chamber.manholeId);
  for (const catchment of catchments) catchment.rainZone &&= zone(catchment.rainZone);
  for (const node of nodes) node.observationPoints &&= node.observationPoints.map(point);
  if (count > 0)
    files.warn(
      `${path}: restored ${counted(count, 'id')}; remove the file to keep those that D-Flow FM's results use`,
      { code: 'idsRestored', place: path },
    );
}

function readRenamings(path: string): Renaming[] | undefined {
  const isRenaming = (row: unknown): row is Renaming =>
    Array.isArray(row) && row.length === 3 && row.every((cell) => typeof cell === 'string');
  try {
    const rows: unknown = JSON.parse(readText(path));
    return Array.isArray(rows) && rows.every(isRenaming) ? rows : undefined;
  } catch {
    return undefined;
  }
}

export function renamingsJson(renamings: Renaming[]): string {
  return `[\n${renamings.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`;
}
