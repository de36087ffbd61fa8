// The top of the forecast page: its age, its status and its headline.
import { describeExpired, describeForecast } from '../../shared/headline.js';
import { h } from '../dom.js';
import { say } from '../language.js';
import type { Panel, State } from './state.js';

export function heading({ ensemble: { data }, clock }: State): Panel {
  const [age, title, rest] = [h('span', { class: 'age' }), h('h1'), h('p', { class: 'subline' })];
  return {
    content: [
      h(
        'p',
        { class: 'topic' },
        h('span', {}, h('b', {}, data.name), ` · ${say.nowcastOf(clock.t0)} `),
        age,
        ' ',
        h('span', { class: `status ${data.status}` }, say.status[data.status]),
      ),
      title,
      rest,
    ],
    update: () => {
      const { headline, subline } = clock.isExpired
        ? describeExpired(data, say)
        : describeForecast(data, clock, say);
      age.textContent = say.age(clock.nowMin);
      title.textContent = headline;
      rest.textContent = subline;
    },
  };
}
