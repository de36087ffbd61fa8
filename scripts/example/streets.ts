import type { Random } from '../../src/statistics/random.js';

export interface Corner {
  /** The place in the grid: east, and north from the canal. */
  column: number;
  row: number;
  x: number;
  y: number;
}

export interface Street {
  from: Corner;
  to: Corner;
  isAvenue: boolean;
}

export interface TownPlan {
  columns: number;
  rows: number;
}

const BLOCK_WIDTH_M = 108;
const BLOCK_DEPTH_M = 84;

/** Avenues run up from the canal at these intervals, and each has an overflow at its foot. */
export const AVENUE_SPACING = 5;
export const isAvenueColumn = (column: number): boolean => column % AVENUE_SPACING === 2;

/** A grid that follows a bending canal, with a park, a ragged edge and some blocks joined. */
export function layStreets({ columns, rows }: TownPlan, random: Random): Street[] {
  const cornerAt = (column: number, row: number): Corner => {
    const [east, north] = [column * BLOCK_WIDTH_M, row * BLOCK_DEPTH_M];
    const x = east + 70 * Math.sin(north / 420 + east / 1500) + random.between(-9, 9);
    const y = north + 130 * Math.sin(east / 560) * Math.exp(-north / 1800) + random.between(-7, 7);
    return { column, row, x, y };
  };
  const isBuilt = (column: number, row: number): boolean => {
    const edge = (rows - 1) * (0.62 + 0.4 * Math.sin((Math.PI * (column + 1.5)) / (columns + 3)));
    const isPark = column % 15 >= 8 && column % 15 <= 10 && row % 20 >= 8 && row % 20 <= 10;
    return row <= edge + Math.sin(1.3 * column) && !isPark;
  };
  const grid = Array.from({ length: columns }, (_, column) =>
    Array.from({ length: rows }, (_, row) =>
      isBuilt(column, row) ? cornerAt(column, row) : undefined,
    ),
  );

  const streets: Street[] = [];
  for (const from of grid.flat()) {
    if (!from) continue;
    const { column, row } = from;
    const [east, north] = [grid[column + 1]?.[row], grid[column][row + 1]];
    const isCrossAvenue = row % 6 === 3;
    if (east && (isCrossAvenue || row === 0 || random.next() > 0.1))
      streets.push({ from, to: east, isAvenue: isCrossAvenue });
    if (north && (isAvenueColumn(column) || random.next() > 0.25))
      streets.push({ from, to: north, isAvenue: isAvenueColumn(column) });
  }
  return streets;
}

/** The ground rises gently from the canal, with swells and hollows where water gathers. */
export function groundLevelM(x: number, y: number): number {
  const hollow = (east: number, north: number, radiusM: number): number =>
    Math.exp(-((x - east) ** 2 + (y - north) ** 2) / radiusM ** 2);
  const swells = 0.45 * Math.sin(x / 310 + 1) * Math.cos(y / 270);
  return 2.6 + 0.0032 * y + swells - 1.1 * hollow(640, 620, 170) - 1.3 * hollow(2150, 900, 210);
}
