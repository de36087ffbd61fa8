/**
 * Sums over the members, per node in routing order. They are whole numbers, in units of 1/SCALE,
 * so that the order of adding, and hence the number of threads, cannot change them.
 */
export const TOTALS = ['low', 'high', 'loadMmPerH', 'burstMmPerH', 'outside'] as const;
export const SCALE = 2 ** 26;

/** The half-width of a 95% interval, in standard errors. */
export const INTERVAL_ERRORS = 1.96;

/** A node that stays under its threshold is timed where its load comes this near to its peak. */
export const NEAR_PEAK = 0.97;
