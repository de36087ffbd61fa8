// Between a node's depth and the volume that it holds.
import { Layer } from '../layout';
import { add, all, choose, div, isOver, least, mul, positive, sub } from './lanes';
import { areas, depths, heldVolumes, layerBottoms, layers, layerStarts, layerTops } from './memory';

export function setDepth(node: i32, depth: v128): void {
  let layer = layers.from(Layer.Size * layerStarts[node]);
  let bottom = all(0);
  let top = all(Infinity);
  let below = all(0);
  let area = all(layer[Layer.AreaM2]);
  for (let i = layerStarts[node] + 1, end = layerStarts[node + 1]; i < end; i++) {
    layer = layer.from(Layer.Size);
    const start = all(layer[Layer.DepthM]);
    const isReached = f32x4.ge(depth, start);
    top = choose(isReached, top, least(top, start));
    if (!v128.any_true(isReached)) break;
    bottom = choose(isReached, start, bottom);
    below = choose(isReached, all(layer[Layer.VolumeBelowM3]), below);
    area = choose(isReached, all(layer[Layer.AreaM2]), area);
  }
  depths[node] = depth;
  areas[node] = area;
  layerBottoms[node] = bottom;
  layerTops[node] = top;
  heldVolumes[node] = add(below, mul(area, sub(depth, bottom)));
}

/** Moves a node's level by its change. */
export function raise(node: i32, byLevel: v128): void {
  const depth = positive(add(depths[node], byLevel));
  const leaves = v128.or(isOver(layerBottoms[node], depth), f32x4.ge(depth, layerTops[node]));
  if (v128.any_true(leaves)) return raiseAcrossLayers(node, byLevel);
  heldVolumes[node] = add(heldVolumes[node], mul(areas[node], sub(depth, depths[node])));
  depths[node] = depth;
}

/** The smaller of the estimates by level and by volume does not overshoot. */
function raiseAcrossLayers(node: i32, byLevel: v128): void {
  const volume = add(heldVolumes[node], mul(areas[node], byLevel));
  let layer = layers.from(Layer.Size * layerStarts[node]);
  let bottom = all(0);
  let below = all(0);
  let area = all(layer[Layer.AreaM2]);
  for (let i = layerStarts[node] + 1, end = layerStarts[node + 1]; i < end; i++) {
    layer = layer.from(Layer.Size);
    const isReached = f32x4.ge(volume, all(layer[Layer.VolumeBelowM3]));
    if (!v128.any_true(isReached)) break;
    bottom = choose(isReached, all(layer[Layer.DepthM]), bottom);
    below = choose(isReached, all(layer[Layer.VolumeBelowM3]), below);
    area = choose(isReached, all(layer[Layer.AreaM2]), area);
  }
  const byVolume = sub(add(bottom, div(sub(volume, below), area)), depths[node]);
  const rise = choose(isOver(f32x4.abs(byLevel), f32x4.abs(byVolume)), byVolume, byLevel);
  inline.always(setDepth(node, positive(add(depths[node], rise))));
}
