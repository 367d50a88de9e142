import { checkFields, checkFunction, checkSynchronous, refuse } from '../../base/arguments';
import { describe, TreapError } from '../../base/errors';
import { type Fields, isPlainObject } from '../../base/structures';
import { MERGE, type MergeChild, mergeFields } from '../../base/three-way';
import type { HandleOptions } from '../../base/types';
import { ROOT_OPTIONS } from '../../collections/arrival-keys';
import { mergeRoots } from './keyed';
import { KINDS } from './kinds';
import { type MergePart, mergeWith, type Rule } from './site';
import { mergeEntityStates } from './structures/entity-state';
import { mergeMultimaps } from './structures/multimap';
import { mergeQueues } from './structures/queue';
import type { Merge, MergeOptions, MergeShape } from './types';

type OwnMerge = (base: unknown, mine: unknown, theirs: unknown, mergeChild: MergeChild) => unknown;

const isName = (key: unknown): key is string => typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key);

const showPath = (path: readonly unknown[]): string =>
  path.reduce<string>((shown, key) => (isName(key) ? `${shown}.${key}` : `${shown}[${describe(key)}]`), 'state');

/** Comparators are not stored, and a guess at them could build a tree that is out of order. */
const refuseUnnamed =
  (what: string, maker: string, ownFields = 0): MergePart =>
  (_base, _mine, _theirs, site) => {
    const trail = site.trail();
    trail.length = Math.max(trail.length - ownFields, 0);
    const path = trail.map(({ key }) => key);
    const shape = trail.reduceRight(
      (inner, { key, isInStructure }) =>
        isInStructure ? `{ ...outer, '*': ${inner} }` : `{ ${isName(key) ? key : "'*'"}: ${inner} }`,
      maker,
    );
    throw new TreapError(
      'INVALID_ARGUMENT',
      `Both sides changed the ${what} at ${showPath(path)}, which cannot be merged without its comparators. Name its ${maker}: createMerge(${shape}).`,
    );
  };

/** How the structure that `shape` names merges, or `undefined` if it names none. */
function mergeOfStructure(shape: Fields, path: readonly string[]): MergePart | undefined {
  const own = (shape as { [MERGE]?: OwnMerge })[MERGE];
  if (own) {
    return (base, mine, theirs, site) =>
      // An adapter's state is never `null`, so that side has put it away, as on a logout.
      mine === null || theirs === null
        ? site.conflict(base, mine, theirs)
        : own(base, mine, theirs, (key, ...sides) => site.child(key).merge(...sides));
  }
  const has = (...methods: string[]): boolean => methods.every((name) => typeof shape[name] === 'function');
  if (has('verify', 'compareKeys', 'applyChanges')) return mergeRoots(shape as never);
  if (has('verify', 'getJob', 'applyChanges')) return mergeQueues(shape as never);
  const order = (shape as { [ROOT_OPTIONS]?: HandleOptions })[ROOT_OPTIONS];
  if (order) return mergeMultimaps(order);
  if (has('verify', 'size') || has('verify', 'getSelectors'))
    refuse(`The rule for ${showPath(path)}`, 'a structure made by this release of evertreap', shape);
  return has('getInitialState', 'getSelectors') ? mergeEntityStates(shape.sortComparer as never) : undefined;
}

const isOnlyPresent = (value: unknown): value is Fields =>
  isPlainObject(value) && Object.keys(value).join() === 'present';

/** A structure's name also stands for a history of it of which only `present` was saved. */
const throughPresent =
  (merge: MergePart): MergePart<unknown> =>
  (base, mine, theirs, site) =>
    isOnlyPresent(mine) && isOnlyPresent(theirs)
      ? mergeFields(isOnlyPresent(base) ? base : {}, mine, theirs, (_, ...presents) => site.merge(...presents))
      : merge(base as never, mine as never, theirs as never, site);

function ruleOf(shape: unknown, path: readonly string[]): Rule {
  const name = `The rule for ${showPath(path)}`;
  if (typeof shape === 'function')
    return { merge: (base, mine, theirs) => checkSynchronous(name, shape(base, mine, theirs)) };
  if (!isPlainObject(shape)) refuse(name, 'a Handle, adapter, queue, multimap, intervals, function or object', shape);
  const merge = mergeOfStructure(shape, path);
  // A structure's own fields are its functions, so only `'*'` can name what it holds.
  const named = Object.entries(merge ? { '*': shape['*'] } : shape).filter(([, child]) => child !== undefined);
  const children = new Map(named.map(([key, child]) => [key, ruleOf(child, [...path, key])]));
  if (merge === undefined) return { children };
  // Redux Toolkit's adapter keeps its entities one level further down.
  return {
    merge: throughPresent(merge),
    children: 'verify' in shape ? children : new Map([['entities', { children }]]),
  };
}

/**
 * Makes a three-way merge for a whole state. `shape` mirrors the state, and names only the parts that need comparators
 * or a rule of their own. A merge skips what the sides share: it costs O(log n) for each changed entry of the library's
 * structures, and the size of each plain object or array that a side changed.
 * @example
 * const merge = createMerge<State>({ expenses: adapter, likes: (base = 0, mine, theirs) => mine + theirs - base });
 * const merged = merge(saved, here, otherTab);
 */
export function createMerge(
  shape?: object,
  options?: MergeOptions,
): <State>(base: State | undefined, mine: State, theirs: State, options?: MergeOptions) => State;
/** The same for one type of state, against which `shape` and its rules are checked. */
export function createMerge<State>(shape?: MergeShape<State>, options?: MergeOptions): Merge<State>;
export function createMerge(shape?: unknown, options: MergeOptions = {}): Merge<unknown> {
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
