// Oppervlak.csv and Debiet.csv: the rain and the waste water that each node receives.
import { someOf, withThousands } from '../base/errors.js';
import { appended } from '../base/lists.js';
import { sumOf } from '../base/numbers.js';
import { type NwrwParameters, nwrwSurface, STANDARD_NWRW } from '../network/nwrw.js';
import { warnNotModelled } from '../network/source.js';
import type { NodeData, Surface } from '../network/types.js';
import type { LinkDraft } from './links.js';
import type { NodeDraft } from './nodes.js';
import { DailyFlows } from './patterns.js';
import type { Reading } from './reading.js';
import type { Row } from './table.js';

/** In the order of NWRW's classes. */
const CLASS_CODES = ['GVH', 'OVH', 'DAK', 'ONV'].flatMap((cover) =>
  ['HEL', 'VLA', 'VLU'].map((relief) => `${cover}_${relief}`),
);
const [SLOPING_PAVING, FLAT_PAVING, FLAT_ROOF] = ['GVH_HEL', 'GVH_VLA', 'DAK_VLA'].map((code) =>
  CLASS_CODES.indexOf(code),
);

export class Loads {
  private readonly links: Map<string, LinkDraft>;
  private readonly dailyFlows: DailyFlows;
  /** By their name in Oppervlak.csv, without an area. */
  private readonly kinds = new Map<string, Surface>();
  private readonly surfaces = new Map<string, Surface>();

  constructor(
    private readonly nodes: Map<string, NodeDraft>,
    links: LinkDraft[],
    private readonly reading: Reading,
  ) {
    this.links = new Map(links.map((draft) => [draft.link.id, draft]));
    this.dailyFlows = new DailyFlows(reading);
  }

  placeSurfaces(): void {
    const { tables, warn } = this.reading;
    tables.Oppervlak.require('AFV_IDE', 'AFV_OPP');
    const [lost, otherModels]: { id: string; areaM2: number }[][] = [[], []];
    for (const row of tables.Oppervlak.rows) {
      const areaM2 = row.amount('AFV_OPP') ?? 0;
      const receivers = this.receiversOf(row);
      if (areaM2 === 0 || receivers.length === 0) {
        if (areaM2 > 0) lost.push({ id: row.id, areaM2 });
        row.dismiss();
        continue;
      }
      const model = row.text('AFV_DEF') ?? 'nwrw';
      if (!/nwrw/i.test(model)) otherModels.push({ id: row.id, areaM2 });
      const name = row.text('AFV_IDE') ?? '';
      const key = `${model} ${name}`;
      if (!this.kinds.has(key)) this.kinds.set(key, this.kindOf(model, name));
      this.addArea(receivers, this.kinds.get(key)!, key, areaM2, row.text('NSL_STA'));
    }

    const omit = (areas: typeof lost, part: string, effect: string): void => {
      const ids = [...new Set(areas.map(({ id }) => id))];
      const extent = `${withThousands(sumOf(areas, ({ areaM2 }) => areaM2))} m² at ${someOf(ids, 3)}`;
      if (ids.length > 0)
        warnNotModelled(warn, { place: tables.Oppervlak.path, ids, part, extent, effect });
    };
    omit(lost, 'runoff areas on no node or link', 'Flooding may be understated');
    omit(
      otherModels,
      'runoff models other than NWRW',
      'Green roofs count as flat roofs, and others as paving, so flooding may be overstated',
    );
  }

  placeFlows(): void {
    const { reading } = this;
    reading.tables.Debiet.require('DEB_TYP', 'VER_IDE');
    for (const row of reading.tables.Debiet.rows) {
      const receivers = this.receiversOf(row);
      if (receivers.length === 0) {
        reading.leaveOut('inflow', row, 'as on no node or link');
        continue;
      }
      const ending = row.choice('DEB_TYP', { VWD: 'dwf', LAT: 'lateral' }) ?? 'dwf';
      // The rain on a lateral's area arrives without losses.
      const areaM2 = ending === 'lateral' ? row.size('AFV_OPP') : undefined;
      if (areaM2)
        this.addArea(receivers, nwrwSurface(STANDARD_NWRW, SLOPING_PAVING, 0), ending, areaM2);

      const name = row.reference('VER_IDE');
      const unit = name === undefined ? undefined : this.dailyFlows.of(name);
      const count = row.amount('AVV_ENH');
      if (!unit && count !== 0 && (name !== undefined || !areaM2))
        reading.leaveOut('inflow', row, 'as Verloop.csv gives no volume for the VER_IDE');
      const dischargeM3PerS = ((count ?? 1) * (unit?.base ?? 0)) / receivers.length;
      if (dischargeM3PerS === 0) continue;
      for (const node of receivers) {
        const isTaken = node.inflows?.some(({ id }) => id.startsWith(`${node.id}_${ending}`));
        node.inflows = appended(node.inflows, {
          id: `${node.id}_${ending}${isTaken ? node.inflows!.length + 1 : ''}`,
          dischargeM3PerS,
          ...(unit!.patterns && { discharges: { ...unit, base: dischargeM3PerS } }),
        });
      }
    }
  }

  /** A link's load goes in halves to its two nodes, but not to an outlet. */
  private receiversOf({ id }: Row): NodeData[] {
    const node = this.nodes.get(id)?.node;
    if (node && this.links.has(id))
      this.reading.doubt('load', id, 'whose id is both a node and a link, put on the node');
    const ends = this.links.get(id)?.ends.map((end) => end.node) ?? [];
    const inner = ends.filter(({ outlet }) => !outlet);
    return node ? [node] : inner.length > 0 ? inner : ends;
  }

  private addArea(
    receivers: NodeData[],
    kind: Surface,
    kindKey: string,
    areaM2: number,
    rainZone?: string,
  ): void {
    for (const node of receivers) {
      let catchment = node.catchments?.find((own) => own.rainZone === rainZone);
      if (!catchment) {
        catchment = { id: rainZone ? `${node.id}_${rainZone}` : node.id, surfaces: [], rainZone };
        node.catchments = appended(node.catchments, catchment);
      }
      const key = JSON.stringify([node.id, rainZone, kindKey]);
      if (!this.surfaces.has(key)) {
        this.surfaces.set(key, { ...kind });
        catchment.surfaces.push(this.surfaces.get(key)!);
      }
      this.surfaces.get(key)!.areaM2 += areaM2 / receivers.length;
    }
  }

  private kindOf(model: string, name: string): Surface {
    if (!/nwrw/i.test(model))
      return nwrwSurface(STANDARD_NWRW, /dak/i.test(model) ? FLAT_ROOF : FLAT_PAVING, 0);
    const code = name.toUpperCase();
    const row = this.reading.tables.Nwrw.rows.find(({ id }) => id.toUpperCase() === code);
    const like = [code, `${code.slice(0, 3)}_VLA`].find((own) => CLASS_CODES.includes(own));
    const nwrwClass = like === undefined ? FLAT_PAVING : CLASS_CODES.indexOf(like);
    if (row) return nwrwSurface(parametersIn(row), nwrwClass, 0);
    const values =
      like === code ? 'the standard values' : `the values of ${CLASS_CODES[nwrwClass]}`;
    this.reading.assume('surface type', name, `not in Nwrw.csv, given ${values}`);
    return nwrwSurface(STANDARD_NWRW, nwrwClass, 0);
  }
}

/** The row's values for every class, and the standard's where it has none. */
function parametersIn(row: Row): NwrwParameters {
  const listOf = (key: keyof NwrwParameters, column: string): number[] =>
    STANDARD_NWRW[key].map((standard) => row.amount(column) ?? standard);
  return {
    rf: listOf('rf', 'AFV_AFS'),
    ms: listOf('ms', 'AFV_BRG'),
    ix: listOf('ix', 'AFV_IFX'),
    im: listOf('im', 'AFV_IFN'),
    ic: listOf('ic', 'AFV_IFA'),
    dc: listOf('dc', 'AFV_IFH'),
  };
}
