const words = (text: string): string[] => text.trim().split(/\s+/);

/**
 * The column names of each field, best first: those of InfoWorks, D-HYDRO and HydroMT, the Dutch
 * GWSW, and plain English. An underscore matters only to where a Shapefile cuts the name off.
 */
export const VOCABULARY = {
  nodes: {
    id: words(`node_id manhole_id outfall_id id name naam code put_id putcode putnummer knoopnummer
      asset_id facility_id node uri`),
    type: words('node_type bc_type type kind soort where'),
    floorLevel: words(`chamber_floor chambfloor bed_level bedlev bottom_level floor_level
      invert_level invert_elevation invert_elev invert bodemhoogte bodemniveau`),
    streetLevel: words(`ground_level street_level streetlev surface_level cover_level rim_elevation
      rim_elev rim maaiveldhoogte maaiveld putdekselniveau`),
    depth: words('depth max_depth'),
    chamberArea: words('chamber_area chambarea storage_area area'),
    width: words('breedte_put diameter width'),
    length: words('lengte_put'),
    streetArea: words('street_storage_area str_area street_area'),
    lid: words('flood_type storage_type'),
    waterLevel: words('water_level outfall_level buitenwaterstand'),
    catchmentArea: words('catchment_area runoff_area contributing_area drainage_area'),
    imperviousShare: words(`impervious_share imperviousness impervious imperv pct_imperv
      percent_impervious`),
  },
  links: {
    id: words(
      `link_id conduit_id pipe_id struc_id id branch_id name naam code asset_id facility_id`,
    ),
    suffix: words('link_suffix'),
    type: words('link_type struc_type structure_type branch_type br_type type kind soort'),
    from: words(`us_node_id from_node from_node_id from_id from us_node upstream_node start_node
      inlet_node node1 manhole_up source_compartment from_mh beginpunt begin_put van`),
    to: words(`ds_node_id to_node to_node_id to_id to ds_node downstream_node end_node outlet_node
      node2 manhole_dn target_compartment to_mh eindpunt eind_put naar`),
    length: words('conduit_length condlen length lengte_leiding lengte'),
    shape: words('shape conduit_shape profile_shape vorm_leiding vorm'),
    closed: words('closed'),
    diameter: words('diameter diam pipe_diameter pipe_size diameter_leiding'),
    width: words('conduit_width condwidth width width_up breedte_leiding breedte'),
    height: words('conduit_height condheight height height_up hoogte_leiding hoogte'),
    barrels: words('numberofbarrels barrels barrel_count'),
    invertFrom: words(`us_invert invlev_up invert_up invert_from from_invert upstream_invert
      level_source bob_beginpunt_leiding bob_begin bob_van bedlev_up bedlev`),
    invertTo: words(`ds_invert invlev_dn invert_dn invert_down invert_to to_invert
      downstream_invert level_target bob_eindpunt_leiding bob_eind bob_naar bedlev_dn bedlev`),
    frictionLaw: words('frictiontype friction_type roughness_type rough_type'),
    friction: words('frictionvalue friction_value roughness rough_val'),
    colebrookMm: words('bottom_roughness_cw'),
    manning: words('bottom_roughness_n manning manning_n mannings_n'),
    strickler: words('bottom_roughness_manning strickler'),
    link: words('branch_id link_id pipe_id'),
    direction: words('allowed_flow_dir flow_dir pump_dir orientation direction'),
    capacity: words('capacity pump_capacity discharge pompcapaciteit'),
    startLevel: words('switch_on_level start_level_suction_side start_l_ss start_level'),
    stopLevel: words('switch_off_level stop_level_suction_side stop_l_ss stop_level'),
    crestLevel: words('crest_level crest_lev crest invert drempelniveau'),
    crestWidth: words('crest_width crest_w drempelbreedte'),
    gateLevel: words('gate_lower_edge_level orf_lev gate_level'),
    coefficient: words('corr_coeff corr_coef discharge_coefficient'),
  },
  subcatchments: {
    id: words('subcatchment_id subcat_id catchment_id id name naam code'),
    node: words(
      'node_id manhole_id outlet outlet_id outlet_node to_node drains_to_node node put_id',
    ),
    area: words('contributing_area total_area catchment_area area oppervlak oppervlakte'),
    imperviousShare: words(`impervious_share imperviousness impervious imperv pct_imperv
      percent_impervious`),
    closedPaved: words('area_pav_c closed_paved_area paved_area impervious_area'),
    openPaved: words('area_pav_o open_paved_area'),
    roof: words('area_roof roof_area'),
    unpaved: words('area_unpav unpaved_area pervious_area'),
    rainZone: words('rg_id rain_gage rain_gauge'),
  },
};

export type ColumnGroup = keyof typeof VOCABULARY;
export type FieldOf<G extends ColumnGroup> = keyof (typeof VOCABULARY)[G] & string;
