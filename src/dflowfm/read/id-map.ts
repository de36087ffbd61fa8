/** Finds an id as D-Flow FM does, in any letter case. Ids may differ in case alone, so an exact one goes first. */
export class IdMap<T> extends Map<string, T> {
  private idsByCapitals?: Map<string, string>;

  /** The id under which `wanted` is stored. Call it only once the map is full. */
  idFor(wanted: string): string | undefined {
    if (this.has(wanted)) return wanted;
    this.idsByCapitals ??= new Map([...this.keys()].map((id) => [id.toUpperCase(), id]));
    return this.idsByCapitals.get(wanted.toUpperCase());
  }

  find(wanted: string): T | undefined {
    return this.get(this.idFor(wanted) ?? wanted);
  }
}
