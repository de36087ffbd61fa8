// The pre-adapter must write its mapping where the user's own may be. A note tells the two apart.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { FileToWrite } from '../../base/atomic.js';
import { findFile } from '../../base/paths.js';
import { csvCells } from '../../formats/tables/csv-cells.js';
import { readBytes, readText } from '../../formats/text/files.js';
import { type RainMapping, readRainMapping } from './mapping-csv.js';

const USUAL = 'grid_to_node_mapping.csv';
const SET_ASIDE = 'grid_to_node_mapping.own.csv';
const NOTE = 'grid_to_node_mapping.generated.txt';

function noteOn(content: string | Buffer): string {
  return `draincast wrote the ${USUAL} that has the checksum ${crc32(content).toString(16)}.\n`;
}

function findGenerated(folder: string): string | undefined {
  const [path, note] = [findFile(folder, USUAL), join(folder, NOTE)];
  return path !== undefined && existsSync(note) && readText(note) === noteOn(readBytes(path))
    ? path
    : undefined;
}

/** The user's own mapping in a folder. */
export function findMappingFile(folder: string): string | undefined {
  return (
    findFile(folder, findGenerated(folder) ? SET_ASIDE : USUAL) ??
    findFile(folder, 'grid_to_nodes_mapping.csv')
  );
}

/** The generated mapping, if it was made for rain with these very columns. */
export function generatedMappingFor(folder: string, columns: string[]): string | undefined {
  const path = findGenerated(folder);
  const zones = new Set(path === undefined ? [] : readRainMapping(path).zones);
  return zones.size === columns.length && columns.every((column) => zones.has(column))
    ? path
    : undefined;
}

/** In an order that loses nothing if the writing stops halfway. */
export function generatedMappingFiles(folder: string, mapping: RainMapping): FileToWrite[] {
  const content = mappingCsv(mapping);
  const own = findGenerated(folder) ? undefined : findFile(folder, USUAL);
  const setAside: FileToWrite[] =
    own === undefined ? [] : [[join(folder, SET_ASIDE), readBytes(own)]];
  return [
    ...setAside,
    [own ?? join(folder, USUAL), content],
    [join(folder, NOTE), noteOn(content)],
  ];
}

function mappingCsv({ nodes, zones }: RainMapping): string {
  const zoneCells = csvCells(zones);
  return `node_id,rg_id\n${csvCells(nodes)
    .map((node, i) => `${node},${zoneCells[i]}\n`)
    .join('')}`;
}
