// The flow through pumps, weirs, orifices and regulators, as their switches and controls have left them.
import { clamp, interpolate } from '../../base/numbers.js';
import {
  isWeir,
  type Pump,
  pumpShare,
  type PumpStage,
  type Regulator,
  type Weir,
  weirFlowM3PerS,
} from '../../hydraulics/structure.js';
import type { Device } from './network.js';

/** What a device remembers, for one member. The knobs come first, as in KNOBS. */
export const enum Memory {
  Setting,
  CrestLevelM,
  GateLevelM,
  CapacityM3PerS,
  /** A bit for each stage of a pump that is on. */
  Stages,
  /** 1 while a control overrules a pump's switching levels. */
  IsHeld,
  /** When it last opened or closed, in seconds since 1970. */
  SwitchedS,
  /** The errors of a PID controller in the last two steps. */
  LastError,
  EarlierError,
  Size,
}

/** A pump takes up its flow over this rise, so that a small sump can rest at a switching level. */
const PUMP_RAMP_M = 0.02;

/** Under this head the flow is linear in it, since a square root has no slope to follow at 0. */
const LINEAR_HEAD_M = 0.005;

export function freshMemory({ structure }: Device, timeS: number): number[] {
  const weir = isWeir(structure) ? structure : undefined;
  const pump = structure.type === 'pump' ? structure : undefined;
  const isOn = !pump?.isOff && !pump?.stages;
  return [
    1,
    weir?.crestLevelM ?? 0,
    weir?.gateLevelM ?? Infinity,
    pump?.capacityM3PerS ?? 0,
    Number(isOn),
    0,
    timeS,
    0,
    0,
  ];
}

/** The flow in the drawn direction at any two levels. */
export type Law = (memory: Float64Array, fromM: number, toM: number) => number;

/** `floorsM` are those of the device's two nodes. */
export function lawOf({ structure }: Device, floorsM: [number, number]): Law {
  const { direction } = structure;
  if (direction === 'none') return () => 0;
  if (structure.type === 'pump') {
    const stages = stagesOf(structure, floorsM[direction === 'backward' ? 1 : 0]);
    return direction === 'backward'
      ? (memory, fromM, toM) => -pumpFlowM3PerS(structure, stages, memory, toM, fromM, floorsM[1])
      : (memory, fromM, toM) => pumpFlowM3PerS(structure, stages, memory, fromM, toM, floorsM[0]);
  }
  const downhill = (memory: Float64Array, highM: number, lowM: number, floorM: number): number => {
    const tailM = Math.min(lowM, highM - LINEAR_HEAD_M);
    const share = Math.min((highM - lowM) / LINEAR_HEAD_M, (highM - floorM) / PUMP_RAMP_M, 1);
    if (!(share > 0)) return 0;
    return (
      share *
      (isWeir(structure)
        ? gatedFlowM3PerS(structure, memory, highM, tailM)
        : memory[Memory.Setting] * ratedFlowM3PerS(structure, highM, tailM))
    );
  };
  return (memory, fromM, toM) =>
    fromM >= toM
      ? direction === 'backward'
        ? 0
        : downhill(memory, fromM, toM, floorsM[0])
      : direction === 'forward'
        ? 0
        : -downhill(memory, toM, fromM, floorsM[1]);
}

/** A setting lifts a weir's crest, and lowers an orifice's top. */
function gatedFlowM3PerS(weir: Weir, memory: Float64Array, highM: number, lowM: number): number {
  const setting = Math.min(memory[Memory.Setting], 1);
  const openingM = Math.max(0, memory[Memory.GateLevelM] - memory[Memory.CrestLevelM]);
  const raisedM =
    weir.type === 'weir' && setting < 1 ? (1 - setting) * (weir.heightM ?? openingM) : 0;
  const crestM = memory[Memory.CrestLevelM] + raisedM;
  if (!(highM > crestM && setting > 0)) return 0;
  return weirFlowM3PerS(weir, highM - crestM, Math.max(0, lowM - crestM), setting * openingM);
}

function ratedFlowM3PerS(regulator: Regulator, highM: number, lowM: number): number {
  const { sillLevelM, isByDepth, headsM, flowsM3PerS } = regulator;
  const headM = highM - (isByDepth ? sillLevelM : Math.max(lowM, sillLevelM));
  const share = Math.min((highM - sillLevelM) / LINEAR_HEAD_M, 1);
  return share > 0 ? share * interpolate(headsM, flowsM3PerS, headM) : 0;
}

/** A switching level at or under the floor is none. */
export function stagesOf(pump: Pump, floorM: number): Required<PumpStage>[] {
  const canStart = (levelM = -Infinity): boolean => levelM > floorM || pump.stages !== undefined;
  return (pump.stages ?? [pump]).map((stage: PumpStage) => ({
    capacityM3PerS: stage.capacityM3PerS,
    startLevelM: canStart(stage.startLevelM)
      ? (stage.startLevelM ?? -Infinity)
      : (stage.stopLevelM ?? -Infinity) > floorM && !pump.isOff
        ? stage.stopLevelM!
        : Infinity,
    stopLevelM: (stage.stopLevelM ?? -Infinity) > floorM ? stage.stopLevelM! : -Infinity,
    deliveryLevelsM: stage.deliveryLevelsM ?? [Infinity, Infinity],
  }));
}

/** A stage that is off starts within the step, and one that is on stops within it. */
function pumpFlowM3PerS(
  pump: Pump,
  stages: Required<PumpStage>[],
  memory: Float64Array,
  suctionM: number,
  deliveryM: number,
  floorM: number,
): number {
  let ratedM3PerS = 0;
  for (let i = 0; i < stages.length; i++) {
    const { capacityM3PerS, startLevelM, stopLevelM, deliveryLevelsM } = stages[i];
    const isOn = memory[Memory.Stages] & (1 << i);
    if (!isOn && deliveryM > deliveryLevelsM[0]) continue;
    const share = memory[Memory.IsHeld]
      ? Number(isOn > 0)
      : ramp(suctionM - (isOn ? stopLevelM : startLevelM));
    ratedM3PerS += share * (capacityM3PerS - ratedM3PerS);
  }
  if (ratedM3PerS === 0) return 0;
  const scale = (memory[Memory.Setting] * memory[Memory.CapacityM3PerS]) / pump.capacityM3PerS;
  const speed = (pump.hasVariableSpeed && memory[Memory.Setting]) || 1;
  const share = pumpShare(pump, suctionM, suctionM + (deliveryM - suctionM) / speed ** 2);
  return scale * ratedM3PerS * share * ramp(suctionM - floorM);
}

function ramp(riseM: number): number {
  return clamp(riseM / PUMP_RAMP_M, 0, 1);
}

/** The stages of a pump that are on after a step. */
export function switchedStages(
  stages: Required<PumpStage>[],
  before: number,
  suctionM: number,
  deliveryM: number,
): number {
  let after = before;
  stages.forEach(({ startLevelM, stopLevelM, deliveryLevelsM }, i) => {
    if (suctionM > startLevelM && deliveryM <= deliveryLevelsM[0]) after |= 1 << i;
    else if (suctionM < stopLevelM + PUMP_RAMP_M || deliveryM > deliveryLevelsM[1])
      after &= ~(1 << i);
  });
  return after;
}
