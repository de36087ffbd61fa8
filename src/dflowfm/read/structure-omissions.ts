// What the kernel does at structures and the model does not.
import { FLOOD_EITHER_WAY, FLOOD_UNDERSTATED, type Part } from './omissions.js';

const OF_STRUCTURES = { noun: 'structure', effect: `${FLOOD_UNDERSTATED} upstream of them` };
export const PILLARS: Part = { ...OF_STRUCTURES, part: 'bridge pillars' };
export const RESISTANCE: Part = { ...OF_STRUCTURES, part: 'extra resistance at structures' };
export const OVERTOPPING: Part = {
  part: 'flow over the top of gates',
  noun: 'structure',
  effect: 'Flooding may be overstated upstream of them, and understated behind them',
};
export const COEFFICIENTS: Part = {
  part: 'separate coefficients for drowned, gated and reverse flow',
  noun: 'structure',
  effect: `That of free weir flow holds throughout. ${FLOOD_EITHER_WAY}`,
};
export const MOVING_PARTS: Part = {
  part: 'changes of crest widths, doors and valves',
  noun: 'structure',
  effect: `They are held at their mean. ${FLOOD_EITHER_WAY}`,
};
export const REVERSE_LIMITS: Part = {
  part: 'limits on reverse flow',
  noun: 'orifice',
  effect: FLOOD_EITHER_WAY,
};
export const DAM_BREAKS: Part = {
  part: 'dam breaks',
  noun: 'structure',
  effect: 'No flooding from a breach is forecast',
};
