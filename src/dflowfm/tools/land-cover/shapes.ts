// Rows of Manning values as text, a row at a time. NaN is a cell without data.
import type { Write } from '../../../base/atomic.js';
import { serializePolyfile } from '../../../formats/deltares/polyfile.js';
import type { AsciiGrid } from '../../../formats/spatial/ascii-grid.js';

/** In cells from the north-west corner. It reaches down to the row that is being read. */
interface Patch {
  top: number;
  left: number;
  right: number;
  manning: number;
}

/** Drops the noise of binary fractions, as in 0.30000000000000004. */
const tidy = (value: number): number => Number(value.toPrecision(15));
const xAt = (grid: AsciiGrid, column: number): number => tidy(grid.west + column * grid.cellWidth);
const yAt = (grid: AsciiGrid, row: number): number =>
  tidy(grid.south + (grid.rowCount - row) * grid.cellHeight);

/** A sample at the centre of each cell. */
export function writeSamples(grid: AsciiGrid, rows: Iterable<number[]>, write: Write): void {
  let xs: string[] | undefined;
  let index = 0;
  for (const row of rows) {
    xs ??= row.map((_, column) => String(xAt(grid, column + 0.5)));
    const y = String(yAt(grid, index++ + 0.5));
    write(
      xs
        .map((x, column) => (Number.isNaN(row[column]) ? '' : `${x} ${y} ${row[column]}\n`))
        .join(''),
    );
  }
}

/** Rectangles of one value each, which stands in their third column. */
export function writeRectangles(grid: AsciiGrid, rows: Iterable<number[]>, write: Write): void {
  let count = 0;
  const close = (patches: Iterable<Patch>, bottom: number): void => {
    const polygons = [...patches].map(({ top, left, right, manning }) => {
      const [west, east] = [xAt(grid, left), xAt(grid, right)];
      const [south, north] = [yAt(grid, bottom), yAt(grid, top)];
      const ring = [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
      ];
      return {
        name: `L${++count}`,
        description: [],
        points: ring.map(([x, y]) => ({ values: [x, y, manning] })),
      };
    });
    write(serializePolyfile(polygons));
  };

  let above = new Map<number, Patch>();
  let index = 0;
  for (const row of rows) {
    const current = new Map<number, Patch>();
    for (const run of runsOf(row, index)) {
      const patch = above.get(run.left);
      const goesOn = patch?.right === run.right && patch.manning === run.manning;
      if (goesOn) above.delete(run.left);
      current.set(run.left, goesOn ? patch : run);
    }
    close(above.values(), index++);
    above = current;
  }
  close(above.values(), index);
}

function* runsOf(row: number[], top: number): Generator<Patch> {
  for (let left = 0, right = 1; left < row.length; left = right++) {
    while (row[right] === row[left]) right++;
    if (!Number.isNaN(row[left])) yield { top, left, right, manning: row[left] };
  }
}
