import { expect, test } from 'vitest';
import { withoutRunOn } from '../../src/network/surfaces.js';

const PAVED = { cover: 'closedPaved', areaM2: 400, depressionStorageMm: 1, delayMin: 5 };
const infiltration = { maxMmPerH: 60, minMmPerH: 8, decayPerH: 4, dryingH: 48, mostMm: 80 };
const GRASS = { cover: 'unpaved', areaM2: 300, depressionStorageMm: 5, delayMin: 20, infiltration };

test('paving that drains over grass joins it, and the area, storage and intake stay the same', () => {
  expect(withoutRunOn([{ ...PAVED, runOnShare: 0.25 }, GRASS])).toEqual([
    { ...PAVED, areaM2: 300 },
    {
      ...GRASS,
      areaM2: 400,
      depressionStorageMm: 4,
      infiltration: { ...infiltration, maxMmPerH: 45, minMmPerH: 6, mostMm: 60 },
    },
  ]);
});

test('surfaces stay as they are if none drains over soil', () => {
  for (const surfaces of [[PAVED, GRASS], [PAVED, { ...GRASS, runOnShare: 1 }], []])
    expect(withoutRunOn(surfaces)).toBe(surfaces);
});
