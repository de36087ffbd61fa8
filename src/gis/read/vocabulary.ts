const words = (text: string): string[] => text.trim().split(/\s+/);

/** Cities name a value at the end of a pipe in either order, as in `us_invert` or `INV_UP`. */
const atEnd = (sides: string[], nouns: string[]): string[] =>
  nouns.flatMap((noun) => sides.flatMap((side) => [`${side}_${noun}`, `${noun}_${side}`]));

const UP = words('us up ups upstream from fr start begin in');
const DOWN = words('ds dn down dwn downstream dwnstream to end stop out');
const NODE = words(`node_id node manhole_id manhole mh_id mh structure_id structure struct_id struct
  junc feat term_id nd`);
const INVERT = words(`invert inv invert_level invert_elevation invert_elev inv_elev inv_el il ie
  elevation elev`);
const STREET = words('rim rim_elev ground_level ground_elev cover_level cover_elev gl');

const STATUS = words(`lifecycle_status life_cycle_status lifecycle asset_state asset_status status
  state service_status serv_status serv_stat status_ind construction_status operational_status
  pipe_status sewer_status manhole_status status_functioneren toestand`);
const IS_ACTIVE = words('active_flag is_active active in_service');
const IS_ABANDONED = words('abandoned is_abandoned aband retired removed');
const IMPERVIOUS = words(`impervious_share imperviousness impervious imperv pct_imperv
  percent_impervious perc_imperv pct_impervious`);

/**
 * The column names of each field, best first: those of InfoWorks, D-HYDRO and HydroMT, the Dutch
 * GWSW, Esri's utility models, Giswater, 3Di, SWMM's plug-ins and city open data. An underscore
 * matters only to where a Shapefile cuts the name off.
 */
export const VOCABULARY = {
  nodes: {
    id: words(`node_id manhole_id outfall_id connection_node_id id name naam code put_id putcode
      putnummer knoopnummer asset_id facility_id node uri mh_id mh_num mh_number manhole_number
      structure_id struct_id unit_id gis_id`),
    type: words(`node_type bc_type type kind soort where epa_type sys_type structure_type
      struct_type mh_type manhole_type feature_type asset_group asset_type manhole_indicator
      visualisation`),
    status: STATUS,
    isActive: IS_ACTIVE,
    isAbandoned: IS_ABANDONED,
    floorLevel: words(`chamber_floor chambfloor bed_level bedlev bottom_level floor_level
      invert_level invert_elevation invert_elev invert bodemhoogte bodemniveau sys_elev custom_elev
      inv_elevation inv_elev inv_el bottom_elevation bottom_elev sump_elevation sump_elev
      invert_out inv_out out_invert outflow_elevation center_invert pipe_invert
      elevation_invert inv_level il`),
    streetLevel: words(`ground_level street_level streetlev surface_level cover_level rim_elevation
      rim_elev rim maaiveldhoogte maaiveld putdekselniveau sys_top_elev custom_top_elev top_elev
      top_elevation manhole_surface_level drain_level exchange_level rim_el rim_level
      manhole_rim_elev cover_elevation cover_elev lid_elevation lid_level ground_elevation
      ground_elev grnd_elev surface_elevation elevation_rim elevation_ground grd_elev grd_el gnd_elev
      ground_el gnd cl gl`),
    /** The floor in some sources and the street in others. */
    level: words('elevation elev'),
    depth: words(`depth max_depth sys_ymax custom_ymax ymax manhole_depth mh_depth mh_dpth
      depth_to_invert invert_depth diepte`),
    chamberArea: words('chamber_area chambarea storage_area area'),
    width: words(`breedte_put diameter width putbreedte manhole_diameter mh_diameter manhole_size
      inside_diameter barrel_diameter barl_diam mh_dia`),
    length: words('lengte_put putlengte'),
    streetArea: words('street_storage_area str_area street_area aponded ponded_area'),
    storageCurve: words('curve curve_id storage_curve'),
    lid: words('flood_type storage_type'),
    waterLevel: words('water_level outfall_level buitenwaterstand fixed_stage'),
    flapGate: words('flap_gate tide_gate gated'),
    catchmentArea: words('catchment_area runoff_area contributing_area drainage_area'),
    imperviousShare: IMPERVIOUS,
  },
  links: {
    id: words(`link_id conduit_id pipe_id arc_id struc_id id branch_id name naam code asset_id
      facility_id struct_id gis_id`),
    suffix: words('link_suffix'),
    type: words(`link_type struc_type structure_type branch_type br_type epa_type type kind soort
      arc_type pipe_type asset_group asset_type`),
    status: STATUS,
    isActive: IS_ACTIVE,
    isAbandoned: IS_ABANDONED,
    system: words('water_type system_type sewer_type flow_type stelseltype'),
    from: [
      ...words(`us_node_id from_node from_node_id from_id from us_node upstream_node start_node
        inlet_node node1 manhole_up source_compartment from_mh beginpunt begin_put van
        connection_node_id_start connection_node_start_id upstreamid us_id up_id st_node`),
      ...atEnd(UP, NODE),
      ...words('upstream us up'),
    ],
    to: [
      ...words(`ds_node_id to_node to_node_id to_id to ds_node downstream_node end_node outlet_node
        node2 manhole_dn target_compartment to_mh eindpunt eind_put naar connection_node_id_end
        connection_node_end_id downstreamid ds_id dn_id down_id`),
      ...atEnd(DOWN, NODE),
      ...words('ds dn down'),
    ],
    length: words(`conduit_length condlen length lengte_leiding lengte custom_length pipe_length
      pipe_len measured_length recorded_length len`),
    /** What a GIS measured, in the unit of the map that the layer first had. */
    mapLength: words('shape_length shape_len shape_stlength gis_length'),
    shape: words(`shape conduit_shape profile_shape vorm_leiding vorm cross_section_shape cat_shape
      xsect_shape xsection cshape main_shape pipe_shape pipe_shp`),
    closed: words('closed is_closed'),
    diameter: words(`diameter diam pipe_diameter pipe_size diameter_leiding pipe_diam pipe_dia dia
      inside_diameter nominal_diameter main_size sewer_size size afmeting dn`),
    width: words(`conduit_width condwidth width width_up breedte_leiding breedte cross_section_width
      pipe_width cat_geom2 geom2 span`),
    height: words(`conduit_height condheight height height_up hoogte_leiding hoogte
      cross_section_height pipe_height cat_geom1 geom1 rise`),
    /** Of the section in some sources, and below the street in others. */
    depth: words('depth'),
    barrels:
      words(`numberofbarrels barrels barrel_count num_barrels no_barrels no_of_barrels n_barrels
      number_barrels num_cells`),
    invertFrom: [
      ...words(`us_invert invlev_up invert_up invert_from from_invert upstream_invert level_source
        bob_beginpunt_leiding bob_begin bob_van bedlev_up bedlev sys_elev1 custom_elev1 elev1
        invert_level_start_point bob_actueel_begin bob_ontwerp_begin st_invert invert_in_z inv_up_elv`),
      ...atEnd(UP, INVERT),
    ],
    invertTo: [
      ...words(`ds_invert invlev_dn invert_dn invert_down invert_to to_invert downstream_invert
        level_target bob_eindpunt_leiding bob_eind bob_naar bedlev_dn bedlev sys_elev2 custom_elev2
        elev2 invert_level_end_point bob_actueel_eind bob_ontwerp_eind invert_out_z inv_dn_elv`),
      ...atEnd(DOWN, INVERT),
    ],
    streetFrom: atEnd(UP, STREET),
    streetTo: atEnd(DOWN, STREET),
    /** From the street down to the invert. */
    depthFrom: [...words('sys_y1 custom_y1 y1'), ...atEnd(UP, ['depth'])],
    depthTo: [...words('sys_y2 custom_y2 y2'), ...atEnd(DOWN, ['depth'])],
    /** From the node's floor up to the invert or crest. */
    offsetFrom: words('in_offset inlet_offset crest_height'),
    offsetTo: words('out_offset outlet_offset'),
    slope: words('slope pipe_slope sys_slope gradient grade slp verhang'),
    frictionLaw: words('frictiontype friction_type roughness_type rough_type'),
    friction: words('frictionvalue friction_value roughness rough_val'),
    colebrookMm: words('bottom_roughness_cw'),
    manning: words('bottom_roughness_n manning manning_n mannings_n mannings n_manning'),
    strickler: words('bottom_roughness_manning strickler'),
    entryLoss: words('kentry'),
    exitLoss: words('kexit'),
    bendLoss: words('kavg'),
    flapGate: words('flap_gate'),
    link: words('branch_id link_id pipe_id'),
    direction: words('allowed_flow_dir flow_dir pump_dir orientation direction'),
    capacity: words('capacity pump_capacity discharge pompcapaciteit cap'),
    startLevel: words('switch_on_level start_level_suction_side start_l_ss start_level'),
    stopLevel: words(`switch_off_level stop_level_suction_side stop_l_ss stop_level
      lower_stop_level`),
    crestLevel: words('crest_level crest_lev crest invert drempelniveau'),
    crestWidth: words('crest_width crest_w drempelbreedte'),
    gateLevel: words('gate_lower_edge_level orf_lev gate_level'),
    coefficient: words(`corr_coeff corr_coef discharge_coefficient discharge_coefficient_positive
      qcoeff`),
  },
  subcatchments: {
    id: words('subcatchment_id subcat_id subc_id catchment_id id name naam code'),
    node: words(
      'node_id manhole_id outlet outlet_id outlet_node to_node drains_to_node node put_id',
    ),
    area: words('contributing_area total_area catchment_area area oppervlak oppervlakte'),
    imperviousShare: IMPERVIOUS,
    closedPaved: words('area_pav_c closed_paved_area paved_area impervious_area'),
    openPaved: words('area_pav_o open_paved_area'),
    roof: words('area_roof roof_area'),
    unpaved: words('area_unpav unpaved_area pervious_area'),
    rainZone: words('rg_id rain_gage rain_gauge'),
  },
};

export type ColumnGroup = keyof typeof VOCABULARY;
export type FieldOf<G extends ColumnGroup> = keyof (typeof VOCABULARY)[G] & string;

/** All other fields hold numbers. */
export const TEXT_FIELDS = new Set(
  words(`id suffix type status isActive isAbandoned system from to link node shape closed lid flapGate
    storageCurve frictionLaw direction rainZone`),
);

/** The fields of a link that come as a pair, by the upstream one. */
export const DOWNSTREAM_TWINS = {
  from: 'to',
  invertFrom: 'invertTo',
  streetFrom: 'streetTo',
  depthFrom: 'depthTo',
};
