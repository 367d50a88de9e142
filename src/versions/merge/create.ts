import { checkFields, checkFunction, checkSynchronous, refuse } from '../../base/arguments';
import { describe, TreapError } from '../../base/errors';
import { type Fields, isPlainObject } from '../../base/structures';
import { MERGE, type MergeChild } from '../../base/three-way';
import type { HandleOptions } from '../../base/types';
import { mergeRoots } from './keyed';
import { KINDS } from './kinds';
import { type MergePart, mergeWith, type Rule } from './site';
import { mergeMultimaps } from './structures/multimap';
import { mergeQueues } from './structures/queue';
import type { Merge, MergeOptions, MergeShape } from './types';

type OwnMerge = (base: unknown, mine: unknown, theirs: unknown, mergeChild: MergeChild) => unknown;

const showPath = (path: readonly unknown[]): string =>
  path.reduce<string>(
    (shown, key) =>
      typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `${shown}.${key}` : `${shown}[${describe(key)}]`,
    'state',
  );

/** Comparators are not stored, and a guess at them could build a tree that is out of order. */
const refuseUnnamed =
  (what: string, maker: string, ownFields = 0): MergePart =>
  (_base, _mine, _theirs, site) => {
    const path = site.path();
    path.length = Math.max(path.length - ownFields, 0);
    const shape = path.reduceRight((inner, key) => `{ ${typeof key === 'string' ? key : "'*'"}: ${inner} }`, maker);
    throw new TreapError(
      'INVALID_ARGUMENT',
      `Both sides changed the ${what} at ${showPath(path)}, which cannot be merged without its comparators. Name its ${maker}: createMerge(${shape}).`,
    );
  };

function ruleOf(shape: unknown, path: readonly string[]): Rule {
  if (typeof shape === 'function')
    return (base, mine, theirs) => checkSynchronous(`The rule for ${showPath(path)}`, shape(base, mine, theirs));
  if (!isPlainObject(shape))
    refuse(
      `The rule for ${showPath(path)}`,
      'a Handle, adapter, queue, multimap, intervals, function or object',
      shape,
    );
  const own = (shape as { [MERGE]?: OwnMerge })[MERGE];
  if (own)
    return (base, mine, theirs, site) => own(base, mine, theirs, (key, ...sides) => site.child(key).merge(...sides));
  const has = (...methods: string[]): boolean => methods.every((name) => typeof (shape as Fields)[name] === 'function');
  if (has('verify', 'compareKeys', 'applyChanges')) return mergeRoots(shape as never);
  if (has('verify', 'getJob', 'applyChanges')) return mergeQueues(shape as never);
  const order = (shape as Record<symbol, HandleOptions | undefined>)[Symbol.for('evertreap.order')];
  if (order) return mergeMultimaps(order);
  if (has('verify', 'size') || has('verify', 'getSelectors'))
    refuse(`The rule for ${showPath(path)}`, 'a structure made by this release of evertreap', shape);
  const named = Object.entries(shape).filter(([, child]) => child !== undefined);
  return new Map(named.map(([name, child]) => [name, ruleOf(child, [...path, name])]));
}

/**
 * Makes a three-way merge for a whole state. `shape` mirrors the state, and names only the parts that need comparators
 * or a rule of their own. A merge skips what the sides share: it costs O(log n) for each changed entry of the library's
 * structures, and the size of each plain object or array that a side changed.
 * @example
 * const merge = createMerge<State>({ expenses: adapter, likes: (base = 0, mine, theirs) => mine + theirs - base });
 * const merged = merge(saved, here, otherTab);
 */
export function createMerge<State = unknown>(shape?: MergeShape<State>, options: MergeOptions = {}): Merge<State> {
  const { resolve } = checkFields('options', options, ['resolve']);
  if (resolve !== undefined) checkFunction('resolve', resolve);
  const kinds = {
    ...KINDS,
    root: refuseUnnamed('root, multimap or intervals', 'handle'),
    queue: refuseUnnamed('queue', 'queue'),
    table: refuseUnnamed('entities', 'adapter', 1),
  };
  return mergeWith(kinds, resolve, shape === undefined ? undefined : ruleOf(shape, []));
}
