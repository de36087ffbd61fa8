import type { Polyline } from '../../../formats/deltares/polyfile.js';
import type { Point } from '../../../network/types.js';

export const LOCATION_TYPES = ['1d', '2d', 'all'] as const;

export interface Named {
  name: string;
  /** Its comments, a line each, without their `#` or `*`. */
  description?: string[];
}

export interface OnBranch {
  branchId: string;
  chainageM: number;
}

export type ObservationPoint = Named & {
  /** The grid to which D-Flow FM snaps it. */
  locationType?: (typeof LOCATION_TYPES)[number];
} & (OnBranch | { x: number; y: number });

export type ObservationCrossSection = Named & (OnBranch | { line: Point[] });

export type Observation = ObservationPoint | ObservationCrossSection;

/** What an observation `.ini`, an `.xyn`, or a `.pli`, `.pliz` or `.pol` holds. */
export type ObservationFile = {
  /** The comments below the last object. */
  footer?: string[];
} & (
  | { kind: 'points'; points: ObservationPoint[] }
  | { kind: 'crossSections'; crossSections: ObservationCrossSection[] }
  | { kind: 'polylines'; polylines: Polyline[] }
);

export function objectsOf(file: ObservationFile): Named[] {
  if (file.kind === 'points') return file.points;
  return file.kind === 'crossSections' ? file.crossSections : file.polylines;
}
