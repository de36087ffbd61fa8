import type { Point } from '../../network/types.js';
import { pointsOf, type Shape } from '../layer.js';

/** The area of a shape without its holes, and its centre of mass. A point has no area. */
export function footprintOf(shape: Shape | undefined): { areaM2?: number; centre?: Point } {
  const origin = pointsOf(shape).at(0);
  if (!origin || shape?.type !== 'polygons') return { centre: origin };

  let [areaM2, momentX, momentY] = [0, 0, 0];
  for (const rings of shape.polygons) {
    rings.forEach((ring, position) => {
      // Around a near origin, the products keep their precision.
      const points = ring.map(([x, y]) => [x - origin[0], y - origin[1]]);
      let [doubled, sumX, sumY] = [0, 0, 0];
      points.forEach(([ax, ay], i) => {
        const [bx, by] = points[(i + 1) % points.length];
        const cross = ax * by - bx * ay;
        doubled += cross;
        sumX += (ax + bx) * cross;
        sumY += (ay + by) * cross;
      });
      const sign = Math.sign(doubled) * (position === 0 ? 1 : -1);
      areaM2 += (sign * doubled) / 2;
      momentX += (sign * sumX) / 6;
      momentY += (sign * sumY) / 6;
    });
  }
  if (!(areaM2 > 0)) return { areaM2: 0, centre: origin };
  return { areaM2, centre: [origin[0] + momentX / areaM2, origin[1] + momentY / areaM2] };
}
