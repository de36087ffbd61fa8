import type { HotSpot } from '../../shared/data.js';
import { HAZARD, hazardOf } from '../../shared/scales.js';
import { capitalised, fromNow, many, percent, volume, whole } from '../../shared/words.js';
import { h, setChildren } from '../dom.js';
import { section, swatch, table } from '../parts.js';
import { describeScenario, leadMinutes, type Panel, type State } from './state.js';

const MOST_LISTED_MANHOLES = 100;

function describeCount({ nodes, likelyCount }: HotSpot): string {
  const rest = nodes.length - likelyCount;
  return [likelyCount > 0 && `${whole(likelyCount)} likely`, rest > 0 && `${whole(rest)} possible`]
    .filter(Boolean)
    .join(', ');
}

export function hotSpotList({ ensemble, clock }: State, onChoose: (rank: number) => void): Panel {
  const { hotSpots, network, leadsMin, water } = ensemble.data;
  const items = hotSpots.map((spot, rank) => {
    const [node] = spot.nodes;
    const likeliest = spot.nodes.reduce(
      (most, own) => Math.max(most, ensemble.probability(own, leadsMin.length - 1, 'mean')),
      0,
    );
    const hazard = HAZARD[hazardOf(likeliest)];
    const title = `${capitalised(spot.where)}, near ${network.ids[node]}`;
    const [main, rest] =
      spot.volumeM3 === undefined
        ? [clock.at(spot.firstMin), fromNow(spot.firstMin)]
        : [volume(spot.volumeM3), `from ${clock.at(spot.firstMin)}`];
    const button = h(
      'button',
      { onclick: () => onChoose(rank) },
      h('span', { class: 'rank' }, String(rank + 1)),
      h('span', {}, h('b', {}, title), h('small', {}, swatch(hazard), describeCount(spot))),
      h('span', { class: 'when' }, h('b', {}, main), h('small', {}, rest)),
    );
    return h('li', {}, button);
  });
  const hint =
    items.length > 0
      ? 'Likely is 50% or more, and possible 20% or more, for the ensemble mean over the whole forecast.'
      : 'None. Click any manhole on the map to see how near it comes to flooding.';
  return {
    content: section(
      'Hot spots',
      h(
        'p',
        { class: 'hint' },
        water && items.length > 0 && 'Ranked by expected flood volume. ',
        hint,
      ),
      h('ol', { class: 'spots' }, items),
    ),
    update: () => {},
  };
}

export function hotSpotPanel(state: State, rank: number, onChoose: (node: number) => void): Panel {
  const { ensemble, clock } = state;
  const { hotSpots, network, leadsMin, water } = ensemble.data;
  const spot = hotSpots[rank];
  const nodes = spot.nodes.slice(0, MOST_LISTED_MANHOLES);
  const list = h('div');
  const update = (): void => {
    const rows = nodes.map((node) => [
      network.ids[node],
      percent(ensemble.probability(node, state.lead, state.scenario)),
      clock.at(ensemble.floodMinute(node, leadsMin.length - 1, state.scenario)),
      ...(water ? [volume(water.volumeM3[node])] : []),
    ]);
    setChildren(
      list,
      table(
        [
          ['Manhole', `By ${clock.at(leadMinutes(state))}`, 'Time', ...(water ? ['Volume'] : [])],
          ...rows,
        ],
        (row) => () => onChoose(nodes[row]),
      ),
      h(
        'p',
        { class: 'hint' },
        `For the ${describeScenario(state)}.`,
        water && ' Volumes are the mean over the whole forecast.',
        nodes.length < spot.nodes.length &&
          ` The ${water ? 'wettest' : 'likeliest'} ${nodes.length} of ${many(spot.nodes.length, 'manhole')}.`,
      ),
    );
  };
  const summary = `${capitalised(describeCount(spot))}; the first ${fromNow(spot.firstMin)}.`;
  return {
    content: section(
      `Hot spot ${rank + 1}: ${spot.where}`,
      h(
        'p',
        {},
        summary,
        spot.volumeM3 !== undefined && ` In all, ${volume(spot.volumeM3)} is expected.`,
      ),
      list,
    ),
    update,
  };
}
