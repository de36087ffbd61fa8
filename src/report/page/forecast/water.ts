// How much water a manhole gives, and how high it comes.
import type { Water } from '../../shared/data.js';
import { levelCourse } from '../../shared/levels.js';
import { POSSIBLE } from '../../shared/scales.js';
import { Chart } from '../chart.js';
import { type Child, h } from '../dom.js';
import { say } from '../language.js';
import { levelKey, levelPlot } from './level-chart.js';

import type { Panel, State } from './state.js';

const CHART_HEIGHT = 150;

export function waterPanel(state: State, water: Water, node: number): Panel {
  const hasMembers = state.ensemble.data.memberIds.length > 1;
  const course = levelCourse(water.levels, node);
  const chart = course && new Chart(CHART_HEIGHT, (width) => levelPlot(state, course, width));
  return {
    content: [
      h('h3', {}, say.waterTitle),
      h('dl', { class: 'facts' }, factsOf(state, water, node)),
      hasMembers && h('p', { class: 'hint' }, say.meanAndMedian),
      course
        ? [chart?.element, levelKey(course, hasMembers)]
        : h('p', { class: 'hint' }, say.noLevelChart),
    ],
    update: () => chart?.draw(),
  };
}

function factsOf({ ensemble, clock }: State, water: Water, node: number): Child {
  const { memberIds, leadsMin } = ensemble.data;
  const last = leadsMin.length - 1;
  const fact = (label: string, text: string): Child => [h('dt', {}, label), h('dd', {}, text)];
  const [lowM3, highM3] = [water.volumeP10M3[node], water.volumeP90M3[node]];
  const [depthM, durationMin] = [water.streetDepthM[node], water.durationMin[node]];
  return [
    fact(say.expectedVolume, say.volume(water.volumeM3[node])),
    memberIds.length > 1 &&
      highM3 > 0 &&
      fact(say.membersRange, say.range(say.volume(lowM3).replace(' m³', ''), say.volume(highM3))),
    fact(
      say.seriousFlood(`${water.seriousM3.toLocaleString(say.locale)} m³`),
      say.percent(water.seriousProbability[node]),
    ),
    depthM > 0 && fact(say.streetDepth, say.centimetres(depthM)),
    ensemble.probability(node, last, 'mean') >= POSSIBLE / 4 &&
      fact(say.start, clock.at(ensemble.floodMinute(node, last, 'mean'))),
    durationMin > 0 && fact(say.floodDuration, say.duration(durationMin)),
  ];
}
