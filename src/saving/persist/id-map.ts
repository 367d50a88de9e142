/**
 * A `Map` grows by copying all its entries at once, which for a million is a pause that a user notices.
 * So ids go into a new `Map` each time that one is full.
 */

const MAP_SIZE = 2 ** 18;

/** A value that is new is looked for in every map, so past this many the last one grows instead. */
const MAX_MAPS = 8;

export class IdMap {
  private readonly maps = [new Map<unknown, number>()];

  get(value: unknown): number | undefined {
    const { maps } = this;
    let id: number | undefined;
    for (let i = 0; id === undefined && i < maps.length; i++) id = maps[i].get(value);
    return id;
  }

  add(value: unknown, id: number): void {
    const { maps } = this;
    if (maps[maps.length - 1].size === MAP_SIZE && maps.length < MAX_MAPS) maps.push(new Map());
    maps[maps.length - 1].set(value, id);
  }

  delete(value: unknown): void {
    for (const map of this.maps) map.delete(value);
  }
}
