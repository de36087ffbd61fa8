// Finds room for the hot spots' numbers beside the flood, so that they hide none of it.

export type Pixel = [left: number, top: number];

export const PIN_RADIUS = 12;
/** A pin's radius and the largest mark's, with a little air. */
const CLEARANCE = PIN_RADIUS + 13;
const FARTHEST = 320;
const STEP = 12;
const DIRECTIONS = 16;

/**
 * For each anchor, the nearest place that `isAllowed` and is clear of the marks and of the pins
 * before it. A pin that has no such place is left out.
 */
export function placePins(
  anchors: Pixel[],
  marks: Pixel[],
  isAllowed: (pixel: Pixel) => boolean,
): (Pixel | undefined)[] {
  // Whatever is within the clearance of a place lies in its square or in the eight around it.
  const squares = new Map<number, Pixel[]>();
  const squareOf = (left: number, top: number): number =>
    Math.floor(left / CLEARANCE) * 2 ** 20 + Math.floor(top / CLEARANCE);
  const take = (pixel: Pixel): void => {
    const square = squareOf(...pixel);
    if (!squares.get(square)?.push(pixel)) squares.set(square, [pixel]);
  };
  const around = [-CLEARANCE, 0, CLEARANCE];
  const isClear = ([left, top]: Pixel): boolean =>
    around
      .flatMap((right) => around.map((down) => squares.get(squareOf(left + right, top + down))))
      .every((taken = []) => taken.every(([x, y]) => Math.hypot(x - left, y - top) >= CLEARANCE));

  marks.forEach(take);
  return anchors.map(([left, top]) => {
    for (let reach = CLEARANCE + 1; reach <= FARTHEST; reach += STEP) {
      for (let turn = 0; turn < DIRECTIONS; turn++) {
        const angle = (2 * Math.PI * turn) / DIRECTIONS;
        const pixel: Pixel = [left + reach * Math.sin(angle), top - reach * Math.cos(angle)];
        if (!isAllowed(pixel) || !isClear(pixel)) continue;
        take(pixel);
        return pixel;
      }
    }
    return undefined;
  });
}
