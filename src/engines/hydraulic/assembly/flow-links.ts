import { Ints, Numbers, unset, Vectors } from '../../../base/assembly/arrays';
import { couplings, imbalances } from './flow-system';

/** The parameters of a FlowLaw, as `../flow/flow-model.ts` packs them. Levels are from the `from` node's floor. */
const enum Law {
  FloorTo,
  InvertFrom,
  InvertTo,
  Sill,
  Height,
  Roundness,
  Limit,
  /** 0 where the direction is barred. */
  ForwardConveyance,
  BackwardConveyance,
  /** 1 for a pump that lifts forwards, -1 backwards, and 0 for all else. */
  Pumping,
  Count,
}

export let linkCount = 0;
export let linkLaws = unset<Numbers<f32>>();
/** Per link: its two nodes, and its entry (from, to) in `couplings`. */
export let linkEnds = unset<Ints>();
export let depths = unset<Vectors>();

/** Below this fall, flow is linear in it, so that its derivative stays finite. */
const LEAST_FALL_M: f32 = 1e-3;

/** Between Newton's ½, which overshoots where flow reverses, and Picard's 1, which is slow. */
const DAMPING: f32 = 0.75;

/** The least slope of the fill curve, so that a dry pipe takes water in its first iteration. */
const LEAST_FILL_SLOPE: f32 = 0.5;

/** Adds every link's flow to its nodes' balances, and its derivatives to the couplings. */
export function linearizeLinks(): void {
  for (let link = 0; link < linkCount; link++) {
    const law = linkLaws.from(link * Law.Count);
    const from = linkEnds[3 * link];
    const to = linkEnds[3 * link + 1];
    const levelFrom = depths[from];
    const levelTo = f32x4.add(depths[to], f32x4.splat(law[Law.FloorTo]));
    const isPump = law[Law.Pumping] != 0;
    const isForward = isPump
      ? f32x4.gt(f32x4.splat(law[Law.Pumping]), f32x4.splat(0))
      : f32x4.ge(levelFrom, levelTo);
    const upstream = v128.bitselect(levelFrom, levelTo, isForward);
    const downstream = v128.bitselect(levelTo, levelFrom, isForward);

    // fill(t) = t + roundness·(t²(3 − 2t) − t), for t the share of the height that is wet.
    const height = f32x4.splat(law[Law.Height]);
    const perHeight = f32x4.splat(1 / law[Law.Height]);
    const roundness = f32x4.splat(law[Law.Roundness]);
    const overSill = f32x4.sub(upstream, f32x4.splat(law[Law.Sill]));
    const wet = f32x4.pmin(f32x4.pmax(overSill, f32x4.splat(0)), height);
    const t = f32x4.mul(wet, perHeight);
    const bulge = f32x4.mul(t, f32x4.sub(f32x4.splat(1), t));
    const fill = f32x4.add(
      t,
      f32x4.mul(f32x4.mul(roundness, bulge), f32x4.sub(f32x4.add(t, t), f32x4.splat(1))),
    );
    const rawSlope = f32x4.add(
      f32x4.splat(1),
      f32x4.mul(roundness, f32x4.sub(f32x4.mul(f32x4.splat(6), bulge), f32x4.splat(1))),
    );
    const fillSlope = v128.and(
      f32x4.mul(f32x4.pmax(rawSlope, f32x4.splat(LEAST_FILL_SLOPE)), perHeight),
      f32x4.eq(wet, overSill),
    );

    // Where the far end is low, water leaves the link at critical depth and does not feel it.
    const invert = v128.bitselect(
      f32x4.splat(law[Law.InvertTo]),
      f32x4.splat(law[Law.InvertFrom]),
      isForward,
    );
    const critical = f32x4.add(invert, f32x4.mul(wet, f32x4.splat(2.0 / 3)));
    const isDrowned = f32x4.ge(downstream, critical);
    const fall = isPump
      ? f32x4.splat(1)
      : f32x4.pmax(f32x4.sub(upstream, f32x4.pmax(downstream, critical)), f32x4.splat(0));

    const conveyance = v128.bitselect(
      f32x4.splat(law[Law.ForwardConveyance]),
      f32x4.splat(law[Law.BackwardConveyance]),
      isForward,
    );
    const perFall = f32x4.div(conveyance, f32x4.sqrt(f32x4.add(fall, f32x4.splat(LEAST_FALL_M))));
    let flow = f32x4.mul(f32x4.mul(perFall, fill), fall);
    const byFall = f32x4.mul(f32x4.mul(perFall, fill), f32x4.splat(isPump ? 0 : DAMPING));
    let byUpstream = f32x4.add(byFall, f32x4.mul(f32x4.mul(perFall, fillSlope), fall));
    let byDownstream = v128.and(byFall, isDrowned);

    if (law[Law.Limit] < Infinity) {
      const share = f32x4.div(
        f32x4.splat(law[Law.Limit]),
        f32x4.pmax(flow, f32x4.splat(law[Law.Limit])),
      );
      flow = f32x4.mul(flow, share);
      byUpstream = f32x4.mul(byUpstream, f32x4.mul(share, share));
      byDownstream = f32x4.mul(byDownstream, f32x4.mul(share, share));
    }

    const forwardFlow = v128.bitselect(flow, f32x4.neg(flow), isForward);
    imbalances[from] = f32x4.sub(imbalances[from], forwardFlow);
    imbalances[to] = f32x4.add(imbalances[to], forwardFlow);
    const entry = linkEnds[3 * link + 2];
    couplings[entry] = f32x4.add(
      couplings[entry],
      v128.bitselect(byDownstream, byUpstream, isForward),
    );
    couplings[entry ^ 1] = f32x4.add(
      couplings[entry ^ 1],
      v128.bitselect(byUpstream, byDownstream, isForward),
    );
  }
}
