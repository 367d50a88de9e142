/** Many edits as one version, through a draft. */
import { checkFunction, checkSynchronous } from '../base/arguments';
import { TreapError } from '../base/errors';
import { identicalEntries, sameTrees } from '../tree/read/diff';
import { type AnyRoot, rootOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { type FreeFunction, READS, WRITES } from './methods';
import type { TreapDraft } from './types';

type Writable<T> = { -readonly [Name in keyof T]: T[Name] };
type AnyDraft = Writable<TreapDraft<unknown, unknown, unknown>>;

export function batch(rules: Rules, root: AnyRoot, recipe: (draft: AnyDraft) => unknown): AnyRoot {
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
  for (const [name, method] of Object.entries<FreeFunction>({ ...READS, ...WRITES })) {
    const finish = name in READS ? (result: unknown) => result : adopt;
    draft[name] = (...rest: never[]) => finish(method(rules, current() as never, ...rest));
  }
  // These two run the callback before their edit begins, so that it may use the draft as well.
  draft.upsertIf = (key, value, weight, test) => {
    checkFunction('The condition', test);
    const existing = draft.getEntry(key);
    return (existing === undefined || Boolean(test(existing))) && draft.upsert(key, value, weight);
  };
  draft.update = (key, change) => {
    checkFunction('The callback', change);
    const existing = draft.getEntry(key);
    return existing !== undefined && draft.upsert(key, change(existing.value));
  };

  try {
    checkSynchronous('A batch', checkFunction('The callback', recipe)(draft));
  } finally {
    closed = true;
  }
  // Edits that cancel out are no change.
  return sameTrees(rules.keys, treeOf(root), treeOf(latest), identicalEntries) ? root : latest;
}
