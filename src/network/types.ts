import type { MultiDirectedGraph } from 'graphology';
import type { Chamber } from '../hydraulics/chamber.js';
import type { Forcing } from '../hydraulics/forcing.js';
import type { Friction } from '../hydraulics/friction.js';
import type { FullBoreFlow } from '../hydraulics/full-bore.js';
import type { Profile } from '../hydraulics/profile.js';
import type { FlowDirection, Structure } from '../hydraulics/structure.js';
import type { RunoffLosses } from '../hydraulics/surface-runoff.js';
import type { Control } from './controls.js';

export type Point = [x: number, y: number];

export type Cover = 'closedPaved' | 'openPaved' | 'roof' | 'unpaved';

export interface Surface extends RunoffLosses {
  cover: Cover;
  areaM2: number;
  /** The share of its runoff that first crosses the other surfaces of its catchment. */
  runOnShare?: number;
}

/** An area whose rain runs to one node. */
export interface Catchment {
  id: string;
  surfaces: Surface[];
  slope?: number;
  /** The rain column that the source model gives it. */
  rainZone?: string;
  /** The id of another catchment of its node, across which its water runs first. */
  runsOnto?: string;
}

/** Where water leaves the network. */
export interface Outlet {
  /** Absent for a free outfall. Where the level varies, this is its mean. */
  waterLevelM?: number;
  levels?: Forcing;
  /** The level that each discharge raises outside, both ascending. */
  rating?: { flowsM3PerS: number[]; levelsM: number[] };
  /** It lets no water in. */
  hasFlapGate?: boolean;
}

/** Water that enters other than as rain: a lateral, a discharge boundary, a source or a sink. */
export interface Inflow {
  id: string;
  /** The mean; absent when another program supplies it. */
  dischargeM3PerS?: number;
  /** Where the discharge varies, in m³/s. */
  discharges?: Forcing;
}

/** Columns of a source that draincast has no use for, kept for queries and exports. */
export type Properties = Record<string, string | number>;

/** What a source model says about a node. */
export interface NodeData {
  id: string;
  x: number;
  y: number;
  chambers?: Chamber[];
  /** Marks a manhole that has no chambers, because its levels are unknown. */
  isManhole?: boolean;
  catchments?: Catchment[];
  inflows?: Inflow[];
  outlet?: Outlet;
  /** Of a run without a warm state. */
  initialLevelM?: number;
  /** The names of the source's observation points that lie nearest to it. */
  observationPoints?: string[];
  properties?: Properties;
}

export interface CrossSection {
  chainageM: number;
  /** Added to the profile's levels. */
  shiftM: number;
  profile: Profile;
  friction: Friction;
  /** Taken from a neighbouring link, because this one has none. */
  isBorrowed?: boolean;
  /** The source lacks its size or level, which was filled in. */
  isAssumed?: boolean;
}

/** The size of a link whose levels are unknown. */
export interface Barrel {
  profile: Profile;
  friction: Friction;
  /** The source lacks its size, which is a neighbour's. */
  isAssumed?: boolean;
}

/** What a source model says about a link. */
export interface LinkData {
  id: string;
  from: string;
  to: string;
  lengthM: number;
  /** The bends between its two nodes. */
  vertices?: Point[];
  /** By ascending chainage. */
  sections?: CrossSection[];
  /** In place of sections. */
  barrel?: Barrel;
  structures?: Structure[];
  /** Marks a structure of unknown kind or size, which has no `structures`. */
  isStructure?: boolean;
  /** Identical pipes side by side; 1 by default. */
  barrelCount?: number;
  /** The sum of its entry, exit and bend loss coefficients. */
  minorLoss?: number;
  /** It passes on whatever reaches its start, however high the level at its end. */
  isDummy?: boolean;
  /** It lets water through in its drawn direction only. */
  hasFlapGate?: boolean;
  flowLimitM3PerS?: number;
  controls?: Control[];
  /** The names of the source's observation cross-sections that lie on it or cross it. */
  observationCrossSections?: string[];
  properties?: Properties;
}

/** A network as plain data: what readers give, and what is stored. Coordinates are in metres. */
export interface NetworkData {
  /** As in `EPSG:28992`. */
  crs?: string;
  nodes: NodeData[];
  links: LinkData[];
}

export interface NodeHydraulics {
  kind: 'manhole' | 'junction' | 'outfall';
  bedLevelM?: number;
  streetLevelM?: number;
  /** In its chambers, up to the street. */
  storageM3: number;
  runoffAreaM2: number;
}

/** A node's place in the drainage DAG. */
export interface NodeDrainage {
  /** Where its water ends: an outfall, or else the lowest end of its island. */
  outfall: string;
  /** Whether that is a true outfall. */
  isDrained: boolean;
  downstreamNode?: string;
  upstreamAreaM2: number;
  concentrationTimeMin: number;
  capacityM3PerS?: number;
}

export interface LinkHydraulics extends Partial<FullBoreFlow> {
  kind: 'pipe' | 'channel' | 'structure' | 'unknown';
  /** Of the structure that governs it. */
  structureType?: Structure['type'];
  direction: FlowDirection;
  invertFromM?: number;
  invertToM?: number;
  /** The highest invert or crest on the way through. */
  sillLevelM?: number;
  /** Positive when it falls in its drawn direction. */
  gradient?: number;
  headLossM?: number;
  storageM3: number;
}

export type NodeAttributes = NodeData & NodeHydraulics & Partial<NodeDrainage>;
export type LinkAttributes = LinkData & LinkHydraulics;
export type NetworkGraph = MultiDirectedGraph<NodeAttributes, LinkAttributes, { crs?: string }>;
