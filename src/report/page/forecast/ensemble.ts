import type { ForecastPage } from '../../shared/data.js';

/** The ensemble's mean, each manhole's worst member, or the position of one member. */
export type Scenario = 'mean' | 'worst' | number;

/** Looks up probabilities, in half percents, and times of flooding. */
export class Ensemble {
  /** Per node, its position among those at risk, or -1. */
  private readonly positions: Int32Array;
  private readonly courses: Uint8Array[];
  private readonly count: number;

  constructor(readonly data: ForecastPage) {
    const count = (this.count = data.atRisk.length);
    this.positions = new Int32Array(data.network.ids.length).fill(-1);
    data.atRisk.forEach((node, position) => (this.positions[node] = position));
    // The rises are added up in place.
    this.courses = data.rises;
    for (const course of this.courses)
      for (let at = count; at < course.length; at++) course[at] += course[at - count];
  }

  probability(node: number, lead: number, scenario: Scenario): number {
    const position = this.positions[node];
    return position < 0
      ? 0
      : this.courses[this.seriesOf(position, lead, scenario)][lead * this.count + position];
  }

  floodMinute(node: number, lead: number, scenario: Scenario): number {
    const position = this.positions[node];
    return position < 0
      ? NaN
      : this.data.floodMinutes[this.seriesOf(position, lead, scenario)][position];
  }

  /** The members' probabilities, ascending. */
  spread(node: number, lead: number): number[] {
    return this.data.memberIds
      .map((_, member) => this.probability(node, lead, member))
      .sort((a, b) => a - b);
  }

  /** Of equally bad members, the worst is the earliest. */
  private seriesOf(position: number, lead: number, scenario: Scenario): number {
    if (scenario !== 'worst') return scenario === 'mean' ? 0 : scenario + 1;
    const { courses } = this;
    const { floodMinutes } = this.data;
    const at = lead * this.count + position;
    let worst = 1;
    for (let series = 2; series < courses.length; series++) {
      const excess = courses[series][at] - courses[worst][at];
      if (
        excess > 0 ||
        (excess === 0 && floodMinutes[series][position] < floodMinutes[worst][position])
      )
        worst = series;
    }
    return worst;
  }
}
