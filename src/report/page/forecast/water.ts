// How much water a manhole gives, and how high it comes.
import type { Water } from '../../shared/data.js';
import { levelCourse } from '../../shared/levels.js';
import { POSSIBLE } from '../../shared/scales.js';
import { centimetres, duration, percent, volume } from '../../shared/words.js';
import { Chart } from '../chart.js';
import { type Child, h } from '../dom.js';
import { levelKey, levelPlot } from './level-chart.js';

import type { Panel, State } from './state.js';

const CHART_HEIGHT = 150;

export function waterPanel(state: State, water: Water, node: number): Panel {
  const hasMembers = state.ensemble.data.memberIds.length > 1;
  const course = levelCourse(water.levels, node);
  const chart = course && new Chart(CHART_HEIGHT, (width) => levelPlot(state, course, width));
  return {
    content: [
      h('h3', {}, 'Water, over the whole forecast'),
      h('dl', { class: 'facts' }, factsOf(state, water, node)),
      hasMembers &&
        h('p', { class: 'hint' }, "The volume is the members' mean; depth and times their median."),
      course
        ? [chart?.element, levelKey(course, hasMembers)]
        : h(
            'p',
            { class: 'hint' },
            'Only the manholes nearest to flooding have a chart of their level.',
          ),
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
    fact('Expected volume', volume(water.volumeM3[node])),
    memberIds.length > 1 &&
      highM3 > 0 &&
      fact('Members, 10–90%', `${volume(lowM3).replace(' m³', '')} to ${volume(highM3)}`),
    fact(`Serious flood (≥ ${water.seriousM3} m³)`, percent(water.seriousProbability[node])),
    depthM > 0 && fact('Depth on the street', centimetres(depthM)),
    ensemble.probability(node, last, 'mean') >= POSSIBLE / 4 &&
      fact('Start, if it floods', clock.at(ensemble.floodMinute(node, last, 'mean'))),
    durationMin > 0 && fact('Duration', duration(durationMin)),
  ];
}
