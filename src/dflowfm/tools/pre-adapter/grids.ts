// Wind and air pressure, from netCDF to meteo files.
import { join, parse } from 'node:path';
import type { Content } from '../../../base/atomic.js';
import { counted, inputError, quoted, someOf } from '../../../base/errors.js';
import { findName } from '../../../base/lists.js';
import { findFile } from '../../../base/paths.js';
import type { Warn } from '../../../base/warnings.js';
import { writeMeteo } from '../../../formats/deltares/meteo.js';
import type { RunFile } from '../../../formats/pi/run-file.js';
import { withSeries } from '../../../formats/series/open.js';
import type { Series } from '../../../formats/series/types.js';
import { formatIso } from '../../../formats/text/dates.js';
import { curvilinearLayout, equidistantLayout } from './grid-layout.js';
import type { Log } from './log.js';

interface Quantity {
  name: string;
  extension: string;
  unit: string;
  /** What to multiply by, for each unit that a source may have. */
  factors: Record<string, number>;
}

const SPEED = {
  unit: 'm s-1',
  factors: { 'm/s': 1, 'km/h': 1 / 3.6, knots: 1852 / 3600, kt: 1852 / 3600 },
};
const PRESSURE = { unit: 'Pa', factors: { Pa: 1, 'N/m2': 1, hPa: 100, mbar: 100, kPa: 1000 } };
const QUANTITIES: Quantity[] = [
  { name: 'x_wind', extension: '.amu', ...SPEED },
  { name: 'y_wind', extension: '.amv', ...SPEED },
  { name: 'air_pressure', extension: '.amp', ...PRESSURE },
];

export function gridsToConvert({ properties, locate }: RunFile): string[] {
  const names = (properties.get('input_grid_files_to_convert') ?? '').split(';');
  return [...new Set(names.flatMap((name) => (name.trim() === '' ? [] : locate(name.trim()))))];
}

/** The path and content of the meteo file for a netCDF file. */
export function convertGrid(path: string, run: RunFile, log: Log): Promise<[string, Content]> {
  return withSeries([path], ([all]) => {
    const series = onlyGrid(path, all);
    const quantity = quantityOf(series);
    const factor = factorOf(series, quantity, log.warn);
    checkTimes(series, run, log.warn);

    const { dir, name } = parse(path);
    const gridPath = findFile(dir, `${name}.grd`);
    const { header, rows } = gridPath
      ? curvilinearLayout(series, gridPath, log.warn)
      : equidistantLayout(series, `${name}.grd`, log.warn);

    const { timesMs } = series;
    const [values] = series.read();
    const missingCount = values.filter(Number.isNaN).length;
    if (missingCount > 0)
      log.warn(`${path}: ${counted(missingCount, 'value')} missing`, {
        code: 'meteoMissing',
        place: path,
      });
    const rowsAt = (step: number): number[][] =>
      rows.map((row) => row.map((place) => factor * values[place * timesMs.length + step]));

    const target = join(dir, name + quantity.extension);
    log.info(`${target}: ${quantity.name}, ${header.filetype}, ${counted(timesMs.length, 'time')}`);
    const meteo = { layout: header, quantity: quantity.name, unit: quantity.unit, timesMs, rowsAt };
    return [target, (write) => writeMeteo(meteo, write)];
  });
}

function onlyGrid(path: string, all: Series[]): Series {
  const grids = all.filter(({ places }) => places.kind === 'grid' || places.columnCount);
  if (grids.length !== 1) {
    const found = someOf(grids.map(({ name }) => name)) || 'none';
    throw inputError(path).wrongFormat(
      `expected one variable on a grid, and found ${found}; export each to its own file`,
    );
  }
  const memberCount = grids[0].memberIds?.length ?? 1;
  if (memberCount !== 1)
    throw inputError(path).wrongFormat(
      `it has ${memberCount} ensemble members; export one per run`,
    );
  return grids[0];
}

function quantityOf({ path, name, standardName }: Series): Quantity {
  const [quantity] = [name, standardName].flatMap((own) =>
    QUANTITIES.filter((known) => known.name === own?.toLowerCase()),
  );
  if (quantity) return quantity;
  const names = QUANTITIES.map((known) => known.name).join(', ');
  throw inputError(path).wrongFormat(
    `variable ${quoted(name)} cannot be converted; in the export's id map, name it one of ${names}`,
  );
}

function factorOf({ path, name, units }: Series, { unit, factors }: Quantity, warn: Warn): number {
  if (units === undefined)
    warn(`${path}: ${quoted(name)} has no units, and is taken as ${unit}`, {
      code: 'assumedUnit',
      place: path,
    });
  // `m s-1`, `m s**-1` and `m.s^-1` all become `m/s`.
  const spelling = (units ?? unit).replace(/[\s.*^]/g, '').replace(/([shm])-(?:1|(2))$/, '/$1$2');
  const known = findName(Object.keys(factors), spelling);
  if (known) return factors[known];
  throw inputError(path).badUnit(
    `variable ${quoted(name)} is in ${quoted(units!)}; export it in ${Object.keys(factors).join(', ')}`,
  );
}

function checkTimes({ path, timesMs }: Series, { startMs, endMs }: RunFile, warn: Warn): void {
  if (timesMs.length === 0 || timesMs.some((timeMs, i) => timeMs <= timesMs[i - 1]))
    throw inputError(path).badTime('its times are absent or do not ascend; export it again');
  const [firstMs, lastMs] = [timesMs[0], timesMs.at(-1)!];
  if (firstMs > startMs || lastMs < endMs)
    warn(`${path}: ${formatIso(firstMs)} to ${formatIso(lastMs)} does not cover the run`, {
      code: 'meteoTooShort',
      place: path,
    });
}
