// Tells a GWSW HydX export from other sources, and finds its files.
import { basename, dirname, join } from 'node:path';
import { inputError, someOf } from '../base/errors.js';
import { isFolder, namesIn } from '../base/paths.js';
import { DISK, type FileStore } from '../formats/archives/file-store.js';
import { ZipArchive } from '../formats/archives/zip.js';

/** The format prescribes the Dutch national grid. */
export const HYDX_CRS = 'EPSG:28992';

/** Each file, with the column that names its rows. */
export const ID_COLUMNS = {
  Knooppunt: 'UNI_IDE',
  Verbinding: 'UNI_IDE',
  Kunstwerk: 'UNI_IDE',
  Profiel: 'PRO_IDE',
  Oppervlak: 'UNI_IDE',
  Nwrw: 'AFV_IDE',
  Debiet: 'UNI_IDE',
  Verloop: 'VER_IDE',
  ItObject: 'ITO_IDE',
  BOP: 'UNI_IDE',
  GroeneDaken: 'AFV_IDE',
  Meta: 'ALG_ATL',
};
export type FileKind = keyof typeof ID_COLUMNS;

const KINDS = Object.keys(ID_COLUMNS) as FileKind[];

export interface HydxFiles {
  source: string;
  store: FileStore;
  paths: Map<FileKind, string>;
  /** The tables and layers beside them that are no part of the format. */
  others: string[];
}

/** From its folder, its zip archive or any one of its files. Undefined for another kind of source. */
export function findHydx(source: string): HydxFiles | undefined {
  if (/\.(zip|hydx)$/i.test(source) && !isFolder(source)) {
    const zip = new ZipArchive(source);
    return filesAmong(source, zip.paths, zip);
  }
  if (!isFolder(source) && kindOf(source) === undefined) return undefined;
  const folder = isFolder(source) ? source : dirname(source);
  const paths = namesIn(folder).map((name) => join(folder, name));
  return filesAmong(
    source,
    paths.filter((path) => !basename(path).startsWith('.') && !isFolder(path)),
    DISK,
  );
}

/** Also with a prefix or a number, as in `Juinen_Knooppunt.csv` and `Knooppunt1.csv`. */
function kindOf(path: string): FileKind | undefined {
  const word = /([a-z]+)[\d _()-]*\.csv$/i.exec(basename(path))?.[1].toLowerCase();
  return KINDS.find((kind) => kind.toLowerCase() === word);
}

function filesAmong(source: string, all: string[], store: FileStore): HydxFiles | undefined {
  const isOfNetwork = (path: string): boolean =>
    ['Knooppunt', 'Verbinding'].includes(kindOf(path) ?? '') &&
    /UNI[ _-]?IDE/i.test(store.text(path));
  if (!all.some(isOfNetwork)) return undefined;

  const paths = new Map<FileKind, string>();
  for (const kind of KINDS) {
    const fitting = all.filter((path) => kindOf(path) === kind);
    const named = fitting.filter((path) => basename(path) === basename(source));
    const exact = fitting.filter((path) => basename(path).length === `${kind}.csv`.length);
    const best = [named, exact, fitting].find(({ length }) => length > 0) ?? [];
    if (best.length > 1)
      throw inputError(source).ambiguous(
        `has several files for ${kind}.csv: ${someOf(best)}; give each export a folder of its own`,
      );
    if (best.length === 1) paths.set(kind, best[0]);
  }
  const used = new Set(paths.values());
  const others = all.filter(
    (path) => !used.has(path) && /\.(csv|xlsx?|shp|gpkg|geojson)$/i.test(path),
  );
  return { source, store, paths, others };
}
