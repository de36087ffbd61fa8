import type { InpFile } from './inp-file.js';

/** What one unit of the file is in ours. The flow unit decides all the others. */
export interface Units {
  /** As in `CFS`. */
  name: string;
  isUs: boolean;
  lengthM: number;
  flowM3PerS: number;
  landM2: number;
  rainMm: number;
}

export const FOOT_M = 0.3048;
const GALLON_M3 = 0.003785411784;

const FLOW_UNITS = new Map([
  ['CMS', 1],
  ['LPS', 1e-3],
  ['MLD', 1e3 / 86_400],
  ['CFS', FOOT_M ** 3],
  ['GPM', GALLON_M3 / 60],
  ['MGD', (1e6 * GALLON_M3) / 86_400],
]);

export function readUnits(file: InpFile): Units {
  const option = file.option('FLOW_UNITS');
  const name = option?.choice(1, 'the unit', [...FLOW_UNITS.keys()]) ?? 'CFS';
  const flowM3PerS = FLOW_UNITS.get(name)!;
  return ['CFS', 'GPM', 'MGD'].includes(name)
    ? { name, isUs: true, flowM3PerS, lengthM: FOOT_M, landM2: 43_560 * FOOT_M ** 2, rainMm: 25.4 }
    : { name, isUs: false, flowM3PerS, lengthM: 1, landM2: 1e4, rainMm: 1 };
}
