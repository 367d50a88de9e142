import { tagOf } from '../../base/errors';
import { isPlainObject } from '../../base/structures';

/** Freezes the plain objects and arrays in loaded data. It skips those that are frozen, so it costs what is new. */
export function freezeDeeply(data: unknown, skips?: (value: object) => boolean): void {
  const pending = [data];
  const opened = new Set<unknown>();
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null || Object.isFrozen(value) || skips?.(value)) continue;
    const tag = Array.isArray(value) ? 'Array' : tagOf(value);
    if (tag === 'Array' || isPlainObject(value)) {
      for (const part of Object.values(value)) if (typeof part === 'object') pending.push(part);
      Object.freeze(value);
    } else if ((tag === 'Map' || tag === 'Set') && !opened.has(value)) {
      opened.add(value);
      for (const part of (value as Set<unknown>).values()) pending.push(part);
    }
  }
}
