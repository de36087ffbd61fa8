// The marks on the forecast's map, and their legend.
import {
  FLOODING_NOW,
  hazardMarks,
  hazardOf,
  type Mark,
  NO_MARK,
  severityMarks,
  severityOf,
  urgencyScale,
} from '../../shared/scales.js';
import { h } from '../dom.js';
import { say } from '../language.js';
import type { NetworkMap } from '../map/network-map.js';
import { legend, swatch } from '../parts.js';
import { floodingNow, leadMinutes, type State } from './state.js';

type Colouring = [title: string, marks: Mark[], classes: Int8Array];

export function colourMap(state: State, map: NetworkMap): void {
  const [title, marks, classes] = colouringOf(state);
  const nodes = [...floodingNow(state)];
  const nowKey =
    nodes.length > 0 &&
    h(
      'p',
      { class: 'flooding' },
      swatch({ ...FLOODING_NOW, radius: 4.6 }),
      `${say.floodingNow} (${say.whole(nodes.length)})`,
    );
  map.setMarks(marks, classes, [legend(title, marks, classes), nowKey], {
    mark: FLOODING_NOW,
    nodes,
  });
}

function colouringOf(state: State): Colouring {
  const { ensemble, clock, lead, scenario, colouring } = state;
  const { network, atRisk, leadsMin, water } = ensemble.data;
  // The slider does not apply to volumes, which the title must make plain.
  if (colouring === 'severity')
    return [say.wholeForecast, severityMarks(say), Int8Array.from(water!.volumeM3, severityOf)];

  const urgency = urgencyScale(leadsMin.at(-1)!, say);
  const fromMin = clock.isExpired ? 0 : clock.nowMin;
  const classes = new Int8Array(network.ids.length).fill(NO_MARK);
  for (const node of atRisk) {
    const probability = ensemble.probability(node, lead, scenario);
    classes[node] =
      colouring === 'hazard'
        ? hazardOf(probability)
        : urgency.classOf(probability, ensemble.floodMinute(node, lead, scenario) - fromMin);
  }
  if (colouring === 'hazard')
    return [say.floodedBy(clock.at(leadMinutes(state))), hazardMarks(say), classes];
  const title = clock.isExpired ? `${say.floods}, ${say.countedFrom(clock.at(0))}` : say.floods;
  return [title, urgency.marks, classes];
}
