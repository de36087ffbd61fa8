import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  build,
  calibrate,
  evaluate,
  hindcast,
  loadModel,
  NowcastRunner,
  predict,
} from '../../../src/index.js';
import { EXAMPLE } from '../../support/cli.js';
import { copyOf, folderWith, readRows, writeFiles } from '../../support/files.js';
import { referenceData, testWith } from '../../support/needs.js';
import { builtRoot, overloadedStreet } from '../../support/networks.js';
import { rainCsv, rainOf, scaled, SHOWER, T0 } from '../../support/rain.js';

test('the results are the same for any number of threads', async () => {
  const root = folderWith();
  await build(join(EXAMPLE, 'dimr_config.xml'), root);
  const rain = rainOf(Array.from({ length: 11 }, (_, i) => scaled(SHOWER, 0.2 * i)));
  const [one, ...others] = await Promise.all(
    [1, 2, 3].map((threads) => predict(loadModel(root), rain, { threads })),
  );
  expect(one.mostAtRisk(1)[0].mean).toBeGreaterThan(0.5);
  for (const other of others) expect(other.results).toEqual(one.results);
});

describe('calibration', () => {
  const FACTORS = [0.2, 0.4, 0.7, 1, 1.3, 1.6, 2, 2.5];

  /** Events whose records are the model's own volumes, as `recorded` changes them. */
  async function eventsOf(root, recorded) {
    const events = folderWith(
      Object.fromEntries(
        FACTORS.map((factor, i) => [
          `rainfall/rainfall_E${i}.csv`,
          rainCsv({ all: scaled(SHOWER, factor) }),
        ]),
      ),
    );
    const out = folderWith();
    await hindcast(root, join(events, 'rainfall'), out);
    const records = FACTORS.map((_, i) => {
      const rows = readRows(join(out, `floodvolume_E${i}.csv`))
        .filter((row) => row.flood_volume_m3 !== '')
        .map((row) => [row.node_id, recorded(Number(row.flood_volume_m3), i)])
        .map(([id, volumeM3]) => `${id},${Number(volumeM3 > 0)},${volumeM3}\n`);
      return [
        `floodrecords/floodrecords_E${i}.csv`,
        `node_id,flood_bool,flood_volume_m3\n${rows.join('')}`,
      ];
    });
    return writeFiles(events, Object.fromEntries(records));
  }

  test('learns that the volumes are twice as large', async () => {
    const root = await builtRoot(overloadedStreet());
    const events = await eventsOf(root, (volumeM3) => 2 * volumeM3);
    expect((await evaluate(root, events)).water.volumeRatio).toBeCloseTo(0.5, 2);
    await calibrate(root, events);
    expect((await evaluate(root, events)).water.volumeError).toBeLessThan(0.03);
  });

  test('is no worse on held-out storms than the uncalibrated model, even on misleading records', async () => {
    const root = await builtRoot(overloadedStreet());
    const events = await eventsOf(root, (volumeM3, storm) => (storm === 6 ? 0 : volumeM3));
    const { crossValidation, uncalibrated } = await calibrate(root, events);
    expect(crossValidation.pooled.f1).toBeGreaterThanOrEqual(uncalibrated.pooled.f1);
  });
});

describe('a model of version 1', () => {
  const sample = () => copyOf(join(import.meta.dirname, '../../samples/version-1/adaptive'));
  const codesOf = async (root, options) =>
    (
      await new NowcastRunner(root, { t0: '202406181525', ...options }).run()
    ).forecast.warningDetails.map(({ code }) => code);

  test('runs by the hydraulic method, and says what its network and its state lack', async () => {
    const root = sample();
    expect(await codesOf(root, { method: 'hydraulic', state: join(root, 'state') })).toEqual(
      expect.arrayContaining(['oldNetwork', 'coldStart']),
    );
  });

  test('still says so once a calibration has stored it anew', async () => {
    const root = sample();
    const events = folderWith({
      'rainfall/rainfall_A.csv': rainCsv({ all: SHOWER }),
      'floodrecords/floodrecords_A.csv': 'node_id,flood_bool\na,1\nb,1\n007,0\n',
    });
    await calibrate(root, events, { method: 'hydraulic' });
    expect(await codesOf(root, {})).toContain('oldNetwork');
  });
});

describe('the reference cases', () => {
  async function runCase(path, rainMmPerH, options) {
    const root = folderWith();
    const { warningDetails } = await build(referenceData(`../cases/${path}`), root, options);
    const forecast = await predict(loadModel(root), rainOf([rainMmPerH]), { t0: T0 });
    return {
      forecast,
      codes: [...warningDetails, ...forecast.warningDetails].map(({ code }) => code),
    };
  }
  const DRY = Array(36).fill(0);

  // The volumes are EPA SWMM's.
  testWith('data').each([
    ['river_above_street', 2257],
    ['steady_inflow', 3889],
  ])('%s floods with %i m³', async (name, volumeM3) => {
    const { forecast } = await runCase(`swmm/${name}.inp`, Array(36).fill(1));
    expect(forecast.node('A').mean).toBeGreaterThan(0.99);
    expect(forecast.node('A').floodVolumeM3 / volumeM3).toBeCloseTo(1, 1);
  });

  testWith('data')('a flap gate keeps a high river out', async () => {
    const { forecast } = await runCase('swmm/gated_fixed_outfall.inp', DRY);
    expect(forecast.node('A').floodVolumeM3).toBe(0);
  });

  testWith('data')(
    'a pump with a large second stage converges, and cannot keep the street dry',
    async () => {
      const { forecast, codes } = await runCase('dflowfm/pump-two-stages', [...SHOWER, ...DRY]);
      expect(codes).not.toContain('notConverged');
      expect(forecast.node('C').peakLevelM).toBeGreaterThan(2.6);
    },
  );

  testWith('data')('a weir adds to the losses of its culvert', async () => {
    const [alone, withWeir] = await Promise.all(
      ['culvert', 'culvert-and-weir'].map((name) =>
        runCase(`dflowfm/weir-erases-losses/${name}`, SHOWER),
      ),
    );
    expect(withWeir.forecast.node('A').floodVolumeM3).toBeGreaterThan(
      alone.forecast.node('A').floodVolumeM3,
    );
  });

  testWith('data')('the adaptive method says that it averages a tide', async () => {
    expect((await runCase('dflowfm/tide-mean', DRY, { method: 'adaptive' })).codes).toContain(
      'outfallLevelVaries',
    );
  });
});
