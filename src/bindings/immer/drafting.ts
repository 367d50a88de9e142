/** A batch's draft whose values are immer drafts. A value is replaced by its draft in the tree when first read. */
import { current, type Draft, isDraft, isDraftable } from 'immer';
import { mapLazily } from '../../base/sequence';
import type { Entry } from '../../base/types';
import type { TreapDraft } from '../../handle/types';

export type AnyDraft = TreapDraft<unknown, unknown, unknown>;

/** Where drafts may be when the recipe ends. */
export interface Touched {
  readonly keys: unknown[];
  readonly popped: { value: unknown }[];
}

/** A key or a weight is copied out of any draft at once, since the tree's order must not change with it. */
function fixed<T>(value: T): T {
  if (isDraft(value)) return current(value as Draft<T>) as T;
  if (!isDraftable(value) || Object.isFrozen(value)) return value;
  const fields = Object.entries(value as object);
  const copies = fields.map(([name, field]) => [name, fixed(field)]);
  if (copies.every(([, copy], i) => Object.is(copy, fields[i][1]))) return value;
  return Object.assign(
    Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value)),
    Object.fromEntries(copies),
  );
}

export function drafting(tree: AnyDraft, touched: Touched, draftOf: (value: unknown) => unknown): AnyDraft {
  // As in immer, what the recipe itself puts in is not drafted.
  const written = new Set<unknown>();
  const needsDraft = (value: unknown): boolean => isDraftable(value) && !isDraft(value) && !written.has(value);

  function open(key: unknown): unknown {
    const value = tree.get(key);
    if (!needsDraft(value)) return value;
    const draft = draftOf(value);
    tree.update(key, () => draft);
    touched.keys.push(fixed(key));
    return draft;
  }

  function write(key: unknown, value: unknown): unknown {
    touched.keys.push(fixed(key));
    written.add(value);
    return value;
  }

  const withOwnDraft = (entry: Entry): Entry =>
    needsDraft(entry.value) ? { ...entry, value: draftOf(entry.value) } : entry;
  // An iterator may still yield an entry that the recipe has since removed. Freezing makes `entry.weight = 1`
  // throw, where it would otherwise do nothing.
  const opened = (entry: Entry): Entry =>
    Object.freeze(tree.has(entry.key) ? { ...entry, value: open(entry.key) } : withOwnDraft(entry));
  const finding =
    <Rest extends unknown[]>(find: (...rest: Rest) => Entry | undefined) =>
    (...rest: Rest): Entry | undefined => {
      const entry = find(...rest);
      return entry && opened(entry);
    };
  function popped(entry: Entry): Entry {
    const result = withOwnDraft(entry);
    touched.popped.push(result);
    return result;
  }

  const draft: AnyDraft = {
    ...tree,
    get: open,
    getEntry: finding(tree.getEntry),
    peek: finding(tree.peek),
    first: finding(tree.first),
    last: finding(tree.last),
    floor: finding(tree.floor),
    ceiling: finding(tree.ceiling),
    lower: finding(tree.lower),
    higher: finding(tree.higher),
    at: finding(tree.at),
    entries: (options) => mapLazily(tree.entries(options), opened),
    values: (options) => mapLazily(draft.entries(options), ({ value }) => value),
    byWeight: (range) => mapLazily(tree.byWeight(range), opened),
    forEach: (visit) => draft.reduce<unknown>((_, value, key, weight) => visit(value, key, weight), undefined),
    reduce: (step, initial) =>
      tree.reduce(
        (result, value, key, weight) => step(result, opened({ key, value, weight }).value, key, weight),
        initial,
      ),

    insert: (key, value, weight) => !tree.has(key) && draft.upsert(key, value, weight),
    upsert: (key, value, weight) => tree.upsert(fixed(key), write(key, value), fixed(weight)),
    upsertIf(key, value, weight, test) {
      const existing = draft.getEntry(key);
      return (existing === undefined || test(existing)) && draft.upsert(key, value, weight);
    },
    update: (key, change) => tree.has(key) && draft.upsert(key, change(open(key))),
    setWeight: (key, weight) => tree.setWeight(key, fixed(weight)),
    pop() {
      const entry = tree.pop();
      return entry && popped(entry);
    },
    popUpTo: (weight) => tree.popUpTo(weight).map(popped),
  };
  return draft;
}
