// Why the model expects what it does at a node.
import type { AdaptiveReasons, ForecastPage, PublishedReasons } from '../../shared/data.js';
import { centimetres, duration, whole } from '../../shared/words.js';
import { type Child, h } from '../dom.js';

export function explain({ reasons, water }: ForecastPage, node: number): Child {
  if (reasons.method === 'published') return explainPipe(reasons, node);
  return [
    reasons.method === 'adaptive'
      ? explainLoad(reasons, node)
      : explainLevel(water!.freeboardM[node]),
    reasons.isOutsideCalibration[node] === 1 &&
      h(
        'p',
        { class: 'caution' },
        h('b', {}, 'Outside calibration. '),
        'No calibration storm gave this manhole so high a load.',
      ),
  ];
}

function explainLevel(freeboardM: number): Child {
  const peak =
    freeboardM === 0
      ? 'reaches the street'
      : `is ${centimetres(Math.abs(freeboardM))} ${freeboardM > 0 ? 'below' : 'above'} the street`;
  return h(
    'p',
    {},
    'The model follows the water through the sewers. The probability rests on how high it rises here, and on how much spills. ',
    Number.isNaN(freeboardM)
      ? 'The street level is not known, so it is assumed.'
      : `The median peak ${peak}.`,
  );
}

function explainLoad(reasons: AdaptiveReasons, node: number): Child {
  const [load, threshold] = [reasons.loadMmPerH[node], reasons.thresholdMmPerH[node]];
  const bar = (label: string, className: string, valueMmPerH: number): Child => {
    const fill = h('i', { class: className });
    fill.style.width = `${(100 * valueMmPerH) / Math.max(load, threshold)}%`;
    return [h('dt', {}, label), h('dd', {}, h('span', {}, fill), `${whole(valueMmPerH)} mm/h`)];
  };
  const cause = reasons.isBurst[node] ? 'a short burst of rain' : 'the sewers filling up';
  return [
    h(
      'dl',
      { class: 'bars' },
      bar('This storm', 'load', load),
      bar('Floods at', 'threshold', threshold),
    ),
    h(
      'p',
      {},
      `Its load is the rain upstream, smoothed over about ${duration(reasons.responseTimeMin[node])}. `,
      load > 0 ? `The members' mean peak comes mostly from ${cause}.` : 'No rain falls there.',
    ),
  ];
}

function explainPipe(
  { fullPipeMmPerH, concentrationTimeMin, depthM }: PublishedReasons,
  node: number,
): Child {
  return h(
    'p',
    {},
    'The model weighs how heavy the rain is upstream and over the whole system. ',
    Number.isFinite(fullPipeMmPerH[node]) &&
      `A steady ${whole(fullPipeMmPerH[node])} mm/h fills the pipe that leaves this manhole. `,
    concentrationTimeMin[node] > 0 &&
      `Rain takes up to ${duration(Math.ceil(concentrationTimeMin[node]))} to get here. `,
    Number.isFinite(depthM[node]) && `The manhole is ${depthM[node].toFixed(1)} m deep.`,
  );
}
