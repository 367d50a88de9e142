/** Many edits as one version: through a draft, or from a list of changes. */
import { checkChanges, checkFunction, checkSynchronous } from '../base/arguments';
import { TreapError } from '../base/errors';
import type { Change } from '../base/types';
import { applyInOrder } from '../tree/apply';
import { identicalEntries, sameTrees } from '../tree/diff';
import { checkKey, checkWeight, compare, precedes } from '../tree/order';
import { type AnyRoot, nextRoot, rootOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import type { Handle, ReadMethods, TreapDraft, WriteMethods } from './types';

type AnyDraft = TreapDraft<unknown, unknown, unknown>;

/** Below this many changes, single edits are faster than a merging pass. */
const LONG_LIST = 32;

export function batchMethods(
  rules: Rules,
  reads: ReadMethods<unknown, unknown, unknown>,
  writes: WriteMethods<unknown, unknown, unknown>,
): Pick<Handle<unknown, unknown, unknown>, 'batch' | 'applyChanges'> {
  /** Edits that cancel out are no change. */
  const netResult = (root: AnyRoot, edited: AnyRoot): AnyRoot =>
    sameTrees(rules.keys, treeOf(root), treeOf(edited), identicalEntries) ? root : edited;

  function batch(root: AnyRoot, recipe: (draft: AnyDraft) => unknown): AnyRoot {
    let latest = rootOf(treeOf(root));
    let closed = false;

    function current(): AnyRoot {
      if (!closed) return latest;
      throw new TreapError('DRAFT_CLOSED', 'This draft was used after its batch. Use the root it returned.');
    }
    function adopt(next: AnyRoot): boolean {
      const changed = next !== latest;
      latest = next;
      return changed;
    }
    function take<T>([taken, rest]: [T, AnyRoot]): T {
      latest = rest;
      return taken;
    }

    const draft = {} as Record<string, unknown>;
    for (const [name, read] of Object.entries<(root: AnyRoot, ...rest: never[]) => unknown>({ ...reads })) {
      draft[name] = (...rest: never[]) => read(current(), ...rest);
    }
    const upsert: AnyDraft['upsert'] = (key, value, weight) => adopt(writes.upsert(current(), key, value, weight));
    Object.assign(draft, {
      insert: (key, value, weight) => adopt(writes.insert(current(), key, value, weight)),
      upsert,
      // These two run the callback before their edit begins, so that it may use the draft as well.
      upsertIf(key, value, weight, test) {
        checkFunction('The condition', test);
        const existing = reads.getEntry(current(), key);
        return (existing === undefined || Boolean(test(existing))) && upsert(key, value, weight);
      },
      update(key, change) {
        checkFunction('The callback', change);
        const existing = reads.getEntry(current(), key);
        return existing !== undefined && upsert(key, change(existing.value));
      },
      setWeight: (key, weight) => adopt(writes.setWeight(current(), key, weight)),
      delete: (key) => adopt(writes.delete(current(), key)),
      deleteRange: (range) => adopt(writes.deleteRange(current(), range)),
      pop: () => take(writes.pop(current())),
      popUpTo: (weight) => take(writes.popUpTo(current(), weight)),
    } satisfies Partial<AnyDraft>);

    try {
      checkSynchronous('A batch', checkFunction('The callback', recipe)(draft as unknown as AnyDraft));
    } finally {
      closed = true;
    }
    return netResult(root, latest);
  }

  const keysRise = (changes: readonly Change[]): boolean =>
    changes.every(({ key }, i) => i === 0 || precedes(rules.keys, changes[i - 1].key, key));

  /** The changes by key, or `undefined` if a key repeats, since their order then counts. */
  function inKeyOrder(changes: readonly Change[]): readonly Change[] | undefined {
    for (const { key, after } of changes) {
      checkKey(rules.keys, key);
      checkWeight(rules.weights, after?.weight);
    }
    if (keysRise(changes)) return changes;
    const sorted = [...changes].sort((a, b) => compare(rules.keys, a.key, b.key));
    return keysRise(sorted) ? sorted : undefined;
  }

  const applyOne = (root: AnyRoot, { key, after }: Change): AnyRoot =>
    after ? writes.upsert(root, key, after.value, after.weight ?? null) : writes.delete(root, key);

  function applyChanges(root: AnyRoot, input: Iterable<Change>): AnyRoot {
    const tree = treeOf(root);
    const changes = checkChanges(input);
    const ordered = changes.length < LONG_LIST ? undefined : inKeyOrder(changes);
    if (ordered === undefined) return netResult(root, changes.reduce(applyOne, root));
    return nextRoot(root, tree, applyInOrder(rules, tree, ordered));
  }

  return { batch, applyChanges };
}
