/** Mean intensities by duration (rows) and return period (columns), both ascending. */
export interface IdfTable {
  durationsMin: number[];
  returnPeriodsYears: number[];
  intensitiesMmPerH: number[][];
}

export type RainClimate = 'belgium' | IdfTable;

/** The return period, in years, of a mean intensity in mm/h over one fixed duration. */
export type ReturnPeriodCurve = (intensityMmPerH: number) => number;

/** Keeps absurd rain from overflowing. */
const MOST_YEARS = 1e30;

export function returnPeriodCurve(climate: RainClimate, durationMin: number): ReturnPeriodCurve {
  return climate === 'belgium' ? belgianCurve(durationMin) : tableCurve(climate, durationMin);
}

/** A mixture of two exponential distributions over a threshold i0, for 27 years of record. */
function belgianCurve(durationMin: number): ReturnPeriodCurve {
  // The parameters lose their meaning under 5 minutes.
  const L = Math.log10(Math.max(durationMin, 5) / 1440);
  const i0 = 10 ** (-0.05 - 0.58 * L);
  const betaA = i0;
  const betaB = 10 ** (-0.55 - 0.58 * L);
  const p = 10 ** (-1.35 - 0.58 * L);
  const p1 = 10 ** (-1.12 - 0.5 * L);
  const m = 1 + (54 * p1) / (p1 - p);

  return (intensityMmPerH) => {
    const shortfall = i0 - 0.93 * intensityMmPerH;
    // Under 7 minutes p exceeds 1, and the formula has a pole in light rain, below its threshold.
    if (p > 1 && shortfall > 0) return 0;
    const exceedance = p * Math.exp(shortfall / betaA) + (1 - p) * Math.exp(shortfall / betaB);
    return Math.min(27 / (m * exceedance), MOST_YEARS);
  };
}

/** Intensity is taken as a power of duration, and as linear in ln T, between and beyond the table. */
function tableCurve(table: IdfTable, durationMin: number): ReturnPeriodCurve {
  const logDurations = table.durationsMin.map(Math.log);
  const logPeriods = table.returnPeriodsYears.map(Math.log);
  const intensities = logPeriods.map((_, column) => {
    const logIntensities = table.intensitiesMmPerH.map((row) => Math.log(row[column]));
    return Math.exp(extrapolate(logDurations, logIntensities, Math.log(durationMin)));
  });
  // Far outside the table the extended curves could cross.
  for (let i = 1; i < intensities.length; i++) {
    intensities[i] = Math.max(intensities[i], 1.001 * intensities[i - 1]);
  }
  return (intensityMmPerH) =>
    intensityMmPerH > 0
      ? Math.min(Math.exp(extrapolate(intensities, logPeriods, intensityMmPerH)), MOST_YEARS)
      : 0;
}

/** Linear interpolation that carries the end segments on. */
function extrapolate(xs: number[], ys: number[], x: number): number {
  let i = 1;
  while (i < xs.length - 1 && xs[i] < x) i++;
  return ys[i - 1] + ((x - xs[i - 1]) * (ys[i] - ys[i - 1])) / (xs[i] - xs[i - 1]);
}
