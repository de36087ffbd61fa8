// 3Di spreads one object over several tables. This joins them into layers that the vocabulary can read.
import { groupBy } from '../../base/lists.js';
import { highest, lowest, mean, sum } from '../../base/numbers.js';
import type { LayerEntry } from '../layer-files.js';
import { type Layer, type LayerFeature, pointsOf } from '../layer.js';
import type { MissingPart, Reading } from './reading.js';

type Values = LayerFeature['properties'];

const LINK_TABLES = ['pipe', 'culvert', 'channel', 'weir', 'orifice'];
const JOINED =
  /^(connection_node|manhole|pipe|culvert|channel|weir|orifice|pump(_map)?|material|boundary_condition_1d|cross_section_(definition|location)|(impervious_)?surface(_map|_parameter)?)$/;
const NOT_MODELLED: [RegExp, MissingPart][] = [
  [/lateral|dry_weather_flow$/, 'inflows other than rain'],
  [/control/, 'control rules'],
  [/2d|grid_refinement|obstacle|levee|breach|exchange_line|dem_average/, '2D surface flow'],
];
const SETTINGS =
  /setting|condition|version|groundwater|inter(flow|ception)|infiltration|dry_weather|measure|tag|windshield|drainage_area/;

const [WATER_LEVEL_BOUNDARY, FREE_BOUNDARY] = [1, 5];
const [STEPPED_TABLE, TRAPEZIUM_TABLE, BED_LINE] = [5, 6, 7];
const COVER_BY_CLASS: Record<string, string> = {
  'gesloten verharding': 'closed_paved_area_m2',
  'open verharding': 'open_paved_area_m2',
  pand: 'roof_area_m2',
};
/** The most that paving lets in, in mm/h. */
const PAVING_INFILTRATION = 2;

/** One name for a table in the old `v2_` schema and the new ones. */
function tableName({ name }: LayerEntry): string {
  return name
    .toLowerCase()
    .replace(/^v2_|s$/g, '')
    .replace('pumpstation', 'pump')
    .replace('1d_boundary_condition', 'boundary_condition_1d');
}

const startOf = (values: Values): unknown =>
  values.connection_node_id_start ?? values.connection_node_start_id ?? values.connection_node_id;
const endOf = (values: Values): unknown =>
  values.connection_node_id_end ?? values.connection_node_end_id;
const numbersIn = (text: unknown): number[] =>
  typeof text === 'string' || typeof text === 'number'
    ? String(text)
        .trim()
        .split(/[\s,]+/)
        .map(Number)
    : [];

/** The layers of a source, with those of a 3Di schematisation joined. */
export async function with3diJoined(
  entries: LayerEntry[],
  reading: Reading,
): Promise<LayerEntry[]> {
  const joined = entries.filter((entry) => JOINED.test(tableName(entry)));
  if (reading.options.layers || !joined.some((entry) => tableName(entry) === 'connection_node'))
    return entries;
  const layers = new Map<string, Layer>();
  for (const entry of joined) layers.set(tableName(entry), await entry.read());
  const model = new Schematisation(layers, reading);
  if (
    !LINK_TABLES.some((name) =>
      model.rows(name).some(({ properties }) => startOf(properties) != null),
    )
  )
    return entries;

  const others: LayerEntry[] = [];
  for (const entry of entries.filter((one) => !joined.includes(one))) {
    const part = NOT_MODELLED.find(([pattern]) => pattern.test(tableName(entry)))?.[1];
    if (!part && !SETTINGS.test(tableName(entry))) others.push(entry);
    else if ((await entry.read()).features.length === 0) continue;
    else if (part) reading.omit('layer', entry.name, part);
    else if (!reading.notNeeded.includes("3Di's settings"))
      reading.notNeeded.push("3Di's settings");
  }

  const { crs, path } = layers.get('connection_node')!;
  const pumps = model.pumps();
  const made = {
    connection_node: [...model.nodes(), ...pumps.outfalls],
    ...Object.fromEntries(LINK_TABLES.map((name) => [name, model.links(name)])),
    pump: pumps.links,
    subcatchments: model.subcatchments(),
  };
  const own = Object.entries(made).map(([name, features]) => {
    const layer = { crs, path, ...layers.get(name), features };
    return { name, path: layer.path, read: () => layer };
  });
  return [...own, ...others];
}

class Schematisation {
  constructor(
    private readonly layers: Map<string, Layer>,
    private readonly reading: Reading,
  ) {}

  rows(name: string): LayerFeature[] {
    return this.layers.get(name)?.features ?? [];
  }

  /** Finds the rows of a table by a column, which one format holds as numbers and another as text. */
  private lookup(name: string, column = 'id'): (key: unknown) => Values[] {
    const keyed = this.rows(name).filter(({ properties }) => properties[column] != null);
    const groups = groupBy(keyed, ({ properties }) => String(properties[column]));
    return (key) => groups.get(String(key))?.map((row) => row.properties) ?? [];
  }

  nodes(): LayerFeature[] {
    const manholeAt = this.lookup('manhole', 'connection_node_id');
    const boundaryAt = this.lookup('boundary_condition_1d', 'connection_node_id');
    const open = this.rows('channel').flatMap(({ properties }) => [
      startOf(properties),
      endOf(properties),
    ]);
    const onChannel = new Set(open.map(String));
    return this.rows('connection_node').map(({ shape, properties: node }) => {
      const values: Values = { ...node, ...manholeAt(node.id).at(0), node_id: node.id };
      if (values.bottom_level == null) values.node_type = 'connection node';
      // An outlet into a channel of the model is no way out of it.
      if (onChannel.has(String(node.id))) values.visualisation = values.manhole_indicator = null;
      const boundary = boundaryAt(node.id).at(0);
      return {
        shape,
        properties: { ...values, ...(boundary && this.outfall(boundary, String(node.id))) },
      };
    });
  }

  private outfall(boundary: Values, id: string): Values | undefined {
    const type = Number(boundary.type ?? boundary.boundary_type);
    if (type === FREE_BOUNDARY) return { node_type: 'outfall' };
    if (type !== WATER_LEVEL_BOUNDARY)
      return void this.reading.omit('inflow', id, 'inflows other than rain');
    const levelsM = numbersIn(boundary.timeseries).filter((_, i) => i % 2 === 1);
    if (highest(levelsM) > lowest(levelsM))
      this.reading.omit('outfall', id, 'changing outfall levels');
    return { node_type: 'outfall', water_level: mean(levelsM) };
  }

  /** Each table counts from 1, so an id starts with the table's name. */
  links(name: string): LayerFeature[] {
    const [definition, material] = [
      this.lookup('cross_section_definition'),
      this.lookup('material'),
    ];
    const locationsOn = this.lookup('cross_section_location', 'channel_id');
    return this.rows(name).map(({ shape, properties }) => {
      const id = `${name}_${String(properties.id)}`;
      const locations = name === 'channel' ? locationsOn(properties.id) : [];
      const values = { ...locations.at(0), ...properties };
      if (locations.length > 0)
        values.bedlev = mean(locations.map((one) => Number(one.reference_level)));
      if (locations.length > 1) this.reading.omit('channel', id, 'surveyed cross-sections');

      const shared = definition(values.cross_section_definition_id ?? values.definition_id).at(0);
      for (const size of ['shape', 'width', 'height'])
        values[`cross_section_${size}`] ??= shared?.[size];
      const usual = material(values.material_id).at(0);
      values.friction_type ??= usual?.friction_type;
      values.friction_value ??= usual?.friction_coefficient;

      const rectangle = equivalentRectangle(values);
      if (rectangle)
        this.reading.note(
          'link',
          id,
          'with a tabulated section, taken as a rectangle of its height and area',
        );
      return { shape, properties: { ...values, ...rectangle, ...oneWay(values), link_id: id } };
    });
  }

  /** A pump without an end lifts its water out of the model. */
  pumps(): { links: LayerFeature[]; outfalls: LayerFeature[] } {
    const [byPump, byStation] = [
      this.lookup('pump_map', 'pump_id'),
      this.lookup('pump_map', 'pumpstation_id'),
    ];
    const shapes = new Map(
      this.rows('connection_node').map((node) => [String(node.properties.id), node.shape]),
    );
    const outfalls: LayerFeature[] = [];
    const links = this.rows('pump').map(({ properties }) => {
      const [id, from] = [`pump_${String(properties.id)}`, startOf(properties)];
      const to = endOf([...byPump(properties.id), ...byStation(properties.id)].at(0) ?? properties);
      if (to == null) {
        const points = pointsOf(shapes.get(String(from))).map(([x, y]): [number, number] => [
          x + 1,
          y,
        ]);
        outfalls.push({
          shape: { type: 'points', points },
          properties: { node_id: id, node_type: 'outfall' },
        });
      }
      if (Number(properties.type) === 2) this.reading.omit('pump', id, 'control rules');
      const levels = Number(properties.type) === 2 && { start_level: null, lower_stop_level: null };
      return {
        properties: { ...properties, ...levels, link_id: id, from_node: from, to_node: to ?? id },
      };
    });
    return { links, outfalls };
  }

  /** One for each share of a surface that drains to a node. */
  subcatchments(): LayerFeature[] {
    const parameters = this.lookup('surface_parameter');
    return ['surface', 'impervious_surface'].flatMap((name) => {
      const surfaceOf = this.lookup(name);
      return this.rows(`${name}_map`).map(({ properties: share }) => {
        const surface = surfaceOf(share[`${name}_id`]).at(0) ?? {};
        const cover = coverColumn(surface, parameters(surface.surface_parameters_id).at(0));
        const areaM2 = (Number(surface.area) * Number(share.percentage)) / 100;
        return {
          properties: {
            id: `${name}_${String(share.id)}`,
            node_id: share.connection_node_id,
            [cover]: areaM2,
          },
        };
      });
    });
  }
}

function coverColumn({ surface_class: kind }: Values, parameters: Values = {}): string {
  if (typeof kind === 'string') return COVER_BY_CLASS[kind] ?? 'unpaved_area_m2';
  const intake = Number(parameters.infiltration) ? Number(parameters.max_infiltration_capacity) : 0;
  if (intake > PAVING_INFILTRATION) return 'unpaved_area_m2';
  return intake > 0 ? 'open_paved_area_m2' : 'closed_paved_area_m2';
}

/** A coefficient of 0 closes a direction. */
function oneWay(values: Values): Values {
  const [isForwardShut, isBackShut] = ['positive', 'negative'].map(
    (way) => numbersIn(values[`discharge_coefficient_${way}`])[0] === 0,
  );
  if (isForwardShut) return { flow_dir: isBackShut ? 'none' : 'negative' };
  return isBackShut ? { flow_dir: 'positive', flap_gate: 'yes' } : {};
}

/** The old schema lists widths and heights apart, and the new one lists pairs. */
function equivalentRectangle(values: Values): Values | undefined {
  const shape = Number(values.cross_section_shape);
  if (![STEPPED_TABLE, TRAPEZIUM_TABLE, BED_LINE].includes(shape)) return undefined;
  const pairs = numbersIn(values.cross_section_table);
  const column = (i: number): number[] => pairs.filter((_, at) => at % 2 === i);
  const [widths, heights] =
    pairs.length > 1
      ? [column(shape === BED_LINE ? 0 : 1), column(shape === BED_LINE ? 1 : 0)]
      : [numbersIn(values.cross_section_width), numbersIn(values.cross_section_height)];

  const heightM = highest(heights) - lowest(heights);
  const strips = heights.slice(1).map((upper, i) => {
    if (shape === BED_LINE)
      return (widths[i + 1] - widths[i]) * (highest(heights) - (upper + heights[i]) / 2);
    return (
      (upper - heights[i]) * (shape === STEPPED_TABLE ? widths[i] : (widths[i] + widths[i + 1]) / 2)
    );
  });
  const isClosed = widths.at(-1) === (shape === BED_LINE ? widths[0] : 0);
  return {
    cross_section_shape: isClosed ? 0 : 1,
    cross_section_width: heightM > 0 ? Math.abs(sum(strips)) / heightM : widths.at(0),
    cross_section_height: heightM > 0 ? heightM : null,
    cross_section_table: null,
  };
}
