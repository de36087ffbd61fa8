// The solver's loops for four members at once. `../plain/loops.ts` is their reference.
import { Bytes, Ints, Vectors } from '../../../base/assembly/arrays';
import { Layer, LEAST_FLOW_M3_PER_S, Link, NEAR_STREET_M, NodeKind, Sum } from '../layout';
import { linearizeConduit } from './conduit';
import { add, all, choose, isOver, least, most, mul, positive, sub, where } from './lanes';
import {
  activeLinks,
  activeNodes,
  areas,
  changes,
  conduitCount,
  couplings,
  depths,
  fastestRises,
  floodDurations,
  floodStarts,
  flows,
  fromGains,
  heldVolumes,
  highestDepths,
  inflows,
  isActive,
  isLinkActive,
  isUnsettled,
  kinds,
  layers,
  layerStarts,
  linkCount,
  linkEnds,
  linksAt,
  linkStarts,
  nearDurations,
  nodeCount,
  oldDepths,
  oldFlows,
  pondedVolumes,
  runoffs,
  spilledVolumes,
  storageRates,
  streetDepthsM,
  sums,
  toGains,
  trialFlows,
  unsettledNodes,
  volumes,
} from './memory';
import { raise, setDepth } from './storage';
import { solve } from './system';

export * from './memory';
export { runOff } from './runoff';

let activeNodeCount = 0;
let activeLinkCount = 0;

/** Less than this, in m³/s, is no flow. It keeps a recession out of the slow range of subnormal numbers. */
const TRICKLE: f32 = 1e-12;

export function fill(): void {
  for (let node = 0; node < nodeCount; node++) {
    setDepth(node, depths[node]);
    volumes[node] = heldVolumes[node];
    storageRates[node] = areas[node];
  }
}

export function beginStep(stepS: f32): void {
  const step = all(stepS);
  let inflow = all(0);
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    const wanted = mul(add(runoffs[node], all(inflows[node])), step);
    const added = most(wanted, f32x4.neg(positive(volumes[node])));
    volumes[node] = add(volumes[node], added);
    inflow = add(inflow, added);
    oldDepths[node] = depths[node];
    const isInner = kinds[node] != NodeKind.Outfall;
    isActive[node] = u8(isInner);
    activeNodes[count] = node;
    count += i32(isInner);
  }
  for (let link = 0; link < linkCount; link++) {
    const flow = where(isOver(f32x4.abs(flows[link]), all(TRICKLE)), flows[link]);
    oldFlows[link] = flows[link] = flow;
    inline.always(move(linkEnds.from(Link.Size * link), mul(flow, step)));
    activeLinks[link] = link;
  }
  sums[Sum.InflowM3] = inflow;
  activeNodeCount = count;
  activeLinkCount = linkCount;
}

export function iterate(stepS: f32, toleranceM: f32, damping: f32, keepsActive: bool): i32 {
  linearize(stepS);
  solve(activeNodeCount, damping);
  followChanges(stepS, all(toleranceM));
  raiseLevels(toleranceM, damping);
  return chooseActive(keepsActive);
}

function linearize(stepS: f32): void {
  // A loop of its own, without stores to the nodes, lets the processor work on several conduits at once.
  const perStep: f32 = 1.0 / stepS;
  for (let k = 0; k < activeLinkCount && activeLinks[k] < conduitCount; k++) {
    const link = activeLinks[k];
    inline.always(linearizeConduit(link, linkEnds.from(Link.Size * link), perStep));
  }
  const step = all(stepS);
  for (let k = 0; k < activeLinkCount; k++) {
    const link = activeLinks[k];
    const ends = linkEnds.from(Link.Size * link);
    const from = ends[Link.From];
    const to = ends[Link.To];
    if (!(isActive[from] | isActive[to])) continue;

    inline.always(move(ends, mul(sub(trialFlows[link], flows[link]), step)));
    flows[link] = trialFlows[link];
    const fromGain = mul(fromGains[link], step);
    const toGain = mul(toGains[link], step);
    if (!isActive[to]) storageRates[from] = add(storageRates[from], fromGain);
    else if (!isActive[from]) storageRates[to] = add(storageRates[to], toGain);
    else {
      const entry = ends[Link.Entry];
      couplings[entry ^ 1] = add(couplings[entry ^ 1], fromGain);
      couplings[entry] = add(couplings[entry], toGain);
    }
  }
}

/** The flows follow the levels, and the water goes with them, so that none is lost however far Newton has got. */
function followChanges(stepS: f32, tolerance: v128): void {
  const step = all(stepS);
  for (let k = 0; k < activeLinkCount; k++) {
    const link = activeLinks[k];
    const ends = linkEnds.from(Link.Size * link);
    const from = ends[Link.From];
    const to = ends[Link.To];
    const change = sub(mul(fromGains[link], changes[from]), mul(toGains[link], changes[to]));
    flows[link] = add(flows[link], change);
    inline.always(move(ends, mul(change, step)));
    if (!isActive[from]) checkResting(from, mul(fromGains[link], step), tolerance);
    if (!isActive[to]) checkResting(to, mul(toGains[link], step), tolerance);
  }
}

function checkResting(node: i32, gain: v128, tolerance: v128): void {
  const isOff = isOver(
    f32x4.abs(sub(volumes[node], heldVolumes[node])),
    mul(tolerance, add(areas[node], gain)),
  );
  if (kinds[node] != NodeKind.Outfall && v128.any_true(isOff)) isUnsettled[node] = 1;
}

function raiseLevels(toleranceM: f32, damping: f32): void {
  for (let k = 0; k < activeNodeCount; k++) {
    const node = activeNodes[k];
    const change = changes[node];
    const isWet = isOver(most(depths[node], change), all(0));
    inline.always(raise(node, change));
    changes[node] = all(0);
    storageRates[node] = areas[node];
    const hasMoved = isOver(f32x4.abs(change), all(toleranceM * damping));
    const isOff = isOver(
      f32x4.abs(sub(volumes[node], heldVolumes[node])),
      mul(all(toleranceM), areas[node]),
    );
    isUnsettled[node] = u8(v128.any_true(v128.and(isWet, v128.or(hasMoved, isOff))));
  }
}

function chooseActive(keepsActive: bool): i32 {
  const unsettledCount = listMarked(isUnsettled, nodeCount, unsettledNodes);
  if (unsettledCount == 0) return 0;
  if (!keepsActive) memory.fill(changetype<usize>(isActive), 0, nodeCount);
  for (let k = 0; k < unsettledCount; k++) {
    const node = unsettledNodes[k];
    isUnsettled[node] = 0;
    isActive[node] = 1;
    for (let i = linkStarts[node]; i < linkStarts[node + 1]; i++) {
      const ends = linkEnds.from(Link.Size * linksAt[i]);
      const other = ends[Link.From] + ends[Link.To] - node;
      isActive[other] = u8(kinds[other] != NodeKind.Outfall);
    }
  }
  activeNodeCount = listMarked(isActive, nodeCount, activeNodes);
  for (let k = 0; k < activeNodeCount; k++) {
    const node = activeNodes[k];
    for (let i = linkStarts[node]; i < linkStarts[node + 1]; i++) isLinkActive[linksAt[i]] = 1;
  }
  activeLinkCount = listMarked(isLinkActive, linkCount, activeLinks);
  memory.fill(changetype<usize>(isLinkActive), 0, linkCount);
  return unsettledCount;
}

/** Looks at sixteen marks at a time. The host pads each array with zeros to that size. */
function listMarked(marks: Bytes, length: i32, list: Ints): i32 {
  let count = 0;
  for (let first = 0; first < length; first += 16) {
    const sixteen = changetype<Vectors>(marks)[first >> 4];
    for (let bits = i8x16.bitmask(i8x16.neg(sixteen)); bits != 0; bits &= bits - 1)
      list[count++] = first + ctz(bits);
  }
  return count;
}

export function endStep(stepS: f32, timeS: f32): void {
  let size = all(<f32>LEAST_FLOW_M3_PER_S * <f32>linkCount);
  let change = all(0);
  for (let link = 0; link < linkCount; link++) {
    size = add(size, f32x4.abs(flows[link]));
    change = add(change, f32x4.abs(sub(flows[link], oldFlows[link])));
  }
  sums[Sum.Flow] = size;
  sums[Sum.FlowChange] = change;
  sums[Sum.LostM3] = all(0);

  for (let node = 0; node < nodeCount; node++) {
    if (kinds[node] == NodeKind.Outfall) continue;
    const nearM = all(streetDepthsM[node] - <f32>NEAR_STREET_M);
    // Most nodes are, and were, well below their street.
    if (v128.any_true(isOver(most(depths[node], oldDepths[node]), nearM))) {
      spill(node, all(stepS), all(timeS));
      nearDurations[node] = add(
        nearDurations[node],
        where(isOver(depths[node], nearM), all(stepS)),
      );
    }
    const depth = depths[node];
    // A level that falls sets no record.
    if (!v128.any_true(isOver(depth, least(oldDepths[node], highestDepths[node])))) continue;
    const isPeak = v128.andnot(
      isOver(depth, highestDepths[node]),
      isOver(floodDurations[node], all(0)),
    );
    floodStarts[node] = choose(isPeak, all(timeS), floodStarts[node]);
    highestDepths[node] = most(highestDepths[node], depth);
    fastestRises[node] = most(fastestRises[node], mul(sub(depth, oldDepths[node]), all(1 / stepS)));
  }
}

function spill(node: i32, step: v128, time: v128): void {
  const street = layers.from(Layer.Size * (layerStarts[node + 1] - 1));
  const surplus = positive(
    sub(least(volumes[node], heldVolumes[node]), all(street[Layer.VolumeBelowM3])),
  );
  const isFlooding = isOver(surplus, all(0));
  spilledVolumes[node] = add(spilledVolumes[node], positive(sub(surplus, pondedVolumes[node])));
  floodStarts[node] = choose(
    v128.andnot(isFlooding, isOver(floodDurations[node], all(0))),
    time,
    floodStarts[node],
  );
  floodDurations[node] = add(floodDurations[node], where(isFlooding, step));
  if (kinds[node] == NodeKind.Ponds) pondedVolumes[node] = surplus;
  else if (v128.any_true(isFlooding)) {
    volumes[node] = sub(volumes[node], surplus);
    sums[Sum.LostM3] = add(sums[Sum.LostM3], surplus);
    setDepth(node, choose(isFlooding, all(street[Layer.DepthM]), depths[node]));
  }
}

function move(ends: Ints, volume: v128): void {
  volumes[ends[Link.From]] = sub(volumes[ends[Link.From]], volume);
  volumes[ends[Link.To]] = add(volumes[ends[Link.To]], volume);
}
