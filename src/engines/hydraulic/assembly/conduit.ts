// The flow in a conduit. `../plain/conduit.ts` is its reference, and explains each term.
import { Ints, Vectors } from '../../../base/assembly/arrays';
import {
  Conduit,
  LEAST_FRICTION_SHARE,
  LEAST_HEAD_GAIN,
  Link,
  SHALLOW_ROWS,
  SHAPE_ROWS,
} from '../layout';
import { add, all, choose, div, isOver, least, most, mul, positive, sub, where } from './lanes';
import {
  conduits,
  depths,
  flows,
  fromGains,
  oldFlows,
  shapes,
  toGains,
  trialFlows,
} from './memory';

/** Sets the link's trial flow and gains. */
export function linearizeConduit(link: i32, ends: Ints, perStep: f32): void {
  const own = conduits.from(Conduit.Size * link);
  const fromM = positive(sub(depths[ends[Link.From]], all(own[Conduit.OffsetFrom])));
  const toM = positive(sub(depths[ends[Link.To]], all(own[Conduit.OffsetTo])));
  const one = all(1);
  const fullM = all(own[Conduit.HeightM]);
  const perFull = all(1 / own[Conduit.HeightM]);
  const wetShare = most(least(mul(add(fromM, toM), mul(perFull, all(0.5))), one), all(0.01));
  const inertia = div(all(own[Conduit.Inertia] * perStep), wetShare);
  const momentumM = mul(inertia, oldFlows[link]);

  const isBackward = isOver(sub(toM, momentumM), add(all(own[Conduit.FallM]), fromM));
  // Flipping this bit turns a value round in the lanes that flow backwards.
  const turn = where(isBackward, all(-0.0));
  const upM = choose(isBackward, toM, fromM);
  const nodeDownM = choose(isBackward, fromM, toM);
  const fallM = v128.xor(all(own[Conduit.FallM]), turn);
  const guess = most(v128.xor(flows[link], turn), all(1e-6));

  const exit = choose(isBackward, all(own[Conduit.ExitBackward]), all(own[Conduit.ExitForward]));
  const exitM = least(mul(exit, f32x4.sqrt(guess)), fullM);
  const fallsFreely = isOver(exitM, nodeDownM);
  const halfExitM = where(v128.and(fallsFreely, isOver(fullM, exitM)), mul(exitM, all(0.5)));
  const downM = most(nodeDownM, exitM);
  const headM = sub(add(fallM, upM), downM);

  // Each lane reads its own row of the table, and the four rows are then transposed.
  const position = mul(least(mul(upM, perFull), one), all(<f32>SHAPE_ROWS));
  const below = f32x4.floor(position);
  const rows = i32x4.trunc_sat_f32x4_s(below);
  const table = changetype<Vectors>(shapes).from(ends[Link.ShapeRow]);
  const a = table[i32x4.extract_lane(rows, 0)];
  const b = table[i32x4.extract_lane(rows, 1)];
  const c = table[i32x4.extract_lane(rows, 2)];
  const d = table[i32x4.extract_lane(rows, 3)];
  const firstAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const firstCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const conveyanceRise = v128.shuffle<f64>(firstAb, firstCd, 1, 3);
  const between = sub(position, below);
  const perConveyance = div(
    one,
    most(add(v128.shuffle<f64>(firstAb, firstCd, 0, 2), mul(conveyanceRise, between)), all(1e-9)),
  );
  const friction = mul(all(own[Conduit.Friction]), mul(perConveyance, perConveyance));

  const wetUpM = least(upM, fullM);
  const overMeanDepth = div(add(wetUpM, wetUpM), most(add(wetUpM, least(downM, fullM)), all(1e-9)));
  const leastShare = most(
    mul(overMeanDepth, mul(overMeanDepth, overMeanDepth)),
    all(<f32>LEAST_FRICTION_SHARE),
  );
  const perFall = all(1 / Mathf.max(Mathf.abs(own[Conduit.FallM]), 1e-9));
  const fallShare = choose(isOver(fallM, all(0)), mul(headM, perFall), one);
  const isNormal = v128.and(isOver(one, fallShare), isOver(fallShare, leastShare));
  let resistance = mul(least(most(fallShare, leastShare), one), friction);
  if (own[Conduit.MinorLoss] > 0) {
    const lastAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const lastCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    const rise = mul(v128.shuffle<f64>(lastAb, lastCd, 1, 3), between);
    const area = most(add(v128.shuffle<f64>(lastAb, lastCd, 0, 2), rise), all(1e-3));
    resistance = add(resistance, div(all(own[Conduit.MinorLoss]), mul(area, area)));
  }

  const driveM = positive(add(add(headM, halfExitM), v128.xor(momentumM, turn)));
  const linear = add(inertia, div(halfExitM, guess));
  const root = f32x4.sqrt(add(mul(linear, linear), mul(all(4), mul(resistance, driveM))));
  const isWet = isOver(upM, all(0));
  const flow = where(isWet, div(add(driveM, driveM), add(linear, root)));
  const limit = choose(isBackward, all(own[Conduit.LimitBackward]), all(own[Conduit.LimitForward]));

  const slope = add(linear, mul(resistance, add(flow, least(guess, flow))));
  const isFree = v128.andnot(isWet, isOver(flow, limit));
  const perSlope = where(isFree, div(one, slope));
  const squared = mul(flow, flow);
  const atNormal = most(sub(one, mul(mul(friction, squared), perFall)), all(<f32>LEAST_HEAD_GAIN));
  const byHead = choose(isNormal, atNormal, one);
  const widening = mul(mul(conveyanceRise, perConveyance), mul(perFull, all(2 * <f32>SHAPE_ROWS)));
  const upGain = most(
    mul(add(byHead, mul(mul(resistance, squared), widening)), perSlope),
    where(v128.and(isFree, isOver(all(<f32>SHALLOW_ROWS), position)), div(flow, upM)),
  );
  const downGain = v128.andnot(mul(byHead, perSlope), fallsFreely);
  trialFlows[link] = v128.xor(least(flow, limit), turn);
  fromGains[link] = choose(isBackward, downGain, upGain);
  toGains[link] = choose(isBackward, upGain, downGain);
}
