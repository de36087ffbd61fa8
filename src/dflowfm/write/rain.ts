/** The rain of an exported model, the same in every rain zone. */
export interface ExportedRain {
  startMs: number;
  stepS: number;
  depthsMm: number[];
}

export const DEFAULT_RAIN: ExportedRain = {
  startMs: Date.UTC(2000, 0, 1),
  stepS: 300,
  depthsMm: [0.5, 0.5, 1, 1.5, 2.5, 4, 4, 2.5, 1.5, 1, 0.5, 0.5],
};

const DAY_S = 86_400;

/** Year, month, day, hour, minute and second, padded with zeros. */
export function dateParts(timeMs: number): string[] {
  return new Date(timeMs).toISOString().split(/\D/).slice(0, 6);
}

/** The `.bui` file, dry from the end of the rain to the end of the run. */
export function rainLines(rain: ExportedRain, stations: string[], durationS: number): string[] {
  const stepCount = Math.ceil(durationS / rain.stepS) + 1;
  const spanS = stepCount * rain.stepS;
  const span = [spanS / DAY_S, (spanS / 3600) % 24, (spanS / 60) % 60, spanS % 60].map(Math.floor);
  return [
    '1',
    '* Stations',
    String(stations.length),
    ...stations.map((name) => `'${name}'`),
    '* Events, and seconds per step',
    `1 ${rain.stepS}`,
    [...dateParts(rain.startMs).map(Number), ...span].join(' '),
    ...Array.from({ length: stepCount }, (_, i) =>
      stations.map(() => rain.depthsMm[i] ?? 0).join(' '),
    ),
  ];
}

/** The `.evp` file: no evaporation on any day of the run. */
export function evaporationLines(startMs: number, durationS: number): string[] {
  const days = Array.from({ length: Math.ceil(durationS / DAY_S) + 1 }, (_, day) =>
    dateParts(startMs + 1000 * DAY_S * day)
      .slice(0, 3)
      .map(Number),
  );
  return [
    '* Evaporation',
    '* in mm/day',
    '* year month day value',
    ...days.map((day) => `${day.join(' ')} 0`),
  ];
}
