// Fits models/default.json on the simulated calibration storms of Korte Woerden, and scores the
// result on its validation storms.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { bottomUpPredictors } from '../src/engine/bottom-up-plain.js';
import { type BottomUpCoefficients, planBottomUp } from '../src/engine/bottom-up.js';
import { isPredicted } from '../src/engine/node-table.js';
import { writeAtomically } from '../src/formats/atomic.js';
import { CsvReader } from '../src/formats/csv.js';
import { compileModel, prepareNetwork } from '../src/nowcast/build.js';
import { predict, routingGrid } from '../src/nowcast/predict.js';
import { assignRain } from '../src/nowcast/rain-assignment.js';
import type { RainEnsemble } from '../src/rainfall/ensemble.js';
import { readRain } from '../src/rainfall/rain-files.js';
import { boxCox, fitBoxCoxLambda } from '../src/statistics/box-cox.js';
import { fitLogistic } from '../src/statistics/logistic-fit.js';
import { referenceData } from './lib/reference-data.js';

const PREDICTORS = ['NS', 'PS', 'OT', 'd'] as const;
type Predictor = (typeof PREDICTORS)[number];
type Case = Record<Predictor | 'flooded', number>;

/** More water floods more, and a deeper manhole less. A term that says otherwise fits this town alone. */
const SIGNS: Record<Predictor, number> = { NS: 1, PS: 1, OT: 1, d: -1 };

const source = referenceData('dflowfm/models/korte-woerden/dimr_config.xml');
const { model } = compileModel(await prepareNetwork(source, {}, console.warn), {}, console.warn);
const { table } = model;

async function readStorms(
  set: string,
): Promise<{ rain: RainEnsemble; floods: Map<string, number> }[]> {
  const folder = referenceData(`simulated/korte-woerden/${set}`);
  return Promise.all(
    readdirSync(join(folder, 'rainfall'))
      .sort()
      .map(async (name) => {
        const csv = CsvReader.withColumns(
          join(folder, 'floodrecords', name.replace('rainfall', 'floodrecords')),
          'node_id',
          'flood_bool',
        );
        const floods = new Map<string, number>();
        while (csv.next())
          floods.set(csv.text(csv.column('node_id')), csv.number(csv.column('flood_bool')));
        return { rain: await readRain([join(folder, 'rainfall', name)]), floods };
      }),
  );
}

async function casesOf(rain: RainEnsemble, floods: Map<string, number>): Promise<Case[]> {
  const weights = await assignRain(model, rain.columns, {}, console.warn);
  const plan = planBottomUp(model, weights, routingGrid(model, rain));
  const { NS, PS, OT } = bottomUpPredictors(plan, rain.members[0].intensityMmPerH);
  return [...table.order].flatMap((row, place) => {
    const flooded = floods.get(table.ids[row]);
    if (flooded === undefined || !isPredicted(table, row)) return [];
    return { NS: NS[place], PS: PS[place], OT: OT[place], d: table.depthM[row], flooded };
  });
}

function fit(cases: Case[], used: readonly Predictor[]): BottomUpCoefficients {
  const lambdas = used.map((name) => fitBoxCoxLambda(cases.map((one) => one[name])));
  const columns = used.map((name, k) => cases.map((one) => boxCox(one[name], lambdas[k])));
  const [intercept, ...slopes] = fitLogistic(
    [cases.map(() => 1), ...columns],
    cases.map((one) => one.flooded),
  ).coefficients;
  const wrong = used.find((name, k) => slopes[k] * SIGNS[name] < 0);
  if (wrong)
    return fit(
      cases,
      used.filter((name) => name !== wrong),
    );

  const short = (value: number): number => Number(value.toPrecision(6));
  const [NS, PS, OT, d] = PREDICTORS.map((name) => ({
    coefficient: short(slopes[used.indexOf(name)] ?? 0),
    lambda: short(lambdas[used.indexOf(name)] ?? 1),
  }));
  return { intercept: short(intercept), categoryOffsets: [0], terms: { NS, PS, OT, d } };
}

const cases: Case[] = [];
for (const { rain, floods } of await readStorms('calibration'))
  cases.push(...(await casesOf(rain, floods)));
const coefficients = fit(cases, PREDICTORS);
const fittedOn = 'Korte Woerden, 40 storms, flooding simulated by EPA SWMM';
writeAtomically([
  [
    join(import.meta.dirname, '..', 'models', 'default.json'),
    `${JSON.stringify({ fittedOn, coefficients }, null, 2)}\n`,
  ],
]);
console.log(coefficients);

let [hits, errors] = [0, 0];
for (const { rain, floods } of await readStorms('validation')) {
  const forecast = await predict({ ...model, coefficients }, rain);
  for (const [id, flooded] of floods) {
    const isWarned = (forecast.node(id).mean ?? 0) > 0.5;
    if (isWarned && flooded) hits++;
    else if (isWarned || flooded) errors++;
  }
}
console.log(`Pooled F1 on the validation storms: ${((2 * hits) / (2 * hits + errors)).toFixed(3)}`);
