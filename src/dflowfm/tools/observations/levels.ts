import type { Polyline } from '../../../formats/deltares/polyfile.js';

/** Each holds one level, the two that bound a range, or none. */
export interface SourceSinkLevels {
  sourceLevelsM: number[];
  sinkLevelsM: number[];
}

/** The sink is the first point and the source the last. A third column is a level; a fourth makes it a range. */
export function sourceSinkLevels({ points }: Polyline): SourceSinkLevels {
  const levelsAt = (index: number): number[] => points.at(index)?.values.slice(2, 4) ?? [];
  return { sourceLevelsM: levelsAt(-1), sinkLevelsM: points.length > 1 ? levelsAt(0) : [] };
}
