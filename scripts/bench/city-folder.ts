import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Warnings } from '../../src/base/warnings.js';
import { encodeNetcdf } from '../../src/formats/netcdf/writer.js';
import { piTime } from '../../src/formats/pi/common.js';
import { formatIso } from '../../src/formats/text/dates.js';
import { loadModel } from '../../src/model/store/load.js';
import { readRunInput } from '../../src/nowcast/input.js';
import { endOf } from '../../src/rain/period.js';
import { assignRain } from '../../src/rain/place/assignment.js';
import { readRainMapping } from '../../src/rain/place/mapping-csv.js';
import { mixRain } from '../../src/rain/place/weights.js';
import { readRain } from '../../src/rain/read/read.js';
import { Random } from '../../src/statistics/random.js';
import { referenceData } from '../lib/reference-data.js';

export const CITY_T0 = '201605300900';
const MEMBER_COUNT = 20;

/** The reference HybridUrb folder with 20 members: its first, each shifted in time and scaled. */
export async function writeCityFolder(root: string): Promise<void> {
  const source = referenceData('hybridurb-run');
  for (const folder of ['model', 'input']) mkdirSync(join(root, folder), { recursive: true });
  const modelFiles = readdirSync(join(source, 'model')).map((name) => `model/${name}`);
  for (const path of [...modelFiles, 'input/grid_to_node_mapping.csv'])
    copyFileSync(join(source, path), join(root, path));

  const rain = await readRain([join(source, 'input', `${CITY_T0}_ens1_mfb.csv`)], { t0: CITY_T0 });
  const {
    startMs,
    stepS,
    stepCount,
    columns,
    members: [{ intensityMmPerH }],
  } = rain;
  const random = new Random(1);
  for (let member = 1; member <= MEMBER_COUNT; member++) {
    const shift = Math.round(random.between(-6, 6));
    const scale = Math.round(random.between(10, 30)) / 20;
    // Printed in full, as pandas would: many values have 17 digits.
    const rows = Array.from({ length: stepCount }, (_, step) => {
      const isInside = step - shift >= 0 && step - shift < stepCount;
      const values = columns.map((_, column) =>
        isInside ? scale * intensityMmPerH[column * stepCount + step - shift] : 0,
      );
      return [formatIso(startMs + 1000 * stepS * step), ...values].join(',');
    });
    writeFileSync(
      join(root, 'input', `${CITY_T0}_ens${member}.csv`),
      `${['date', ...columns].join(',')}\n${rows.join('\n')}\n`,
    );
  }
}

/** The folder's rain as FEWS would export it, with a station per node, and a run file for it. */
export async function writeFewsExport(root: string, zones?: string): Promise<void> {
  const model = loadModel(root);
  const { rain, options, t0Ms } = await readRunInput(root, model, { t0: CITY_T0 }, new Warnings());
  const { startMs, stepS, stepCount, columns, members } = rain;
  const { ids } = model.table;
  const mapping = options.mapping === undefined ? undefined : readRainMapping(options.mapping);
  const weights = await assignRain(model, columns, { zones, mapping }, () => {});
  const depthsMm = new Float32Array(stepCount * members.length * ids.length);
  const series = new Float64Array(stepCount);
  members.forEach(({ intensityMmPerH }, member) => {
    for (let row = 0; row < ids.length; row++) {
      mixRain(weights, row, intensityMmPerH, columns.length, series);
      series.forEach((value, step) => {
        depthsMm[(step * members.length + member) * ids.length + row] = (value * stepS) / 3600;
      });
    }
  });
  const name = `input/${CITY_T0}_precipitation_on_catchments.nc`;
  const times = series.map((_, step) => startMs / 1000 + stepS * (step + 1));
  const content = encodeNetcdf({
    dimensions: { time: stepCount, realization: members.length, stations: ids.length },
    variables: [
      {
        name: 'time',
        type: 'double',
        dimensions: ['time'],
        attributes: { units: 'seconds since 1970-01-01' },
        values: times,
      },
      {
        name: 'realization',
        type: 'int',
        dimensions: ['realization'],
        values: members.map(({ id }) => Number(id)),
      },
      { name: 'station_id', type: 'char', dimensions: ['stations'], values: ids },
      {
        name: 'P_fc',
        type: 'float',
        dimensions: ['time', 'realization', 'stations'],
        attributes: { units: 'mm' },
        values: depthsMm,
      },
    ],
  });
  writeFileSync(join(root, name), content);

  const stamps = Object.entries({
    startDateTime: Math.min(startMs, t0Ms),
    endDateTime: endOf(rain),
    time0: t0Ms,
  }).map(([element, timeMs]) => {
    const { date, time } = piTime(timeMs, 0);
    return `<${element} date="${date}" time="${time}"/>`;
  });
  writeFileSync(
    join(root, 'run.xml'),
    `<Run>${stamps.join('')}<inputNetcdfFile>${name}</inputNetcdfFile></Run>`,
  );
}
