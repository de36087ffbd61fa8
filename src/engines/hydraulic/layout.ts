// How the network's constants lie in their arrays. The SIMD kernel compiles this file too.

/** A pipe or channel between two nodes. Its constants are those of running full. */
export const enum Conduit {
  /** Its inverts above the floors of its nodes, in m. */
  OffsetFrom,
  OffsetTo,
  /** The fall of its invert in its drawn direction. */
  FallM,
  HeightM,
  /** L / (g·A), in s²/m². */
  Inertia,
  /** Head loss over Q², by friction (L / K²) and by entry, exit and bends (ξ / (2g·A²)). */
  Friction,
  MinorLoss,

  /** The depth at which it spills out of its far end, over √Q: forwards and backwards. */
  ExitForward,
  ExitBackward,
  /** The most that it passes, in m³/s. 0 is a flap gate. */
  LimitForward,
  LimitBackward,
  Size,
}

/** A link's place in the network. Conduits come before devices. */
export const enum Link {
  From,
  To,
  /** The matrix's entry (from, to). That plus or minus 1, `entry ^ 1`, is (to, from). */
  Entry,
  ShapeRow,
  Size,
}

/** Behind a backwater, friction acts over at least this share of a sloping pipe. */
export const LEAST_FRICTION_SHARE = 0.25;

/** At normal flow the head has no say, and Newton's method would lose sight of it. It keeps this share. */
export const LEAST_HEAD_GAIN = 0.3;

/** A row of a shape's table: shares of the full value at its depth, and their rise to the next row. */
export const enum Shape {
  Conveyance,
  ConveyanceRise,
  Area,
  AreaRise,
  Size,
}
export const SHAPE_ROWS = 32;
/** Within these, a pipe may run dry in one iteration. */
export const SHALLOW_ROWS = 8;

/** A slice of a node's storage with one area. The last is the street. */
export const enum Layer {
  DepthM,
  VolumeBelowM3,
  AreaM2,
  Size,
}

/** What becomes of the water that reaches a node's street. */
export const enum NodeKind {
  Ponds,
  Spills,
  Outfall,
}

export const enum Soil {
  Sealed,
  Horton,
  GreenAmpt,
  CurveNumber,
}

/** A surface on which rain falls. Rates are per minute. */
export const enum Patch {
  DepressionMm,
  /** Outflow over mobile depth; for sheet flow, at a depth of 1 mm. */
  DrainRate,
  IsSheetFlow,
  Soil,
  /** Horton's highest and lowest capacity and decay; Green-Ampt's suction and conductivity. */
  First,
  Least,
  Decay,
  /** The most that the soil holds, or the curve number's retention. */
  MostMm,
  Drying,
  Size,
}

/** Of the water in depressions, while it is dry: 2 mm a day. */
export const EVAPORATION_MM_PER_MIN = 0.0014;

/** What the last step adds up over the network. */
export const enum Sum {
  InflowM3,
  LostM3,
  /** Of the flows' sizes, and of the sizes of their changes. */
  Flow,
  FlowChange,
  Size,
}

/** So that a trickle that doubles does not shorten the step. */
export const LEAST_FLOW_M3_PER_S = 0.002;

/** A level this close to the street counts as near it. */
export const NEAR_STREET_M = 0.3;
