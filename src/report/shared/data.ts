// What a page is given. `shared/` is bundled into the page too, so it imports nothing from outside.

/** A network to draw. Coordinates are metres east and north of its centre; NaN where unknown. */
export interface MapNetwork {
  ids: string[];
  x: Float32Array;
  y: Float32Array;
  outfalls: Int32Array;
  /** Two nodes per link. */
  linkEnds: Int32Array;
  /** A position in LINK_STYLES. */
  linkStyles: Uint8Array;
  /** The bends of link `i` are the x, y pairs of `bends` from `bendStarts[i]` up to the next link's. */
  bendStarts: Int32Array;
  bends: Float32Array;
  background?: Background;
}

/** Map tiles, and where they go. Web Mercator coordinates run from 0 to 1, east and south. */
export interface Background {
  url: string;
  credit: string;
  centre: [u: number, v: number];
  /** x and y as polynomials in the offset from that centre: the factors of u, v, u², uv and v². */
  x: number[];
  y: number[];
}

export interface Notice {
  title: string;
  text: string;
}

/** A table of texts, whose first row is its heading. */
export type Table = string[][];

interface Page {
  name: string;
  headline: string;
  subline: string;
  /** What the reader must not miss. */
  notices: Notice[];
  warnings: string[];
  about: string;
}

export interface HotSpot {
  /** That with the most water first, or else the likeliest. */
  nodes: number[];
  likelyCount: number;
  /** As in "north-east". */
  where: string;
  firstMin: number;
  /** Expected over the whole forecast, if the method gives volumes. */
  volumeM3?: number;
}

/** Probabilities are in half percents, rounded down: enough to class them and to round them exactly. */
export interface ForecastPage extends Page {
  kind: 'forecast';
  network: MapNetwork;
  t0Ms: number;
  /** From T0, as are all minutes here. */
  leadsMin: number[];
  memberIds: string[];
  /** The nodes at which any member reaches half a percent. The next two follow their order. */
  atRisk: Int32Array;
  /** For the mean and then each member, `[lead * atRisk.length + i]`: the rise since the lead time before. */
  rises: Uint8Array[];
  floodMinutes: Int16Array[];
  hotSpots: HotSpot[];
  /** The mean over the network, per member. */
  rain: { startMin: number; stepMin: number; intensitiesMmPerH: number[][] };
  downstream: Int32Array;
  upstreamAreaM2: Float32Array;
  /** Each node has one of `notes`. */
  notes: { note: string; isPredicted: boolean }[];
  noteOf: Uint8Array;
  reasons: Reasons;
  water?: Water;
  radar?: Radar;
}

/** The latest radar frame, as a square with the network in its middle and north up. */
export interface Radar {
  cellsAcross: number;
  cellKm: number;
  /** Row by row: NO_RADAR, 0 for dry, or a position in RAIN from 1. */
  classes: Uint8Array;
  /** Where the rain goes in a quarter of an hour, in cells to the right and down. */
  arrows: [x: number, y: number, right: number, down: number][];
  minute: number;
  /** A sentence on its motion over the network. */
  motion: string;
}

/** Per node, over the whole forecast. */
export interface Water {
  seriousM3: number;
  /** The members' mean. */
  volumeM3: Float32Array;
  volumeP10M3: Float32Array;
  volumeP90M3: Float32Array;
  seriousProbability: Uint8Array;
  /** The next three are the members' median. This is negative above the street. */
  freeboardM: Float32Array;
  /** NaN where water does not pond. */
  streetDepthM: Float32Array;
  durationMin: Float32Array;
  levels: Levels;
}

export const LEVEL_CURVES = ['p10', 'p50', 'p90'] as const;

/** The water level over time at some nodes, whose order the other arrays follow. */
export interface Levels {
  nodes: Int32Array;
  floorM: Float32Array;
  /** NaN where it is not known. */
  streetM: Float32Array;
  /** By node, then curve, then lead time: the rise since the lead time before, at first from the floor. */
  risesCm: Int16Array;
}

export type Reasons = HydraulicReasons | AdaptiveReasons | PublishedReasons;

/** The rest of its reasons are in `Water`. */
export interface HydraulicReasons {
  method: 'hydraulic';
  isOutsideCalibration: Uint8Array;
}

export interface AdaptiveReasons {
  method: 'adaptive';
  loadMmPerH: Float32Array;
  thresholdMmPerH: Float32Array;
  responseTimeMin: Float32Array;
  isBurst: Uint8Array;
  isOutsideCalibration: Uint8Array;
}

export interface PublishedReasons {
  method: 'published';
  /** The steady rain that fills the outgoing pipe. */
  fullPipeMmPerH: Float32Array;
  concentrationTimeMin: Float32Array;
  depthM: Float32Array;
}

export type Curve = [x: number, y: number][];

export interface Skill {
  reliability: Curve;
  precisionByRecall: Curve;
}

export interface EvaluationPage extends Page {
  kind: 'evaluation';
  network: MapNetwork;
  /** Per node: half percents, and a position in OUTCOMES. */
  storms: ({ event: string; probabilities: Uint8Array; outcomes: Uint8Array } & Skill)[];
  firstStorm: number;
  pooled: Skill;
  /** A row per storm, and then the pooled one. */
  scores: Table;
  /** If the method gives volumes and levels, and the records hold some. */
  waterScores?: Table;
}

/** A network whose nodes each belong to one of `groups`. */
export interface ComparedSide {
  title: string;
  network: MapNetwork;
  groupOf: Int32Array;
  groups: { label: string; colour: string }[];
}

export interface ComparisonPage extends Page {
  kind: 'comparison';
  before: ComparedSide;
  after: ComparedSide;
  tableTitle: string;
  table: Table;
  /** The group of `after` that each row below the heading stands for, if rows do. */
  rowGroups?: number[];
}

export type PageData = ForecastPage | EvaluationPage | ComparisonPage;
