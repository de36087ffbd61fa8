// The warnings that bear on safety, as notices.
import type { Finding } from '../base/errors.js';
import type { Notice } from './shared/data.js';

const NOTICES_BY_CODE: Record<string, Notice> = {
  levelsMissing: {
    title: 'Outfall levels missing',
    text: "Some outfalls keep the model's own level, so high water there may be missed.",
  },
  levelsEndEarly: {
    title: 'Outfall levels incomplete',
    text: 'They do not cover the whole forecast, so the nearest known level holds.',
  },
  seriesOutOfDate: {
    title: 'Series out of date',
    text: "The model's own levels, inflows or time rules do not cover this forecast.",
  },
  levelsUnused: {
    title: 'Outfall levels not used',
    text: 'This method ignores them, so flooding from high water is not forecast.',
  },
  radarLate: {
    title: 'Radar is late',
    text: 'The forecast starts from an older picture, and is less sure.',
  },
  motionUnknown: {
    title: 'Motion unknown',
    text: 'The radar gave one picture, so the rain may go any way.',
  },
  radarCoarse: {
    title: 'Radar is coarse',
    text: 'Its sums hide the peaks of showers, so flooding may be underestimated.',
  },
  radarEdge: {
    title: 'Edge of the radar',
    text: 'Part of the coming rain is beyond its reach, and is a guess.',
  },
  notConverged: {
    title: 'Solver did not converge',
    text: 'Levels and volumes are in doubt.',
  },
  waterBalanceOff: {
    title: 'Water balance is off',
    text: 'The solver lost or gained water, so volumes are in doubt.',
  },
};

/** One for each code, however many warnings have it. */
export function safetyNotices(warnings: Finding[]): Notice[] {
  return Object.entries(NOTICES_BY_CODE).flatMap(([code, notice]) =>
    warnings.some((warning) => warning.code === code) ? notice : [],
  );
}
