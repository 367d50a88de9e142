/** A page of entries, for the Redux selectors and the React hooks. */
import { checkCount, checkInteger } from '../base/arguments';
import type { Entry, ScanOptions, Treap } from '../base/types';
import type { Handle } from '../handle/types';

/** A scan, of which only a window is wanted. */
export interface PageOptions<K, W> extends ScanOptions<K, W> {
  /** How many entries to skip. Default: 0. */
  readonly offset?: number | undefined;
  /** The most entries to give. Default: all. */
  readonly limit?: number | undefined;
}

/** O(log n + k), except that with `maxWeight` the offset has to be walked. */
export function pageOf<K, V, W>(
  handle: Handle<K, V, W>,
  root: Treap<K, V, W>,
  { offset = 0, limit = Infinity, ...scan }: PageOptions<K, W>,
): Entry<K, V, W>[] {
  checkInteger('offset', offset, 0);
  checkCount('limit', limit);
  if (offset > 0 && scan.maxWeight === undefined) {
    const first = handle.entries(root, scan).next().value;
    const start = first && (scan.reverse ? handle.floor : handle.ceiling)(root, first.key, offset);
    if (start === undefined) return [];
    return pageOf(handle, root, { ...scan, [scan.reverse ? 'lte' : 'gte']: start.key, limit });
  }
  const page: Entry<K, V, W>[] = [];
  for (const entry of handle.entries(root, scan)) {
    if (page.length === limit) break;
    if (offset-- <= 0) page.push(entry);
  }
  return page;
}
