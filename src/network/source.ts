// What the reader of any kind of source gives, and how it tells what it left out.
import type { Finding } from '../base/errors.js';
import type { Warn } from '../base/warnings.js';
import type { NetworkData } from './types.js';

export interface SourceNetwork extends NetworkData {
  /** What was read, in the source's own terms, as in "EPA SWMM model in CFS: 12 junctions, 13 conduits". */
  read: string[];
  /** Its parts that have no bearing on a flood, such as water quality or labels. */
  notNeeded: string[];
}

/** A part of a source that bears on a flood, and that the model does without. */
export interface Omission extends Pick<Finding, 'place' | 'ids'> {
  /** A few words, which every forecast repeats: "groundwater". */
  part: string;
  /** How much of it there is: "under 12 subcatchments, 40% of the runoff area". */
  extent: string;
  /** Which way the forecast errs without it: "Flooding may be understated after wet weeks". */
  effect: string;
}

export function warnNotModelled(warn: Warn, { extent, effect, ...about }: Omission): void {
  const text = `left out ${about.part} (${extent}). ${effect}`;
  warn(about.place === undefined ? text : `${about.place}: ${text}`, {
    ...about,
    code: 'notModelled',
  });
}
