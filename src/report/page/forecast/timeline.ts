// The rain as an ensemble chart, and under it the slider over lead time.
import type { Curve } from '../../shared/data.js';
import { roundDown } from '../../shared/scales.js';
import { capitalised } from '../../shared/words.js';
import { Chart, key, type Plot } from '../chart.js';
import { h } from '../dom.js';
import { say } from '../language.js';
import { cursor, spreadBands, spreadKey } from './spread-chart.js';
import { leadMinutes, type State } from './state.js';

const CHART_HEIGHT = 92;

export function timeline(
  state: State,
  onChange: () => void,
): { element: HTMLElement; update(): void } {
  const { leadsMin, rain, memberIds } = state.ensemble.data;
  const [fromMin, toMin] = [Math.min(rain.startMin, leadsMin[0]), leadsMin.at(-1)!];
  // A value holds for its whole step, so each has a point at both ends.
  const steps = rain.intensitiesMmPerH[0].flatMap((_, step) => [step, step]);
  const xs = steps.map((step, i) =>
    Math.min(rain.startMin + rain.stepMin * (step + (i % 2)), toMin),
  );
  const sortedAt = steps.map((step) =>
    rain.intensitiesMmPerH.map((member) => member[step]).sort((a, b) => a - b),
  );
  const mean: Curve = xs.map((x, i) => [
    x,
    sortedAt[i].reduce((total, value) => total + value) / memberIds.length,
  ]);
  const top = sortedAt.reduce((most, sorted) => Math.max(most, sorted.at(-1)!), 1);

  const plot = (width: number): Plot => {
    const { scenario, clock } = state;
    const member = typeof scenario === 'number' ? rain.intensitiesMmPerH[scenario] : undefined;
    return {
      description: say.rainChart(top),
      x: clock.axis(fromMin, toMin, width),
      y: { from: 0, to: top, ticks: [0, roundDown(top)], label: String },
      traces: [
        ...spreadBands('rain', xs, sortedAt),
        { className: 'rain line', points: mean },
        { className: 'member line', points: member ? xs.map((x, i) => [x, member[steps[i]]]) : [] },
        ...(fromMin < clock.nowMin && !clock.isExpired ? [cursor(clock.nowMin, top, 'now')] : []),
        cursor(leadMinutes(state), top),
      ],
    };
  };
  const chart = new Chart(CHART_HEIGHT, plot);

  const oninput = (): void => {
    state.lead = slider.valueAsNumber;
    onChange();
  };
  const slider = h('input', {
    type: 'range',
    min: 0,
    max: leadsMin.length - 1,
    value: state.lead,
    autocomplete: 'off',
    'aria-label': say.leadTime,
    oninput,
  });
  slider.style.setProperty('--past', String((leadsMin[0] - fromMin) / (toMin - fromMin || 1)));
  const output = h('output');
  const legend = memberIds.length > 1 ? spreadKey('rain') : key([]);
  return {
    element: h(
      'section',
      { class: 'timeline' },
      h('div', { class: 'caption' }, h('h2', {}, say.rainTitle), legend, output),
      chart.element,
      slider,
    ),
    update: () => {
      const minutes = leadMinutes(state);
      const { clock } = state;
      const ahead =
        minutes > clock.nowMin ? `+${say.duration(minutes - clock.nowMin)}` : clock.when(minutes);
      output.textContent =
        capitalised(say.upTo(clock.at(minutes))) + (clock.isExpired ? '' : ` (${ahead})`);
      slider.setAttribute('aria-valuetext', output.textContent);
      chart.draw();
    },
  };
}
