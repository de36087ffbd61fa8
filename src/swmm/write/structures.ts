import {
  CRITICAL_WEIR_COEFFICIENT,
  dischargeM3PerS,
  type Pump,
  type Regulator,
  type Weir,
} from '../../hydraulics/structure.js';
import { LEVEL_TOLERANCE_M } from './levels.js';
import type { Notes } from './notes.js';
import type { Output, PlannedLink } from './plan.js';
import { type Field, yesNo } from './text.js';

const RATING_HEADS_M = [0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10];

/** Of an open weir whose crest is at or above the street, or that starts at an outfall. */
const ASSUMED_OPENING_M = 1;

/** SWMM refuses a pump that starts and stops at one depth. */
const LEAST_SWITCHING_RANGE_M = 0.01;

export function writePump(
  { name, from, to }: PlannedLink,
  pump: Pump,
  { text, notes }: Output,
): void {
  const { capacityM3PerS, startLevelM = from.invertM, stopLevelM = from.invertM } = pump;
  const wishedM = [startLevelM - from.invertM, stopLevelM - from.invertM];
  const isOn = pump.direction !== 'none';
  const [startM, wishedStopM] = wishedM.map((depthM) => (isOn ? Math.max(depthM, 0) : 0));
  const stopM = wishedStopM < startM ? wishedStopM : Math.max(0, startM - LEAST_SWITCHING_RANGE_M);
  if (isOn && Math.abs(startM - wishedM[0]) + Math.abs(stopM - wishedM[1]) > LEVEL_TOLERANCE_M)
    notes.add('pumpLevels', pump.id);
  const curve = `pump_${name}`;
  if (pump.curve) notes.add('pumpCurve', pump.id);
  if (pump.stages) notes.add('pumpStages', pump.id);
  // Rules are not written, so a pump that has no depth to start it must start on.
  const waits = startM > 0 && (pump.isOff || pump.stages);
  const status = isOn && !waits ? 'ON' : 'OFF';
  text.add('PUMPS', name, from.name, to.name, curve, status, startM, stopM);
  text.addCurve(curve, 'Pump4', [0, 1], [capacityM3PerS, capacityM3PerS]);
}

export function writeRegulator(
  link: PlannedLink,
  regulator: Regulator,
  { text, notes }: Output,
): void {
  const { name, from, to, hasFlapGate } = link;
  const { id, direction, headsM, flowsM3PerS } = regulator;
  const curve = `rating_${name}`;
  const sillM = crestM(link, id, regulator.sillLevelM, notes);
  const type = regulator.isByDepth ? 'TABULAR/DEPTH' : 'TABULAR/HEAD';
  text.add('OUTLETS', name, from.name, to.name, sillM, type, curve, yesNo(hasFlapGate));
  text.addCurve(curve, 'Rating', headsM, direction === 'none' ? headsM.map(() => 0) : flowsM3PerS);
}

export function writeWeir(link: PlannedLink, weir: Weir, output: Output): void {
  const { text, notes } = output;
  const { name, from, to } = link;
  const { id, type, crestWidthM, gateLevelM = Infinity } = weir;
  const levelM = crestM(link, id, weir.crestLevelM, notes);
  const isShut = weir.direction === 'none' || gateLevelM <= levelM || !(crestWidthM > 0);
  if (!isShut && weir.flowLimitM3PerS !== undefined) {
    notes.add('limitedWeir', id);
    const flowsM3PerS = RATING_HEADS_M.map((headM) => dischargeM3PerS(weir, headM));
    const rating = { sillLevelM: levelM, headsM: RATING_HEADS_M, flowsM3PerS };
    writeRegulator(link, { ...weir, type: 'regulator', ...rating }, output);
    return;
  }

  const hasGate = !isShut && Number.isFinite(gateLevelM);
  const notchM = weir.heightM ?? gateLevelM - weir.crestLevelM;
  const isNotched = !isShut && !!weir.notchShare && Number.isFinite(notchM);
  if (isShut) notes.add('shut', id);
  else if (!hasGate) notes.add(isNotched ? 'openNotch' : 'openWeir', id);
  if (weir.gapWidthM) notes.add('gateGap', id);
  if (type === 'universalWeir' || type === 'generalStructure') notes.add('plainStructure', id);
  // SWMM raises a lid to the top of a weir, so an open one ends at the lid.
  const topM = hasGate ? gateLevelM : isNotched ? levelM + notchM : from.lidM;
  const openingM = topM > levelM ? topM - levelM : ASSUMED_OPENING_M;
  const start = [name, from.name, to.name];
  const gated = yesNo(link.hasFlapGate);
  if (hasGate && type !== 'weir') {
    text.add('ORIFICES', ...start, 'SIDE', levelM, weir.dischargeCoefficient, gated, 0);
    text.add('XSECTIONS', name, 'RECT_CLOSED', openingM, crestWidthM, 0, 0);
  } else {
    const coefficient = isShut ? 0 : weir.dischargeCoefficient * CRITICAL_WEIR_COEFFICIENT;
    const [kind, ...section] = isNotched
      ? notchFields(weir, notchM, openingM)
      : ['TRANSVERSE', 'RECT_OPEN', openingM, crestWidthM || 1, 0, 0];
    const ofSides = kind === 'TRAPEZOIDAL' ? coefficient : 0;
    text.add('WEIRS', ...start, kind, levelM, coefficient, gated, 0, ofSides, yesNo(hasGate));
    text.add('XSECTIONS', name, ...section);
  }
}

/** The type of weir, and its cross-section. SWMM's V passes C·slope·h^2.5, beside a level part. */
function notchFields(
  { crestWidthM, notchShare = 0 }: Weir,
  notchM: number,
  openingM: number,
): Field[] {
  const slope = (crestWidthM * notchShare) / notchM;
  return notchShare < 1
    ? ['TRAPEZOIDAL', 'TRAPEZOIDAL', openingM, crestWidthM * (1 - notchShare), slope, slope]
    : ['V-NOTCH', 'TRIANGULAR', openingM, 2 * slope * openingM, 0, 0];
}

/** SWMM allows no crest below the floor on either side. */
function crestM({ from, to }: PlannedLink, id: string, levelM: number, notes: Notes): number {
  const raisedM = Math.max(levelM, from.invertM, to.invertM);
  if (raisedM > levelM + LEVEL_TOLERANCE_M) notes.add('raisedCrest', id);
  return raisedM;
}
