// Why the model expects what it does at a node.
import type { AdaptiveReasons, ForecastPage, PublishedReasons } from '../../shared/data.js';
import { type Child, h } from '../dom.js';
import { say } from '../language.js';

export function explain({ reasons, water }: ForecastPage, node: number): Child {
  if (reasons.method === 'published') return explainPipe(reasons, node);
  return [
    reasons.method === 'adaptive'
      ? explainLoad(reasons, node)
      : explainLevel(water!.freeboardM[node]),
    reasons.isOutsideCalibration[node] === 1 &&
      h('p', { class: 'caution' }, h('b', {}, `${say.outsideCalibration}. `), say.loadUnseen),
  ];
}

function explainLevel(freeboardM: number): Child {
  return h('p', {}, `${say.followsWater} ${describePeak(freeboardM)}`);
}

function describePeak(freeboardM: number): string {
  if (Number.isNaN(freeboardM)) return say.streetUnknown;
  if (freeboardM === 0) return say.peakAtStreet;
  return (freeboardM > 0 ? say.peakBelow : say.peakAbove)(say.centimetres(Math.abs(freeboardM)));
}

function explainLoad(reasons: AdaptiveReasons, node: number): Child {
  const [load, threshold] = [reasons.loadMmPerH[node], reasons.thresholdMmPerH[node]];
  const bar = (label: string, className: string, valueMmPerH: number): Child => {
    const fill = h('i', { class: className });
    fill.style.width = `${(100 * valueMmPerH) / Math.max(load, threshold)}%`;
    return [h('dt', {}, label), h('dd', {}, h('span', {}, fill), `${say.whole(valueMmPerH)} mm/h`)];
  };
  const cause = reasons.isBurst[node] ? say.fromBurst : say.fromFilling;
  return [
    h(
      'dl',
      { class: 'bars' },
      bar(say.thisStorm, 'load', load),
      bar(say.floodsAt, 'threshold', threshold),
    ),
    h(
      'p',
      {},
      `${say.loadIs(say.duration(reasons.responseTimeMin[node]))} `,
      load > 0 ? cause : say.noRainThere,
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
    say.weighsRain,
    Number.isFinite(fullPipeMmPerH[node]) && ` ${say.fillsPipe(fullPipeMmPerH[node])}`,
    concentrationTimeMin[node] > 0 &&
      ` ${say.takesUpTo(say.duration(Math.ceil(concentrationTimeMin[node])))}`,
    Number.isFinite(depthM[node]) && ` ${say.isDeep(depthM[node])}`,
  );
}
