// Operates the devices of one member, and gives the solver their flows.
import { clamp, mean } from '../../base/numbers.js';
import { type PumpStage, sillLevelM } from '../../hydraulics/structure.js';
import { type Gauge, KNOBS } from '../../network/controls.js';
import { controlledValue, readClock } from './controls.js';
import { freshMemory, type Law, lawOf, Memory, stagesOf, switchedStages } from './devices.js';
import { Conduit, Link } from './layout.js';
import type { Loops } from './loops.js';
import { type Device, type FlowNetwork, gaugeKey } from './network.js';
import { flowOn, nextTangent, steadied, type Tangent } from './tangent.js';

interface Placed {
  device: Device;
  link: number;
  from: number;
  to: number;
  law: Law;
  stages?: Required<PumpStage>[];
  memory: Float64Array;
  /** Where its law was last made linear within this step. */
  last?: Tangent;
}

export class Operation {
  /** Per device, a run as in `Memory`. */
  readonly memories: Float64Array;
  private readonly placed: Placed[];
  private readonly firstLink: number;

  constructor(
    private readonly network: FlowNetwork,
    private readonly loops: Loops,
    private readonly lane: number,
    timeS: number,
  ) {
    const { linkEnds, conduits, floorsM } = network.arrays;
    this.firstLink = conduits.length / Conduit.Size;
    this.memories = new Float64Array(
      network.devices.flatMap((device) => freshMemory(device, timeS)),
    );
    this.placed = network.devices.map((device, i) => {
      const link = this.firstLink + i;
      const [from, to] = linkEnds.subarray(Link.Size * link);
      const { structure } = device;
      return {
        device,
        link,
        from,
        to,
        law: lawOf(device, [floorsM[from], floorsM[to]]),
        stages:
          structure.type === 'pump'
            ? stagesOf(structure, floorsM[structure.direction === 'backward' ? to : from])
            : undefined,
        memory: this.memories.subarray(Memory.Size * i, Memory.Size * (i + 1)),
      };
    });
  }

  /** Sets each active device's flow and its slopes. */
  linearize(): void {
    const { lanes, isActive, vectors } = this.loops;
    for (const placed of this.placed) {
      const { from, to, law, memory } = placed;
      if (!isActive[from] && !isActive[to]) continue;

      const [fromM, toM] = [this.levelM(from), this.levelM(to)];
      const at = lanes * placed.link + this.lane;
      placed.last = nextTangent(law, memory, fromM, toM, placed.last);
      const tangent = steadied(placed.last, vectors.flows[at]);
      vectors.trialFlows[at] = flowOn(tangent, fromM, toM);
      vectors.fromGains[at] = tangent.fromGain;
      vectors.toGains[at] = tangent.toGain;
    }
  }

  /** Before a step: first the pumps' switching levels, and then the controls, which overrule them. */
  operate(timeS: number, stepS: number): void {
    const read = (gauge: Gauge): number => this.read(gauge, timeS) - (gauge.zero ?? 0);
    for (const placed of this.placed) {
      const { device, memory, stages, from, to } = placed;
      placed.last = undefined;
      if (!stages && device.controls.length === 0) continue;
      const wasOpen = settingOf(placed) > 0;
      if (stages) {
        const [suction, delivery] =
          device.structure.direction === 'backward' ? [to, from] : [from, to];
        memory[Memory.Stages] = switchedStages(
          stages,
          memory[Memory.Stages],
          this.levelM(suction),
          this.levelM(delivery),
        );
        memory[Memory.IsHeld] = 0;
      }
      let doneKnobs = 0;
      for (const control of device.controls) {
        const knob = KNOBS.indexOf(control.sets);
        const value =
          doneKnobs & (1 << knob)
            ? undefined
            : controlledValue(control, memory, read, timeS, stepS);
        if (value === undefined) continue;
        doneKnobs |= 1 << knob;
        const isSwitch = stages && control.sets === 'setting';
        if (isSwitch) memory.set([Number(value > 0), 1], Memory.Stages);
        // A pump that a rule has stopped runs at full speed when its levels start it.
        memory[knob] = isSwitch ? value || 1 : value;
      }
      if (settingOf(placed) > 0 !== wasOpen) memory[Memory.SwitchedS] = timeS;
    }
  }

  private levelM(node: number): number {
    return (
      this.network.arrays.floorsM[node] +
      this.loops.vectors.depths[this.loops.lanes * node + this.lane]
    );
  }

  /** NaN where it has no meaning, as for the time open of a pump that is off. */
  private read(gauge: Gauge, timeS: number): number {
    if (gauge.id === undefined) return readClock(gauge, timeS);
    const { lanes, vectors, inflows } = this.loops;
    const index = this.network.gauges[gaugeKey(gauge)];
    const placed = this.placed[index - this.firstLink] as Placed | undefined;
    const setting = placed ? settingOf(placed) : 1;
    const sinceS = timeS - (placed?.memory[Memory.SwitchedS] ?? 0);
    switch (gauge.of) {
      case 'levelM':
        return this.levelM(index);
      case 'inflowM3PerS':
        return inflows[index] + vectors.runoffs[lanes * index + this.lane];
      case 'flowM3PerS':
        return vectors.flows[lanes * index + this.lane];
      case 'depthM':
        return this.depthInLinkM(index, placed);
      case 'openS':
        return setting > 0 ? sinceS : NaN;
      case 'closedS':
        return setting > 0 ? NaN : sinceS;
      default:
        return setting;
    }
  }

  private depthInLinkM(link: number, placed?: Placed): number {
    if (placed) return Math.max(0, this.levelM(placed.from) - sillLevelM(placed.device.structure));
    const { linkEnds, conduits, floorsM } = this.network.arrays;
    const own = conduits.subarray(Conduit.Size * link);
    const depthsM = [own[Conduit.OffsetFrom], own[Conduit.OffsetTo]].map((offsetM, end) => {
      const node = linkEnds[Link.Size * link + end];
      return clamp(this.levelM(node) - floorsM[node] - offsetM, 0, own[Conduit.HeightM]);
    });
    return mean(depthsM);
  }
}

function settingOf({ stages, memory }: Placed): number {
  return stages && memory[Memory.Stages] === 0 ? 0 : memory[Memory.Setting];
}
