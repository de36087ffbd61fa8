import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { findFile, isFolder } from '../../base/paths.js';
import { readText, unreadable } from '../../formats/text/files.js';
import { type LayerEntry, layersIn } from '../layer-files.js';
import type { Reading } from './reading.js';

/** The files of layers that a source holds: those of its `network` folder, where it has one. */
export function layerFilesOf(source: string): string[] {
  if (!isFolder(source)) return isLayerFile(source) ? [source] : [];
  const inner = findFile(source, 'network');
  const files = inner !== undefined && isFolder(inner) ? layerFilesIn(inner) : [];
  return files.length > 0 ? files : layerFilesIn(source);
}

function layerFilesIn(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    throw unreadable(folder, error);
  }
  return names
    .filter((name) => !name.startsWith('.'))
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => !isFolder(path) && isLayerFile(path));
}

function isLayerFile(path: string): boolean {
  if (/\.json$/i.test(path)) return readText(path).includes('"FeatureCollection"');
  return /\.(geojson|shp|gpkg)$/i.test(path);
}

/** The layers of a source. Of one that is there in several formats, the first. */
export async function findLayers(reading: Reading): Promise<LayerEntry[]> {
  const byName = new Map<string, LayerEntry>();
  for (const file of layerFilesOf(reading.source)) {
    for (const entry of (await layersIn(file).catch((e) => reading.faults.absorb(e))) ?? []) {
      const twin = byName.get(entry.name.toLowerCase());
      if (twin)
        reading.warn(`${entry.path} is left out, as ${twin.path} has the same name`, {
          code: 'unusedFile',
          place: entry.path,
        });
      else byName.set(entry.name.toLowerCase(), entry);
    }
  }
  return [...byName.values()];
}
