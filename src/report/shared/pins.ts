// Finds room for the hot spots' numbers beside the flood, so that they hide none of it.

export type Pixel = [left: number, top: number];
type Thread = [anchor: Pixel, pin: Pixel];

export const PIN_RADIUS = 12;
/** A pin's radius and the largest mark's, with a little air. */
const CLEARANCE = PIN_RADIUS + 13;
const LOOP_RADIUS = 9;
const FARTHEST = 320;
const STEP = 12;
const DIRECTIONS = 16;

/** An SVG path from a pin to a loop around its anchor. */
export function threadPath([left, top]: Pixel, pin: Pixel): string {
  const share = LOOP_RADIUS / Math.hypot(pin[0] - left, pin[1] - top);
  const [right, down] = [share * (pin[0] - left), share * (pin[1] - top)];
  const [near, far] = [1, -1].map(
    (side) => `${(left + side * right).toFixed(1)},${(top + side * down).toFixed(1)}`,
  );
  const arc = `A${LOOP_RADIUS},${LOOP_RADIUS} 0 0 1 `;
  return `M${pin.map(Math.round).join()}L${near}${arc}${far}${arc}${near}`;
}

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

  // A thread that ran under another pin would seem to be that pin's.
  const threads: Thread[] = [];
  const isTangled = (own: Thread): boolean =>
    threads.some((other) => passesUnder(own, other[1]) || passesUnder(other, own[1]));

  marks.forEach(take);
  return anchors.map(([left, top]) => {
    for (let reach = CLEARANCE + 1; reach <= FARTHEST; reach += STEP) {
      for (let turn = 0; turn < DIRECTIONS; turn++) {
        const angle = (2 * Math.PI * turn) / DIRECTIONS;
        const pixel: Pixel = [left + reach * Math.sin(angle), top - reach * Math.cos(angle)];
        if (!isAllowed(pixel) || !isClear(pixel) || isTangled([[left, top], pixel])) continue;
        threads.push([[left, top], pixel]);
        take(pixel);
        return pixel;
      }
    }
    return undefined;
  });
}

function passesUnder([[left, top], end]: Thread, pin: Pixel): boolean {
  const [right, down] = [end[0] - left, end[1] - top];
  const along = ((pin[0] - left) * right + (pin[1] - top) * down) / (right ** 2 + down ** 2);
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(left + share * right - pin[0], top + share * down - pin[1]) < 1.5 * PIN_RADIUS;
}
