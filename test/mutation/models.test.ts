import { join } from 'node:path';
import { expect, test } from 'vitest';
import { flowFmFiles } from '../../src/dflowfm/write/model.js';
import { build, InputError, loadModel, NowcastRunner, predict } from '../../src/index.js';
import { isPredicted } from '../../src/network/node-table.js';
import { readState } from '../../src/nowcast/state/read.js';
import { contentsOf, folderWith, writeFiles } from '../support/files.js';
import { infoWorksLayers, layerFolder } from '../support/layers.js';
import {
  builtRoot,
  loadNetwork,
  outfall,
  overloadedStreet,
  pump,
  weir,
} from '../support/networks.js';
import { rainCsv, rainOf, SHOWER, T0 } from '../support/rain.js';
import { expectSurvives, mutantsOf } from './mutate.js';

const probabilitiesOf = ({ results }, { table }) =>
  results.map(({ probability }) => [...probability].filter((_, row) => isPredicted(table, row)));

/** Builds the model and runs a shower over it. */
async function buildAndPredict(source) {
  const root = folderWith();
  const { summary } = await build(source, root);
  const model = loadModel(root);
  return { summary, probabilities: probabilitiesOf(await predict(model, rainOf([SHOWER])), model) };
}

test('a damaged D-Flow FM model, with its runoff records, is built or refused', () => {
  const network = overloadedStreet();
  network.nodes.push({ ...outfall('river', 100, 50), outlet: { waterLevelM: 1 } });
  network.links.push(weir('b', 'river', 3), pump('a', 'river'));
  const files = Object.fromEntries(flowFmFiles(network, () => {}, { name: 'm' }));
  const only = Object.keys(files).filter(
    (name) => /\.(xml|mdu|ini|nc|ext|bc|fnm|tp|3b|alg)$/.test(name) && files[name].length > 1,
  );
  return expectSurvives(files, (_, folder) => buildAndPredict(join(folder, 'dimr_config.xml')), {
    only,
    rounds: 18,
  });
});

const SWMM = `[OPTIONS]
FLOW_UNITS CMS
INFILTRATION HORTON
START_DATE 06/18/2024
START_TIME 12:00
[SUBCATCHMENTS]
s g a 1.5 60 100 0.5 0
r g s 0.5 20 50 1 0
[SUBAREAS]
s 0.013 0.1 1.5 5 25 PERVIOUS 40
r 0.013 0.1 1.5 5 25 OUTLET
[INFILTRATION]
s 75 10 4 7 60
r 100 10 0.3 GREEN_AMPT
[JUNCTIONS]
a 10 2 0.2 0 50
b 9 2
[STORAGE]
t 8 3 0 TABULAR tank
u 8 3 0 FUNCTIONAL 2 1 10
[OUTFALLS]
out 7 FIXED 7.5 YES
sea 7 TIDAL tide NO
river 7 TIMESERIES stage
[CONDUITS]
ab a b 100 0.013 0.1 0
bt b t 100 0.013 0 0
bu b u 50 0.013 0 0
[PUMPS]
p t out lift ON 1 0.5
[WEIRS]
w t out TRANSVERSE 2 1.7
v t sea V-NOTCH 2 1.4
[OUTLETS]
d u river 1 FUNCTIONAL/DEPTH 0.1 0.5
[ORIFICES]
o u out SIDE 0.2 0.6
[XSECTIONS]
ab CIRCULAR 0.5 0 0 0 2
bt EGG 0.6 0 0 0
bu TRAPEZOIDAL 1 2 1.5 1.5
w RECT_OPEN 1 3 0 0
o CIRCULAR 0.2 0 0 0
v TRIANGULAR 0.5 1 0 0
[LOSSES]
ab 0.5 1 0
[CURVES]
tank STORAGE 0 20
tank 3 40
lift PUMP2 1 0.05 2 0.08
tide TIDAL 0 7 12 8 24 7
gate CONTROL 0 1 2 0.2
[TIMESERIES]
stage 06/18/2024 12:00 7.2
stage 18:00 7.8
wave 0 0 1.5 0.02 3 0
[PATTERNS]
week DAILY 0.8 1 1 1
week 1 1 1.2
[INFLOWS]
b FLOW wave FLOW 1 2 0.001 week
[DWF]
a FLOW 0.001 "" week
[CONTROLS]
RULE high
IF NODE t VOLUME > 30
OR SIMULATION CLOCKTIME >= 22:00
AND NODE u DEPTH > 0.5
THEN PUMP p STATUS = ON
AND ORIFICE o SETTING = CURVE gate
ELSE WEIR w SETTING = PID 0.1 5 0
PRIORITY 2
[COORDINATES]
a 0 0
b 100 0
t 200 0
u 100 50
out 210 0
sea 210 20
river 110 70
[VERTICES]
ab 50 10
`;

test('a damaged SWMM model is built or refused', () =>
  expectSurvives({ 'm.inp': SWMM }, buildAndPredict));

test('damaged GeoJSON layers are built or refused', () =>
  expectSurvives(
    contentsOf(layerFolder(infoWorksLayers())),
    (_, folder) => buildAndPredict(folder),
    { rounds: 27 },
  ));

test('a stored model with a damaged manifest runs or is refused', async () =>
  expectSurvives(
    contentsOf(await builtRoot(overloadedStreet())),
    async (_, root) => {
      const model = loadModel(root);
      return probabilitiesOf(await predict(model, rainOf([SHOWER])), model);
    },
    { only: ['model/model.json'] },
  ));

test.each([
  ['nodes', loadModel],
  ['network', loadNetwork],
])("any change to a stored model's %s file is refused", async (role, load) => {
  const root = await builtRoot();
  const [name, whole] = Object.entries(contentsOf(root)).find(([path]) =>
    path.includes(`${role}-`),
  );
  expect(load(root)).toBeDefined();
  for (const [bytes, change] of mutantsOf(whole, 100)) {
    if (bytes.equals(whole)) continue;
    writeFiles(root, { [name]: bytes });
    expect(() => load(root), change).toThrow(InputError);
  }
});

test('a nowcast from a damaged warm state runs or is refused', async () => {
  const root = await builtRoot(overloadedStreet());
  const [header, ...rows] = rainCsv({ all: SHOWER }).split('\n');
  const later = '202406181520';
  writeFiles(root, {
    [`input/${T0}_ens1.csv`]: rainCsv({ all: SHOWER }),
    [`input/${later}_ens1.csv`]: [header, ...rows.slice(4)].join('\n'),
  });
  const run = (folder, t0) => new NowcastRunner(folder, { t0, state: join(folder, 'state') }).run();
  await run(root, T0);
  const files = contentsOf(root);
  await expectSurvives(
    files,
    async (path, folder) => {
      const { forecast } = await run(folder, later);
      // A nowcast passes over a state that is refused here.
      readState(path);
      return probabilitiesOf(forecast, forecast.model);
    },
    { only: Object.keys(files).filter((name) => name.startsWith('state')) },
  );
});
