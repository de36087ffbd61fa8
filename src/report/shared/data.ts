// What a page is given. `shared/` is bundled into the page too, so it imports nothing from outside.
import type { Phrases } from './languages/english.js';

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

export type NoticeCode = keyof Phrases['notices'];

/** What the reader of a forecast must not miss. `other` is a reason for its status that has no phrase. */
export type Caution =
  | { code: NoticeCode }
  | { code: 'rainMissing'; share: number }
  | { code: 'outsideCalibration'; count: number }
  | { code: 'other'; message: string };

export type Quarter = keyof Phrases['quarters'];

/** What `watch` adds to a page to make it the latest. */
export interface Live {
  /** Changes whenever the page does. `latest.json` has it too. */
  revision: string;
  refreshS: number;
  /** The page has gone stale once its T0 is older than this. */
  staleMin: number;
  /** A later run that failed. */
  failure?: { t0Ms: number; message: string };
}

/** A table of texts, whose first row is its heading. */
export type Table = string[][];

/** The page of a study, which comes worded in English. */
export interface StudyPage {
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
  where: Quarter;
  firstMin: number;
  /** Expected over the whole forecast, if the method gives volumes. */
  volumeM3?: number;
}

/** When there is water on the street at a manhole. */
export interface Flood {
  node: number;
  where?: Quarter;
  startMin: number;
  endMin: number;
}

/** The facts behind the headline, for the ensemble's mean. */
export interface Outlook {
  /** The earliest first. */
  likely: Flood[];
  /** Those that are possible and not likely. */
  possibleCount: number;
  firstPossible?: Flood;
  /** When any manhole first becomes possible. */
  firstPossibleMin: number;
  /** The manholes that any member makes likely. */
  worstMemberCount: number;
  /** The most is in the first hot spot, or else at one node. */
  water?: { totalM3: number; mostM3: number; node: number; isFirstSpot: boolean };
}

/** Degrees are stored as whole numbers, which at this scale are about a metre apart. */
export const DEGREE_DECIMALS = 5;

/** Degrees by node, or without a projection the point from which the network's x and y count. */
export type Coordinates =
  { latitudes: Int32Array; longitudes: Int32Array } | { centre: [x: number, y: number] };

/** Probabilities are in half percents, rounded down: enough to class them and to round them exactly. */
export interface ForecastPage {
  kind: 'forecast';
  name: string;
  version: string;
  method: string;
  status: 'good' | 'degraded';
  outlook: Outlook;
  cautions: Caution[];
  warnings: string[];
  network: MapNetwork;
  /** By node; empty for none. */
  places?: string[];
  coordinates: Coordinates;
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
  /** Each node has one of `statuses`. */
  statuses: { name: keyof Phrases['notes']; isPredicted: boolean }[];
  statusOf: Uint8Array;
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
  /** Over the network, if any can be seen. */
  motion?: { towards: Quarter; kmPerH: number };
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

export interface EvaluationPage extends StudyPage {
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

export interface ComparisonPage extends StudyPage {
  kind: 'comparison';
  before: ComparedSide;
  after: ComparedSide;
  tableTitle: string;
  table: Table;
  /** The group of `after` that each row below the heading stands for, if rows do. */
  rowGroups?: number[];
}

export type PageData = ForecastPage | EvaluationPage | ComparisonPage;
