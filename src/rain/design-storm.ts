/** A Chicago storm: intensity = peak / (1 + |t − t_peak| / width)^exponent, and dry after its end. */
export interface DesignStorm {
  peakMin: number;
  widthMin: number;
  exponent: number;
  endMin: number;
}

/** The storm in the middle of each step, with a peak of 1. */
export function stormShape(storm: DesignStorm, stepS: number, stepCount: number): number[] {
  const { peakMin, widthMin, exponent, endMin } = storm;
  return Array.from({ length: stepCount }, (_, step) => {
    const minute = ((step + 0.5) * stepS) / 60;
    return minute > endMin ? 0 : (1 + Math.abs(minute - peakMin) / widthMin) ** -exponent;
  });
}
