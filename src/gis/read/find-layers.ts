import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { Faults, InputError } from '../../base/errors.js';
import { findName } from '../../base/lists.js';
import { findFile, isFolder, namesIn } from '../../base/paths.js';
import { unreadable } from '../../formats/text/files.js';
import {
  CSV_FILE,
  csvEntry,
  isGisFile,
  type LayerEntry,
  layersIn,
  NETWORK_NAME,
  WORKBOOK_FILE,
  ZIP_FILE,
} from '../layer-files.js';
import { isSpatial } from '../table-layer.js';
import type { Reading } from './reading.js';

/** Beside GIS files, only so plain a name shows that a table or an archive has the nodes. */
const PLAIN_NODES_NAME = /^((sewer|storm)[ _-]?)?(manholes?|nodes?|junctions?|putten|knopen)$/i;

/** The files of layers that a source holds: those of its `network` folder, where it has one. */
export function layerFilesOf(source: string): string[] {
  const inner = isFolder(source) ? findFile(source, 'network') : undefined;
  const lists = [...(inner !== undefined && isFolder(inner) ? [inner] : []), source].map((path) =>
    (isFolder(path) ? filesIn(path) : [path]).filter(
      (file) => isGisFile(file) || [CSV_FILE, WORKBOOK_FILE, ZIP_FILE].some((k) => k.test(file)),
    ),
  );
  // Beside several models, of which one must be named, tables and archives are their by-products.
  const hasModels = namesIn(source).some((name) => /\.(mdu|inp)$/i.test(name));
  const mayHoldLayers = (file: string): boolean =>
    !CSV_FILE.test(file) || mayBeOfNetwork(csvEntry(file));
  return (
    lists.find((files) => files.some((file) => isGisFile(file))) ??
    lists.find((files) => !hasModels && files.some(mayHoldLayers)) ??
    []
  );
}

/** Without hidden files, and those by which Excel locks a workbook. */
function filesIn(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    throw unreadable(folder, error);
  }
  return names
    .filter((name) => !/^(\.|~\$)/.test(name))
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => !isFolder(path));
}

function mayBeOfNetwork({ name, table }: LayerEntry): boolean {
  if (!table || NETWORK_NAME.test(name)) return true;
  return new Faults().attempt(() => isSpatial(table())) ?? false;
}

/**
 * The layers of a source. Of one that is there in several formats, the first. GIS files go before
 * archives, and those before tables, since the later kinds often lie about for other reasons.
 */
export async function findLayers(reading: Reading): Promise<LayerEntry[]> {
  const [ranks, unopened] = await entriesByRank(reading);
  const byName = new Map<string, LayerEntry>();
  for (const rank of ranks.filter(({ length }) => length > 0)) {
    const { hasLinks, hasPoints } = await contentOf([...byName.values()]);
    for (const entry of rank) {
      const { name, path } = entry;
      const twin = byName.get(name.toLowerCase());
      const isWanted = hasLinks ? !hasPoints && PLAIN_NODES_NAME.test(name) : mayBeOfNetwork(entry);
      const cause = twin
        ? `${twin.path} has the same name`
        : 'no part of the network (layers in --config)';
      if (!twin && (isWanted || isChosen(entry, reading))) byName.set(name.toLowerCase(), entry);
      else reading.warn(`${path} is left out, as ${cause}`, { code: 'unusedFile', place: path });
    }
  }

  // A file that does not open is passed over only if the network can do without it.
  for (const [file, error] of unopened) {
    const mayBeNeeded = NETWORK_NAME.test(basename(file)) || error.code === 'damaged';
    const others = mayBeNeeded ? ranks[0] : [...byName.values()];
    if (!(await contentOf(others)).hasLinks) reading.faults.absorb(error);
    else reading.warn(`Left out ${error.message}`, { code: 'unusedFile', place: file });
  }
  return [...byName.values()];
}

/** The layers of GIS files, of archives and of tables; and the archives and workbooks that do not open. */
async function entriesByRank({
  source,
  options: { region, zones },
  faults,
}: Reading): Promise<[LayerEntry[][], Map<string, InputError>]> {
  const ranks: LayerEntry[][] = [[], [], []];
  const unopened = new Map<string, InputError>();
  const otherInputs = [region, zones].map((file) => file && resolve(file));
  for (const file of layerFilesOf(source)) {
    const isLoose = !ZIP_FILE.test(file) && !WORKBOOK_FILE.test(file);
    // Subcatchments may well be the rain zones too.
    if (!isLoose && otherInputs.includes(resolve(file)) && !/sub.?cat/i.test(basename(file)))
      continue;
    try {
      for (const entry of await layersIn(file))
        ranks[entry.table ? 2 : isLoose ? 0 : 1].push(entry);
    } catch (error) {
      if (isLoose || !(error instanceof InputError)) faults.absorb(error);
      else unopened.set(file, error);
    }
  }
  return [ranks, unopened];
}

/** Rows without a shape may be links that name their nodes. A layer's faults are reported where it is used. */
async function contentOf(
  entries: LayerEntry[],
): Promise<{ hasLinks: boolean; hasPoints: boolean }> {
  const content = { hasLinks: false, hasPoints: false };
  for (const entry of entries) {
    try {
      const types = new Set((await entry.read()).features.map(({ shape }) => shape?.type));
      content.hasLinks ||= types.has('lines') || (types.size === 1 && types.has(undefined));
      content.hasPoints ||= types.has('points');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return content;
}

function isChosen({ name, path }: LayerEntry, { options }: Reading): boolean {
  const chosen = Object.values(options.layers ?? {}).flatMap((names) => names ?? []);
  return [name, basename(path)].some((own) => findName(chosen, own) !== undefined);
}
