import { type Draft, produce } from 'immer';
import { checkFunction, checkHandle, checkSynchronous } from '../../base/arguments';
import type { Treap } from '../../base/types';
import type { Handle, TreapDraft } from '../../handle/types';
import { type AnyDraft, drafting, type Touched } from './drafting';
import { withDrafts } from './scope';

function synchronous<T>(recipe: (draft: T) => unknown): (draft: T) => unknown {
  checkFunction('The recipe', recipe);
  return (draft) => checkSynchronous('The recipe', recipe(draft));
}

/**
 * Changes the value of `key` by mutating a draft of it. Gives the same root if the key is missing or nothing
 * changes. O(log n), plus immer's work on that value.
 * @example produceValue(tasks, root, id, (task) => { task.done = true; })
 */
export function produceValue<K, V, W>(
  handle: Handle<K, V, W>,
  root: Treap<K, V, W>,
  key: K,
  recipe: (value: Draft<V>) => unknown,
): Treap<K, V, W> {
  const mutate = synchronous(recipe) as (value: Draft<V>) => undefined;
  return checkHandle(handle).update(root, key, (value) => produce(value, mutate));
}

/**
 * A `batch` in which every value read is an immer draft, to be mutated in place. Gives the same root if nothing
 * changes. O(log n) for each entry touched, plus immer's work on its value.
 * @example produceTreap(tasks, root, (draft) => { draft.get(id).done = true; draft.setWeight(id, 9); })
 */
export function produceTreap<K, V, W>(
  handle: Handle<K, V, W>,
  root: Treap<K, V, W>,
  recipe: (draft: TreapDraft<K, Draft<V>, W>) => void,
): Treap<K, V, W> {
  const mutate = synchronous(recipe);
  return checkHandle(handle).batch(root, (batch) => {
    const tree = batch as unknown as AnyDraft;
    const touched: Touched = { keys: [], popped: [] };
    const finished = withDrafts((draftOf) => {
      mutate(drafting(tree, touched, draftOf) as unknown as TreapDraft<K, Draft<V>, W>);
      return [...touched.keys.map(tree.get), ...touched.popped.map(({ value }) => value)];
    });
    for (const [index, key] of touched.keys.entries()) tree.update(key, () => finished[index]);
    for (const [index, entry] of touched.popped.entries()) entry.value = finished[touched.keys.length + index];
  });
}
