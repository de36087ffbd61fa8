// What a control asks of its device.
import { clamp, interpolate } from '../../base/numbers.js';
import { forcingAt } from '../../hydraulics/forcing.js';
import {
  type Condition,
  type Control,
  type Gauge,
  KNOBS,
  type Target,
} from '../../network/controls.js';
import { Memory } from './devices.js';

const DAY_S = 86_400;

/** Gauges that pass any one value between two steps, and so equal it within half a step. */
const CLOCKS: Gauge['of'][] = ['timeS', 'clockS', 'openS', 'closedS'];

type Read = (gauge: Gauge) => number;

/** The knob's value for the next step; undefined if the control leaves it alone. */
export function controlledValue(
  control: Control,
  memory: Float64Array,
  read: Read,
  timeS: number,
  stepS: number,
): number | undefined {
  const isMet = control.when.every((some) => some.some((one) => holds(one, read, stepS)));
  const target = isMet ? control.to : control.otherwise;
  if (target === undefined) return undefined;
  const now = memory[KNOBS.indexOf(control.sets)];
  let wanted: number;
  if (typeof target === 'number') wanted = target;
  else if ('forcing' in target) wanted = forcingAt(target.forcing, 1000 * timeS);
  else if ('xs' in target) wanted = interpolate(target.xs, target.ys, read(target.gauge));
  else wanted = clamp(now + pidChange(target, memory, read(target.gauge), stepS), 0, 1);
  const reach = (control.ratePerS ?? Infinity) * stepS;
  return Number.isNaN(wanted)
    ? undefined
    : Number.isFinite(now)
      ? clamp(wanted, now - reach, now + reach)
      : wanted;
}

function holds({ gauge, is, than }: Condition, read: Read, stepS: number): boolean {
  const excess = read(gauge) - (typeof than === 'number' ? than : read(than));
  if (Number.isNaN(excess)) return false;
  const isEqual = CLOCKS.includes(gauge.of)
    ? excess >= -stepS / 2 && excess < stepS / 2
    : excess === 0;
  if (is === '=' || is === '<>') return isEqual === (is === '=');
  return excess === 0 ? is.endsWith('=') : excess < 0 === is.startsWith('<');
}

/** The velocity form of a PID controller, on the error as a share of the goal. */
function pidChange(
  pid: Extract<Target, { goal: number }>,
  memory: Float64Array,
  reading: number,
  stepS: number,
): number {
  const error = (pid.goal - reading) / (pid.goal || reading) || 0;
  const [last, earlier] = memory.subarray(Memory.LastError);
  memory.set([error, last], Memory.LastError);
  const integral = pid.integralS && (error * stepS) / pid.integralS;
  const derivative = (pid.derivativeS * (error - 2 * last + earlier)) / stepS;
  return pid.gain * (error - last + integral + derivative);
}

export function readClock({ of }: Gauge, timeS: number): number {
  const time = new Date(1000 * timeS);
  const dayStartS = DAY_S * Math.floor(timeS / DAY_S);
  if (of === 'dayStartS') return dayStartS;
  if (of === 'clockS') return timeS - dayStartS;
  if (of === 'weekday') return time.getUTCDay() + 1;
  if (of === 'month') return time.getUTCMonth() + 1;
  if (of === 'dayOfYear') return (dayStartS - Date.UTC(time.getUTCFullYear()) / 1000) / DAY_S + 1;
  return timeS;
}
