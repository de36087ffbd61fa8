import { fullBoreFlow } from '../../hydraulics/full-bore.js';
import { LEAST_GRADIENT } from '../../network/link-hydraulics.js';
import { conduitInvertsM } from './levels.js';
import type { Conduit, Output, PlannedLink } from './plan.js';
import { ShapeWriter } from './shapes.js';
import { writePump, writeRegulator, writeWeir } from './structures.js';
import { yesNo } from './text.js';

/** SWMM refuses a conduit without friction. */
const LEAST_MANNING = 0.001;

export function writeLinks(links: PlannedLink[], output: Output): void {
  const shapes = new ShapeWriter(output);
  for (const link of links) {
    const { part } = link;
    if (part.type === 'conduit') writeConduit(link, part, shapes, output);
    else if (part.type === 'pump') writePump(link, part, output);
    else if (part.type === 'regulator') writeRegulator(link, part, output);
    else writeWeir(link, part, output);
    for (const [x, y] of link.vertices) output.text.add('VERTICES', link.name, x, y);
  }
}

function writeConduit(
  link: PlannedLink,
  conduit: Conduit,
  shapes: ShapeWriter,
  { text, notes }: Output,
): void {
  const { name, id, from, to, hasFlapGate } = link;
  const { profile, friction, lengthM, barrelCount, losses, flowLimitM3PerS = 0 } = conduit;
  const [fromM, toM] = conduitInvertsM(link, conduit);
  const manning = Math.max(manningOf(conduit, Math.abs(fromM - toM) / lengthM), LEAST_MANNING);
  if (friction.law !== 'Manning' || manning !== friction.value) notes.add('manning', id);
  // SWMM holds each barrel to the limit.
  const limitM3PerS = flowLimitM3PerS / barrelCount;
  text.add('CONDUITS', name, from.name, to.name, lengthM, manning, fromM, toM, 0, limitM3PerS);
  text.add('XSECTIONS', name, ...shapes.fieldsOf(profile, manning, id), barrelCount);
  if (hasFlapGate || losses.some((loss) => loss > 0))
    text.add('LOSSES', name, ...losses, yesNo(hasFlapGate));
}

/** The n for which v = R^⅔·√S / n is the velocity at full flow. */
function manningOf({ profile, friction }: Conduit, bedGradient: number): number {
  if (friction.law === 'Manning') return friction.value;
  const gradient = Math.max(bedGradient, LEAST_GRADIENT);
  const { hydraulicDiameterM, velocityMPerS } = fullBoreFlow(profile, friction, gradient);
  return ((hydraulicDiameterM / 4) ** (2 / 3) * Math.sqrt(gradient)) / velocityMPerS || 0;
}
