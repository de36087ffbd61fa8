// Files that `build` does not read, each named for what it is.
import { readdirSync } from 'node:fs';
import { extname } from 'node:path';
import { type InputError, inputError, quoted, someOf } from '../base/errors.js';
import { isFolder } from '../base/paths.js';
import { decodeText } from '../formats/text/encodings.js';
import { readStart } from '../formats/text/files.js';

const AS_SWMM = 'export it as a SWMM .inp, or its nodes and links as Shapefiles';
const AS_LAYERS = 'save its layers as a GeoPackage, as QGIS can';

const BY_EXTENSION: [extensions: RegExp, kind: string, wayOut: string][] = [
  [/^(icm[tmp]|iw[cm])$/, 'an InfoWorks database', AS_SWMM],
  [/^(mupp?|mex|m1dx)$/, 'a MIKE model', AS_SWMM],
  [/^(pcz|xpx?)$/, 'a PCSWMM or XPSWMM project', AS_SWMM],
  [/^dsproj$/, 'a D-HYDRO project', 'give the .mdu in its data folder, or export it to DIMR'],
  [/^(rpt|out)$/, 'the result of a run', "give the model's .inp"],
  [/^nc$/, 'a netCDF file', 'give the .mdu that names it'],
  [/^(gdb|mdb|accdb)$/, 'an Esri or Access database', AS_LAYERS],
  [/^(sqlite|db)$/, 'a SQLite database', AS_LAYERS],
  [/^(dxf|dwg|dgn)$/, 'a CAD drawing', AS_LAYERS],
  [/^(km[lz]|gml|tab|mif|fgb|parquet)$/, 'a GIS format that draincast does not read', AS_LAYERS],
  [/^(dbf|shx|prj|cpg)$/, 'a part of a Shapefile', 'give its .shp, or its folder'],
  [/^(rar|7z|tar|gz|tgz)$/, 'an archive', 'unpack it, and give the folder'],
];

const BY_XML_ROOT = new Map([
  ['Identifikation', 'ISYBAU XML'],
  ['LandXML', 'LandXML'],
  ['FeatureCollection', 'GML'],
]);

const SUPPORTED =
  'draincast builds from a D-Flow FM .mdu or dimr_config.xml, a SWMM .inp, GWSW HydX, or GIS layers (GeoJSON, Shapefile, GeoPackage, CSV or .xlsx)';

export function unsupportedSource(source: string): InputError {
  const refuse = (text: string): InputError => inputError(source).wrongFormat(text);
  const extension = extname(source).slice(1).toLowerCase();
  const known = BY_EXTENSION.find(([extensions]) => extensions.test(extension));
  if (known) return refuse(`this is ${known[1]}, which is not a supported source; ${known[2]}`);
  if (isFolder(source)) {
    const names = readdirSync(source).sort();
    const models = names.filter((name) => /\.(mdu|inp)$/i.test(name));
    return models.length > 1
      ? inputError(source).ambiguous(`holds several models; name one of ${someOf(models, 10)}`)
      : refuse(`holds no supported source, but ${someOf(names) || 'nothing'}; ${SUPPORTED}`);
  }
  const root = extension === 'xml' ? xmlRootOf(source) : undefined;
  const kind =
    root === undefined
      ? 'an unknown kind of file'
      : (BY_XML_ROOT.get(root) ?? `XML with the root element ${quoted(root)}`);
  return refuse(`this is ${kind}, which is not a supported source; ${SUPPORTED}`);
}

/** Undefined if the start of the file has none. */
export function xmlRootOf(path: string): string | undefined {
  const start = decodeText(readStart(path, 2 ** 16)).replace(/<!--.*?(-->|$)/gs, '');
  return /<(?:[\w.-]+:)?([a-z_][\w.-]*)/i.exec(start)?.[1];
}
