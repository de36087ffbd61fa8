import type { Tally } from '../../base/warnings.js';
import type { NetworkData } from '../../network/types.js';
import { type Renaming, RENAMINGS_FILE } from '../read/renamed-ids.js';

export const ID_BYTES = 40;

/** `#` opens a comment, and a closing backslash continues the line. */
const UNFIT_IN_INI = /[#\p{Cc}]|\\$|^\s|\s$/gu;
/** Compounds list their structures with semicolons. */
const UNFIT_IN_LIST = /[#;\p{Cc}]|\\$|^\s|\s$/gu;
/** The runoff files quote ids, and the coupler puts them in paths. */
const UNFIT_IN_RUNOFF = /[#'"/\\\p{Cc}]|^\s|\s$/gu;

/** Hands out ids that D-Flow FM can read, each once. */
export class IdPool {
  private readonly taken = new Set<string>();
  private readonly copies = new Map<string, number>();

  constructor(private readonly unfit = UNFIT_IN_INI) {}

  take(wish: string): string {
    const clean = wish.replace(this.unfit, '_') || '_';
    let id = clean;
    if (Buffer.byteLength(id) > ID_BYTES || this.taken.has(id)) {
      // The cut leaves room for a number, which counts per stem to stay linear.
      const stem = cut(clean, ID_BYTES - 8);
      let copy = this.copies.get(stem) ?? 1;
      do id = `${stem}_${++copy}`;
      while (this.taken.has(id));
      this.copies.set(stem, copy);
    }
    this.taken.add(id);
    return id;
  }

  /** Those that fit go first, so that no changed id displaces one. */
  takeAll(wishes: string[]): string[] {
    const fits = (id: string): boolean =>
      id !== '' && id.search(this.unfit) < 0 && Buffer.byteLength(id) <= ID_BYTES;
    return wishes
      .map((id) => (fits(id) && !this.taken.has(id) ? this.take(id) : undefined))
      .map((id, i) => id ?? this.take(wishes[i]));
  }
}

function cut(text: string, byteCount: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(byteCount));
  return text.slice(0, read);
}

/** Changes, in place, the ids that the format cannot hold. */
export function fitIds({ nodes, links }: NetworkData, report: Tally): Renaming[] {
  const renamings: Renaming[] = [];
  const rename = (kind: string, items: { id: string }[], unfit?: RegExp): void => {
    new IdPool(unfit).takeAll(items.map(({ id }) => id)).forEach((id, i) => {
      if (id === items[i].id) return;
      const change = `Changed ${kind} ids that are too long, repeated or hold a reserved character; see ${RENAMINGS_FILE}`;
      report.add(change, items[i].id, kind);
      renamings.push([kind, items[i].id, id]);
      items[i].id = id;
    });
  };
  const renamer = (kind: string, names: string[], unfit?: RegExp): Map<string, string> => {
    const distinct = [...new Set(names)];
    const items = distinct.map((id) => ({ id }));
    rename(kind, items, unfit);
    return new Map(distinct.map((name, i) => [name, items[i].id]));
  };

  const chambers = nodes.flatMap((node) => node.chambers ?? []);
  const catchments = nodes.flatMap((node) => node.catchments ?? []);
  const inflows = nodes.flatMap((node) => node.inflows ?? []);
  const structures = links.flatMap((link) => link.structures ?? []);
  const nodeIds = renamer(
    'node',
    nodes.map(({ id }) => id),
  );
  const manholeIds = renamer(
    'manhole',
    chambers.flatMap(({ manholeId }) => manholeId ?? []),
  );
  const zones = renamer(
    'rain zone',
    catchments.flatMap(({ rainZone }) => rainZone || []),
    UNFIT_IN_RUNOFF,
  );
  const points = renamer(
    'observation point',
    nodes.flatMap((node) => node.observationPoints ?? []),
  );
  // One that crosses several links is written once for each, so it needs as many names.
  const crossSections = links.map(
    (link) => link.observationCrossSections?.map((id) => ({ id })) ?? [],
  );
  rename('observation cross-section', crossSections.flat());
  links.forEach(
    (link, i) => (link.observationCrossSections &&= crossSections[i].map(({ id }) => id)),
  );
  rename('link', links);
  rename('chamber', chambers);
  rename('catchment', catchments, UNFIT_IN_RUNOFF);
  rename('inflow', inflows, UNFIT_IN_RUNOFF);
  rename('structure', structures, UNFIT_IN_LIST);

  for (const node of nodes) {
    node.id = nodeIds.get(node.id)!;
    node.observationPoints &&= node.observationPoints.map((name) => points.get(name)!);
  }
  for (const link of links) [link.from, link.to] = [nodeIds.get(link.from)!, nodeIds.get(link.to)!];
  for (const chamber of chambers) chamber.manholeId &&= manholeIds.get(chamber.manholeId);
  for (const catchment of catchments) catchment.rainZone &&= zones.get(catchment.rainZone);
  return renamings;
}
