/** Many edits as one version: through a draft, or from a list of changes. */
import { checkChanges, checkFunction, checkSynchronous } from '../base/arguments';
import { TreapError } from '../base/errors';
import type { Change } from '../base/types';
import { checkKey, checkWeight } from '../tree/order';
import { identicalEntries, sameTrees } from '../tree/read/diff';
import { type AnyRoot, nextRoot, rootOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { applyInOrder } from '../tree/write/apply';
import { lastByKey } from '../tree/write/build';
import type { Handle, ReadMethods, TreapDraft, WriteMethods } from './types';

type AnyDraft = TreapDraft<unknown, unknown, unknown>;

export function batchMethods(
  rules: Rules,
  reads: ReadMethods<unknown, unknown, unknown>,
  writes: WriteMethods<unknown, unknown, unknown>,
): Pick<Handle<unknown, unknown, unknown>, 'batch' | 'applyChanges'> {
  function batch(root: AnyRoot, recipe: (draft: AnyDraft) => unknown): AnyRoot {
    let latest = rootOf(treeOf(root));
    let closed = false;

    function current(): AnyRoot {
      if (!closed) return latest;
      throw new TreapError('DRAFT_CLOSED', 'This draft was used after its batch. Use the root it returned.');
    }
    /** An edit gives the next root, or for a pop the entries taken and that root. */
    function adopt(result: unknown): unknown {
      const before = latest;
      const isPop = Array.isArray(result);
      latest = (isPop ? result[1] : result) as AnyRoot;
      return isPop ? result[0] : latest !== before;
    }

    const draft = {} as AnyDraft & Record<string, unknown>;
    for (const [name, method] of Object.entries<(root: AnyRoot, ...rest: never[]) => unknown>({
      ...reads,
      ...writes,
    })) {
      const finish = name in reads ? (result: unknown) => result : adopt;
      draft[name] = (...rest: never[]) => finish(method(current(), ...rest));
    }
    Object.assign(draft, {
      // These two run the callback before their edit begins, so that it may use the draft as well.
      upsertIf(key, value, weight, test) {
        checkFunction('The condition', test);
        const existing = draft.getEntry(key);
        return (existing === undefined || Boolean(test(existing))) && draft.upsert(key, value, weight);
      },
      update(key, change) {
        checkFunction('The callback', change);
        const existing = draft.getEntry(key);
        return existing !== undefined && draft.upsert(key, change(existing.value));
      },
    } satisfies Partial<AnyDraft>);

    try {
      checkSynchronous('A batch', checkFunction('The callback', recipe)(draft));
    } finally {
      closed = true;
    }
    // Edits that cancel out are no change.
    return sameTrees(rules.keys, treeOf(root), treeOf(latest), identicalEntries) ? root : latest;
  }

  function applyChanges(root: AnyRoot, input: Iterable<Change>): AnyRoot {
    const tree = treeOf(root);
    const changes = checkChanges(input);
    for (const { key, after } of changes) {
      checkKey(rules.keys, key);
      checkWeight(rules.weights, after?.weight);
    }
    return nextRoot(root, tree, applyInOrder(rules, tree, lastByKey(rules.keys, changes)));
  }

  return { batch, applyChanges };
}
