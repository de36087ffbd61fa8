import type { Friction } from '../../hydraulics/friction.js';
import type { Profile } from '../../hydraulics/profile.js';
import type { Pump, Regulator, Weir } from '../../hydraulics/structure.js';
import type { NodeData, Point } from '../../network/types.js';
import type { Notes } from './notes.js';
import type { InpText } from './text.js';

/** The network as SWMM needs it, with one section or structure to a link. */
export interface Plan {
  nodes: PlannedNode[];
  links: PlannedLink[];
}

export interface PlannedNode {
  name: string;
  data: NodeData;
  /** It joins two parts of one link. */
  isJoint?: boolean;
  /** A joint in a pipe cannot flood, unlike one in a channel. */
  isSealed?: boolean;
  /** Not finite until `settleLevels` has run. */
  invertM: number;
  lidM: number;
}

export interface Conduit {
  type: 'conduit';
  profile: Profile;
  friction: Friction;
  lengthM: number;
  /** Without them, it lies on the floors of its nodes. */
  invertsM?: [from: number, to: number];
  barrelCount: number;
  losses: [entry: number, exit: number, along: number];
  flowLimitM3PerS?: number;
}

export type Part = Conduit | Pump | Weir | Regulator;

export interface PlannedLink {
  name: string;
  /** Of the link in the network that it is part of. */
  id: string;
  from: PlannedNode;
  to: PlannedNode;
  part: Part;
  hasFlapGate: boolean;
  vertices: Point[];
}

/** What the writers of the sections share. */
export interface Output {
  text: InpText;
  notes: Notes;
}
