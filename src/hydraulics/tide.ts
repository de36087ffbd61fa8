/** An astronomic component, with its Greenwich phase lag. */
export interface Constituent {
  name: string;
  amplitudeM: number;
  phaseDeg: number;
}

export function tideAt(tide: Constituent[], timeMs: number): number {
  throw new Error(`${tide.length} ${timeMs}`);
}
