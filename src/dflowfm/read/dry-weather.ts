// The waste water of NWRW nodes.
import { sum } from '../../base/numbers.js';
import type { SobekRecord } from '../../formats/deltares/sobek-records.js';
import { MS_PER_HOUR } from '../../formats/text/dates.js';
import type { Inflow } from '../../network/types.js';
import type { Part } from './omissions.js';

export const DRY_WEATHER_FLOW: Part = {
  part: 'dry-weather flow from a table, a paved node or a missing definition',
  noun: 'node',
  effect: 'Flooding may be slightly understated',
};

const HOURS = 24;
const M3_PER_S_PER_L_PER_H = 1 / 3_600_000;

/** A node has two kinds of user, each with a count and a definition. */
const USER_KEYS = [
  { countKey: 'np', definitionKey: 'dw', ending: 'dwf' },
  { countKey: 'np2', definitionKey: 'dw2', ending: 'dwf2' },
];

export class DryWeather {
  private readonly definitions: Map<string, SobekRecord>;

  constructor(
    definitions: Iterable<SobekRecord>,
    private readonly zoneMs: number,
  ) {
    this.definitions = new Map(Array.from(definitions, (record) => [record.id, record]));
  }

  /** Undefined if a definition that the node needs is missing, or is a table. */
  inflowsOf(node: SobekRecord): Inflow[] | undefined {
    const inflows: Inflow[] = [];
    for (const { countKey, definitionKey, ending } of USER_KEYS) {
      const persons = node.text(countKey) === undefined ? 0 : node.amounts(countKey, 1)[0];
      const definition = this.definitions.get(node.text(definitionKey) ?? '');
      // 1 and 3 are by the hour, 2 and 4 by the day; 3 and 4 do not count persons.
      const option = Number(definition?.text('do'));
      if (!definition || ![1, 2, 3, 4].includes(option)) {
        if (persons > 0 || definition) return undefined;
        continue;
      }
      const count = option > 2 ? 1 : persons;
      if (count > 0)
        inflows.push(...this.inflow(`${node.id}_${ending}`, definition, count, option % 2 === 0));
    }
    return inflows;
  }

  private inflow(id: string, definition: SobekRecord, count: number, isByDay: boolean): Inflow[] {
    const [litres] = definition.amounts(isByDay ? 'wd' : 'wc', 1);
    const percents = isByDay ? definition.amounts('wh', HOURS) : undefined;
    const meanShare = percents ? sum(percents) / 100 / HOURS : 1;
    const dischargeM3PerS = count * litres * meanShare * M3_PER_S_PER_L_PER_H;
    if (dischargeM3PerS === 0) return [];
    if (!percents) return [{ id, dischargeM3PerS }];
    // The file's hours are local, and a pattern's are UTC.
    const aheadH = Math.round(this.zoneMs / MS_PER_HOUR);
    const hourly = percents.map(
      (_, hour) => percents.at((hour + aheadH) % HOURS)! / 100 / meanShare,
    );
    return [{ id, dischargeM3PerS, discharges: { base: dischargeM3PerS, patterns: { hourly } } }];
  }
}
