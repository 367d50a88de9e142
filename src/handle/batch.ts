import { checkFunction, checkSynchronous } from '../base/arguments';
import { TreapError } from '../base/errors';
import type { Entry } from '../base/types';
import { identicalEntries, sameTrees } from '../tree/diff';
import { type AnyRoot, rootOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import type { RunEdit } from '../tree/run-edits';
import { findEntry, findValue } from '../tree/search';
import { Transient } from '../tree/transient';
import { editMethods } from './edits';
import type { ReadMethods, TreapDraft, WriteMethods } from './types';

type AnyDraft = TreapDraft<unknown, unknown, unknown>;

export function runBatch(
  rules: Rules,
  reads: ReadMethods<unknown, unknown, unknown>,
  writes: WriteMethods<unknown, unknown, unknown>,
  root: AnyRoot,
  recipe: (draft: AnyDraft) => unknown,
): AnyRoot {
  const before = treeOf(root);
  const transient = new Transient(rules, before);
  let closed = false;

  function open(): Transient {
    if (closed) throw new TreapError('DRAFT_CLOSED', 'This draft was used after its batch. Use the root it returned.');
    return transient;
  }

  const current = (): AnyRoot => rootOf(open().snapshot());
  const getEntry = (key: unknown): Entry | undefined => findEntry(rules.keys, open().top, key);

  function adopt(next: AnyRoot): boolean {
    const { size } = transient;
    transient.reset(treeOf(next));
    return transient.size !== size;
  }

  const edits = editMethods(rules, (target: Transient, key: unknown, edit: RunEdit) => target.edit(key, edit));
  const draft = {} as Record<string, unknown>;
  for (const [name, read] of Object.entries<(root: AnyRoot, ...rest: never[]) => unknown>({ ...reads })) {
    draft[name] = (...rest: never[]) => read(current(), ...rest);
  }
  Object.assign(draft, {
    size: () => open().size,
    has: (key) => getEntry(key) !== undefined,
    get: (key) => findValue(rules.keys, open().top, key),
    getEntry,
    peek: (range) => (range === undefined ? open().peek() : reads.peek(current(), range)),
    insert: (key, value, weight) => edits.insert(open(), key, value, weight),
    upsert: (key, value, weight) => edits.upsert(open(), key, value, weight),
    // These two run the callback before their edit begins, so that it may use the draft as well.
    upsertIf(key, value, weight, test) {
      checkFunction('The condition', test);
      const existing = getEntry(key);
      return (existing === undefined || Boolean(test(existing))) && edits.upsert(open(), key, value, weight);
    },
    update(key, change) {
      checkFunction('The callback', change);
      const existing = getEntry(key);
      return existing !== undefined && edits.upsert(open(), key, change(existing.value));
    },
    setWeight: (key, weight) => edits.setWeight(open(), key, weight),
    delete: (key) => edits.delete(open(), key),
    deleteRange: (range) => adopt(writes.deleteRange(current(), range)),
    pop: () => open().pop(),
    popUpTo(weight) {
      const [entries, rest] = writes.popUpTo(current(), weight);
      adopt(rest);
      return entries;
    },
  } satisfies Partial<AnyDraft>);

  try {
    checkSynchronous('A batch', checkFunction('The callback', recipe)(draft as unknown as AnyDraft));
  } finally {
    closed = true;
  }
  const after = transient.snapshot();
  return sameTrees(rules.keys, before, after, identicalEntries) ? root : rootOf(after);
}
