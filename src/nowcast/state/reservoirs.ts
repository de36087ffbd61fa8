// Carries an adaptive model's reservoirs from one run to the next.
import { counted, type Warn } from '../../base/errors.js';
import type { Floats } from '../../base/numbers.js';
import { planRain } from '../../engines/adaptive/plan.js';
import { spinUp } from '../../engines/adaptive/spin-up.js';
import type { Reservoirs } from '../../engines/kernel.js';
import type { Model } from '../../model/model.js';
import { rowsById } from '../../network/node-table.js';
import type { RainEnsemble } from '../../rain/ensemble.js';
import { meanOf } from '../../rain/period.js';
import type { RainWeights } from '../../rain/place/weights.js';
import type { WarmState } from './file.js';

/** The state's reservoirs for this run's members and nodes. They hold rain, so they outlast a new calibration. */
export function reservoirsFor(
  { table }: Model,
  rain: RainEnsemble,
  state: WarmState,
  warn: Warn,
): Reservoirs[] {
  const { nodeIds, byMember } = state.reservoirs!;
  const stateRows = rowsById({ ids: nodeIds });
  const rows = table.ids.map((id) => stateRows.get(id) ?? -1);
  const newCount = rows.filter((row) => row < 0).length;
  if (newCount > 0)
    warn(`The state lacks ${counted(newCount, 'node')} of the model, which start dry`);
  return rain.members.map(({ id }) => {
    const own = state.memberIds.includes(id) ? [byMember[state.memberIds.indexOf(id)]] : byMember;
    const pick = (name: keyof Reservoirs): Float64Array => {
      const values = meanOf(own.map((reservoirs) => reservoirs[name]));
      return new Float64Array(rows.length).map((_, row) => values[rows[row]] ?? 0);
    };
    return { burstMmPerH: pick('burstMmPerH'), fillingMmPerH: pick('fillingMmPerH') };
  });
}

export function spinUpMembers(
  model: Model & { method: 'adaptive' },
  past: RainEnsemble,
  weights: RainWeights,
  starts?: Reservoirs[],
): Reservoirs[] {
  const { stepS, stepCount, columns, members } = past;
  const plan = planRain(model.table, weights, { stepS, stepCount, columnCount: columns.length });
  const inputsOf = (member: number): Floats[] => [
    members[member].intensityMmPerH,
    ...(Object.values(starts?.[member] ?? {}) as Float64Array[]),
  ];
  const isLikeFirst = (member: number): boolean =>
    inputsOf(member).every((values, i) => asBytes(values).equals(asBytes(inputsOf(0)[i])));
  const spin = (member: number): Reservoirs =>
    spinUp(
      plan,
      model.coefficients,
      model.responseTimeMin!,
      members[member].intensityMmPerH,
      starts?.[member],
    );
  // Observed rain is the same in every member.
  const first = spin(0);
  return members.map((_, member) => (isLikeFirst(member) ? first : spin(member)));
}

function asBytes({ buffer, byteOffset, byteLength }: Floats): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}
