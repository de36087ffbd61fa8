import { inputError, quoted, someOf } from '../base/errors.js';
import {
  predictorNames,
  type PublishedCoefficients,
  type PublishedMethod,
  type Term,
} from '../engines/published/plan.js';
import { asNumber, asNumbers, asTexts } from '../formats/pickle/numpy.js';
import { type PickleValue, readPickle } from '../formats/pickle/read.js';

const CATEGORY_TERM = /^(?:C\(Cat\)|Cat)\[T\.(\d{1,2})(?:\.0)?\]$/;
const CATEGORY_COUNT = 5;

/** Reads the statsmodels logit and the Box-Cox lambdas that go with it. */
export function readCoefficients(
  statsPath: string,
  lambdaPath: string,
): { method: PublishedMethod; coefficients: PublishedCoefficients } {
  const parameters = readParameters(statsPath);
  const method = parameters.has('UST') ? 'top-down' : 'bottom-up';
  const expected = ['Intercept', ...predictorNames(method)];
  const unknown = [...parameters.keys()].filter(
    (name) => !expected.includes(name) && !CATEGORY_TERM.test(name),
  );
  if (unknown.length > 0 || expected.some((name) => !parameters.has(name))) {
    throw inputError(statsPath).wrongFormat(
      `has the terms ${someOf([...parameters.keys()], 20)}; expected those of n_F ~ C(Cat)+NS+PS+OT+d or n_F ~ C(Cat)+IT+UST+DST`,
    );
  }

  const offsets = new Map(
    [...parameters].map(([name, value]) => [Number(CATEGORY_TERM.exec(name)?.[1]), value]),
  );
  const categoryCount = Math.max(
    CATEGORY_COUNT,
    ...[...offsets.keys()].map((category) => category + 1 || 0),
  );
  const lambdas = readPickle(lambdaPath);
  const termOf = (name: string): Term => {
    const lambda = asNumber(lambdas.get(name));
    if (!Number.isFinite(lambda))
      throw inputError(lambdaPath).missingData(`has no lambda for ${quoted(name)}`);
    return { coefficient: parameters.get(name)!, lambda };
  };
  const coefficients = {
    intercept: parameters.get('Intercept')!,
    categoryOffsets: Array.from(
      { length: categoryCount },
      (_, category) => offsets.get(category) ?? 0,
    ),
    terms: Object.fromEntries(predictorNames(method).map((name) => [name, termOf(name)])),
  };
  return { method, coefficients };
}

function readParameters(path: string): Map<string, number> {
  const wrapper = readPickle(path);
  const results = wrapper.get('_results').orUndefined ?? wrapper;
  const values = asNumbers(results.get('params'));
  const data = results.get('model', 'data');
  const names = [
    data.get('_cache', 'xnames'),
    data.get('_param_names'),
    frameColumns(data.get('orig_exog')),
  ]
    .map((list) => (list ? asTexts(list) : []))
    .find((list) => list.length === values.length);
  if (values.length === 0 || !values.every(Number.isFinite) || !names) {
    throw inputError(path).wrongFormat('holds no fitted statsmodels logit with named parameters');
  }
  return new Map(names.map((name, i) => [name, values[i]]));
}

/** The column names of a pandas DataFrame: the first axis of its block manager. */
function frameColumns(frame: PickleValue): PickleValue | undefined {
  const manager = frame.get('_mgr').orUndefined ?? frame.get('_data');
  const axes = manager.args.at(1) ?? manager.state.items.at(0);
  return axes?.items.at(0)?.args.at(1)?.get('data');
}
