import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readIdfTable } from '../../src/rain/read/idf-csv.js';
import { boxCox, fitBoxCoxLambda } from '../../src/statistics/box-cox.js';
import { fitLogistic } from '../../src/statistics/logistic-fit.js';
import { returnPeriodCurve } from '../../src/statistics/return-period.js';
import { fileWith, readJsonFile, readRows } from '../support/files.js';
import { referenceData, testWith } from '../support/needs.js';

testWith('data')(
  "reproduces SciPy's lambdas and statsmodels' coefficients and standard errors",
  () => {
    const expected = readJsonFile(referenceData('hybridurb-run/expected/fit.json'));
    const rows = readRows(referenceData('hybridurb-run/expected/predictors_ens1.csv'));
    const column = (name) => rows.map((row) => Number(row[name]));
    const names = ['NS', 'PS', 'OT', 'd'];
    for (const name of names)
      expect(fitBoxCoxLambda(column(name)), name).toBeCloseTo(expected.boxcox_mle_lambda[name], 6);

    const fit = fitLogistic(
      [
        rows.map(() => 1),
        ...[1, 2, 3, 4].map((category) => column('Cat').map((value) => Number(value === category))),
        ...names.map((name) =>
          column(name).map((value) => boxCox(value, expected.lambda_used_for_fit[name])),
        ),
      ],
      column('n_F'),
    );
    Object.values(expected.coefficients).forEach((value, k) =>
      expect(fit.coefficients[k]).toBeCloseTo(value, 8),
    );
    Object.values(expected.standard_errors).forEach((value, k) =>
      expect(fit.standardErrors[k]).toBeCloseTo(value, 8),
    );
    expect(fit.logLikelihood).toBeCloseTo(expected.log_likelihood, 8);
  },
);

// For a two-by-two table the slope is the log odds ratio, and its variance 1/a + 1/b + 1/c + 1/d.
test('a fit to a two-by-two table gives its log odds ratio', () => {
  const cases = [
    [0, 0, 30],
    [0, 1, 10],
    [1, 0, 5],
    [1, 1, 20],
  ].flatMap(([x, y, count]) => Array(count).fill([x, y]));
  const fit = fitLogistic(
    [cases.map(() => 1), cases.map(([x]) => x)],
    cases.map(([, y]) => y),
  );
  expect(fit.coefficients[1]).toBeCloseTo(Math.log(12), 9);
  expect(fit.covariance[1][1]).toBeCloseTo(1 / 30 + 1 / 10 + 1 / 5 + 1 / 20, 9);
});

test('a ridge keeps separable data finite', () => {
  const {
    coefficients: [slope],
  } = fitLogistic([[-1, 1]], [0, 1], [1]);
  expect(slope).toBeCloseTo(2 / (1 + Math.exp(slope)), 9);
});

test('values that are symmetric in their logarithm get a lambda of 0', () => {
  expect(fitBoxCoxLambda([-2, -1, -0.5, 0, 0.5, 1, 2].map(Math.exp))).toBeCloseTo(0, 6);
  expect(boxCox(5, 1e-12)).toBeCloseTo(boxCox(5, 0), 9);
});

const IDF = 'duration_min,T2,T10,T100\n10,60,90,135\n60,20,30,45\n';

test("a user's table is met at its entries, and interpolated between them", () => {
  const table = readIdfTable(fileWith('idf.csv', IDF));
  expect(returnPeriodCurve(table, 60)(30)).toBeCloseTo(10, 9);
  expect(returnPeriodCurve(table, 10)(75)).toBeCloseTo(Math.sqrt(20), 9);
  expect(returnPeriodCurve(table, Math.sqrt(600))(Math.sqrt(135 * 45))).toBeCloseTo(100, 9);
  expect(() => readIdfTable(fileWith('idf.csv', IDF.replace('20,30,45', '70,100,150')))).toThrow(
    ':3: intensity rises with duration',
  );
  expect(() => readIdfTable(fileWith('idf.csv', IDF.replace('90', '50')))).toThrow(
    ':2: intensity must rise',
  );
});

test('more rain never has a shorter return period', () => {
  const climates = ['belgium', readIdfTable(fileWith('idf.csv', IDF))];
  fc.assert(
    fc.property(
      fc.constantFrom(...climates),
      fc.constantFrom(1, 5, 6, 7, 10, 60, 3000),
      fc.nat(3000),
      fc.nat(30),
      (climate, minutes, tenths, more) => {
        const curve = returnPeriodCurve(climate, minutes);
        expect(curve(tenths / 10)).toBeGreaterThanOrEqual(0);
        expect(curve((tenths + more) / 10)).toBeGreaterThanOrEqual(curve(tenths / 10));
      },
    ),
    { numRuns: 1000, examples: [['belgium', 5, 42, 10]] },
  );
});
