// A manhole's water level over time, against its street.
import type { Curve } from '../../shared/data.js';
import type { LevelCourse } from '../../shared/levels.js';
import { key, type Plot } from '../chart.js';
import { say } from '../language.js';
import { cursor } from './spread-chart.js';
import { leadMinutes, type State } from './state.js';

/** Of the chart's span, so that the highest line stays clear of the title. */
const HEADROOM = 0.08;

export function levelPlot(state: State, course: LevelCourse, width: number): Plot {
  const { leadsMin } = state.ensemble.data;
  const { p10, p50, p90, floorM, streetM } = course;
  const curve = (levelsM: number[]): Curve => leadsMin.map((minutes, i) => [minutes, levelsM[i]]);
  const hasStreet = !Number.isNaN(streetM);
  const highestM = Math.max(...p90, hasStreet ? streetM : floorM + 1);
  const topM = highestM + HEADROOM * (highestM - floorM);
  return {
    description: say.levelChart,
    x: state.clock.axis(leadsMin[0], leadsMin.at(-1)!, width),
    y: {
      from: floorM,
      to: topM,
      ticks: [floorM, hasStreet ? streetM : highestM],
      // The margin holds six characters at most.
      label: (levelM) => say.fixed(levelM, Math.abs(levelM) < 100 ? 2 : 1),
      title: say.levelAxis,
    },
    traces: [
      { className: 'level band', points: [...curve(p90), ...curve(p10).toReversed()] },
      { className: 'street', points: hasStreet ? curve(leadsMin.map(() => streetM)) : [] },
      { className: 'level line', points: curve(p50) },
      cursor(leadMinutes(state), topM, 'cursor', floorM),
    ],
  };
}

export function levelKey({ streetM }: LevelCourse, hasMembers: boolean): HTMLElement {
  const items: Parameters<typeof key>[0] = [['level line', hasMembers ? say.median : say.level]];
  if (hasMembers) items.push(['level band', '10–90%']);
  if (!Number.isNaN(streetM)) items.push(['street', say.street]);
  return key(items);
}
