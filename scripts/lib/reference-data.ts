import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path in the reference data, which lies beside the project unless DRAINCAST_DATA says where. */
export function referenceData(path: string): string {
  const folder =
    process.env.DRAINCAST_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));
  return `${folder}/${path}`;
}

export function hasReferenceData(): boolean {
  return existsSync(referenceData('dflowfm'));
}
