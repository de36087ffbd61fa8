import { isNetcdf, openNetcdf } from '../netcdf/open.js';
import type { TimeZone } from '../text/time-zones.js';
import { findNetcdfSeries } from './netcdf.js';
import { groupPiSeries } from './pi.js';
import type { Series } from './types.js';

/** Lends the series of netCDF and PI XML files to `use`. A PI file without a time zone is in `zone`. */
export async function withSeries<T>(
  paths: string[],
  use: (seriesByFile: Series[][]) => T | Promise<T>,
  zone?: TimeZone,
): Promise<T> {
  const opened: { close(): void }[] = [];
  try {
    const seriesByFile: Series[][] = [];
    for (const path of paths) {
      if (isNetcdf(path) || !/\.xml$/i.test(path)) {
        const file = await openNetcdf(path);
        opened.push(file);
        seriesByFile.push(findNetcdfSeries(file));
      } else {
        const { readPiTimeSeries } = await import('../pi/time-series.js');
        const { series, timeZone } = readPiTimeSeries(path, zone);
        const lacksZone = timeZone === undefined;
        seriesByFile.push(groupPiSeries(path, series).map((own) => ({ ...own, lacksZone })));
      }
    }
    return await use(seriesByFile);
  } finally {
    for (const file of opened) file.close();
  }
}
