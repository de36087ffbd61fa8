import { isRadolan } from './radolan.js';

const SIGNATURES = {
  hdf5: /^\x89HDF/,
  netcdf: /^CDF[^ -~]/,
  grib: /^GRIB[^]{3}[^ -~]/,
  tiff: /^(II[*+]\0|MM\0[*+])/,
};
/** A Nimrod header stands between two counts of its bytes. */
const NIMROD_HEADER_BYTES = 512;

/** By a file's first bytes. */
export function formatOf(
  start: Buffer,
): keyof typeof SIGNATURES | 'radolan' | 'nimrod' | undefined {
  const text = start.toString('latin1', 0, 8);
  const names = Object.keys(SIGNATURES) as (keyof typeof SIGNATURES)[];
  const isNimrod = [0, NIMROD_HEADER_BYTES + 4].every(
    (at) => at + 4 <= start.length && start.readUInt32BE(at) === NIMROD_HEADER_BYTES,
  );
  if (isNimrod) return 'nimrod';
  return isRadolan(start) ? 'radolan' : names.find((name) => SIGNATURES[name].test(text));
}
