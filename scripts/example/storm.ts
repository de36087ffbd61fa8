import { mean } from '../../src/base/numbers.js';
import { formatIso } from '../../src/formats/text/dates.js';
import { type Random, rounded } from '../../src/statistics/random.js';

export interface RadarCell {
  id: string;
  x: number;
  y: number;
}

export const CELL_M = 500;
const STEP_MIN = 5;
const STEP_COUNT = 36;

export function radarCells([west, south, east, north]: number[]): RadarCell[] {
  const cells: RadarCell[] = [];
  for (let row = Math.floor(south / CELL_M); row * CELL_M < north; row++) {
    for (let column = Math.floor(west / CELL_M); column * CELL_M < east; column++) {
      cells.push({
        id: `cell_${cells.length + 1}`,
        x: (column + 0.5) * CELL_M,
        y: (row + 0.5) * CELL_M,
      });
    }
  }
  return cells;
}

/** One member: a thunderstorm from the south-west, with its own track, pace, size and strength. */
export function stormCsv(cells: RadarCell[], t0Ms: number, random: Random): string {
  const centre = (axis: 'x' | 'y'): number => mean(cells.map((cell) => cell[axis]));
  const heading = 0.6 + 0.2 * random.normal();
  const speedMPerMin = 150 * Math.exp(0.2 * random.normal());
  const overheadMin = 55 + 9 * random.normal();
  const missM = 550 * random.normal();
  const coreRadiusM = 1700 * Math.exp(0.15 * random.normal());
  const peakMmPerH = 78 * Math.exp(0.22 * random.normal());

  const intensityMmPerH = ({ x, y }: RadarCell, timeMin: number): number => {
    const [east, north] = [x - centre('x'), y - centre('y')];
    const aheadM =
      east * Math.cos(heading) + north * Math.sin(heading) - speedMPerMin * (timeMin - overheadMin);
    const asideM = north * Math.cos(heading) - east * Math.sin(heading) - missM;
    const core = Math.exp(-(aheadM ** 2 + asideM ** 2) / coreRadiusM ** 2);
    const trailingRain = 0.07 * Math.exp(-((aheadM + 3000) ** 2 + asideM ** 2) / 4500 ** 2);
    return peakMmPerH * (core + trailingRain) * Math.exp(0.12 * random.normal());
  };

  const rows = Array.from({ length: STEP_COUNT }, (_, step) => [
    formatIso(t0Ms + 60_000 * STEP_MIN * step)
      .slice(0, 16)
      .replace('T', ' '),
    ...cells.map((cell) => rounded(intensityMmPerH(cell, STEP_MIN * (step + 0.5)), 1)),
  ]);
  return [['date', ...cells.map(({ id }) => id)], ...rows]
    .map((row) => `${row.join(',')}\n`)
    .join('');
}
