import { RainWeightsBuilder } from '../../src/rain/place/weights.js';

export const T0 = '202406181500';
export const T0_MS = Date.UTC(2024, 5, 18, 15);

/** An ensemble from members that each are a series, or a series by column name. */
export function rainOf(members, stepS = 300) {
  const tables = members.map((member) => (Array.isArray(member) ? { all: member } : member));
  return {
    startMs: T0_MS,
    stepS,
    stepCount: Object.values(tables[0])[0].length,
    columns: Object.keys(tables[0]),
    members: tables.map((table, i) => ({
      id: String(i + 1),
      intensityMmPerH: Float64Array.from(Object.values(table).flat()),
    })),
  };
}

export function rainCsv(columns, stepMin = 5) {
  const rows = Object.values(columns)[0].map((_, step) => [
    new Date(T0_MS + 60_000 * stepMin * step).toISOString().slice(0, 19).replace('T', ' '),
    ...Object.values(columns).map((series) => series[step]),
  ]);
  return [['date', ...Object.keys(columns)], ...rows].map((row) => `${row.join(',')}\n`).join('');
}

export const SHOWER = [0, 10, 40, 90, 60, 20, 5, 0];
export const scaled = (series, factor) => series.map((value) => value * factor);

/** Each node gets the mean of up to three columns, or no rain. */
export function randomRainWeights(size, random) {
  const weights = new RainWeightsBuilder(size.nodes);
  for (let row = 0; row < size.nodes; row++) {
    const count = Math.floor(random.between(0, 4));
    for (let i = 0; i < count; i++)
      weights.add(Math.floor(random.between(0, size.columns)), 1 / count);
    weights.endPlace();
  }
  return weights.build();
}
