import { clamp, sumOf } from '../base/numbers.js';
import type { Progress } from '../base/warnings.js';
import { publishedGrid, withPublishedStatuses } from '../engines/published/engine.js';
import { stormPredictors } from '../engines/published/plain.js';
import {
  planPublished,
  predictorNames,
  type PublishedCoefficients,
  type PublishedMethod,
} from '../engines/published/plan.js';
import type { Model, ModelBase } from '../model/model.js';
import { FLOODED, UNKNOWN } from '../network/flood-record.js';
import { isPredicted } from '../network/node-table.js';
import { resampleColumns } from '../rain/resample.js';
import { boxCox, fitBoxCoxLambda } from '../statistics/box-cox.js';
import { fitLogistic } from '../statistics/logistic-fit.js';
import {
  foldsOf,
  type HeldOutLogits,
  isClearlyBetter,
  LEAST_STORMS_TO_TUNE,
} from './cross-validation.js';
import type { RecordedStorm } from './events/read.js';

/** A node that floods at an outfall return period up to the first of these has category 4, and so on down. */
const CATEGORY_YEARS = [2, 5, 20, 100];
const OUTFALL_PREDICTOR = 2;

/** The precision of the prior on the categories' offsets. `Cat` comes from the labels, so without one the fit separates. */
const RIDGE = 10;
const OTHER_RIDGES = [1, 100];
const WEAK_RIDGE = 0.01;

const MOST_VALUES_FOR_LAMBDA = 20_000;

/** A storm's predictors for the nodes that got water, Box-Cox transformed once the lambdas are known. */
interface Cases {
  rows: number[];
  outcomes: number[];
  columns: number[][];
  outfallYears: number[];
}

export function calibratePublished(
  base: ModelBase,
  method: PublishedMethod,
  storms: RecordedStorm[],
  progress: Progress,
): { model: Model; heldOut: HeldOutLogits } {
  const names = predictorNames(method);
  const cases = storms.map((storm, i) => {
    progress('Routing the storms', i, storms.length);
    return casesOf(base, method, storm);
  });
  const lambdas = names.map((_, k) => {
    const values = cases.flatMap(({ columns }) => columns[k]);
    const stride = Math.ceil(values.length / MOST_VALUES_FOR_LAMBDA);
    return clamp(fitBoxCoxLambda(values.filter((__, i) => i % stride === 0)), -2, 2);
  });
  for (const one of cases)
    one.columns = one.columns.map((column, k) => column.map((value) => boxCox(value, lambdas[k])));

  const nodeCount = base.table.ids.length;
  const crossValidate = (ridge: number): HeldOutLogits => {
    const logits: HeldOutLogits = [];
    for (const { training, testing } of foldsOf(storms)) {
      const fit = fitCases(
        training.map((i) => cases[i]),
        nodeCount,
        ridge,
      );
      for (const i of testing) logits[i] = logitsOf(cases[i], fit, nodeCount);
    }
    return logits;
  };
  let best = { ridge: RIDGE, logits: crossValidate(RIDGE) };
  for (const ridge of storms.length >= LEAST_STORMS_TO_TUNE ? OTHER_RIDGES : []) {
    const logits = crossValidate(ridge);
    if (isClearlyBetter(logits, best.logits, storms)) best = { ridge, logits };
  }

  const { categories, intercept, categoryOffsets, slopes } = fitCases(cases, nodeCount, best.ridge);
  const terms = Object.fromEntries(
    names.map((name, k) => [name, { coefficient: slopes[k], lambda: lambdas[k] }]),
  );
  return {
    model: { ...base, categories, method, coefficients: { intercept, categoryOffsets, terms } },
    heldOut: best.logits,
  };
}

function casesOf(
  base: ModelBase,
  method: PublishedMethod,
  { rain, weights, record }: RecordedStorm,
): Cases {
  const table = withPublishedStatuses(base.table, method);
  const terms = Object.fromEntries(
    predictorNames(method).map((name) => [name, { coefficient: 0, lambda: 1 }]),
  );
  const coefficients: PublishedCoefficients = { intercept: 0, categoryOffsets: [0], terms };
  const plan = planPublished(
    { method, table, coefficients, returnPeriods: base.returnPeriods },
    weights,
    publishedGrid(base, rain),
  );
  const series = resampleColumns(
    rain.members[0].intensityMmPerH,
    plan.columnCount,
    rain.stepS,
    plan.stepS,
  );
  const { columns, isWet } = stormPredictors(plan, series);

  const { order } = table;
  const places = [...order.keys()].filter(
    (place) =>
      isWet[place] &&
      isPredicted(table, order[place]) &&
      record.flooded[order[place]] !== UNKNOWN &&
      columns.every((column) => column[place] > 0),
  );
  const rows = places.map((place) => order[place]);
  const picked = columns.map((column) => places.map((place) => column[place]));
  return {
    rows,
    outcomes: rows.map((row) => record.flooded[row]),
    columns: method === 'bottom-up' ? [...picked, rows.map((row) => table.depthM[row])] : picked,
    outfallYears: picked[OUTFALL_PREDICTOR],
  };
}

interface Fit {
  categories: Int32Array;
  intercept: number;
  categoryOffsets: number[];
  slopes: number[];
}

function fitCases(cases: Cases[], nodeCount: number, ridge: number): Fit {
  const categories = new Int32Array(nodeCount);
  for (const { rows, outcomes, outfallYears } of cases) {
    rows.forEach((row, i) => {
      if (outcomes[i] !== FLOODED) return;
      categories[row] = Math.max(
        categories[row],
        CATEGORY_YEARS.filter((years) => outfallYears[i] <= years).length,
      );
    });
  }

  const joined = (part: (one: Cases) => number[]): Float64Array => {
    const values = new Float64Array(sumOf(cases, ({ rows }) => rows.length));
    let offset = 0;
    for (const one of cases) {
      values.set(part(one), offset);
      offset += one.rows.length;
    }
    return values;
  };
  const rows = joined((one) => one.rows);
  const dummies = CATEGORY_YEARS.map((_, i) =>
    rows.map((row) => Number(categories[row] === i + 1)),
  );
  const predictors = cases[0].columns.map((_, k) => joined((one) => one.columns[k]));
  const {
    coefficients: [intercept, ...rest],
  } = fitLogistic(
    [rows.map(() => 1), ...dummies, ...predictors],
    joined((one) => one.outcomes),
    [WEAK_RIDGE, ...dummies.map(() => ridge), ...predictors.map(() => 1)],
  );
  return {
    categories,
    intercept,
    categoryOffsets: [0, ...rest.slice(0, dummies.length)],
    slopes: rest.slice(dummies.length),
  };
}

function logitsOf(
  { rows, columns }: Cases,
  { categories, intercept, categoryOffsets, slopes }: Fit,
  nodeCount: number,
): Float32Array {
  const logits = new Float32Array(nodeCount).fill(NaN);
  rows.forEach((row, i) => {
    logits[row] = slopes.reduce(
      (logit, slope, k) => logit + slope * columns[k][i],
      intercept + categoryOffsets[categories[row]],
    );
  });
  return logits;
}
