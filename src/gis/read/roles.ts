import { basename, resolve } from 'node:path';
import { counted, quoted, someOf } from '../../base/errors.js';
import type { LayerEntry } from '../layer-files.js';
import { columnNames, type Layer, type LayerFeature, type Shape } from '../layer.js';
import { matchColumns } from './columns.js';
import { type Role, ROLES } from './options.js';
import type { MissingPart, Reading } from './reading.js';
import { type ColumnGroup, type FieldOf, VOCABULARY } from './vocabulary.js';

/** The features of a layer that have one type of geometry, each with its number in the file. */
interface Part extends Layer {
  name: string;
  /** With the type of geometry, where the layer has several. */
  label: string;
  geometry: Shape['type'] | 'none';
  features: (LayerFeature & { number: number })[];
}

export type RoleLayer = Part & { role: Role };

const GEOMETRIES: Record<Role, Part['geometry'][]> = {
  nodes: ['points'],
  outfalls: ['points'],
  inlets: ['points'],
  links: ['lines', 'none'],
  pumps: ['lines', 'points', 'none'],
  weirs: ['lines', 'points', 'none'],
  orifices: ['lines', 'points', 'none'],
  subcatchments: ['polygons', 'points', 'none'],
};

/** The first that fits both the name and the geometry wins. */
const ROLE_BY_NAME: [RegExp, Role][] = [
  [/catchment|subcat|subbasin|afvoerend|afwaterings/, 'subcatchments'],
  [/outfall|outlet|boundar|discharge ?point|uitla+t|lozing/, 'outfalls'],
  [/node|manhole|junction|storage|chamber|compartment|put(ten)?\b|kno+p/, 'nodes'],
  [/inlet|catch ?basin/, 'inlets'],
  [/pump|pomp|gema+l/, 'pumps'],
  [/weir|overstort(?!leiding)|stuw|drempel/, 'weirs'],
  [/orifice|doorla+t/, 'orifices'],
  [/link|pipe|conduit|sewer|branch|channel|river|culvert|edge|leiding|streng|flap|sluice/, 'links'],
  // Esri's utility models and Giswater.
  [/(gravity|force|pressur\w*|storm|drain) ?main|\bmains\b|\barcs?\b|open ?drain/, 'links'],
  [/(storm|water|drain) ?lines?\b/, 'links'],
  [/fitting|clean ?out|divider|device|(network|storm|sewer|drainage) ?structure/, 'nodes'],
];

const OTHER_SUBJECT =
  /zone|region|radar|gauge|rain ?gage|\brain(fall)?\b|extent|mesh|\bgrid|network1d|district|municipal|parcel|land ?use|building|road|\bstreets?\b|layer styles|subnet|assembly|structure ?(boundary|line)|(?<!(storm|waste|surface) )\bwater ?(main|line)/;

/** Layers that bear on a flood, and that are not read. */
const NOT_MODELLED: [RegExp, MissingPart][] = [
  [/cross ?section/, 'surveyed cross-sections'],
  [
    /gull(y|ies)|kolk|aansluit|lateral ?line|(sewer|storm|service) ?lateral|building (sewer|drain)|\bconnecs?\b/,
    'gullies and service lines',
  ],
  [/^(sw|storm(water)?)? ?detention( areas?| ponds?)?$/, 'storage curves'],
  [/lateral/, 'inflows other than rain'],
];

/** HydroMT repeats the ends of its branches as layers of points, and our export some of its objects. */
const REPEAT_MARKS = ['branchnodeid', 'selected_from'];

/** Reads the layers that are part of the network, and gives each its role. */
export async function assignRoles(entries: LayerEntry[], reading: Reading): Promise<RoleLayer[]> {
  const chosen = chosenRoles(entries, reading);
  const isOpen = (role: Role): boolean => reading.options.layers?.[role] === undefined;
  const layers: RoleLayer[] = [];
  const unnamed: Part[] = [];
  const unread: string[] = [];
  for (const entry of entries) {
    const set = chosen.get(entry);
    const name = entry.name.toLowerCase().replace(/[\W_]+/g, ' ');
    const named = ROLE_BY_NAME.filter(([pattern]) => pattern.test(name)).map(([, role]) => role);
    if (!set && isSetAside(entry, name, named, reading)) continue;

    const parts = await readParts(entry, reading);
    for (const part of parts) {
      const role = (set ?? named).find((option) => GEOMETRIES[option].includes(part.geometry));
      const isRepeat = !set && columnNames(part).some((column) => REPEAT_MARKS.includes(column));
      if (isRepeat) reading.notNeeded.push(`layer ${part.label}`);
      else if (!set && role === 'subcatchments' && isOutline(part, reading))
        unread.push(part.label);
      else if (role && (set || isOpen(role))) layers.push({ ...part, role });
      else if (set && parts.length === 1)
        reading.faults
          .at(part.path)
          .missingData(`${set[0]} need ${GEOMETRIES[set[0]][0]}, which it lacks`);
      else if (role) unread.push(part.label);
      else unnamed.push(part);
    }
  }

  const filled = new Set(layers.map(({ role }) => role));
  for (const part of unnamed) {
    const role = roleByContent(part, filled, reading);
    if (!role || !isOpen(role)) {
      unread.push(part.label);
      continue;
    }
    layers.push({ ...part, role });
    reading.warn(`The ${part.geometry} of ${part.path} are taken as ${role} (layers in --config)`, {
      code: 'assumedLayer',
    });
  }
  if (unread.length > 0) {
    const finding = 'left out, as no part of the network (layers in --config)';
    reading.warn(`${counted(unread.length, 'layer')} ${finding}: ${someOf(unread, 10)}`, {
      code: 'unusedFile',
      ids: unread,
    });
  }
  return layers.sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role));
}

function chosenRoles(entries: LayerEntry[], reading: Reading): Map<LayerEntry, Role[]> {
  const chosen = new Map<LayerEntry, Role[]>();
  for (const role of ROLES) {
    for (const wanted of [reading.options.layers?.[role] ?? []].flat()) {
      const entry = entries.find(({ name, path }) =>
        [name, basename(path)].some((text) => text.toLowerCase() === wanted.toLowerCase()),
      );
      const names = entries.map(({ name }) => name);
      if (entry) chosen.set(entry, [...(chosen.get(entry) ?? []), role]);
      else
        reading.faults
          .at(reading.source)
          .unknownName(
            `layers.${role}: there is no layer ${quoted(wanted)}, only ${someOf(names, 20)}`,
          );
    }
  }
  return chosen;
}

/** Accounts for a layer whose name shows that it need not be opened. */
function isSetAside(entry: LayerEntry, name: string, named: Role[], reading: Reading): boolean {
  const missing = NOT_MODELLED.find(([pattern]) => pattern.test(name))?.[1];
  if (missing && !name.includes('subcat')) reading.omit('layer', entry.name, missing);
  else if (/abandon|proposed|planned|removed|vervallen/.test(name))
    reading.note('layer', entry.name, 'left out, as not in service (layers in --config)');
  else if (isOfOtherUse(entry, name, named, reading)) reading.notNeeded.push(`layer ${entry.name}`);
  else return false;
  return true;
}

function isOfOtherUse(
  { path }: LayerEntry,
  name: string,
  named: Role[],
  { options: { region, zones } }: Reading,
): boolean {
  // Subcatchments may well be the rain zones too, but the outline of a catchment is not one.
  if (/sub ?cat/.test(name)) return false;
  if ([region, zones].some((file) => file !== undefined && resolve(file) === resolve(path)))
    return true;
  if (named.includes('subcatchments') && /boundar|outline/.test(name)) return true;
  const isSewer = named.length > 0 ? named[0] !== 'subcatchments' : /\bdrains?\b/.test(name);
  // Such words then only tell where a sewer lies, or whose it is.
  const subject = name.replace(
    /zone|region|rain|road|street|(municipal|district)(?!.*boundar)/g,
    '',
  );
  return OTHER_SUBJECT.test(isSewer ? subject : name);
}

async function readParts(entry: LayerEntry, reading: Reading): Promise<Part[]> {
  let layer: Layer;
  try {
    layer = await entry.read();
  } catch (error) {
    return reading.faults.absorb(error) ?? [];
  }
  const features = layer.features.map((feature, i) => ({ ...feature, number: i + 1 }));
  const types = new Set(features.flatMap(({ shape }) => shape?.type ?? []));
  // Among several types, a feature without geometry is most likely a link that names its nodes.
  const usual = types.has('lines') ? 'lines' : ([...types].at(0) ?? 'none');
  const typeOf = ({ shape }: LayerFeature): Part['geometry'] => shape?.type ?? usual;
  return [...new Set(features.map(typeOf))].map((geometry) => ({
    ...layer,
    name: entry.name,
    label: types.size > 1 ? `${entry.name} (${geometry})` : entry.name,
    geometry,
    features: features.filter((feature) => typeOf(feature) === geometry),
  }));
}

/** Beside layers whose names tell their role, another needs the columns of that role to join them. */
function roleByContent(part: Part, filled: Set<Role>, reading: Reading): Role | undefined {
  const has = fieldsOf(part, reading);
  if (part.geometry === 'points')
    return filled.has('nodes') && !has('nodes', 'floorLevel') ? undefined : 'nodes';
  if (part.geometry === 'polygons') {
    if (filled.has('subcatchments')) return undefined;
    const isMosaic = part.features.length > 1 && !has('subcatchments', 'rainZone');
    const isDrained = has('subcatchments', 'node') || has('subcatchments', 'imperviousShare');
    return isDrained || isMosaic ? 'subcatchments' : undefined;
  }
  const namesItsNodes = has('links', 'from') && has('links', 'to');
  return namesItsNodes || (part.geometry === 'lines' && !filled.has('links')) ? 'links' : undefined;
}

/** One polygon that names no node is the edge of the whole catchment. */
function isOutline(part: Part, reading: Reading): boolean {
  return part.features.length === 1 && !fieldsOf(part, reading)('subcatchments', 'node');
}

function fieldsOf(part: Part, { options }: Reading) {
  return <G extends ColumnGroup>(group: G, field: FieldOf<G>): boolean => {
    const columns = matchColumns(columnNames(part), VOCABULARY[group], options.columns?.[group]);
    return columns.get(field)!.length > 0;
  };
}
