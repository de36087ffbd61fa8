// Composites in OPERA's HDF5 model, ODIM. An attribute holds for all the groups below its own.
import { inputError, quoted, someOf } from '../../base/errors.js';
import { findName } from '../../base/lists.js';
import type { Hdf5Group } from '../netcdf/hdf5-reader.js';
import { type NetcdfAttributes, numberAttribute, textAttribute } from '../netcdf/types.js';
import { MS_PER_MINUTE, parseStamp } from '../text/dates.js';
import { checkedCoding, readImage } from './coding.js';
import { odimGrid, type Projector } from './odim-grid.js';
import type { StoredFrame } from './types.js';

/** In order of preference. */
const UNITS = new Map([
  ['RATE', 'mm/h'],
  ['ACRR', 'mm'],
  ...['DBZH', 'DBZ', 'DBZV', 'TH', 'TV'].map((name) => [name, 'dBZ'] as const),
]);

/** A scan that starts this long after the nominal time is no part of that time's picture. */
const LEAST_LEAD_MS = 5 * MS_PER_MINUTE;

interface Layer {
  /** As in `dataset1/data1`. */
  name: string;
  quantity: string;
  group: Hdf5Group;
  /** Those of `what`, `where` and `how`, from all levels. */
  attributes: NetcdfAttributes;
}

export function isOdim({ groupNames }: Hdf5Group): boolean {
  return groupNames.includes('what') && groupNames.some((name) => /^dataset\d+$/.test(name));
}

/** `variable` names a quantity or a dataset. */
export function readOdim(file: Hdf5Group, projector: Projector, variable?: string): StoredFrame[] {
  const { path } = file;
  const root = { attributes: withOwnAttributes(new Map(), file) };
  const object = textAttribute(root, 'object') ?? '';
  if (/^(PVOL|SCAN|RAY|AZIM|ELEV|XSEC|VP)$/.test(object))
    throw inputError(path).wrongFormat(
      `holds one radar's polar scans or profiles (${object}), not a map; give a composite (COMP or IMAGE)`,
    );
  const layers = chooseLayers(path, layersIn(file, root.attributes), variable);
  const hasLeads = new Set(layers.map((layer) => timeOf(path, layer, 'end'))).size > 1;
  const frames = layers.map((layer): StoredFrame => {
    const { group, quantity } = layer;
    const data = group.variables.get('data');
    if (data?.shape.length !== 2)
      throw inputError(path).missingData(`${layer.name} has no data in rows and columns`);
    const [gain = 1, offset = 0, noData, noEcho] = ['gain', 'offset', 'nodata', 'undetect'].map(
      (name) => numberAttribute(layer, name),
    );
    const coding = checkedCoding(path, { gain, offset, noData: [noData], noEcho });
    return {
      ...{ path, format: 'ODIM HDF5', quantity, units: UNITS.get(quantity) },
      ...timesOf(path, layer, hasLeads),
      grid: odimGrid(path, layer, data.shape, projector),
      read: (window) => readImage(group, data, coding, window),
    };
  });
  if (new Set(frames.map(({ timeMs }) => timeMs)).size === frames.length) return frames;
  throw inputError(path).ambiguous(
    `each of ${someOf(layers.map(({ name }) => name))} could be the rain; name one by --variable`,
  );
}

function withOwnAttributes(inherited: NetcdfAttributes, group: Hdf5Group): NetcdfAttributes {
  const own = ['how', 'where', 'what'].flatMap((name) => [
    ...(group.group(name)?.attributes ?? []),
  ]);
  return new Map([...inherited, ...own]);
}

function layersIn(file: Hdf5Group, inherited: NetcdfAttributes): Layer[] {
  const below = (parent: Hdf5Group, pattern: RegExp): [string, Hdf5Group][] =>
    parent.groupNames
      .filter((name) => pattern.test(name))
      .map((name) => [name, parent.group(name)!]);
  return below(file, /^dataset\d+$/).flatMap(([datasetName, dataset]) => {
    const shared = withOwnAttributes(inherited, dataset);
    return below(dataset, /^data\d+$/).map(([name, group]) => {
      const attributes = withOwnAttributes(shared, group);
      const quantity = textAttribute({ attributes }, 'quantity') ?? '';
      return { name: `${datasetName}/${name}`, quantity, group, attributes };
    });
  });
}

function chooseLayers(path: string, all: Layer[], variable?: string): Layer[] {
  const named = all.filter(
    ({ name, quantity }) =>
      variable === undefined || findName([quantity, name, name.split('/')[0]], variable),
  );
  const best = [...UNITS.keys()].find((name) => named.some(({ quantity }) => quantity === name));
  if (best) return named.filter(({ quantity }) => quantity === best);
  if (variable !== undefined && named.length > 0) return named;
  const holds = `there is ${someOf(all.map(({ name, quantity }) => `${quantity} (${name})`)) || 'no data'}`;
  throw variable === undefined
    ? inputError(path).missingData(
        `found no RATE, ACRR or DBZH; ${holds}. Name it by --variable, with --units`,
      )
    : inputError(path).unknownName(`no variable is named ${quoted(variable)}; ${holds}`);
}

function timesOf(
  path: string,
  layer: Layer,
  hasLeads: boolean,
): Pick<StoredFrame, 'timeMs' | 'periodS' | 'issuedMs'> {
  const nominalMs = timeOf(path, layer, '');
  if (nominalMs === undefined) throw inputError(path).badTime('what/date or what/time is missing');
  const endMs = timeOf(path, layer, 'end') ?? nominalMs;
  const startMs = timeOf(path, layer, 'start') ?? endMs;
  // An observation may end after its nominal time too, since scanning takes minutes.
  const isSimulated = /^true$/i.test(textAttribute(layer, 'simulated') ?? '');
  const isForecast =
    endMs > nominalMs && (isSimulated || hasLeads || startMs >= nominalMs + LEAST_LEAD_MS);
  const isDepth = UNITS.get(layer.quantity) === 'mm' || !UNITS.has(layer.quantity);
  return {
    timeMs: isForecast || isDepth ? endMs : nominalMs,
    periodS: endMs > startMs ? (endMs - startMs) / 1000 : undefined,
    issuedMs: isForecast ? nominalMs : undefined,
  };
}

/** To the minute, since some producers give the second at which a scan began. */
function timeOf(path: string, layer: Layer, prefix: '' | 'start' | 'end'): number | undefined {
  const [date, time] = ['date', 'time'].map((name) => textAttribute(layer, prefix + name));
  if (!date || !time) return undefined;
  const timeMs = /^\d{12}(\d\d)?$/.test(date + time) ? parseStamp(date + time) : NaN;
  if (!Number.isNaN(timeMs)) return MS_PER_MINUTE * Math.round(timeMs / MS_PER_MINUTE);
  throw inputError(path).badTime(
    `${prefix}date and ${prefix}time of ${layer.name} are ${quoted(`${date} ${time}`)}, which is no time`,
  );
}
