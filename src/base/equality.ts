import { tagOf } from './errors';
import { type Fields, isPlainObject, structureOf } from './structures';
import { type StoredTree, sameTrees } from './tree-equality';

type Same = (a: unknown, b: unknown) => boolean;

/** Deeper values wait for a fresh call stack. */
const MAX_DEPTH = 200;

const hasField = Object.prototype.hasOwnProperty;

const BUILT_IN_ERROR = /^(Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error$/;

/** A field's value, where an inherited one of the same name, such as `constructor`, does not count. */
export const ownField = (fields: object, name: string): unknown =>
  hasField.call(fields, name) ? (fields as Fields)[name] : undefined;

/** JSON drops a field that is `undefined`, so that is the same as none. */
function sameFields(a: Fields, b: Fields, same: Same): boolean {
  let unmatched = 0;
  for (const name of Object.keys(a)) {
    if (!same(a[name], ownField(b, name))) return false;
    if (a[name] !== undefined) unmatched++;
  }
  for (const name of Object.keys(b)) if (b[name] !== undefined) unmatched--;
  return unmatched === 0;
}

/** What a built-in object holds, as a list to compare. */
export function contentOf(value: object, tag: string): ArrayLike<unknown> | undefined {
  if (tag === 'Array' || (ArrayBuffer.isView(value) && tag !== 'DataView')) return value as ArrayLike<unknown>;
  if (tag === 'Map' || tag === 'Set') return [...(value as Iterable<unknown>)];
  if (tag === 'Date') return [(value as Date).getTime()];
  if (tag === 'RegExp' || tag === 'URL' || tag === 'URLSearchParams') return [String(value)];
  if (tag === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer);
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (tag !== 'Error' || !BUILT_IN_ERROR.test(value.constructor?.name)) return undefined;
  const { name, message, cause, errors } = value as Fields;
  return [name, message, cause, errors, { ...value }];
}

/**
 * An instance may keep its state in private fields, so it must vouch for itself with `equals` or `toJSON`. Those may
 * leave something out, as an `equals` that compares ids does, so the visible fields must agree too.
 */
function sameInstances(a: Fields, b: Fields, same: Same): boolean {
  const { equals, toJSON } = a;
  const [hasEquals, hasJSON] = [typeof equals === 'function', typeof toJSON === 'function'];
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) || !(hasEquals || hasJSON)) return false;
  if (!sameFields(a, b, same)) return false;
  try {
    if (hasEquals && (equals as (other: unknown) => unknown).call(a, b) !== true) return false;
    const jsonOf = (instance: Fields): unknown => (toJSON as () => unknown).call(instance);
    return !hasJSON || (jsonOf(a) !== a && same(jsonOf(a), jsonOf(b)));
  } catch {
    return false;
  }
}

function sameObjects(a: object, b: object, same: Same): boolean {
  if (isPlainObject(a)) {
    if (!isPlainObject(b)) return false;
    const structure = structureOf(a);
    const marker = structure === 'root' ? 'evertreap' : structure === 'list' || structure === 'text' ? structure : '';
    const areTrees = marker !== '' && a[marker] === 1 && b[marker] === 1 && structureOf(b) === structure;
    return areTrees ? sameTrees(a as unknown as StoredTree, b as unknown as StoredTree, same) : sameFields(a, b, same);
  }
  const tag = tagOf(a);
  if (tag !== tagOf(b)) return false;
  const [left, right] = [contentOf(a, tag), contentOf(b, tag)];
  if (left === undefined) return sameInstances(a as Fields, b as Fields, same);
  if (left.length !== right?.length) return false;
  for (let i = 0; i < left.length; i++) if (!same(left[i], right[i])) return false;
  return true;
}

/**
 * Whether two values have the same content, as a copy has after saving or posting. Roots, lists and texts are compared
 * by what they hold, not by their shape. It skips what the two share, and ends on cycles.
 */
export function sameData(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== 'object' || typeof second !== 'object') return false;
  const met = new Map<object, Set<object>>();
  const deferred: [unknown, unknown][] = [[first, second]];
  let depth = 0;
  function same(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
    if (depth === MAX_DEPTH) return deferred.push([a, b]) > 0;
    const partners = met.get(a) ?? new Set();
    if (partners.has(b)) return true;
    met.set(a, partners.add(b));
    depth++;
    const result = sameObjects(a, b, same);
    depth--;
    return result;
  }
  for (const [a, b] of deferred) if (!same(a, b)) return false;
  return true;
}
