import type { Curve } from '../../shared/data.js';
import { key, type Trace } from '../chart.js';
import { say } from '../language.js';

/** The members' full range, and within it their 10 to 90%. `sortedAt` gives their values at each x. */
export function spreadBands(className: string, xs: number[], sortedAt: number[][]): Trace[] {
  const curve = (share: number): Curve => xs.map((x, i) => [x, quantileOf(sortedAt[i], share)]);
  const band = (name: string, low: number, high: number): Trace => ({
    className: `${className} ${name}`,
    points: [...curve(high), ...curve(low).toReversed()],
  });
  return [band('outer band', 0, 1), band('band', 0.1, 0.9)];
}

export function spreadKey(className: string): HTMLElement {
  return key([
    [`${className} line`, say.mean],
    [`${className} band`, '10–90%'],
    [`${className} outer band`, say.allMembers],
  ]);
}

export function cursor(x: number, top: number, className = 'cursor', bottom = 0): Trace {
  return {
    className,
    points: [
      [x, bottom],
      [x, top],
    ],
  };
}

/** Of ascending values, interpolated. */
function quantileOf(sorted: number[], share: number): number {
  const position = share * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}
