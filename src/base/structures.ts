/** Tells the library's structures from a user's objects, by the layouts in docs/formats.md. */
import { tagOf } from './errors';

export type Fields = Record<string, unknown>;

/** A `table` is the `treap` field of an adapter's state. Multimaps and intervals are roots. */
export type Structure = 'root' | 'list' | 'text' | 'queue' | 'calendar' | 'history' | 'table';

/** Whether it is an object of no class, from any realm. */
export const isPlainObject = (value: unknown): value is Fields =>
  tagOf(value) === 'Object' && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;

const hasTree = (value: unknown, marker: string): boolean =>
  typeof (value as Fields)?.[marker] === 'number' &&
  (value as { node?: { run?: Fields } }).node?.run?.values !== undefined;

const isRoot = (value: unknown): boolean => hasTree(value, 'evertreap');

/** A version field alone is no proof, since a user's object may well hold `list: 1`. */
export function structureOf(value: unknown): Structure | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const fields = value as Fields;
  if (isRoot(value)) return 'root';
  if (hasTree(value, 'list')) return 'list';
  if (hasTree(value, 'text')) return 'text';
  if (typeof fields.queue === 'number' && [fields.named, fields.unnamed, fields.jobs].some(isRoot)) return 'queue';
  if (typeof fields.calendar === 'number' && [fields.gaps, fields.bookings].some(isRoot)) return 'calendar';
  if (typeof fields.history === 'number' && isRoot(fields.steps)) return 'history';
  if (typeof fields.collection === 'number' && (fields.byId === null || isRoot(fields.byId))) return 'table';
  return undefined;
}
