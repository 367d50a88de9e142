import { tagOf } from './errors';

/** What a container holds, as a list to compare, or `undefined` for an object whose content cannot be read. */
function contentOf(value: object, tag: string): ArrayLike<unknown> | undefined {
  if (tag === 'Array' || (ArrayBuffer.isView(value) && tag !== 'DataView')) return value as ArrayLike<unknown>;
  if (tag === 'Map' || tag === 'Set') return [...(value as Iterable<unknown>)];
  if (tag === 'Date') return [(value as Date).getTime()];
  if (tag === 'RegExp' || tag === 'URL') return [String(value)];
  if (tag === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer);
  // An instance of a class may keep its state in private fields.
  if (tag !== 'Object' || Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) !== null) return undefined;
  return Object.keys(value)
    .sort()
    .flatMap((name) => [name, value[name as keyof object]]);
}

/** Whether one value is a copy of the other, as after saving or posting. It skips what they share, and ends on cycles. */
export function sameData(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== 'object' || typeof second !== 'object') return false;
  const met = new Map<object, Set<object>>();
  const pending: unknown[] = [first, second];
  while (pending.length > 0) {
    const [b, a] = [pending.pop(), pending.pop()];
    if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
    const partners = met.get(a) ?? new Set();
    if (partners.has(b)) continue;
    met.set(a, partners.add(b));
    const tag = tagOf(a);
    const [left, right] = tag === tagOf(b) ? [contentOf(a, tag), contentOf(b, tag)] : [];
    if (left === undefined || left.length !== right?.length) return false;
    for (let i = 0; i < left.length; i++) if (!Object.is(left[i], right[i])) pending.push(left[i], right[i]);
  }
  return true;
}
