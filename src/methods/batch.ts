import { checkFunction, refuse } from '../arguments';
import { TreapError } from '../errors';
import type { ReadMethods, TreapDraft, WriteMethods } from '../handle-types';
import { identicalEntries, sameTrees } from '../tree/diff';
import type { RunEdit } from '../tree/edit';
import type { Tree } from '../tree/node';
import { type AnyRoot, rootOf, treeOf } from '../tree/root';
import type { Rules } from '../tree/rules';
import { findEntry, findValue } from '../tree/search';
import { Transient } from '../tree/transient';
import { editMethods } from './edits';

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
  let editing = false;

  function readable(): Transient {
    if (closed) throw new TreapError('DRAFT_CLOSED', 'This draft was used after its batch. Use the root it returned.');
    return transient;
  }

  function writable(): Transient {
    if (editing)
      throw new TreapError('DRAFT_CLOSED', "A draft cannot be edited inside an edit's callback. Edit it after.");
    return readable();
  }

  /** The draft as an ordinary root. Keeping the settled tree makes the next read free. */
  function current(): AnyRoot {
    const tree = readable().snapshot();
    if (!editing) transient.reset(tree);
    return rootOf(tree);
  }

  function adopt(next: AnyRoot): boolean {
    const { size } = writable();
    transient.reset(treeOf(next));
    return transient.size !== size;
  }

  const edits = editMethods(rules, (target: Transient, key: unknown, edit: RunEdit) => {
    editing = true;
    try {
      return target.edit(key, edit);
    } finally {
      editing = false;
    }
  });

  const draft = {} as Record<string, unknown>;
  for (const [name, read] of Object.entries<(root: AnyRoot, ...rest: never[]) => unknown>({ ...reads })) {
    draft[name] = (...rest: never[]) => read(current(), ...rest);
  }
  Object.assign(draft, {
    size: () => readable().size,
    has: (key) => findEntry(rules.keys, readable().top, key) !== undefined,
    get: (key) => findValue(rules.keys, readable().top, key),
    getEntry: (key) => findEntry(rules.keys, readable().top, key),
    peek: (range) => (range === undefined && !editing ? readable().peek() : reads.peek(current(), range)),
    insert: (key, value, weight) => edits.insert(writable(), key, value, weight),
    upsert: (key, value, weight) => edits.upsert(writable(), key, value, weight),
    upsertIf: (key, value, weight, test) => edits.upsertIf(writable(), key, value, weight, test),
    update: (key, change) => edits.update(writable(), key, change),
    setWeight: (key, weight) => edits.setWeight(writable(), key, weight),
    delete: (key) => edits.delete(writable(), key),
    deleteRange: (range) => adopt(writes.deleteRange(current(), range)),
    pop: () => writable().pop(),
    popUpTo(weight) {
      const [entries, rest] = writes.popUpTo(current(), weight);
      adopt(rest);
      return entries;
    },
  } satisfies Partial<AnyDraft>);

  try {
    const result = checkFunction('The callback', recipe)(draft as unknown as AnyDraft);
    if (result instanceof Promise) refuse('A batch', 'synchronous', result);
  } finally {
    closed = true;
  }
  const after: Tree = transient.snapshot();
  return sameTrees(rules.keys, before, after, identicalEntries) ? root : rootOf(after);
}
